/* Judges one unit from its photographs. See docs/pictures.md. */
#ifndef PATTERNS_ANALYSIS_H
#define PATTERNS_ANALYSIS_H

#include "db/model/record.h"
#include "patterns/locate/grid.h"
#include "patterns/pictures.h"

/* How good the photographs are. NAN for what could not be measured. */
typedef struct {
    double pitch_px;
    double spill;     /* the light that a pixel throws on a neighbour, as a share of its own */
    double level;     /* the brightest channel's linear light, as a share of full scale */
    double clipped;   /* share of the lit pixels */
    double noise;     /* one pixel's, as a share of its light */
    double band_span; /* the most over the least that two shots differ by */
    double shot_gain; /* a lit pixel's light in the scatter, over that with all pixels on */
} Quality;

extern const char *const trouble_cut_off;
extern const char *const trouble_too_small;
extern const char *const trouble_blurred;
extern const char *const trouble_clipped;
extern const char *const trouble_noisy;
extern const char *const trouble_banded;
extern const char *const trouble_response;
extern const char *const trouble_exposure;

typedef struct {
    Findings findings;
    const char *trouble; /* why the photographs cannot be judged, and the remedy; or NULL */
    Quality quality;
    bool near_miss; /* it has no defect, but might have one if the camera flattens highlights */
    bool located;
    Grid grid;
    Plane luminance; /* with all pixels on; a healthy one is about 1. Empty unless registered */
} Analysis;

/* The part's check uses the first this many pictures. */
int32_t analysis_picture_count(const Part *part);
/* What each pixel should show, as a share of full luminance. */
Plane analysis_expected(const Part *part, Picture picture);

/* `photos` are by Picture, and taken without moving the camera or changing its exposure. `flat` is
 * a flat field, or an empty plane. */
void analysis_run(const Part *part, const Photo *photos, Plane flat, Analysis *analysis);
Verdict analysis_verdict(const Analysis *analysis);
void analysis_clear(Analysis *analysis);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Analysis, analysis_clear)

#endif
