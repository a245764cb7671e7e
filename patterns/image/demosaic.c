#include "patterns/image/demosaic.h"

/* A sample is hot if it is more than HOT_RATIO times each nearest sample of its colour, and no
 * adjacent sample shares more than one part in HOT_SPILL_PARTS of its excess. Both were tuned on
 * simulated photographs. */
#define HOT_RATIO 2
#define HOT_SPILL_PARTS 10

enum {
    RED,
    GREEN,
    BLUE
};

/* Beyond an edge the mosaic is mirrored, which keeps its colours in step. */
static int32_t mirror(int32_t at, int32_t count)
{
    if (at < 0)
        return 1;
    return at < count ? at : count - 2;
}

static uint32_t sample_at(const Photo *mosaic, int32_t x, int32_t y)
{
    x = mirror(x, mosaic->width);
    y = mirror(y, mosaic->height);
    const size_t at = (size_t)y * mosaic->width + x;
    return mosaic->deep ? mosaic->deep[at] : mosaic->pixels[at];
}

/* A hot pixel stands alone. A lit pixel of the panel also reaches the samples next to it, because
 * it is three or more wide and every colour filter passes some of its light. */
static void repair_if_hot(Photo *mosaic, int32_t x, int32_t y)
{
    static const int32_t offsets[4][2] = {{2, 0}, {-2, 0}, {0, 2}, {0, -2}};
    const uint32_t own = sample_at(mosaic, x, y);
    uint32_t same_colour = 0;
    for (int k = 0; k < 4; k++) {
        const uint32_t other = sample_at(mosaic, x + offsets[k][0], y + offsets[k][1]);
        if (HOT_RATIO * other >= own)
            return;
        same_colour += other;
    }
    same_colour /= 4;
    for (int k = 0; k < 9; k++) {
        if (k != 4 && sample_at(mosaic, x + k % 3 - 1, y + k / 3 - 1) >
                          same_colour + (own - same_colour) / HOT_SPILL_PARTS)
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
    if (colour == 'r')
        return RED;
    return colour == 'g' ? GREEN : BLUE;
}

static void interpolate(const Photo *mosaic, const char *order, int32_t x, int32_t y,
                        uint32_t rgb[3])
{
    const int own = channel_at(order, x, y);
    const uint32_t across = sample_at(mosaic, x - 1, y) + sample_at(mosaic, x + 1, y);
    const uint32_t down = sample_at(mosaic, x, y - 1) + sample_at(mosaic, x, y + 1);
    rgb[own] = sample_at(mosaic, x, y);
    if (own == GREEN) {
        rgb[channel_at(order, x + 1, y)] = (across + 1) / 2;
        rgb[channel_at(order, x, y + 1)] = (down + 1) / 2;
        return;
    }
    rgb[GREEN] = (across + down + 2) / 4;
    rgb[own == RED ? BLUE : RED] =
        (sample_at(mosaic, x - 1, y - 1) + sample_at(mosaic, x + 1, y - 1) +
         sample_at(mosaic, x - 1, y + 1) + sample_at(mosaic, x + 1, y + 1) + 2) /
        4;
}

Photo demosaic(Photo *mosaic, const char *order)
{
    for (int32_t y = 2; y + 2 < mosaic->height; y++) {
        for (int32_t x = 2; x + 2 < mosaic->width; x++)
            repair_if_hot(mosaic, x, y);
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
