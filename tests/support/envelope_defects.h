/* The kinds of bad glass in the envelope of docs/pictures.md: how severe each can be, where it can
 * lie, and which findings name and place it. */
#ifndef TESTS_SUPPORT_ENVELOPE_DEFECTS_H
#define TESTS_SUPPORT_ENVELOPE_DEFECTS_H

#include "db/model/record.h"
#include "patterns/image/plane.h"

typedef enum {
    EXTENT_PICTURE, /* The picture is wrong, so the defect has no place. */
    EXTENT_PAGE,
    EXTENT_LINE, /* This and the next four are along rows or along columns. */
    EXTENT_HALF_LINE,
    EXTENT_LINE_END, /* It covers a quarter of the line or more. */
    EXTENT_LINE_PAIR,
    EXTENT_SECOND_LINES,
    EXTENT_PIXEL,
    EXTENT_PATCH,
    EXTENT_SOFT_PATCH,
    EXTENT_TEXT,
    EXTENT_EDGE,
    EXTENT_FALL,
} Extent;

/* What a unit needs for a defect to show. */
typedef enum {
    NEEDS_NOTHING,
    NEEDS_GREY,
    NEEDS_LOW_CONTRAST,
    NEEDS_PUMP,
} Need;

typedef struct {
    const char *name;
    const char *fault; /* The bench's fault. For a line, "row" or "col" completes it. */
    Extent extent;
    DefectKind kind;
    /* These are values of the fault's SHARE: that of good glass, the mildest that must be found,
     * and the worst that is tried. They are all 0 for a defect that has no degrees. */
    double good, limit, worst;
    Need need;
} BadGlass;

enum {
    BAD_GLASS_KINDS = 34
};

extern const BadGlass bad_glass[BAD_GLASS_KINDS];

/* One defect of one unit. The arrays are indexed by 0 for rows and 1 for columns. */
typedef struct {
    const BadGlass *glass;
    double share;
    char fault[64];
    DefectKind kind;           /* This is the name that the part gives it. */
    int32_t first[2], last[2]; /* A finding must lie within these. */
    bool stated[2];            /* A finding must give its row, or its column. */
} TrueDefect;

/* Draws a place for a defect of that kind and `share`. `light` is that of the unit's pixels without
 * defects, when all are on. With it, a line gets exactly `share` of its neighbours' light. */
TrueDefect defect_draw(const Part *part, const BadGlass *glass, double share, Plane light,
                       GRand *chance);

/* Returns whether two defects lie so close that they could be taken for one. A row and a column
 * that cross do not. */
bool defects_touch(const TrueDefect *a, const TrueDefect *b);

/* Returns whether the finding gives the defect's name and place. */
bool defect_is_named_by(const TrueDefect *defect, const Finding *finding);

#endif
