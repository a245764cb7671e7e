#include "reports/charts/plot.h"

#include "config/src/language.h"
#include "reports/text/format.h"

#include <math.h>

#define SMALL 11

Box plot_title(cairo_t *cairo, Box box, const Chart *chart, const char *title)
{
    g_autofree char *whole =
        chart->subject ? g_strdup_printf("%s: %s", title, chart->subject) : g_strdup(title);
    canvas_text(cairo, box.x + 8, box.y + 14, (Pen){.bold = true, .width = box.width - 16}, whole);
    if (chart->sheet && chart->end > chart->start)
        return (Box){box.x + 8, box.y + 36, box.width - 24, box.height - 42};
    canvas_text(cairo, box.x + box.width / 2, box.y + box.height / 2,
                (Pen){.align = 0.5, .ink = INK_SOFT},
                chart->sheet ? _("Nothing on record") : _("Loading…"));
    return (Box){0};
}

/* 1, 2 or 5 times a power of ten, for at most `steps` of them in the span. */
static double round_step(double span, double steps, int axis)
{
    const double least = span / fmax(steps, 2), decade = pow(10, floor(log10(least))),
                 lead = least / decade;
    const double step = decade * (lead > 5 ? 10 : lead > 2 ? 5 : lead > 1 ? 2 : 1);
    return axis == AXIS_COUNT ? fmax(step, 1) : step;
}

static char *tick_words(double value, int axis)
{
    if (axis == AXIS_COUNT || axis == AXIS_SHARE)
        return g_strdup_printf(axis == AXIS_SHARE ? "%g %%" : "%.0f",
                               axis == AXIS_SHARE ? 100 * value : value);
    return format_round_value(axis, value);
}

Plot plot_start(cairo_t *cairo, Box box, double left, double right, double low, double high,
                int axis)
{
    const double margin = axis == AXIS_COUNT && high < 1e4 ? 38
                          : axis == MEASURE_LUMINANCE      ? 76
                                                           : 62;
    const double pad = high > low ? 0 : fmax(1e-9, 0.01 * fabs(high));
    const Plot plot = {cairo,     {box.x + margin, box.y, box.width - margin, box.height - 20},
                       left,      right,
                       low - pad, high + pad};
    const double step = round_step(plot.high - plot.low, plot.area.height / 30, axis);
    for (int64_t i = (int64_t)ceil(plot.low / step - 1e-9); (double)i <= plot.high / step + 1e-9;
         i++) {
        const double y = plot_y(&plot, (double)i * step);
        g_autofree char *words = tick_words((double)i * step, axis);
        canvas_line(cairo, plot.area.x, y, plot.area.x + plot.area.width, y, 1, INK_RULE);
        canvas_text(cairo, plot.area.x - 6, y, (Pen){SMALL, 1, .ink = INK_SOFT}, words);
    }
    return plot;
}

double plot_x(const Plot *plot, double x)
{
    return plot->area.x + plot->area.width * (x - plot->left) / (plot->right - plot->left);
}

double plot_y(const Plot *plot, double y)
{
    return plot->area.y + plot->area.height * (plot->high - y) / (plot->high - plot->low);
}

void plot_x_scale(const Plot *plot, int axis)
{
    const double step = round_step(plot->right - plot->left, plot->area.width / 80, axis),
                 y = plot->area.y + plot->area.height;
    for (int64_t i = (int64_t)ceil(plot->left / step); (double)i <= plot->right / step; i++) {
        const double x = plot_x(plot, (double)i * step);
        g_autofree char *words = tick_words((double)i * step, axis);
        canvas_line(plot->cairo, x, y, x, y + 4, 1, INK_SOFT);
        if (x < plot->area.x + plot->area.width - 16)
            canvas_text(plot->cairo, x, y + 13, (Pen){SMALL, 0.5, .ink = INK_SOFT}, words);
    }
}

void plot_x_name(const Plot *plot, guint i, guint count, double x, const char *name)
{
    const guint every = (guint)ceil(count * 84 / plot->area.width);
    const double at = plot_x(plot, x);
    if (i % MAX(every, 1) == 0 && (count == 1 || at < plot->area.x + plot->area.width - 22))
        canvas_text(plot->cairo, at, plot->area.y + plot->area.height + 13,
                    (Pen){SMALL, 0.5, 80, .ink = INK_SOFT}, name);
}

void plot_limit(const Plot *plot, double value, bool upright, uint32_t ink, const char *name)
{
    const Box *a = &plot->area;
    if (isnan(value))
        return;
    const double x = upright ? plot_x(plot, value) : a->x + a->width,
                 y = upright ? a->y : plot_y(plot, value);
    const bool on_right = x > a->x + a->width / 2;
    cairo_set_dash(plot->cairo, (double[]){5, 3}, 2, 0);
    canvas_line(plot->cairo, upright ? x : a->x, upright ? a->y + a->height : y, x, y, 1.5, ink);
    cairo_set_dash(plot->cairo, NULL, 0, 0);
    canvas_text(plot->cairo, x + (on_right ? -4 : 4), y + (upright ? 9 : -8),
                (Pen){SMALL, on_right, .ink = ink}, name);
}
