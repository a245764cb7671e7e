/* The queries about how each measurement changes from lot to lot. */
#include "config/src/language.h"
#include "reports/queries/queries.h"
#include "reports/queries/statistics.h"
#include "reports/text/numbers.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>

/* The control chart constant d2: the mean range of two normal values, in sigmas. */
#define D2 1.128
/* The share of a normal distribution that lies below three sigmas. */
#define THREE_SIGMA 0.99865
/* The fixture's own resolution and drift are about this share of a reading. */
#define MIN_RELATIVE_SD 0.005

/* The drift warning needs this much data, so that chance alone rarely raises it. */
enum {
    MIN_HISTORY_LOTS = 3,
    MAX_HISTORY_LOTS = 50,
    MIN_GOOD_UNITS = 3,
    MIN_EVIDENCE_FOR_SPREAD = 30 /* It is the earlier lots times this lot's good units. */
};

/* The sizes of the control chart in a terminal, in characters. */
enum {
    CHART_HALF = 15,
    CHART_SIGMA = 4
};

/* This bit follows those of the four Western Electric rules. */
#define RULE_SPREAD (1U << 4)

typedef enum {
    DRIFT_NONE,
    DRIFT_HIGHER,
    DRIFT_LOWER,
    DRIFT_SPREAD
} Drift;

static const char *const drift_names[] = {
    [DRIFT_HIGHER] = "higher", [DRIFT_LOWER] = "lower", [DRIFT_SPREAD] = "more spread"};

/* Adds rows for one series: the lots of one measurement of one part, in order. `wanted` is the set
 * of deliveries to report on, if the query has one. */
typedef void (*SeriesFunction)(const ReadingSum *lots, guint count, Sheet *sheet,
                               GHashTable *wanted);

/* Calls `take` for each series. It loads one measurement at a time, to use less memory. */
static Sheet *for_each_series(Store *store, const Filter *filter, int32_t only,
                              const Column *columns, SeriesFunction take, GHashTable *wanted,
                              GError **error)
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

/* Draws one line of the chart, such as " | : * | ". The bars are the control limits. */
static void draw_point(double sigmas, char chart[2 * CHART_HALF + 2])
{
    memset(chart, ' ', 2 * CHART_HALF + 1);
    chart[2 * CHART_HALF + 1] = '\0';
    chart[CHART_HALF] = ':';
    chart[CHART_HALF - 3 * CHART_SIGMA] = chart[CHART_HALF + 3 * CHART_SIGMA] = '|';
    if (!isnan(sigmas))
        chart[CHART_HALF + lround(fmin(fmax(CHART_SIGMA * sigmas, -CHART_HALF), CHART_HALF))] = '*';
}

/* The control limits come from the moving range of the lots' means. Limits from the spread within
 * lots would be so narrow that ordinary differences between lots would break them. */
static void add_control_rows(const ReadingSum *lots, guint count, Sheet *sheet,
                             GHashTable *wanted G_GNUC_UNUSED)
{
    static const char *const rule_names[] = {"1", "2", "3", "4", "spread", NULL};
    const Measure measure = lots->kind.measure;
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
        /* This is Wilson and Hilferty's approximation of the chi-squared quantile at 3 sigmas. */
        const double ninth = 2 / (9 * freedom),
                     sd_limit = pooled * pow(1 - ninth + 3 * sqrt(ninth), 1.5);
        char chart[2 * CHART_HALF + 2];
        points[i] = (mean - centre) / sigma;
        draw_point(points[i], chart);
        uint32_t broken = statistics_rules(points, i + 1);
        if (sd > sd_limit)
            broken |= RULE_SPREAD;
        g_autofree char *rules = names_join(rule_names, broken);
        sheet_add(sheet, MEASUREMENT_CELLS(lot), TEXT(lot->key.name), TEXT(lot->day),
                  NUMBER(lot->all.n), VALUE(measure, mean), VALUE(measure, centre),
                  VALUE(measure, centre - 3 * sigma), VALUE(measure, centre + 3 * sigma),
                  VALUE(measure, sd), VALUE(measure, sd_limit), TEXT(chart), TEXT(rules),
                  NUMBER(lot->key.delivery));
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
    return for_each_series(store, &query->filter, query->measure, columns, add_control_rows, NULL,
                           error);
}

/* What is usual for a measurement, from the part's earlier lots. */
typedef struct {
    size_t lots;
    double centre;
    double reach; /* A lot's mean may lie this far from the centre. */
    double sd;    /* The standard deviation within a lot. */
} Usual;

