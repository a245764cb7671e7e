/* A camera looking at a specimen. */
#ifndef FIXTURE_FW_SIM_OPTICS_CAMERA_H
#define FIXTURE_FW_SIM_OPTICS_CAMERA_H

#include "fixture-fw/sim/module/glass.h"
#include "fixture-fw/sim/optics/camera_tone.h"
#include "patterns/image/photo.h"

/* What stays the same for all shots of one unit. Shares are of 1. */
typedef struct {
    int32_t width, height, channels;
    double x, y;     /* the panel's middle in the frame */
    double pitch_px; /* along the shorter pitch */
    double turn_rad, keystone_x, keystone_y;
    double barrel; /* at the frame's corner; below 0 for pincushion */
    double blur_pitches, halo, vignetting, glow;
    bool reflection;
    double level; /* a lit pixel's brightest channel, in linear light */
    double noise, band;
    int32_t hot_pixels;
    Tone tone;
    uint32_t seed;
} View;

/* The bench's own camera, with the panel where this seed puts it in the socket. */
View camera_on_bench(const Part *part, uint32_t seed);

/* Returns the view with `times` the exposure, which must be above 0. The panel and the room's glow
 * get brighter, and the shot noise gets smaller. */
View camera_expose(View view, double times);

/* Where a point of the frame lies on the glass, in pitches from its top left corner. */
void camera_trace(const View *view, const Part *part, double x, double y, double place[2]);

/* `brightness` scales the panel's light. `shot` seeds the noise and the band. */
Photo camera_shoot(const View *view, const Specimen *specimen, Signal signal, double brightness,
                   uint32_t shot);

#endif
