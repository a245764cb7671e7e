/* Questions about how each measurement moves from lot to lot. */
#include "reports/queries/queries.h"
#include "reports/queries/statistics.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>

#define D2 1.128            /* the mean range of two normal values, in sigmas */
#define THREE_SIGMA 0.99865 /* the share of a normal distribution below it */

enum {
    LEAST_LOTS = 3,
    LEAST_UNITS = 3,
    RECALLED_LOTS = 50,
    CHART_HALF = 15
};

/* Takes the lots of one measurement of one part, in order. */
typedef void (*TakeSeries)(const ReadingSum *lots, guint count, Sheet *sheet, GHashTable *wanted);

/* One measure at a time, to hold less in memory. */
static Sheet *each_series(Store *store, const Filter *filter, int32_t only, const Column *columns,
                          TakeSeries take, GHashTable *wanted, GError **error)
{
    g_autoptr(Sheet) sheet = sheet_new(columns);
    for (int32_t measure = 0; measure < MEASURES; measure++) {
        if (only != NOWHERE && only != measure)
            continue;
        g_autoptr(GArray) list = sums_of_readings(store, filter, BY_LOT, measure, error);
        if (!list)
            return NULL;
        const ReadingSum *sums = (const ReadingSum *)list->data;
        for (guint start = 0, end = 1; end <= list->len; end++) {
            if (end == list->len || sums[end].kind.mode != sums[start].kind.mode ||
                strcmp(sums[end].part, sums[start].part) != 0) {
                take(sums + start, end - start, sheet, wanted);
                start = end;
            }
        }
    }
    return g_steal_pointer(&sheet);
}

/* "   |       :   *   |   ", with the limits four places a sigma from the centre. */
static void draw_point(double sigmas, char chart[2 * CHART_HALF + 2])
{
    memset(chart, ' ', 2 * CHART_HALF + 1);
    chart[2 * CHART_HALF + 1] = '\0';
    chart[CHART_HALF] = ':';
    chart[CHART_HALF - 12] = chart[CHART_HALF + 12] = '|';
    if (!isnan(sigmas))
        chart[CHART_HALF + lround(fmin(fmax(4 * sigmas, -CHART_HALF), CHART_HALF))] = '*';
}

/* The means' limits come from their own moving range. Limits from the spread inside lots would be
 * so narrow that the ordinary difference between two lots broke them. */
static void chart_series(const ReadingSum *lots, guint count, Sheet *sheet,
                         GHashTable *wanted G_GNUC_UNUSED)
{
    static const char *const rule_names[] = {"1", "2", "3", "4", "spread", NULL};
    const Measure m = lots->kind.measure;
    ReadingSum whole = {0};
    double centre = 0, ranges = 0;
    for (guint i = 0; i < count; i++) {
        centre += statistics_mean(lots[i].all) / count;
        ranges += i ? fabs(statistics_mean(lots[i].all) - statistics_mean(lots[i - 1].all)) : 0;
        whole.all.n += lots[i].all.n;
        whole.all.squares += lots[i].all.squares;
        whole.lumped += lots[i].all.total * statistics_mean(lots[i].all);
        whole.groups++;
    }
    const double sigma =
                     count > 1 && ranges > 1e-9 * fabs(centre) ? ranges / (count - 1) / D2 : NAN,
                 pooled = statistics_capability(&whole).sd_within;
    double *points = g_new(double, count);
    for (guint i = 0; i < count; i++) {
        const ReadingSum *lot = &lots[i];
        const double mean = statistics_mean(lot->all), sd = statistics_sd(lot->all),
                     freedom = (double)lot->all.n - 1;
        /* Wilson and Hilferty's cube root, for the chi-squared quantile. */
        const double ninth = 2 / (9 * freedom),
                     sd_limit = pooled * pow(1 - ninth + 3 * sqrt(ninth), 1.5);
        char chart[2 * CHART_HALF + 2];
        points[i] = (mean - centre) / sigma;
        draw_point(points[i], chart);
        g_autofree char *rules = names_join(rule_names, statistics_rules(points, i + 1) |
                                                            (uint32_t)(sd > sd_limit) << 4);
        sheet_add(sheet, MEASUREMENT_CELLS(lot), TEXT(lot->key.name), TEXT(lot->day),
                  NUMBER(lot->all.n), VALUE(m, mean), VALUE(m, centre),
                  VALUE(m, centre - 3 * sigma), VALUE(m, centre + 3 * sigma), VALUE(m, sd),
                  VALUE(m, sd_limit), TEXT(chart), TEXT(rules), NUMBER(lot->key.delivery));
    }
    g_free(points);
}

