/* Brings photographs from a camera's own codes to the 8-bit sRGB that the checks read. */
#ifndef PATTERNS_IMAGE_DEVELOP_H
#define PATTERNS_IMAGE_DEVELOP_H

#include "config/src/response.h"
#include "patterns/image/photo.h"

/* Returns the highest code that the camera of these photographs can give. Cameras put 10, 12 or 14
 * bits into 16-bit samples without saying so. For such samples it is the top of the smallest of
 * those depths that holds them all, but for a few strays. */
uint32_t develop_top_code(const Photo *photos, int32_t count);

/* Converts photographs of one camera in place, so that its black becomes 0 and its white 255, and
 * frees their deep samples. Zeroed photographs among them are skipped. Returns false with `error`
 * set when the response names codes that this camera cannot give. */
bool develop_photos(Photo *photos, int32_t count, const Response *response, GError **error);

#endif
