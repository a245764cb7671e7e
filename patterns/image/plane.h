/* A rectangle of numbers, one for each panel pixel or each sample, and robust filters on it. */
#ifndef PATTERNS_IMAGE_PLANE_H
#define PATTERNS_IMAGE_PLANE_H

#include <glib.h>
#include <stdint.h>

/* A zeroed Plane is an empty one. Copies of the struct share its values. */
typedef struct {
    int32_t width, height;
    float *at; /* row by row */
} Plane;

/* Returns a new plane of zeros. The caller frees it with plane_clear(). */
Plane plane_new(int32_t width, int32_t height);

/* Returns a new plane with the same values. The caller frees it with plane_clear(). */
Plane plane_copy(Plane plane);

/* Frees the plane's values and leaves it empty. */
void plane_clear(Plane *plane);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Plane, plane_clear)

/* Returns the number of values in the plane. */
static inline int32_t plane_size(Plane plane)
{
    return plane.width * plane.height;
}

/* Returns the address of a row's first value. */
static inline float *plane_row(Plane plane, int32_t row)
{
    return plane.at + (size_t)row * plane.width;
}

/* Returns a view of `count` rows. It shares the plane's values, and must not be cleared. */
static inline Plane plane_rows(Plane plane, int32_t first, int32_t count)
{
    return (Plane){plane.width, count, plane_row(plane, first)};
}

/* Returns the value that `share` of the values lie below. It reorders the values. `count` must be 1
 * or more. */
float quantile(float *values, int32_t count, double share);

/* Returns the value that `share` of the plane's values lie below, from an even sample of one to two
 * thousand of them. It leaves the plane unchanged. */
float plane_quantile(Plane plane, double share);

/* Replaces each value with the median of `span` values along its row, and then along its column.
 * `span` is 3 or 5, and the edges are mirrored. This removes lines and single pixels, and keeps
 * steps and patches. */
void plane_median(Plane plane, int32_t span);

/* Replaces each value with the median of five values along its row. The edges are mirrored. */
void plane_median_across(Plane plane);

/* Replaces each value with the mean of the 3 x 3 values around it. The edges are repeated. */
void plane_smooth(Plane plane);

/* Fills `fine` by linear interpolation from `blocks`, each of whose values belongs to the middle of
 * its block. */
void plane_enlarge(Plane blocks, Plane fine);

#endif
