/* A rectangle of numbers, one for each panel pixel or each sample, and robust filters on it. */
#ifndef PATTERNS_IMAGE_PLANE_H
#define PATTERNS_IMAGE_PLANE_H

#include <glib.h>
#include <stdint.h>

typedef struct {
    int32_t width, height;
    float *at; /* row by row */
} Plane;

/* Zeroed. */
Plane plane_new(int32_t width, int32_t height);
Plane plane_copy(Plane plane);
void plane_clear(Plane *plane);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Plane, plane_clear)

static inline int32_t plane_size(Plane plane)
{
    return plane.width * plane.height;
}

static inline float *plane_row(Plane plane, int32_t row)
{
    return plane.at + (size_t)row * plane.width;
}

/* Some of its rows, sharing its memory. */
static inline Plane plane_rows(Plane plane, int32_t first, int32_t count)
{
    return (Plane){plane.width, count, plane_row(plane, first)};
}

/* The value that `share` of the values lie below. Reorders them. `count` is 1 or more. */
float quantile(float *values, int32_t count, double share);
/* The same of a plane, from an even sample of about a thousand values. */
float plane_quantile(Plane plane, double share);

/* In place: the median of 3 or 5 along the rows, and then along the columns. It removes lines and
 * single pixels, and keeps steps and patches. The edges are mirrored. */
void plane_median(Plane plane, int32_t span);
/* In place: the mean of 3 x 3, with the edges repeated. */
void plane_smooth(Plane plane);
/* Fills `fine` from `blocks`, each of whose values belongs to the middle of its block. */
void plane_enlarge(Plane blocks, Plane fine);

#endif
