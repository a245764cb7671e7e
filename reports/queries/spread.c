/* Questions about how each measurement lies between its limits. */
#include "reports/queries/queries.h"
#include "reports/queries/statistics.h"

#include <math.h>
#include <string.h>

#define MOST_BINS 30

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
    Sheet *sheet = sums ? sheet_new(columns) : NULL;
    for (guint i = 0; sums && i < sums->len; i++) {
        const ReadingSum *s = &g_array_index(sums, ReadingSum, i);
        const Capability c = statistics_capability(s);
        const Measure m = s->kind.measure;
        sheet_add(sheet, TEXT(s->key.name), MEASUREMENT_CELLS(s), VALUE(m, s->kind.min),
                  VALUE(m, s->kind.max), NUMBER(s->all.n), NUMBER(s->outside), VALUE(m, c.mean),
                  VALUE(m, c.sd), VALUE(m, c.sd_within), NUMBER(c.cpk), NUMBER(c.ppk),
                  COUNT_UNLESS_ZERO(s->key.delivery));
    }
    return sheet;
}

typedef struct {
    ReadingSum sum;
    int bins;
    int64_t counts[MOST_BINS];
} Histogram;

static double edge(const Histogram *h, int bin)
{
    return bin == h->bins ? h->sum.most
                          : h->sum.least + (h->sum.most - h->sum.least) * bin / h->bins;
}

static void count_reading(const char *part, const Reading *reading, void *user)
{
    const GArray *histograms = user;
    for (guint i = 0; i < histograms->len; i++) {
        Histogram *h = &g_array_index(histograms, Histogram, i);
        if (!readings_alike(&h->sum.kind, reading) || strcmp(h->sum.part, part) != 0)
            continue;
        const double place =
            (reading->value - h->sum.least) / (h->sum.most - h->sum.least) * h->bins;
        h->counts[(int)fmin(fmax(place, 0), h->bins - 1)]++;
        return;
    }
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
        Histogram h = {.sum = g_array_index(sums, ReadingSum, i)};
        h.bins =
            h.sum.most > h.sum.least ? (int)fmin(ceil(sqrt((double)h.sum.all.n)), MOST_BINS) : 1;
        g_array_append_val(histograms, h);
    }
    if (!sums || !sums_visit_readings(store, &query->filter, query->measure, count_reading,
                                      histograms, error))
        return NULL;
    Sheet *sheet = sheet_new(columns);
    for (guint i = 0; i < histograms->len; i++) {
        const Histogram *h = &g_array_index(histograms, Histogram, i);
        const Reading *kind = &h->sum.kind;
        const Measure m = kind->measure;
        int64_t most = 1;
        /* The sums' range still takes in void attempts, whose bins are empty. */
        int first = h->bins, last = 0;
        for (int bin = 0; bin < h->bins; bin++) {
            most = MAX(most, h->counts[bin]);
            first = h->counts[bin] ? MIN(first, bin) : first;
            last = h->counts[bin] ? bin : last;
        }
        for (int bin = first; bin <= last; bin++) {
            const double from = edge(h, bin), to = edge(h, bin + 1);
            sheet_add(sheet, MEASUREMENT_CELLS(&h->sum), VALUE(m, kind->min), VALUE(m, kind->max),
                      VALUE(m, from), VALUE(m, to), NUMBER(h->counts[bin]),
                      NUMBER((double)h->counts[bin] / (double)most),
                      TEXT(to > kind->max     ? "reaches above max"
                           : from < kind->min ? "reaches below min"
                                              : NULL));
        }
    }
    return sheet;
}
