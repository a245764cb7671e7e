/* Renders the photographs that a camera would take of a simulated module. */
#ifndef FIXTURE_FW_SIM_OPTICS_CAMERA_H
#define FIXTURE_FW_SIM_OPTICS_CAMERA_H

#include "fixture-fw/sim/module/glass.h"
#include "fixture-fw/sim/optics/camera_tone.h"
#include "patterns/image/photo.h"

/* The camera, and how the panel lies before it. This stays the same for all shots of one module. A
 * pitch is the distance between two of the panel's pixels. */
typedef struct {
    int32_t width, height, channels; /* The size of the frame. It has 1 channel or 3. */
    double x, y;                     /* Where the middle of the panel is in the frame. */
    double pitch_px;                 /* The camera's pixels in the shorter of the two pitches. */
    double turn_rad;
    double shake_px; /* The panel moves by up to this much between shots, across and down. */
    double keystone_x, keystone_y; /* The change of scale from one edge to the other, as a share. */
    double barrel;       /* The distortion at the frame's corner. It is negative for pincushion. */
    double blur_pitches; /* The deviation of the lens's Gaussian blur. */
    double halo;         /* The share of the light that the glass spreads around a pixel. */
    double vignetting;   /* The share of the light that is lost at the frame's corner. */
    double glow;         /* The room's light. */
    bool reflection;     /* A lamp is reflected beside the panel. */
    double level;        /* The brightest channel of a lit pixel, in linear light from 0 to 1. */
    double noise;        /* The deviation at a lit pixel, as a share of `level`. */
    double band;         /* The share by which the rows that were scanned once more are brighter. */
    int32_t hot_pixels;
    bool mosaic; /* Each pixel of a colour camera sees one colour, and the others are interpolated.
                  */
    Tone tone;
    uint32_t seed;
} View;

/* Returns the view of the bench's own camera. `seed` decides how the panel lies in
 * the socket. */
View camera_on_bench(const Part *part, uint32_t seed);

/* Returns the view with `times` the exposure, which must be above 0. The panel and the room's glow
 * get brighter, and the shot noise gets smaller. */
View camera_expose(View view, double times);

/* Sets `place` to where the point (x, y) of the frame lies on the glass, in pitches from its top
 * left corner. */
void camera_trace(const View *view, const Part *part, double x, double y, double place[2]);

/* Renders one photograph, which the caller clears. `brightness` scales the panel's light. `shot`
 * seeds the noise and the position of the band. Any thread may call this. */
Photo camera_shoot(const View *view, const Specimen *specimen, Signal signal, double brightness,
                   uint32_t shot);

#endif
