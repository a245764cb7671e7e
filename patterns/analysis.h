/* Judges one unit from its photographs. See docs/pictures.md. */
#ifndef PATTERNS_ANALYSIS_H
#define PATTERNS_ANALYSIS_H

#include "db/model/record.h"
#include "patterns/checks/expected.h"
#include "patterns/checks/glass_figures.h"
#include "patterns/checks/photo_quality.h"
#include "patterns/checks/shots.h"
#include "patterns/locate/grid.h"

typedef struct {
    Findings findings;   /* It is empty if there is trouble. */
    const char *trouble; /* It says why the photographs cannot be judged, or is NULL. */
    Quality quality;
    GlassFigures glass; /* All are NAN if there is trouble, or if the picture is wrong. */
    /* It has a bit for each optional shot that was given, but was too dark, too bright or too far
     * out of place to be judged. */
    uint32_t unjudged_shots;
    bool near_miss; /* There is no defect, but a camera that flattens highlights could hide one. */
    bool located;   /* The panel was found, and `grid` is valid. */
    Grid grid;
    /* The light of each pixel with all pixels on, where a healthy one is about 1. It is empty if
     * the pixels could not be read. */
    Plane luminance;
} Analysis;

/* Judges one unit, and overwrites `analysis` with the result. `photos` has PICTURE_COUNT
 * photographs, of which those after the first expected_picture_count() may be zeroed. They
 * must be in 8-bit sRGB, and taken without moving the camera or changing its exposure. `flat` is a
 * flat field or an empty plane. It cannot fail, and any thread may call it. Release the result with
 * analysis_clear(). */
void analysis_run(const Part *part, const Photo *photos, Plane flat, Analysis *analysis);

/* Does the same with the extra shots. `shots` has SHOT_COUNT photographs, and those that were not
 * taken are zeroed. */
void analysis_run_shots(const Part *part, const Photo *shots, Plane flat, Analysis *analysis);

/* Returns VERDICT_RETEST if there is trouble, VERDICT_FAIL if there is a defect, and otherwise
 * VERDICT_PASS. */
Verdict analysis_verdict(const Analysis *analysis);

/* Frees the analysis's luminance plane. */
void analysis_clear(Analysis *analysis);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Analysis, analysis_clear)

#endif
