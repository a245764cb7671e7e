/* Charts of counts. */
#include "config/src/language.h"
#include "reports/charts/plot.h"
#include "reports/queries/statistics.h"
#include "reports/text/format.h"

#include <math.h>

enum {
    MOST_PERIODS = 26,
    ROW_HEIGHT = 30
};

static guint32 day_number(const Chart *chart, guint row)
{
    g_autofree char *midnight =
        g_strconcat(sheet_at(chart->sheet, row, "key")->text, "T00:00:00Z", NULL);
    g_autoptr(GDateTime) time = g_date_time_new_from_iso8601(midnight, NULL);
    return time ? g_date_time_to_unix(time) / 86400 : 0;
}

void chart_yield(cairo_t *cairo, Box box, const Chart *chart)
{
    const Box room = plot_title(cairo, box, chart, _("First-pass yield, with its 95 % interval"));
    if (room.width <= 0)
        return;
    const guint32 first = day_number(chart, chart->start),
                  days = day_number(chart, chart->end - 1) - first + 1;
    const guint32 length = days <= MOST_PERIODS ? 1 : 7 * ((days - 1) / (7 * MOST_PERIODS) + 1),
                  periods = (days - 1) / length + 1;
    int64_t tested[MOST_PERIODS] = {0}, passed[MOST_PERIODS] = {0};
    for (guint row = chart->start; row < chart->end; row++) {
        const guint32 period = (day_number(chart, row) - first) / length % MOST_PERIODS;
        tested[period] += (int64_t)chart_number(chart, row, "tested");
        passed[period] += (int64_t)chart_number(chart, row, "passed_first");
    }
    double low = 0.99, last_x = NAN, last_y = NAN;
    for (guint32 i = 0; i < periods; i++)
        low = fmin(low, statistics_share(passed[i], tested[i]).low);
    const Plot plot = plot_start(cairo, room, -0.5, periods - 0.5, low, 1, AXIS_SHARE);
    for (int pass = 0; pass < 2; pass++) {
        for (guint32 i = 0; i < periods; i++) {
            const Share share = statistics_share(passed[i], tested[i]);
            const double x = plot_x(&plot, i), y = plot_y(&plot, share.share);
            g_autoptr(GDateTime) time =
                g_date_time_new_from_unix_utc((int64_t)(first + i * length) * 86400);
            g_autofree char *date = g_date_time_format(time, "%F");
            if (pass == 0)
                plot_x_name(&plot, i, periods, i, date);
            if (pass == 0 && tested[i])
                canvas_line(cairo, x, plot_y(&plot, share.low), x, plot_y(&plot, share.high), 7,
                            INK_PALE_BLUE);
            if (pass == 0 || !tested[i])
                continue;
            if (!isnan(last_x))
                canvas_line(cairo, last_x, last_y, x, y, 2, INK_BLUE);
            canvas_dot(cairo, last_x = x, last_y = y, 4, INK_BLUE);
        }
    }
}

/* The rows that fit. The last line says how many do not. */
static guint rows_in(cairo_t *cairo, Box room, const Chart *chart, double height)
{
    const guint all = chart->end - chart->start, fit = (guint)fmax(1, room.height / height);
    g_autofree char *rest = g_strdup_printf(_("and %u more"), all - fit + 1);
    if (all > fit)
        canvas_text(cairo, room.x, room.y + (fit - 0.5) * height, (Pen){.ink = INK_SOFT}, rest);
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
                (Pen){12, 0, line.width - left - length, .ink = INK_SOFT}, figures);
}

void chart_pareto(cairo_t *cairo, Box box, const Chart *chart)
{
    const Box room = plot_title(cairo, box, chart, _("Defects, commonest first"));
    const double height =
        fmax(20, fmin(ROW_HEIGHT, room.height / (chart->end - chart->start + 0.01)));
    const guint count = room.width > 0 ? rows_in(cairo, room, chart, height) : 0;
    for (guint i = 0, row = chart->start; i < count; i++, row++) {
        const char *blemish = sheet_at(chart->sheet, row, "blemish")->text;
        const DefectClass severity =
            name_index(class_names, sheet_at(chart->sheet, row, "class")->text);
        const double units = chart_number(chart, row, "units");
        g_autofree char *figures =
            g_strdup_printf(_("%.0f %s, %.0f %% so far"), units, format_class(severity),
                            100 * chart_number(chart, row, "cumulative"));
        draw_bar(cairo, (Box){room.x, room.y + i * height, room.width, height},
                 _(blemish ? blemish : sheet_at(chart->sheet, row, "kind")->text),
                 units / chart_number(chart, chart->start, "units"),
                 severity == CLASS_MAJOR ? INK_RED : INK_AMBER, figures);
    }
}

