/* The charts of a burn-in run's readings against its hours of stress. */
#include "config/src/language.h"
#include "reports/charts/plot.h"

#include <math.h>

/* The axis spans at least this share of the highest value, so that noise does not fill the
 * chart. */
#define MIN_SPAN 0.04

/* Draws a line for each unit through the values in column `key`. A unit's rows are adjacent. */
static void draw_lines(cairo_t *cairo, Box space, const Chart *chart, const char *key, int axis)
{
    double low = INFINITY, high = -INFINITY, hours = 1;
    for (guint row = chart->start; row < chart->end; row++) {
        low = fmin(low, chart_number(chart, row, key));
        high = fmax(high, chart_number(chart, row, key));
        hours = fmax(hours, chart_number(chart, row, "hours"));
    }
    if (space.width <= 0 || !isfinite(high - low))
        return;
    const double pad = fmax(0.05 * (high - low), (MIN_SPAN * fabs(high) - (high - low)) / 2);
    const Plot plot =
        plot_start(cairo, space, 0, 1.04 * hours, fmax(0, low - pad), high + pad, axis);
    plot_x_scale(&plot, AXIS_COUNT);
    for (guint row = chart->start; row < chart->end; row++) {
        const double x = plot_x(&plot, chart_number(chart, row, "hours")),
                     y = plot_y(&plot, chart_number(chart, row, key)),
                     unit = chart_number(chart, row, "unit");
        if (isfinite(y))
            cairo_line_to(cairo, x, y);
        if (row + 1 < chart->end && chart_number(chart, row + 1, "unit") == unit)
            continue;
        /* A unit whose line ends early has left the run. */
        const bool ended_early = chart_number(chart, row, "hours") < hours - 1e-9 && hours > 1;
        g_autofree char *name = g_strdup_printf("%.0f", unit);
        canvas_ink(cairo, ended_early ? INK_RED : INK_BLUE);
        cairo_set_line_width(cairo, 1.2);
        cairo_stroke(cairo);
        if (isfinite(y))
            canvas_dot(cairo, x, y, ended_early ? 3.5 : 1.8, ended_early ? INK_RED : INK_BLUE);
        if (ended_early && isfinite(y))
            canvas_text(cairo, x + 5, y - 8, (Pen){.size = 10, .ink = INK_RED}, name);
    }
}

void chart_light(cairo_t *cairo, Box box, const Chart *chart)
{
    draw_lines(cairo, plot_title(cairo, box, chart, _("Retained luminance over time (h)")), chart,
               "light", AXIS_SHARE);
}

void chart_current(cairo_t *cairo, Box box, const Chart *chart)
{
    draw_lines(cairo, plot_title(cairo, box, chart, _("ICC over time (h)")), chart, "icc",
               MEASURE_ICC);
}
