#include "reports/charts/canvas.h"

#include <math.h>
#include <pango/pangocairo.h>
#include <string.h>

#define DEFAULT_FONT_SIZE 13

void canvas_ink(cairo_t *cairo, uint32_t rgb)
{
    cairo_set_source_rgb(cairo, (rgb >> 16) / 255.0, (rgb >> 8 & 255) / 255.0, (rgb & 255) / 255.0);
}

void canvas_fill(cairo_t *cairo, Box box, uint32_t rgb)
{
    canvas_ink(cairo, rgb);
    cairo_rectangle(cairo, box.x, box.y, box.width, box.height);
    cairo_fill(cairo);
}

void canvas_line(cairo_t *cairo, double x0, double y0, double x1, double y1, double width,
                 uint32_t rgb)
{
    canvas_ink(cairo, rgb);
    cairo_set_line_width(cairo, width);
    cairo_move_to(cairo, x0, y0);
    cairo_line_to(cairo, x1, y1);
    cairo_stroke(cairo);
}

void canvas_dot(cairo_t *cairo, double x, double y, double radius, uint32_t rgb)
{
    canvas_ink(cairo, rgb);
    cairo_new_path(cairo);
    cairo_arc(cairo, x, y, radius, 0, 2 * G_PI);
    cairo_fill(cairo);
}

/* Returns the context's text layout, which is made once, because that costs more than drawing most
 * texts. */
static PangoLayout *layout_of(cairo_t *cairo)
{
    static const cairo_user_data_key_t key;
    PangoLayout *layout = cairo_get_user_data(cairo, &key);
    if (!layout) {
        layout = pango_cairo_create_layout(cairo);
        pango_context_set_round_glyph_positions(pango_layout_get_context(layout), FALSE);
        cairo_set_user_data(cairo, &key, layout, g_object_unref);
    }
    pango_cairo_update_layout(cairo, layout);
    return layout;
}

Box canvas_text(cairo_t *cairo, double x, double y, Pen pen, const char *text)
{
    PangoLayout *layout = layout_of(cairo);
    g_autoptr(PangoFontDescription) font = pango_font_description_new();
    pango_font_description_set_family_static(font, "DejaVu Sans,WenQuanYi Micro Hei,sans-serif");
    const double half_points = round(2 * (pen.size > 0 ? pen.size : DEFAULT_FONT_SIZE));
    pango_font_description_set_absolute_size(font, half_points * PANGO_SCALE / 2);
    pango_font_description_set_weight(font, pen.bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_layout_set_font_description(layout, font);
    pango_layout_set_width(layout, pen.width > 0 ? (int)(pen.width * PANGO_SCALE) : -1);
    pango_layout_set_ellipsize(layout, pen.wrap ? PANGO_ELLIPSIZE_NONE : PANGO_ELLIPSIZE_END);
    pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
    pango_layout_set_auto_dir(layout, FALSE);
    pango_layout_set_text(layout, text ? text : "", -1);
    int width = 0, height = 0;
    pango_layout_get_size(layout, &width, &height);
    Box box = {.width = (double)width / PANGO_SCALE, .height = (double)height / PANGO_SCALE};
    box.x = x - pen.align * box.width;
    box.y = pen.wrap ? y : y - box.height / 2;
    if (!isnan(x)) {
        canvas_ink(cairo, pen.ink ? pen.ink : INK);
        cairo_move_to(cairo, box.x, box.y);
        pango_cairo_show_layout(cairo, layout);
        cairo_new_path(cairo);
    }
    return box;
}

typedef struct {
    const uint8_t *bytes;
    uint64_t left;
} PngSource;

static cairo_status_t read_bytes(void *user, unsigned char *bytes, unsigned int count)
{
    PngSource *source = user;
    if (count > source->left)
        return CAIRO_STATUS_READ_ERROR;
    memcpy(bytes, source->bytes, count);
    source->bytes += count;
    source->left -= count;
    return CAIRO_STATUS_SUCCESS;
}

cairo_surface_t *canvas_image(const void *png, uint64_t size)
{
    cairo_surface_t *image =
        cairo_image_surface_create_from_png_stream(read_bytes, &(PngSource){png, size});
    if (cairo_surface_status(image) == CAIRO_STATUS_SUCCESS)
        return image;
    cairo_surface_destroy(image);
    return NULL;
}

void canvas_place(cairo_t *cairo, cairo_surface_t *image, Box box)
{
    const double width = cairo_image_surface_get_width(image),
                 height = cairo_image_surface_get_height(image);
    const double scale = fmin(box.width / width, box.height / height);
    if (!(scale > 0))
        return;
    cairo_save(cairo);
    cairo_translate(cairo, box.x + box.width / 2, box.y + box.height / 2);
    cairo_scale(cairo, scale, scale);
    cairo_set_source_surface(cairo, image, -width / 2, -height / 2);
    cairo_pattern_set_filter(cairo_get_source(cairo), CAIRO_FILTER_BILINEAR);
    cairo_paint(cairo);
    cairo_restore(cairo);
}
