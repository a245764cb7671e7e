#include "patterns/surface/picture.h"

#include <string.h>

enum {
    FRAME_GAP = 2 * SURFACE_SCALE, /* A frame stays this many samples away from its mark. */
    FRAME_THICKNESS = 3,
    /* Codes are rounded down to a multiple of this, which keeps noise from filling the database. */
    CODE_STEP = 16,
};

/* Draws the edge of a box, as far as it lies in the picture. */
static void draw_box(const Photo *picture, int32_t left, int32_t top, int32_t right, int32_t bottom,
                     const uint8_t colour[3])
{
    for (int32_t y = MAX(top, 0); y <= MIN(bottom, picture->height - 1); y++) {
        for (int32_t x = MAX(left, 0); x <= MIN(right, picture->width - 1); x++) {
            if (x == left || x == right || y == top || y == bottom)
                memcpy(photo_at(picture, x, y), colour, 3);
        }
    }
}

Photo surface_picture(const Surface *surface)
{
    static const uint8_t outline[3] = {70, 90, 130};
    const int32_t margin = SURFACE_MARGIN * SURFACE_SCALE;
    const Plane shine = surface->shine;
    const Photo picture = photo_new(shine.width, shine.height, 3);
    for (int32_t i = 0; i < plane_size(shine); i++)
        memset(picture.pixels + 3 * (size_t)i, photo_code(shine.at[i]) / CODE_STEP * CODE_STEP, 3);
    draw_box(&picture, margin - 1, margin - 1, shine.width - margin, shine.height - margin,
             outline);
    return picture;
}

void surface_picture_frame(const Photo *picture, const Mark *mark, DefectClass severity)
{
    static const uint8_t colours[][3] = {[CLASS_MAJOR] = {255, 32, 32},
                                         [CLASS_MINOR] = {255, 128, 0},
                                         [CLASS_ACCEPTABLE] = {0, 190, 60}};
    for (int32_t gap = FRAME_GAP; gap < FRAME_GAP + FRAME_THICKNESS; gap++)
        draw_box(picture, mark->left - gap, mark->top - gap, mark->right + gap, mark->bottom + gap,
                 colours[severity]);
}
