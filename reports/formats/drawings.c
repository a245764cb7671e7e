/* The blocks that HTML shows as pictures and PDF draws in place. */
#include "reports/formats/formats.h"

#include <math.h>
#include <qrencode.h>
#include <string.h>

#define CHART_SCALE 0.6

cairo_status_t drawing_append(void *string, const unsigned char *bytes, unsigned int count)
{
    g_string_append_len(string, (const char *)bytes, count);
    return CAIRO_STATUS_SUCCESS;
}

void draw_charts(cairo_t *cairo, const Block *block)
{
    const double width = CHARTS_WIDTH / 2.0 / CHART_SCALE;
    cairo_save(cairo);
    cairo_scale(cairo, CHART_SCALE, CHART_SCALE);
    for (int i = 0; i < 2 && block->charts[i].draw; i++)
        block->charts[i].draw(cairo, (Box){i * width, 0, width, CHARTS_HEIGHT / CHART_SCALE},
                              &block->charts[i].chart);
    cairo_restore(cairo);
}

/* The box takes in the quiet zone of four modules. One path, so that no seams show. */
static void draw_code(cairo_t *cairo, const char *text, Box box)
{
    QRcode *code =
        QRcode_encodeData((int)strlen(text), (const unsigned char *)text, 0, QR_ECLEVEL_M);
    if (!code)
        return;
    const double step = box.width / (code->width + 8);
    for (int y = 0; y < code->width; y++) {
        for (int x = 0; x < code->width; x++) {
            if (code->data[y * code->width + x] & 1)
                cairo_rectangle(cairo, box.x + (x + 4) * step, box.y + (y + 4) * step, step, step);
        }
    }
    cairo_set_source_rgb(cairo, 0, 0, 0);
    cairo_fill(cairo);
    QRcode_free(code);
}

/* Black alone, for a thermal printer. The first fact is the status. */
void draw_label(cairo_t *cairo, const Block *block)
{
    const bool rejected = block->status == LOT_REJECTED;
    g_autofree char *status = g_ascii_strup(sheet_at(block->sheet, 0, "value")->text, -1);
    canvas_fill(cairo, (Box){0, 0, LABEL_WIDTH, LABEL_HEIGHT}, INK_WHITE);
    canvas_fill(cairo, (Box){8, 8, LABEL_WIDTH - 16, 30}, 0);
    if (!rejected)
        canvas_fill(cairo, (Box){10, 10, LABEL_WIDTH - 20, 26}, INK_WHITE);
    canvas_text(cairo, LABEL_WIDTH / 2, 23,
                (Pen){MIN(18, 350.0 / (double)strlen(status)), 0.5, LABEL_WIDTH - 24,
                      rejected ? INK_WHITE : 1, .bold = true},
                status);
    draw_code(cairo, block->text, (Box){0, 42, 124, 124});
    for (guint row = 1; row < block->sheet->rows; row++) {
        const char *value = sheet_at(block->sheet, row, "value")->text;
        const double y = 24 + 28.0 * row,
                     natural = canvas_text(cairo, NAN, 0, (Pen){12, .bold = row == 1}, value).width;
        canvas_text(cairo, 128, y, (Pen){6.5, .ink = 1}, sheet_at(block->sheet, row, "name")->text);
        canvas_text(cairo, 128, y + 11,
                    (Pen){CLAMP(12 * 142 / natural, 6, 12), 0, 148, 1, .bold = row == 1}, value);
    }
}
