/* Draws the straightened picture under the side light, for the operator and as evidence. */
#ifndef PATTERNS_SURFACE_PICTURE_H
#define PATTERNS_SURFACE_PICTURE_H

#include "patterns/surface/marks.h"

/* Returns the surface as a colour picture, in which a thin line shows where the pixels end. The
 * caller frees it with photo_clear(). */
Photo surface_picture(const Surface *surface);

/* Draws a frame around a mark in such a picture, in the colour that evidence uses for that
 * class. */
void surface_picture_frame(const Photo *picture, const Mark *mark, DefectClass severity);

#endif
