#include "patterns/image/demosaic.h"

/* Beyond an edge the mosaic is mirrored, which keeps its colours in step. */
static uint32_t sample_at(const Photo *mosaic, int32_t x, int32_t y)
{
    x = x < 0 ? 1 : x < mosaic->width ? x : mosaic->width - 2;
    y = y < 0 ? 1 : y < mosaic->height ? y : mosaic->height - 2;
    const size_t at = (size_t)y * mosaic->width + x;
    return mosaic->deep ? mosaic->deep[at] : mosaic->pixels[at];
}

/* A hot pixel stands alone. A lit pixel of the panel also reaches the samples next to it, because
 * it is three or more wide and every colour filter passes some of its light. */
static void mend_if_hot(Photo *mosaic, int32_t x, int32_t y)
{
    const uint32_t own = sample_at(mosaic, x, y);
    uint32_t same_colour = 0;
    for (int k = 0; k < 4; k++) {
        const uint32_t other =
            sample_at(mosaic, x + (k == 0) * 2 - (k == 1) * 2, y + (k == 2) * 2 - (k == 3) * 2);
        if (2 * other >= own)
            return;
        same_colour += other;
    }
    same_colour /= 4;
    for (int k = 0; k < 9; k++) {
        if (k != 4 && sample_at(mosaic, x + k % 3 - 1, y + k / 3 - 1) >
                          same_colour + (own - same_colour) / 10)
            return;
    }
    if (mosaic->deep)
        mosaic->deep[(size_t)y * mosaic->width + x] = (uint16_t)same_colour;
    else
        *photo_at(mosaic, x, y) = (uint8_t)same_colour;
}

static int channel_at(const char *order, int32_t x, int32_t y)
{
    const char colour = order[y % 2 * 2 + x % 2];
    return colour == 'r' ? 0 : colour == 'g' ? 1 : 2;
}

static void interpolate(const Photo *mosaic, const char *order, int32_t x, int32_t y,
                        uint32_t rgb[3])
{
    const int own = channel_at(order, x, y);
    const uint32_t across = sample_at(mosaic, x - 1, y) + sample_at(mosaic, x + 1, y);
    const uint32_t down = sample_at(mosaic, x, y - 1) + sample_at(mosaic, x, y + 1);
    rgb[own] = sample_at(mosaic, x, y);
    if (own == 1) {
        rgb[channel_at(order, x + 1, y)] = (across + 1) / 2;
        rgb[channel_at(order, x, y + 1)] = (down + 1) / 2;
        return;
    }
    rgb[1] = (across + down + 2) / 4;
    rgb[2 - own] = (sample_at(mosaic, x - 1, y - 1) + sample_at(mosaic, x + 1, y - 1) +
                    sample_at(mosaic, x - 1, y + 1) + sample_at(mosaic, x + 1, y + 1) + 2) /
                   4;
}

Photo demosaic(Photo *mosaic, const char *order)
{
    for (int32_t y = 2; y + 2 < mosaic->height; y++) {
        for (int32_t x = 2; x + 2 < mosaic->width; x++)
            mend_if_hot(mosaic, x, y);
    }
    Photo photo = photo_new(mosaic->width, mosaic->height, 3);
    if (mosaic->deep)
        photo_add_deep(&photo, mosaic->deep_top);
    size_t out = 0;
    for (int32_t y = 0; y < photo.height; y++) {
        for (int32_t x = 0; x < photo.width; x++) {
            uint32_t rgb[3] = {0};
            interpolate(mosaic, order, x, y, rgb);
            for (int c = 0; c < 3; c++, out++) {
                if (photo.deep)
                    photo.deep[out] = (uint16_t)rgb[c];
                else
                    photo.pixels[out] = (uint8_t)rgb[c];
            }
        }
    }
    if (photo.deep)
        photo_scale_deep(&photo);
    return photo;
}
