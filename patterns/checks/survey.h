/* One unit's pixels as the checks see them, and the checks. They run in the order below. Each marks
 * the pixels that it has accounted for, so that one cause gives one finding. */
#ifndef PATTERNS_CHECKS_SURVEY_H
#define PATTERNS_CHECKS_SURVEY_H

#include "db/model/record.h"
#include "patterns/locate/cells.h"
#include "patterns/pictures.h"

enum {
    MARK_DARK = 1,
    MARK_STUCK = 2,
    MARK_EXPLAINED = 4,
};

/* A pixel below this share of its zone's light gives none of its own. */
#define SURVEY_DEAD 0.25F

typedef struct {
    const Part *part;
    const Cells *cells;
    Blur blur;
    Plane seen[PICTURE_COUNT]; /* sharpened, less the glow; a healthy lit pixel is about 1 */
    Plane scatter;             /* what that picture should show */
    Plane level;               /* the all-on picture without its lines and single pixels */
    uint8_t marks[PART_MAX_WIDTH * PART_MAX_HEIGHT];
    Findings *findings;
    int32_t bridges;
    bool glowing;                  /* the unlit picture is far from dark */
    float glow;                    /* the room's light on the glass, as a share of a lit pixel's */
    bool shifted;                  /* two neighbouring outermost lines are dark */
    float scatter_gain, band_span; /* the scatter's light over the all-on's: median, and range */
    float dimmest;                 /* area, as a share of its zone's brightest */
    float darkest; /* pixel that is not marked dark, as a share of those around it */
} Survey;

/* lines.c */
void survey_mark_pixels(Survey *survey);
void survey_bridges(Survey *survey);
void survey_whole_lines(Survey *survey);
/* Whether an outermost line is brighter in the scatter than with all pixels on, as no glass is. */
bool survey_moved(const Survey *survey);

/* areas.c */
void survey_uniformity(Survey *survey);
/* For stains that show in one channel. */
void survey_colour(Survey *survey, const Photo *lit, const Photo *unlit);

/* pixels.c */
void survey_pixels(Survey *survey);
/* The scatter's pixels that are wrong for no known cause. False when it is another picture. */
bool survey_strays(Survey *survey);

/* grey.c */
void survey_grey(Survey *survey);

#endif
