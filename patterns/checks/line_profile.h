/* The mean of each row or column of a plane, as a whole and in halves, beside that of the lines
 * around it. Averaging along a line makes a few per cent measurable in a noisy photograph. */
#ifndef PATTERNS_CHECKS_LINE_PROFILE_H
#define PATTERNS_CHECKS_LINE_PROFILE_H

#include "patterns/checks/survey.h"

enum {
    /* A stretch is a part of a line. The first is the whole line. The others are half as long, and
     * start a sixteenth of the line apart, so that one of them fits any half. */
    STRETCH_WHOLE = 0,
    STRETCHES = 10,
    /* A line is compared with the lines that are at most this far from it. */
    LINE_PROFILE_REACH = 3,
};

typedef struct {
    bool is_row;
    int32_t first, count; /* The panel's lines that it covers. The arrays count from `first`. */
    int32_t from[STRETCHES], to[STRETCHES]; /* A stretch ends before `to`. */
    float mean[STRETCHES][PART_MAX_WIDTH];
    /* The median of the means within reach. It follows a step or a slope, but not up to three bad
     * lines side by side. */
    float around[STRETCHES][PART_MAX_WIDTH];
} LineProfile;

/* Returns how many groups of lines the panel has: the rows of each colour, and then the columns. */
int32_t line_profile_groups(const Survey *survey);

/* Fills `profile` with one group of lines of `plane`, which has the panel's size. */
void line_profile_measure(const Survey *survey, Plane plane, int32_t group, LineProfile *profile);

/* Returns the pixels of one stretch of a line. `line` counts from the profile's first. */
PanelLine line_profile_stretch(const Survey *survey, const LineProfile *profile, int32_t line,
                               int32_t stretch);

#endif
