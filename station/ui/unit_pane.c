#include "station/ui/unit_pane.h"

#include "reports/charts/canvas.h"
#include "reports/text/format.h"

#include <math.h>
#include <string.h>

#define LEAST_ROWS 13

cairo_surface_t *picture_of_unit(const Unit *unit)
{
    GBytes *png = unit->evidence[EVIDENCE_PICTURE];
    return png ? canvas_image(g_bytes_get_data(png, NULL), g_bytes_get_size(png)) : NULL;
}

cairo_surface_t *picture_of_photo(const Photo *photo)
{
    const int32_t step = photo->width / 1600 + 1, width = photo->width / step,
                  height = photo->height / step, next = photo->channels > 1;
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    uint32_t *pixels = (uint32_t *)(void *)cairo_image_surface_get_data(image);
    for (int32_t y = 0; y < height && pixels; y++) {
        for (int32_t x = 0; x < width; x++) {
            const uint8_t *p = photo_at(photo, x * step, y * step);
            pixels[y * width + x] = (uint32_t)p[0] << 16 | (uint32_t)p[next] << 8 | p[2 * next];
        }
    }
    cairo_surface_mark_dirty(image);
    return image;
}

static void paint_picture(cairo_t *cairo, double width, double height, void *user)
{
    const UnitPane *pane = user;
    canvas_fill(cairo, (Box){0, 0, width, height}, 0x14171A);
    if (pane->picture)
        canvas_place(cairo, pane->picture, (Box){0, 0, width, height});
    else
        canvas_text(cairo, width / 2, height / 2,
                    (Pen){.align = 0.5, .width = width - 10, .ink = 0x9AA4AF}, pane->excuse);
}

/* The limits lie at the same places in every row, so that an odd reading stands out. */
static void paint_bar(cairo_t *cairo, Box box, const Reading *r)
{
    const bool has_min = !isnan(r->min), has_max = !isnan(r->max);
    const double from = has_min ? 0.2 : 0, to = has_max ? 0.8 : 1;
    const double low = has_min ? r->min : 0, high = has_max ? r->max : 2 * r->min;
    const double place = fmin(1, fmax(0, from + (to - from) * (r->value - low) / (high - low)));
    canvas_fill(cairo, box, INK_WASH);
    if (!has_min && !has_max)
        return;
    canvas_fill(cairo, (Box){box.x + from * box.width, box.y, (to - from) * box.width, box.height},
                INK_PALE_GREEN);
    for (int side = !has_min; side <= has_max; side++) {
        const double x = box.x + (side ? to : from) * box.width;
        canvas_line(cairo, x, box.y - 2, x, box.y + box.height + 2, 1.5, INK_SOFT);
    }
    canvas_dot(cairo, box.x + place * box.width, box.y + box.height / 2, box.height * 0.55,
               r->failed ? INK_RED : INK_GREEN);
}

static void paint_readings(cairo_t *cairo, double width, double height, void *user)
{
    const UnitPane *pane = user;
    const double pitch = fmin(30, (height - 6) / MAX(pane->count, LEAST_ROWS)),
                 size = fmin(12, pitch * 0.68);
    for (uint32_t i = 0; i < pane->count; i++) {
        const Reading *r = &pane->readings[i];
        const double y = 3 + (i + 0.5) * pitch;
        const Pen pen = {size, .ink = r->failed ? INK_RED : INK, .bold = r->failed},
                  soft = {size - 1.5, .ink = INK_SOFT};
        g_autofree char *value = format_value(r->measure, r->value), *limits = format_range(r);
        const bool new_mode = i == 0 || r[-1].mode != r->mode;
        if (new_mode && i > 0)
            canvas_line(cairo, 0, y - pitch / 2, width, y - pitch / 2, 1, INK_RULE);
        if (new_mode)
            canvas_text(cairo, 6, y, soft, _(mode_names[r->mode]));
        canvas_text(cairo, 58, y, pen, _(measure_table[r->measure].name));
        canvas_text(cairo, 232, y, (Pen){size, 1, .ink = pen.ink, .bold = pen.bold}, value);
        paint_bar(cairo, (Box){244, y - pitch * 0.22, width - 244 - 96, pitch * 0.44}, r);
        canvas_text(cairo, width - 86, y, soft, limits);
    }
}

void unit_pane_connect(UnitPane *pane)
{
    widget_paint(pane->picture_id, paint_picture, pane);
    widget_paint(pane->readings_id, paint_readings, pane);
}

void unit_pane_picture(UnitPane *pane, cairo_surface_t *picture, const char *excuse)
{
    cairo_surface_destroy(pane->picture);
    pane->picture = picture;
    pane->excuse = excuse;
    gtk_widget_queue_draw(widget(pane->picture_id));
}

void unit_pane_readings(UnitPane *pane, const Unit *unit)
{
    g_autoptr(GString) spoken = g_string_new("");
    pane->count = 0;
    for (uint32_t i = 0; unit && i < unit->reading_count; i++) {
        const Reading *r = &unit->readings[i];
        if (measure_is_supply(r->measure))
            continue;
        g_autofree char *value = format_value(r->measure, r->value);
        pane->readings[pane->count++] = *r;
        g_string_append_printf(spoken, "%s %s, %s. ", _(measure_table[r->measure].name), value,
                               _(verdict_names[r->failed]));
    }
    widget_describe(pane->readings_id, spoken->str);
}
