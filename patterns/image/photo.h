/* Photographs, grey or colour, and their file formats. The checks read them as 8-bit sRGB;
 * develop.h brings other cameras' codes to that. */
#ifndef PATTERNS_IMAGE_PHOTO_H
#define PATTERNS_IMAGE_PHOTO_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#define PHOTO_ERROR (photo_error_quark())

/* Returns the GError domain of an image that cannot be used. */
GQuark photo_error_quark(void);

#define PHOTO_MAX_PIXELS 50000000
#define PHOTO_MAX_MEGABYTES 400 /* That many pixels fit into this in 16-bit colour. */

typedef struct {
    int32_t width, height, channels; /* 1 or 3 channels */
    uint8_t *pixels;                 /* rows from the top, unpadded */
    uint16_t *deep;                  /* the same samples with all their bits; NULL for 8 bits */
    uint32_t deep_top;               /* the highest code that `deep` may hold */
    bool response_stated;            /* It was developed with a response that was not assumed. */
    bool response_measured;          /* It was developed with a table, not a named curve. */
} Photo;

/* Returns a new black photograph. The caller frees it with photo_clear(). */
Photo photo_new(int32_t width, int32_t height, int32_t channels);

/* Gives the photograph black deep samples, for codes up to `top_code`. It must have none yet. */
void photo_add_deep(Photo *photo, uint32_t top_code);

/* Limits the deep samples to their top code, and fills `pixels` with them scaled to 8 bits. */
void photo_scale_deep(Photo *photo);

/* Frees the photograph's samples and zeroes it. A zeroed photograph may be cleared too. */
void photo_clear(Photo *photo);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Photo, photo_clear)

/* Decodes a PNG, a JPEG, or a binary PGM or PPM, which it tells apart by content. The caller frees
 * `photo` with photo_clear(). Returns false with a PHOTO_ERROR, and leaves `photo` zeroed, if the
 * image is damaged, of another format or above either size limit. */
bool photo_decode(const uint8_t *bytes, size_t size, Photo *photo, GError **error);

/* Reads an image file and decodes it with photo_decode(). The caller frees `photo` with
 * photo_clear(). Returns false with `error` set on failure. */
bool photo_load(const char *path, Photo *photo, GError **error);

/* Loads the file in `folder` that is called `stem` and has an image's extension. The caller frees
 * `photo` with photo_clear(). Returns false with `error` set if there is no such file, more than
 * one, or it cannot be read. */
bool photo_load_named(const char *folder, const char *stem, Photo *photo, GError **error);

/* Returns whether `folder` has a file that is called `stem` and has an image's extension. */
bool photo_exists(const char *folder, const char *stem);

/* Returns the photograph's 8-bit samples as a PNG, which the caller unrefs. It aborts the program
 * if libpng fails. */
GBytes *photo_to_png(const Photo *photo);

/* Returns a constant table with the linear light, from 0 to 1, of each of the 256 sRGB codes. Any
 * thread may ask for it. */
const float *photo_linear(void);

/* Returns the sRGB code of a linear light. A light outside 0 to 1 is clipped. */
uint8_t photo_code(float light);

/* Returns the address of a pixel's first channel. The pixel must be inside the frame. */
static inline uint8_t *photo_at(const Photo *photo, int32_t x, int32_t y)
{
    return photo->pixels + ((size_t)y * photo->width + x) * photo->channels;
}

/* Returns the code of a pixel's brightest channel, or 0 outside the frame. */
static inline uint8_t photo_peak(const Photo *photo, int32_t x, int32_t y)
{
    if (x < 0 || y < 0 || x >= photo->width || y >= photo->height)
        return 0;
    const uint8_t *p = photo_at(photo, x, y);
    if (photo->channels == 1)
        return p[0];
    const uint8_t brighter = MAX(p[0], p[1]);
    return MAX(brighter, p[2]);
}

#endif
