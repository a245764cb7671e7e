/* The histogram, the control chart and the OC curve. */
#include "config/src/language.h"
#include "reports/charts/plot.h"
#include "reports/text/numbers.h"

#include <math.h>

/* The control chart shows this many of the latest lots. */
#define MAX_LOTS 60

/* A lower bound below the minimum may be a failure, or only more than the instruments resolve. */
static uint32_t bin_ink(Measure measure, bool below_min, bool above_max)
{
    if (below_min && measure_table[measure].is_lower_bound)
        return INK_AMBER;
    return below_min || above_max ? INK_RED : INK_BLUE;
}

void chart_histogram(cairo_t *cairo, Box box, const Chart *chart)
{
    const Box space = plot_title(cairo, box, chart, _("Histogram"));
    if (space.width <= 0)
        return;
    const Measure measure = sheet_at(chart->sheet, chart->start, "from")->measure;
    const double min = chart_number(chart, chart->start, "min"),
                 max = chart_number(chart, chart->start, "max");
    const double left = fmin(fmin(min, max), chart_number(chart, chart->start, "from")),
                 right = fmax(fmax(min, max), chart_number(chart, chart->end - 1, "to"));
    const double pad = right > left ? 0.05 * (right - left) : fmax(1e-9, 0.05 * fabs(right));
    double max_count = 1;
    for (guint row = chart->start; row < chart->end; row++)
        max_count = fmax(max_count, chart_number(chart, row, "count"));
    const Plot plot =
        plot_start(cairo, space, left - pad, right + pad, 0, 1.1 * max_count, AXIS_COUNT);
    for (guint row = chart->start; row < chart->end; row++) {
        const double from = chart_number(chart, row, "from"), to = chart_number(chart, row, "to");
        const double x = plot_x(&plot, from), y = plot_y(&plot, chart_number(chart, row, "count")),
                     width = plot_x(&plot, to) - x;
        /* Even a single reading gets a bar that can be seen. */
        const double height = plot_y(&plot, 0) - y, shown = height > 0 ? fmax(height, 2) : 0;
        canvas_fill(
            cairo,
            (Box){x, y + height - shown, width > 4 ? width - 1 : fmax(width + 0.3, 1), shown},
            bin_ink(measure, from<min, to> max));
    }
    g_autofree char *lower = format_limits(&(Reading){.measure = measure, .min = min, .max = NAN}),
                    *upper = format_limits(&(Reading){.measure = measure, .min = NAN, .max = max});
    plot_x_scale(&plot, measure);
    plot_limit(&plot, min, true, INK_RED, lower);
    plot_limit(&plot, max, true, INK_RED, upper);
}

void chart_control(cairo_t *cairo, Box box, const Chart *chart)
{
    const Box space =
        plot_title(cairo, box, chart, _("Mean of each lot (red: breaks a control rule)"));
    if (space.width <= 0)
        return;
    const guint count = MIN(chart->end - chart->start, MAX_LOTS), start = chart->end - count;
    const double lcl = chart_number(chart, start, "lcl"), ucl = chart_number(chart, start, "ucl");
    double low = lcl, high = ucl;
    for (guint row = start; row < chart->end; row++) {
        low = fmin(low, chart_number(chart, row, "mean"));
        high = fmax(high, chart_number(chart, row, "mean"));
    }
    const double pad = 0.1 * (high - low);
    const Plot plot = plot_start(cairo, space, -0.5, count - 0.5, low - pad, high + pad,
                                 sheet_at(chart->sheet, start, "mean")->measure);
    plot_limit(&plot, ucl, false, INK_AMBER, "UCL");
    plot_limit(&plot, lcl, false, INK_AMBER, "LCL");
    plot_limit(&plot, chart_number(chart, start, "centre"), false, INK_SOFT, "");
    for (guint i = 0; i < count; i++) {
        const char *rules = sheet_at(chart->sheet, start + i, "rules")->text;
        const double x = plot_x(&plot, i),
                     y = plot_y(&plot, chart_number(chart, start + i, "mean"));
        if (i + 1 < count)
            canvas_line(cairo, x, y, plot_x(&plot, i + 1),
                        plot_y(&plot, chart_number(chart, start + i + 1, "mean")), 1.5, INK_BLUE);
        canvas_dot(cairo, x, y, rules ? 5.5 : 3.5, rules ? INK_RED : INK_BLUE);
        if (rules)
            canvas_text(cairo, x, y - 13, (Pen){.size = 10, .align = 0.5, .ink = INK_RED},
                        _(rules));
        plot_x_name(&plot, i, count, i, sheet_at(chart->sheet, start + i, "lot")->text);
    }
}

void chart_oc(cairo_t *cairo, Box box, const Chart *chart)
{
    const Box space =
        plot_title(cairo, box, chart, _("Probability of acceptance by percent defective"));
    if (space.width <= 0)
        return;
    const Plot plot =
        plot_start(cairo, space, 0, chart_number(chart, chart->end - 1, "p"), 0, 1, AXIS_SHARE);
    plot_x_scale(&plot, AXIS_SHARE);
    for (guint row = chart->start; row < chart->end; row++)
        cairo_line_to(cairo, plot_x(&plot, chart_number(chart, row, "p")),
                      plot_y(&plot, chart_number(chart, row, "pa")));
    canvas_ink(cairo, INK_BLUE);
    cairo_set_line_width(cairo, 2.5);
    cairo_stroke(cairo);
}
