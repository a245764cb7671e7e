/* Photographs, grey or colour, and their file formats. The checks read them as 8-bit sRGB;
 * develop.h brings other cameras' codes to that. */
#ifndef PATTERNS_IMAGE_PHOTO_H
#define PATTERNS_IMAGE_PHOTO_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#define PHOTO_ERROR (photo_error_quark())
GQuark photo_error_quark(void);

#define PHOTO_MAX_PIXELS 50000000
#define PHOTO_MAX_MEGABYTES 400 /* those pixels in 16-bit colour, with room to spare */

typedef struct {
    int32_t width, height, channels; /* 1 or 3 channels */
    uint8_t *pixels;                 /* rows from the top, unpadded */
    uint16_t *deep;                  /* the same samples with all their bits; NULL for 8 bits */
    uint32_t deep_top;               /* the highest code that `deep` may hold */
    bool response_stated;            /* it was developed with a response that was not assumed */
    bool response_measured;          /* it was developed with a table, not with a named curve */
} Photo;

/* A black one. */
Photo photo_new(int32_t width, int32_t height, int32_t channels);
/* Gives the photograph black deep samples, for codes up to `top_code`. */
void photo_add_deep(Photo *photo, uint32_t top_code);
/* Limits the deep samples to their top code, and fills `pixels` with them scaled to 8 bits. */
void photo_scale_deep(Photo *photo);
void photo_clear(Photo *photo);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Photo, photo_clear)

/* Reads PNG, JPEG, or binary PGM or PPM, known by content. Refuses one that is cut short, and one
 * above either limit before decoding it. */
bool photo_decode(const uint8_t *bytes, size_t size, Photo *photo, GError **error);
bool photo_load(const char *path, Photo *photo, GError **error);
/* Loads the one file in `folder` that is called `stem`, with an image's extension. */
bool photo_load_named(const char *folder, const char *stem, Photo *photo, GError **error);

GBytes *photo_to_png(const Photo *photo);

/* The linear light of each of the 256 codes, from 0 to 1. */
const float *photo_linear(void);
/* The code of linear light, clipped. */
uint8_t photo_code(float light);

static inline uint8_t *photo_at(const Photo *photo, int32_t x, int32_t y)
{
    return photo->pixels + ((size_t)y * photo->width + x) * photo->channels;
}

/* The code of a pixel's brightest channel; 0 outside the frame. */
static inline uint8_t photo_peak(const Photo *photo, int32_t x, int32_t y)
{
    if (x < 0 || y < 0 || x >= photo->width || y >= photo->height)
        return 0;
    const uint8_t *p = photo_at(photo, x, y);
    if (photo->channels == 1)
        return p[0];
    const uint8_t most = MAX(p[0], p[1]);
    return MAX(most, p[2]);
}

#endif
