/* The charts of counts: yield, Pareto, scorecard and the map of defects. */
#include "config/src/language.h"
#include "reports/charts/plot.h"
#include "reports/queries/statistics.h"
#include "reports/text/format.h"

#include <math.h>

enum {
    MAX_PERIODS = 26, /* The yield chart has at most this many points. */
    ROW_HEIGHT = 30,
    DAY_S = 86400
};

/* Returns the row's date in days since 1970. */
static guint32 day_number(const Chart *chart, guint row)
{
    g_autofree char *midnight =
        g_strconcat(sheet_at(chart->sheet, row, "key")->text, "T00:00:00Z", NULL);
    g_autoptr(GDateTime) time = g_date_time_new_from_iso8601(midnight, NULL);
    return time ? g_date_time_to_unix(time) / DAY_S : 0;
}

void chart_yield(cairo_t *cairo, Box box, const Chart *chart)
{
    const Box space = plot_title(cairo, box, chart, _("First-pass yield, with its 95 % interval"));
    if (space.width <= 0)
        return;
    const guint32 first = day_number(chart, chart->start),
                  days = day_number(chart, chart->end - 1) - first + 1;
    /* A period is one day, or as many whole weeks as it takes to stay within MAX_PERIODS. */
    const guint32 length = days <= MAX_PERIODS ? 1 : 7 * ((days - 1) / (7 * MAX_PERIODS) + 1),
                  periods = (days - 1) / length + 1;
    int64_t tested[MAX_PERIODS] = {0}, passed[MAX_PERIODS] = {0};
    for (guint row = chart->start; row < chart->end; row++) {
        const guint32 period = (day_number(chart, row) - first) / length % MAX_PERIODS;
        tested[period] += (int64_t)chart_number(chart, row, "tested");
        passed[period] += (int64_t)chart_number(chart, row, "passed_first");
    }
    double low = 0.99;
    for (guint32 i = 0; i < periods; i++)
        low = fmin(low, statistics_share(passed[i], tested[i]).low);
    const Plot plot = plot_start(cairo, space, -0.5, periods - 0.5, low, 1, AXIS_SHARE);
    for (guint32 i = 0; i < periods; i++) {
        g_autoptr(GDateTime) time =
            g_date_time_new_from_unix_utc((int64_t)(first + i * length) * DAY_S);
        g_autofree char *date = g_date_time_format(time, "%F");
        const Share share = statistics_share(passed[i], tested[i]);
        const double x = plot_x(&plot, i);
        plot_x_name(&plot, i, periods, i, date);
        if (tested[i] > 0)
            canvas_line(cairo, x, plot_y(&plot, share.low), x, plot_y(&plot, share.high), 7,
                        INK_PALE_BLUE);
    }
    /* The line is drawn last, so that no interval covers it. */
    double last_x = NAN, last_y = NAN;
    for (guint32 i = 0; i < periods; i++) {
        if (tested[i] == 0)
            continue;
        const double x = plot_x(&plot, i),
                     y = plot_y(&plot, statistics_share(passed[i], tested[i]).share);
        if (!isnan(last_x))
            canvas_line(cairo, last_x, last_y, x, y, 2, INK_BLUE);
        canvas_dot(cairo, x, y, 4, INK_BLUE);
        last_x = x;
        last_y = y;
    }
}

/* Returns the number of rows to draw. If not all fit, it uses the last line to say how many are
 * left out. */
static guint fit_rows(cairo_t *cairo, Box space, const Chart *chart, double height)
{
    const guint all = chart->end - chart->start, fit = (guint)fmax(1, space.height / height);
    g_autofree char *rest = g_strdup_printf(_("and %u more"), all - fit + 1);
    if (all > fit)
        canvas_text(cairo, space.x, space.y + (fit - 0.5) * height, (Pen){.ink = INK_SOFT}, rest);
    return all > fit ? fit - 1 : all;
}

static void draw_bar(cairo_t *cairo, Box line, const char *name, double share, uint32_t ink,
                     const char *figures)
{
    const double left = 0.29 * line.width, length = 0.33 * line.width,
                 middle = line.y + line.height / 2;
    canvas_text(cairo, line.x, middle, (Pen){.width = left - 8}, name);
    canvas_fill(cairo, (Box){line.x + left, middle - 9, length, 18}, INK_WASH);
    canvas_fill(cairo, (Box){line.x + left, middle - 9, length * share, 18}, ink);
    canvas_text(cairo, line.x + left + length + 8, middle,
                (Pen){.size = 12, .width = line.width - left - length, .ink = INK_SOFT}, figures);
}

