/* The queries about each measurement's distribution between its limits. */
#include "reports/queries/queries.h"
#include "reports/queries/statistics.h"

#include <math.h>
#include <string.h>

/* A histogram of n readings has the square root of n bins, but no more than this. */
#define MAX_BINS 30

Sheet *query_capability(Store *store, const Query *query, GError **error)
{
    static const Column columns[] = {{"key", "", CELL_TEXT},
                                     MEASUREMENT_COLUMNS,
                                     {"min", "Min", CELL_VALUE},
                                     {"max", "Max", CELL_VALUE},
                                     {"count", "Units", CELL_COUNT},
                                     {"outside", "Outside", CELL_COUNT},
                                     {"mean", "Mean", CELL_VALUE},
                                     {"sd", "SD", CELL_VALUE},
                                     {"sd_within", NULL, CELL_VALUE},
                                     {"cpk", "Cpk", CELL_INDEX},
                                     {"ppk", "Ppk", CELL_INDEX},
                                     {"delivery", NULL, CELL_COUNT},
                                     {0}};
    g_autoptr(GArray) sums =
        sums_of_readings(store, &query->filter, query->by, query->measure, error);
    if (!sums)
        return NULL;
    Sheet *sheet = sheet_new(columns);
    for (guint i = 0; i < sums->len; i++) {
        const ReadingSum *sum = &g_array_index(sums, ReadingSum, i);
        const Capability capability = statistics_capability(sum);
        const Measure measure = sum->kind.measure;
        sheet_add(sheet, TEXT(sum->key.name), MEASUREMENT_CELLS(sum), VALUE(measure, sum->kind.min),
                  VALUE(measure, sum->kind.max), NUMBER(sum->all.n), NUMBER(sum->outside),
                  VALUE(measure, capability.mean), VALUE(measure, capability.sd),
                  VALUE(measure, capability.sd_within), NUMBER(capability.cpk),
                  NUMBER(capability.ppk), COUNT_UNLESS_ZERO(sum->key.delivery));
    }
    return sheet;
}

typedef struct {
    ReadingSum sum;
    int bins;
    int64_t counts[MAX_BINS];
} Histogram;

static double bin_edge(const Histogram *histogram, int bin)
{
    return bin == histogram->bins
               ? histogram->sum.most
               : histogram->sum.least +
                     (histogram->sum.most - histogram->sum.least) * bin / histogram->bins;
}

static void count_reading(const char *part, const Reading *reading, void *user)
{
    const GArray *histograms = user;
    for (guint i = 0; i < histograms->len; i++) {
        Histogram *histogram = &g_array_index(histograms, Histogram, i);
        if (!readings_alike(&histogram->sum.kind, reading) ||
            strcmp(histogram->sum.part, part) != 0)
            continue;
        const double place = (reading->value - histogram->sum.least) /
                             (histogram->sum.most - histogram->sum.least) * histogram->bins;
        histogram->counts[(int)fmin(fmax(place, 0), histogram->bins - 1)]++;
        return;
    }
}

static const char *bin_warning(const Reading *kind, double from, double to)
{
    if (to > kind->max)
        return "reaches above max";
    if (from < kind->min && measure_table[kind->measure].is_lower_bound)
        return "failed, or min not resolved";
    if (from < kind->min)
        return "reaches below min";
    return NULL;
}

Sheet *query_histogram(Store *store, const Query *query, GError **error)
{
    static const Column columns[] = {
        MEASUREMENT_COLUMNS,          {"min", NULL, CELL_VALUE}, {"max", NULL, CELL_VALUE},
        {"from", "From", CELL_VALUE}, {"to", "To", CELL_VALUE},  {"count", "Units", CELL_COUNT},
        {NULL, "", CELL_BAR},         {NULL, "", CELL_TEXT},     {0}};
    g_autoptr(GArray) sums = sums_of_readings(store, &query->filter, BY_ALL, query->measure, error);
    g_autoptr(GArray) histograms = g_array_new(FALSE, FALSE, sizeof(Histogram));
    for (guint i = 0; sums && i < sums->len; i++) {
        Histogram histogram = {.sum = g_array_index(sums, ReadingSum, i)};
        histogram.bins = histogram.sum.most > histogram.sum.least
                             ? (int)fmin(ceil(sqrt((double)histogram.sum.all.n)), MAX_BINS)
                             : 1;
        g_array_append_val(histograms, histogram);
    }
    if (!sums || !sums_visit_readings(store, &query->filter, query->measure, count_reading,
                                      histograms, error))
        return NULL;
    Sheet *sheet = sheet_new(columns);
    for (guint i = 0; i < histograms->len; i++) {
        const Histogram *histogram = &g_array_index(histograms, Histogram, i);
        const Reading *kind = &histogram->sum.kind;
        const Measure measure = kind->measure;
        int64_t max_count = 1;
        /* The range of the sums includes void attempts. Leave out the empty bins at both ends. */
        int first = histogram->bins, last = 0;
        for (int bin = 0; bin < histogram->bins; bin++) {
            max_count = MAX(max_count, histogram->counts[bin]);
            if (histogram->counts[bin] > 0) {
                first = MIN(first, bin);
                last = bin;
            }
        }
        for (int bin = first; bin <= last; bin++) {
            const double from = bin_edge(histogram, bin), to = bin_edge(histogram, bin + 1);
            sheet_add(sheet, MEASUREMENT_CELLS(&histogram->sum), VALUE(measure, kind->min),
                      VALUE(measure, kind->max), VALUE(measure, from), VALUE(measure, to),
                      NUMBER(histogram->counts[bin]),
                      NUMBER((double)histogram->counts[bin] / (double)max_count),
                      TEXT(bin_warning(kind, from, to)));
        }
    }
    return sheet;
}
