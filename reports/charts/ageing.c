/* Charts of a run's readings against its hours. */
#include "config/src/language.h"
#include "reports/charts/plot.h"

#include <math.h>

#define LEAST_SPAN 0.04 /* of the highest value, so that noise is not blown up */

static void draw_lines(cairo_t *cairo, Box room, const Chart *chart, const char *key, int axis)
{
    double low = INFINITY, high = -INFINITY, hours = 1;
    for (guint row = chart->start; row < chart->end; row++) {
        low = fmin(low, chart_number(chart, row, key));
        high = fmax(high, chart_number(chart, row, key));
        hours = fmax(hours, chart_number(chart, row, "hours"));
    }
    if (room.width <= 0 || !isfinite(high - low))
        return;
    const double pad = fmax(0.05 * (high - low), (LEAST_SPAN * fabs(high) - (high - low)) / 2);
    const Plot plot =
        plot_start(cairo, room, 0, 1.04 * hours, fmax(0, low - pad), high + pad, axis);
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
        const bool left = chart_number(chart, row, "hours") < hours - 1e-9 && hours > 1;
        g_autofree char *name = g_strdup_printf("%.0f", unit);
        canvas_ink(cairo, left ? INK_RED : INK_BLUE);
        cairo_set_line_width(cairo, 1.2);
        cairo_stroke(cairo);
        if (isfinite(y))
            canvas_dot(cairo, x, y, left ? 3.5 : 1.8, left ? INK_RED : INK_BLUE);
        if (left && isfinite(y))
            canvas_text(cairo, x + 5, y - 8, (Pen){10, .ink = INK_RED}, name);
    }
}

void chart_light(cairo_t *cairo, Box box, const Chart *chart)
{
    draw_lines(cairo, plot_title(cairo, box, chart, _("Light against the first, by hours")), chart,
               "light", AXIS_SHARE);
}

void chart_current(cairo_t *cairo, Box box, const Chart *chart)
{
    draw_lines(cairo, plot_title(cairo, box, chart, _("ICC, by hours")), chart, "icc", MEASURE_ICC);
}