void chart_pareto(cairo_t *cairo, Box box, const Chart *chart)
{
    const Box space = plot_title(cairo, box, chart, _("Defects, most frequent first"));
    const double height =
        fmax(20, fmin(ROW_HEIGHT, space.height / (chart->end - chart->start + 0.01)));
    const guint count = space.width > 0 ? fit_rows(cairo, space, chart, height) : 0;
    for (guint i = 0, row = chart->start; i < count; i++, row++) {
        const char *blemish = sheet_at(chart->sheet, row, "blemish")->text;
        const DefectClass severity = sheet_at(chart->sheet, row, "class")->code;
        const double units = chart_number(chart, row, "units");
        g_autofree char *figures =
            g_strdup_printf(_("%.0f %s, cum. %.0f %%"), units, format_class(severity),
                            100 * chart_number(chart, row, "cumulative"));
        draw_bar(cairo, (Box){space.x, space.y + i * height, space.width, height},
                 _(blemish ? blemish : sheet_at(chart->sheet, row, "kind")->text),
                 units / chart_number(chart, chart->start, "units"),
                 severity == CLASS_MAJOR ? INK_RED : INK_AMBER, figures);
    }
}

void chart_scorecard(cairo_t *cairo, Box box, const Chart *chart)
{
    const Box space = plot_title(cairo, box, chart, _("Lots accepted, by supplier"));
    const guint count = space.width > 0 ? fit_rows(cairo, space, chart, ROW_HEIGHT) : 0;
    for (guint i = 0, row = chart->start; i < count; i++, row++) {
        const double dppm = chart_number(chart, row, "dppm");
        g_autofree char *figures = g_strdup_printf(
            isnan(dppm) ? _("%.0f of %.0f") : _("%.0f of %.0f; %.0f DPPM"),
            chart_number(chart, row, "accepted"), chart_number(chart, row, "lots"), dppm);
        draw_bar(cairo, (Box){space.x, space.y + i * ROW_HEIGHT, space.width, ROW_HEIGHT},
                 sheet_at(chart->sheet, row, "key")->text, chart_number(chart, row, "acceptance"),
                 INK_GREEN, figures);
    }
}

/* The pixels along one axis of the panel, including both ends. */
typedef struct {
    int first, last;
} Span;

/* A defect without a position on this axis is a whole line, and covers all `size` pixels. */
static Span span_around(double position, int reach, int size)
{
    if (isnan(position))
        return (Span){0, size - 1};
    return (Span){(int)fmax(0, position - reach), (int)fmin(size - 1, position + reach)};
}

/* Adds up the defects at each pixel, and returns the highest sum. A single pixel also counts at its
 * neighbours, so that it can be seen. */
static double gather_heat(const Chart *chart, double *heat)
{
    double max_heat = 1;
    for (guint i = chart->start; i < chart->end; i++) {
        const double row = chart_number(chart, i, "row"), col = chart_number(chart, i, "col"),
                     units = chart_number(chart, i, "units");
        const int reach = isnan(row) || isnan(col) ? 0 : 1;
        const Span rows = span_around(row, reach, chart->height),
                   columns = span_around(col, reach, chart->width);
        for (int y = rows.first; y <= rows.last; y++) {
            for (int x = columns.first; x <= columns.last; x++) {
                heat[y * chart->width + x] += units;
                max_heat = fmax(max_heat, heat[y * chart->width + x]);
            }
        }
    }
    return max_heat;
}

/* The colour runs from dark red to yellow as `share` rises to 1. */
static uint32_t heat_colour(double share)
{
    if (share <= 0)
        return INK;
    const uint32_t red = (uint32_t)fmin(255, 130 + 250 * share),
                   green = (uint32_t)(30 + 200 * share * share), blue = 0x20;
    return red << 16 | green << 8 | blue;
}

void chart_map(cairo_t *cairo, Box box, const Chart *chart)
{
    const Box space = plot_title(cairo, box, chart, _("Defects on the glass"));
    if (space.width <= 0 || chart->width == 0)
        return;
    double *heat = g_new0(double, (size_t)chart->width * chart->height);
    const double max_heat = gather_heat(chart, heat),
                 scale = fmin(space.width / chart->width, (space.height - 22) / chart->height);
    cairo_surface_t *image =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, chart->width, chart->height);
    uint32_t *pixels = (uint32_t *)(void *)cairo_image_surface_get_data(image);
    for (int i = 0; i < chart->width * chart->height; i++)
        pixels[i] = heat_colour(heat[i] / max_heat);
    g_free(heat);
    cairo_surface_mark_dirty(image);
    const double x = space.x + (space.width - scale * chart->width) / 2,
                 y = space.y + (space.height - 22 - scale * chart->height) / 2;
    cairo_save(cairo);
    cairo_translate(cairo, x, y);
    cairo_scale(cairo, fmax(scale, 0.1), fmax(scale, 0.1));
    cairo_set_source_surface(cairo, image, 0, 0);
    cairo_pattern_set_filter(cairo_get_source(cairo), CAIRO_FILTER_NEAREST);
    cairo_paint(cairo);
    cairo_restore(cairo);
    cairo_surface_destroy(image);
    g_autofree char *legend = g_strdup_printf(_("%d × %d pixels; max %.0f defects in one place"),
                                              chart->width, chart->height, max_heat);
    canvas_text(cairo, space.x + space.width / 2, y + scale * chart->height + 13,
                (Pen){.size = 11, .align = 0.5, .ink = INK_SOFT}, legend);
}
