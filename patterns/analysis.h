/* Judges one unit from its photographs. See docs/pictures.md. */
#ifndef PATTERNS_ANALYSIS_H
#define PATTERNS_ANALYSIS_H

#include "db/model/record.h"
#include "patterns/checks/expected.h"
#include "patterns/checks/photo_quality.h"
#include "patterns/locate/grid.h"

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
