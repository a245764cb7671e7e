/* Finds a known picture in a single photograph, among whatever else is in it. */
#ifndef PATTERNS_COMPARE_SEARCH_H
#define PATTERNS_COMPARE_SEARCH_H

#include "patterns/compare/target.h"

/* How the picture lies in the photograph. */
typedef enum {
    LIE_NOWHERE,     /* Nothing in the photograph is like it, and the grid is not valid. */
    LIE_UNMATCHED,   /* The grid is on the given corners or on a like shape, but not the picture. */
    LIE_AS_SENT,     /* It is upright or on its side, and where the corners say if there are any. */
    LIE_ELSEWHERE,   /* It is not where the corners say. */
    LIE_UPSIDE_DOWN, /* No corners say whether the picture or the camera is upside down. */
    LIE_MIRRORED,    /* The grid fits the picture with left and right swapped. */
} Lie;

typedef struct {
    Lie lie;
    Grid grid;
    double match;    /* The correlation of the photograph with the picture, up to 1. It is 0 if only
                        the corners or the outline placed the grid. */
    bool like_shape; /* The picture's rough shape is there, even if its details are not. */
} Location;

/* Returns where the photograph shows `expected`, which must have a lit pixel. `corners` is the
 * panel's corners, clockwise from the top left, or NULL. If the picture is not there, the whole
 * frame is searched. */
Location search_picture(const Part *part, Plane expected, const Photo *photo, const Point *corners);

#endif
