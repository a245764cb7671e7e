/* A flat field: how evenly the camera sees a good module in the socket. */
#ifndef PATTERNS_IMAGE_FLAT_H
#define PATTERNS_IMAGE_FLAT_H

#include "config/src/part.h"
#include "patterns/image/photo.h"
#include "patterns/image/plane.h"

/* The smooth surface through a good module's luminance, as a PNG of the panel's size. It keeps the
 * lens's vignetting and drops the module's own grain. */
GBytes *flat_make(const Part *part, Plane luminance);

/* Refuses one of another size, or one too uneven to come from a lens. */
bool flat_load(const Part *part, const char *path, Plane *flat, GError **error);

#endif
