/* Judges one unit from its photographs. See docs/pictures.md. */
#ifndef PATTERNS_ANALYSIS_H
#define PATTERNS_ANALYSIS_H

#include "db/model/record.h"
#include "patterns/locate/grid.h"
#include "patterns/pictures.h"

/* The checks need at least this many camera pixels for each pitch of the panel. The figure was
 * tuned on simulated photographs. Users are told 3.5, which leaves a margin. */
#define ANALYSIS_MIN_PITCH_PX 3.0

/* How good the photographs are. A value that could not be measured is NAN. */
typedef struct {
    double pitch_px;  /* camera pixels for each pitch of the panel */
    double spill;     /* the light that a pixel throws on a neighbour, as a share of its own */
    double level;     /* the brightest channel's linear light, as a share of full scale */
    double clipped;   /* the share of the lit pixels that the camera clipped */
    double noise;     /* the noise of one pixel, as a share of its light */
    double band_span; /* the largest ratio of two shots on the panel, over the smallest */
    double shot_gain; /* a lit pixel's light in the scatter, over that with all pixels on */
} Quality;

/* Some of the values of Analysis.trouble. Each is an English text with the cause and the remedy.
 * Compare the pointers, not the texts. */
extern const char *const trouble_cut_off;
extern const char *const trouble_too_small;
extern const char *const trouble_blurred;
extern const char *const trouble_clipped;
extern const char *const trouble_noisy;
extern const char *const trouble_banded;
extern const char *const trouble_glow;
extern const char *const trouble_response;
extern const char *const trouble_exposure;

typedef struct {
    Findings findings;   /* It is empty if there is trouble. */
    const char *trouble; /* It says why the photographs cannot be judged, or is NULL. */
    Quality quality;
    bool near_miss; /* There is no defect, but a camera that flattens highlights could hide one. */
    bool located;   /* The panel was found, and `grid` is valid. */
    Grid grid;
    /* The light of each pixel with all pixels on, where a healthy one is about 1. It is empty if
     * the pixels could not be read. */
    Plane luminance;
} Analysis;

/* Returns how many pictures the part's test uses. They are the first ones of Picture. */
int32_t analysis_picture_count(const Part *part);

/* Returns what each pixel should show in that picture, as a share of full luminance. The caller
 * frees the plane with plane_clear(). */
Plane analysis_expected(const Part *part, Picture picture);

/* Judges one unit, and overwrites `analysis` with the result. `photos` is indexed by Picture. They
 * must be in 8-bit sRGB, and taken without moving the camera or changing its exposure. `flat` is a
 * flat field or an empty plane. It cannot fail, and any thread may call it. Release the result with
 * analysis_clear(). */
void analysis_run(const Part *part, const Photo *photos, Plane flat, Analysis *analysis);

/* Returns VERDICT_RETEST if there is trouble, VERDICT_FAIL if there is a defect, and otherwise
 * VERDICT_PASS. */
Verdict analysis_verdict(const Analysis *analysis);

/* Frees the analysis's luminance plane. */
void analysis_clear(Analysis *analysis);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Analysis, analysis_clear)

#endif