/* This uses medians, so that one unusual earlier lot does not hide the present one. */
static Usual usual_before(const ReadingSum *lots, guint place)
{
    double means[MAX_HISTORY_LOTS], sds[MAX_HISTORY_LOTS], work[MAX_HISTORY_LOTS];
    size_t count = 0;
    for (guint i = place; i-- > 0 && count < MAX_HISTORY_LOTS;) {
        if (lots[i].good.n >= MIN_GOOD_UNITS) {
            means[count] = statistics_mean(lots[i].good);
            sds[count++] = statistics_sd(lots[i].good);
        }
    }
    if (count < MIN_HISTORY_LOTS)
        return (Usual){.lots = count, .centre = NAN, .reach = NAN, .sd = NAN};
    const double between = gsl_stats_mad(means, 1, count, work),
                 centre = gsl_stats_median(means, 1, count);
    const MeasureInfo *info = &measure_table[lots->kind.measure];
    const double noise = info->noise + fmax(info->noise_share, MIN_RELATIVE_SD) * fabs(centre);
    const double sd = fmax(gsl_stats_median(sds, 1, count), noise);
    /* Student's t widens the three sigmas where there are only a few earlier lots. */
    const double widened =
        gsl_cdf_tdist_Pinv(THREE_SIGMA, (double)count - 1) * sqrt(1 + 1.0 / (double)count);
    return (Usual){
        .lots = count, .centre = centre, .reach = hypot(widened * between, 3 * sd), .sd = sd};
}

/* With too short a history the usual figures are NAN, so that every comparison is false. */
static Drift find_drift(const Usual *usual, Measure measure, Moments good)
{
    /* A lower bound rises with a better instrument, and scatters with the instrument's steps. */
    if (measure_table[measure].is_lower_bound)
        return statistics_mean(good) < usual->centre - usual->reach ? DRIFT_LOWER : DRIFT_NONE;
    if (statistics_mean(good) > usual->centre + usual->reach)
        return DRIFT_HIGHER;
    if (statistics_mean(good) < usual->centre - usual->reach)
        return DRIFT_LOWER;
    if (statistics_sd(good) > 3 * usual->sd && usual->lots * good.n >= MIN_EVIDENCE_FOR_SPREAD)
        return DRIFT_SPREAD;
    return DRIFT_NONE;
}

static void add_drift_rows(const ReadingSum *lots, guint count, Sheet *sheet, GHashTable *wanted)
{
    const Measure measure = lots->kind.measure;
    for (guint i = 0; i < count; i++) {
        const ReadingSum *lot = &lots[i];
        if (lot->good.n < MIN_GOOD_UNITS || !g_hash_table_contains(wanted, &lot->key.delivery))
            continue;
        const Usual usual = usual_before(lots, i);
        const double mean = statistics_mean(lot->good), sd = statistics_sd(lot->good);
        const Drift drift = find_drift(&usual, measure, lot->good);
        if (drift != DRIFT_NONE)
            sheet_add(sheet, TEXT(lot->key.name), TEXT(lot->day), MEASUREMENT_CELLS(lot),
                      NAMED(drift_names, drift), VALUE(measure, mean), VALUE(measure, usual.centre),
                      VALUE(measure, usual.centre - usual.reach),
                      VALUE(measure, usual.centre + usual.reach), VALUE(measure, sd),
                      VALUE(measure, usual.sd), NUMBER(usual.lots), NUMBER(lot->key.delivery));
    }
}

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
    return for_each_series(store, &history, query->measure, columns, add_drift_rows, wanted, error);
}

char *format_drift(const Sheet *drift, guint row)
{
    const Cell *cause = sheet_at(drift, row, "cause");
    const bool spread = cause->code == DRIFT_SPREAD;
    const Cell *now = sheet_at(drift, row, spread ? "sd" : "mean"),
               *usual = sheet_at(drift, row, spread ? "usual_sd" : "usual_mean");
    g_autofree char *now_text = format_value(now->measure, now->number),
                    *usual_text = format_value(now->measure, usual->number);
    return g_strdup_printf(
        _("%s (%s) is inside its limits but %s than in earlier lots: %s %s, usually %s"),
        _(measure_table[now->measure].name), _(sheet_at(drift, row, "mode")->text), _(cause->text),
        spread ? _("SD") : _("mean"), now_text, usual_text);
}
