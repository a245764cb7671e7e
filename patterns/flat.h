/* Makes and loads a flat field, which says how evenly the camera sees a good module in the
 * socket. */
#ifndef PATTERNS_FLAT_H
#define PATTERNS_FLAT_H

#include "config/src/part.h"
#include "patterns/image/photo.h"
#include "patterns/image/plane.h"

/* Fits a smooth surface to a good module's luminance, which keeps the lens's vignetting and drops
 * the module's own grain. Returns it as a PNG of the panel's size, which the caller unrefs. */
GBytes *flat_make(const Part *part, Plane luminance);

/* Loads a flat field into `flat`, which the caller frees with plane_clear(). Returns false with
 * `error` set if the file is unreadable, is not a grey picture of the panel's size, or is too
 * uneven to come from a lens. */
bool flat_load(const Part *part, const char *path, Plane *flat, GError **error);

#endif
