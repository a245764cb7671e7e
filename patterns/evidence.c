#include "patterns/evidence.h"

#include <math.h>
#include <string.h>

enum {
    SCALE = 4,  /* A straightened picture has this many pixels for each pitch. */
    MARGIN = 4, /* It has this many pitches around the panel, for the marks. */
    /* A whole frame is shrunk to fit into this size. */
    FRAME_WIDTH = 640,
    FRAME_HEIGHT = 360,
    /* A mark reaches this many pitches from a pixel, from an area, and beyond the end of a line. */
    PIXEL_REACH = 2,
    AREA_REACH = 7,
    LINE_REACH = 3,
    MARK_THICKNESS_PX = 2,
};

/* Returns the picture that best shows the first finding. */
static Picture choose_picture(const Analysis *analysis)
{
    const Finding *first = &analysis->findings.at[0];
    if (analysis->findings.count == 0)
        return PICTURE_ALL_ON;
    if (first->symptom == SYMPTOM_GREY_LEVEL)
        return PICTURE_GREY;
    if (first->symptom == SYMPTOM_STUCK_ON)
        return PICTURE_ALL_OFF;
    if (first->symptom == SYMPTOM_TOO_BRIGHT)
        return PICTURE_ALL_ON;
    if (first->kind == DEFECT_PIXEL_SHORT || first->kind == DEFECT_WRONG_DISPLAY)
        return PICTURE_SCATTER;
    return PICTURE_ALL_ON;
}

/* Interpolates the colour at a place in a photograph. Outside the frame it leaves `to` alone. */
static void copy_pixel(const Photo *from, double x, double y, uint8_t *to)
{
    x -= 0.5;
    y -= 0.5;
    if (x < 0 || y < 0 || x >= from->width - 1 || y >= from->height - 1)
        return;
    const int32_t next = from->channels, below = next * from->width;
    const double fx = x - (int32_t)x, fy = y - (int32_t)y;
    for (int c = 0; c < 3; c++) {
        const uint8_t *p = photo_at(from, (int32_t)x, (int32_t)y) + c % next;
        to[c] = (uint8_t)((1 - fy) * ((1 - fx) * p[0] + fx * p[next]) +
                          fy * ((1 - fx) * p[below] + fx * p[below + next]));
    }
}

static Photo straighten(const Grid *grid, const Photo *photo)
{
    const Photo out = photo_new((grid->width + 2 * MARGIN) * SCALE,
                                (grid->height + grid->zone_gap + 2 * MARGIN) * SCALE, 3);
    for (int32_t y = 0; y < out.height; y++) {
        const double down = (y + 0.5) / SCALE - MARGIN;
        Point from = grid_point(grid, -MARGIN, down);
        for (int32_t col = 0; col < out.width / SCALE; col++) {
            const Point to = grid_point(grid, col + 1 - MARGIN, down);
            for (int32_t k = 0; k < SCALE; k++)
                copy_pixel(photo, from.x + (to.x - from.x) * (k + 0.5) / SCALE,
                           from.y + (to.y - from.y) * (k + 0.5) / SCALE,
                           photo_at(&out, col * SCALE + k, y));
            from = to;
        }
    }
    return out;
}

static Photo shrink(const Photo *photo)
{
    const double step =
        fmax(1, fmax(photo->width / (double)FRAME_WIDTH, photo->height / (double)FRAME_HEIGHT));
    const Photo out =
        photo_new((int32_t)ceil(photo->width / step), (int32_t)ceil(photo->height / step), 3);
    for (int32_t y = 0; y < out.height; y++) {
        for (int32_t x = 0; x < out.width; x++)
            copy_pixel(photo, (x + 0.5) * step, (y + 0.5) * step, photo_at(&out, x, y));
    }
    return out;
}

/* Draws a frame around a place on the glass, `half_x` and `half_y` pitches to each side. */
static void draw_frame(const Photo *out, Point middle, double half_x, double half_y,
                       const uint8_t colour[3])
{
    const Point centre = {(middle.x + MARGIN) * SCALE, (middle.y + MARGIN) * SCALE};
    for (int32_t y = 0; y < out->height; y++) {
        const double beyond_y = fabs(y + 0.5 - centre.y) - half_y * SCALE;
        for (int32_t x = 0; x < out->width && beyond_y < MARK_THICKNESS_PX; x++) {
            const double beyond = fmax(fabs(x + 0.5 - centre.x) - half_x * SCALE, beyond_y);
            if (beyond >= 0 && beyond < MARK_THICKNESS_PX)
                memcpy(photo_at(out, x, y), colour, 3);
        }
    }
}

static void mark_finding(const Photo *out, const Grid *grid, const Finding *finding)
{
    static const uint8_t colours[][3] = {[CLASS_MAJOR] = {255, 32, 32},
                                         [CLASS_MINOR] = {255, 128, 0},
                                         [CLASS_ACCEPTABLE] = {0, 190, 60}};
    const double half = finding->kind == DEFECT_UN_UNIFORM ? AREA_REACH : PIXEL_REACH;
    const double tall = grid->height + grid->zone_gap;
    const bool has_row = finding->row != NOWHERE, has_col = finding->col != NOWHERE;
    draw_frame(out,
               (Point){has_col ? finding->col + 0.5 : grid->width / 2.0,
                       has_row ? grid_row_place(grid, finding->row) : tall / 2},
               has_col ? half : grid->width / 2.0 + LINE_REACH,
               has_row ? half : tall / 2 + LINE_REACH, colours[finding->severity]);
}

GBytes *evidence_picture(const Analysis *analysis, const Photo *photos)
{
    const Photo *photo = &photos[choose_picture(analysis)];
    const bool straight = analysis->located && !analysis->trouble;
    g_auto(Photo) out = straight ? straighten(&analysis->grid, photo) : shrink(photo);
    for (uint32_t i = 0; i < analysis->findings.count && straight; i++)
        mark_finding(&out, &analysis->grid, &analysis->findings.at[i]);
    return photo_to_png(&out);
}

GBytes *evidence_map(Plane light)
{
    if (!light.at)
        return NULL;
    g_auto(Photo) out = photo_new(light.width, light.height, 1);
    for (int32_t i = 0; i < plane_size(light); i++)
        out.pixels[i] = (uint8_t)CLAMP(EVIDENCE_MAP_HEALTHY * light.at[i] + 0.5F, 0, 255);
    return photo_to_png(&out);
}