void chart_scorecard(cairo_t *cairo, Box box, const Chart *chart)
{
    const Box room = plot_title(cairo, box, chart, _("Lots accepted, by supplier"));
    const guint count = room.width > 0 ? rows_in(cairo, room, chart, ROW_HEIGHT) : 0;
    for (guint i = 0, row = chart->start; i < count; i++, row++) {
        const double dppm = chart_number(chart, row, "dppm");
        g_autofree char *figures = g_strdup_printf(
            isnan(dppm) ? _("%.0f of %.0f") : _("%.0f of %.0f; %.0f DPPM"),
            chart_number(chart, row, "accepted"), chart_number(chart, row, "lots"), dppm);
        draw_bar(cairo, (Box){room.x, room.y + i * ROW_HEIGHT, room.width, ROW_HEIGHT},
                 sheet_at(chart->sheet, row, "key")->text, chart_number(chart, row, "acceptance"),
                 INK_GREEN, figures);
    }
}

/* Each pixel's heat, from the lines through it and the points near it. Returns the greatest. */
static double gather_heat(const Chart *chart, double *heat)
{
    double most = 1;
    for (guint i = chart->start; i < chart->end; i++) {
        const double row = chart_number(chart, i, "row"), col = chart_number(chart, i, "col"),
                     units = chart_number(chart, i, "units");
        const int reach = !isnan(row + col);
        for (int y = isnan(row) ? 0 : (int)fmax(0, row - reach);
             y < chart->height && !(y > row + reach); y++) {
            for (int x = isnan(col) ? 0 : (int)fmax(0, col - reach);
                 x < chart->width && !(x > col + reach); x++)
                most = fmax(most, heat[y * chart->width + x] += units);
        }
    }
    return most;
}

void chart_map(cairo_t *cairo, Box box, const Chart *chart)
{
    const Box room = plot_title(cairo, box, chart, _("Defects on the glass"));
    if (room.width <= 0 || chart->width == 0)
        return;
    double *heat = g_new0(double, (size_t)chart->width * chart->height);
    const double most = gather_heat(chart, heat),
                 scale = fmin(room.width / chart->width, (room.height - 22) / chart->height);
    cairo_surface_t *image =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, chart->width, chart->height);
    uint32_t *pixels = (uint32_t *)(void *)cairo_image_surface_get_data(image);
    for (int i = 0; i < chart->width * chart->height; i++) {
        const double share = heat[i] / most;
        pixels[i] = heat[i] > 0 ? (uint32_t)fmin(255, 130 + 250 * share) << 16 |
                                      (uint32_t)(30 + 200 * share * share) << 8 | 0x20
                                : INK;
    }
    g_free(heat);
    cairo_surface_mark_dirty(image);
    const double x = room.x + (room.width - scale * chart->width) / 2,
                 y = room.y + (room.height - 22 - scale * chart->height) / 2;
    cairo_save(cairo);
    cairo_translate(cairo, x, y);
    cairo_scale(cairo, fmax(scale, 0.1), fmax(scale, 0.1));
    cairo_set_source_surface(cairo, image, 0, 0);
    cairo_pattern_set_filter(cairo_get_source(cairo), CAIRO_FILTER_NEAREST);
    cairo_paint(cairo);
    cairo_restore(cairo);
    cairo_surface_destroy(image);
    g_autofree char *legend = g_strdup_printf(_("%d × %d pixels; the brightest place has %.0f"),
                                              chart->width, chart->height, most);
    canvas_text(cairo, room.x + room.width / 2, y + scale * chart->height + 13,
                (Pen){11, 0.5, .ink = INK_SOFT}, legend);
}