Sheet *query_control(Store *store, const Query *query, GError **error)
{
    static const Column columns[] = {MEASUREMENT_COLUMNS,
                                     {"lot", "Lot", CELL_TEXT},
                                     {"day", "Day", CELL_TEXT},
                                     {"count", NULL, CELL_COUNT},
                                     {"mean", "Mean", CELL_VALUE},
                                     {"centre", NULL, CELL_VALUE},
                                     {"lcl", NULL, CELL_VALUE},
                                     {"ucl", NULL, CELL_VALUE},
                                     {"sd", "SD", CELL_VALUE},
                                     {"sd_ucl", NULL, CELL_VALUE},
                                     {NULL, "  LCL                     UCL", CELL_TEXT},
                                     {"rules", "Rules broken", CELL_TEXT},
                                     {"delivery", NULL, CELL_COUNT},
                                     {0}};
    return each_series(store, &query->filter, query->measure, columns, chart_series, NULL, error);
}

typedef struct {
    size_t lots;
    double centre, reach, sd;
} Usual;

/* Medians, so that an earlier odd lot does not hide this one. */
static Usual usual_before(const ReadingSum *lots, guint place)
{
    double means[RECALLED_LOTS], sds[RECALLED_LOTS], work[RECALLED_LOTS];
    size_t k = 0;
    for (guint i = place; i-- > 0 && k < RECALLED_LOTS;) {
        if (lots[i].good.n >= LEAST_UNITS) {
            means[k] = statistics_mean(lots[i].good);
            sds[k++] = statistics_sd(lots[i].good);
        }
    }
    if (k < LEAST_LOTS)
        return (Usual){k, NAN, NAN, NAN};
    const double between = gsl_stats_mad(means, 1, k, work), centre = gsl_stats_median(means, 1, k);
    /* Below half a per cent lie the fixture's own steps and drift. */
    const double sd = fmax(gsl_stats_median(sds, 1, k), 0.005 * fabs(centre));
    const double widened =
        gsl_cdf_tdist_Pinv(THREE_SIGMA, (double)k - 1) * sqrt(1 + 1.0 / (double)k);
    return (Usual){k, centre, hypot(widened * between, 3 * sd), sd};
}

static void warn_of_series(const ReadingSum *lots, guint count, Sheet *sheet, GHashTable *wanted)
{
    const Measure m = lots->kind.measure;
    for (guint i = 0; i < count; i++) {
        const ReadingSum *lot = &lots[i];
        if (lot->good.n < LEAST_UNITS || !g_hash_table_contains(wanted, &lot->key.delivery))
            continue;
        const Usual usual = usual_before(lots, i);
        const double mean = statistics_mean(lot->good), sd = statistics_sd(lot->good);
        const char *cause = mean > usual.centre + usual.reach                     ? "higher"
                            : mean < usual.centre - usual.reach                   ? "lower"
                            : sd > 3 * usual.sd && usual.lots * lot->good.n >= 30 ? "more spread"
                                                                                  : NULL;
        if (cause)
            sheet_add(sheet, TEXT(lot->key.name), TEXT(lot->day), MEASUREMENT_CELLS(lot),
                      TEXT(cause), VALUE(m, mean), VALUE(m, usual.centre),
                      VALUE(m, usual.centre - usual.reach), VALUE(m, usual.centre + usual.reach),
                      VALUE(m, sd), VALUE(m, usual.sd), NUMBER(usual.lots),
                      NUMBER(lot->key.delivery));
    }
}

/* The filter picks the lots to judge. Their history is the part's, whatever the supplier or date.
 */
Sheet *query_drift(Store *store, const Query *query, GError **error)
{
    static const Column columns[] = {{"lot", "Lot", CELL_TEXT},
                                     {"day", "Day", CELL_TEXT},
                                     MEASUREMENT_COLUMNS,
                                     {"cause", "Is", CELL_TEXT},
                                     {"mean", "Mean", CELL_VALUE},
                                     {"usual_mean", "Usual", CELL_VALUE},
                                     {"usual_low", NULL, CELL_VALUE},
                                     {"usual_high", NULL, CELL_VALUE},
                                     {"sd", "SD", CELL_VALUE},
                                     {"usual_sd", "Usual", CELL_VALUE},
                                     {"history_lots", "Lots before", CELL_COUNT},
                                     {"delivery", NULL, CELL_COUNT},
                                     {0}};
    g_autoptr(GArray) lots = sums_of_units(store, &query->filter, BY_LOT, error);
    if (!lots)
        return NULL;
    g_autoptr(GHashTable) wanted = g_hash_table_new(g_int64_hash, g_int64_equal);
    for (guint i = 0; i < lots->len; i++)
        g_hash_table_add(wanted, &g_array_index(lots, UnitSum, i).key.delivery);
    const Filter history = {.part = query->filter.part, .submission = query->filter.submission};
    return each_series(store, &history, query->measure, columns, warn_of_series, wanted, error);
}
