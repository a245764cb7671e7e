/* The light of each pixel of one module in each picture, and what the checks have made of it so
 * far. */
#ifndef PATTERNS_CHECKS_SURVEY_H
#define PATTERNS_CHECKS_SURVEY_H

#include "db/model/record.h"
#include "patterns/locate/cells.h"
#include "patterns/pictures.h"

/* The bits of Survey.marks. */
enum {
    MARK_DARK = 1,      /* The pixel is too dark with all pixels on. */
    MARK_STUCK = 2,     /* The pixel is lit with all pixels off. */
    MARK_EXPLAINED = 4, /* A finding accounts for the pixel, so later checks leave it alone. */
    MARK_VISITED = 8,   /* The pixel has been put into a cluster. */
};

/* A pixel below this share of its zone's light gives no light of its own. The figure was tuned on
 * simulated photographs. */
#define SURVEY_DEAD 0.25F

typedef struct {
    const Part *part;
    const Cells *cells;
    Blur blur;
    /* The light of each pixel, sharpened and without the room's glow. A healthy lit pixel is
     * about 1. */
    Plane seen[PICTURE_COUNT];
    Plane scatter; /* This is what the scatter should show. */
    Plane level;   /* This is the all-on picture without its bad lines and single pixels. */
    uint8_t marks[PART_MAX_WIDTH * PART_MAX_HEIGHT];
    Findings *findings;
    int32_t bridges;    /* The number of bridges that were found. */
    bool glowing;       /* The unlit picture is far from dark. */
    float glow;         /* The room's light on the glass, as a share of a lit pixel's. */
    bool shifted;       /* Two neighbouring outermost lines are dark. */
    float scatter_gain; /* The median of the scatter's light over the all-on picture's. */
    float band_span;    /* The largest value of that ratio over the smallest. */
    float dimmest;      /* The dimmest area, as a share of the brightest in its zone. */
    float darkest;      /* The darkest unmarked pixel, as a share of those around it. */
} Survey;

/* One row or column. Its pixels are at `first`, `first + step` and so on in a plane. */
typedef struct {
    bool is_row;
    int32_t index, first, step, length;
} PanelLine;

/* Reads every pixel from the photographs, and marks those that are dark or stuck. The caller has
 * set `part`, `cells`, `scatter` and `findings`, and has zeroed the rest. `flat` is a flat field or
 * an empty plane. Release the survey with survey_clear(). */
void survey_read(Survey *survey, const Photo *photos, Plane flat);

/* Frees the planes that survey_read() made. */
void survey_clear(Survey *survey);

/* Returns the number of the panel's rows, or of its columns. */
int32_t survey_line_count(const Survey *survey, bool is_row);

/* Returns the row or the column with that index. */
PanelLine survey_line(const Survey *survey, bool is_row, int32_t index);

/* Marks every pixel of the line as explained. */
void survey_explain_line(Survey *survey, PanelLine line);

/* Adds a defect of the whole line to the findings, and marks the line as explained. */
void survey_report_line(Survey *survey, PanelLine line, DefectKind kind, Symptom symptom,
                        const char *note);

/* Adds a defect to the findings, in the class that the part gives its kind. */
void survey_report(Survey *survey, DefectKind kind, Symptom symptom, int32_t row, int32_t col,
                   const char *note);

/* Adds an un-uniform area whose note is `what` followed by `share` in per cent. It does nothing if
 * the unit is un-uniform already. */
void survey_report_uneven(Survey *survey, int32_t row, int32_t col, float share, const char *what);

/* Returns the lowest value of a plane of relative light. Sets `row` and `col` to the middle of the
 * dim area around it. */
float survey_find_dimmest(Plane plane, int32_t *row, int32_t *col);

#endif
