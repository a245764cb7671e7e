/* Makes a colour photograph from the mosaic of a Bayer sensor. */
#ifndef PATTERNS_IMAGE_DEMOSAIC_H
#define PATTERNS_IMAGE_DEMOSAIC_H

#include "patterns/image/photo.h"

/* `mosaic` is a grey photograph of 2 x 2 pixels or more. `order` gives the colours of its top left
 * 2 x 2 pixels, such as "rggb". Returns a new photograph of the same size and depth, in which each
 * missing colour is the mean of its nearest samples. Hot pixels are first taken out of `mosaic`,
 * since interpolation would spread them until they look like stuck pixels of the panel. The caller
 * frees the result with photo_clear(). */
Photo demosaic(Photo *mosaic, const char *order);

#endif
