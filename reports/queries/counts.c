/* The queries that count units, lots and defects. */
#include "reports/queries/queries.h"
#include "reports/queries/statistics.h"

#include <math.h>
#include <string.h>

static double ratio(int64_t count, int64_t of)
{
    return of ? (double)count / (double)of : NAN;
}

/* Returns the defective parts per million, by the final verdicts. */
static double dppm(const UnitSum *sum)
{
    return 1e6 * ratio(sum->tested - sum->passed_final, sum->tested);
}

static void add_yield(const UnitSum *sum, void *sheet)
{
    const Share first = statistics_share(sum->passed_first, sum->tested),
                final = sum->passed_final == sum->passed_first
                            ? first
                            : statistics_share(sum->passed_final, sum->tested);
    sheet_add(sheet, TEXT(sum->key.name), NUMBER(sum->tested), NUMBER(sum->passed_first),
              NUMBER(first.share), NUMBER(first.low), NUMBER(first.high), NUMBER(sum->passed_final),
              NUMBER(final.share), NUMBER(final.low), NUMBER(final.high), NUMBER(dppm(sum)),
              COUNT_UNLESS_ZERO(sum->key.delivery));
}

static bool has_a_key_twice(const Sheet *sheet)
{
    for (guint row = 1; row < sheet->rows; row++) {
        if (g_strcmp0(sheet_at(sheet, row - 1, "key")->text, sheet_at(sheet, row, "key")->text) ==
            0)
            return true;
    }
    return false;
}

// clang-format off
#define YIELD_COLUMNS(delivery_title) { \
    {"key", "", CELL_TEXT}, {"tested", "Tested", CELL_COUNT}, {"passed_first", "Passed", CELL_COUNT}, \
    {"yield", "First pass", CELL_SHARE}, {"yield_low", "from", CELL_SHARE}, \
    {"yield_high", "to", CELL_SHARE}, {"passed_final", NULL, CELL_COUNT}, \
    {"final_yield", "Final", CELL_SHARE}, {"final_low", "from", CELL_SHARE}, \
    {"final_high", "to", CELL_SHARE}, {"dppm", "DPPM", CELL_COUNT}, \
    {"delivery", delivery_title, CELL_COUNT}, {0}}
// clang-format on

/* People see the deliveries' numbers only where a lot code comes twice. */
Sheet *query_yield(Store *store, const Query *query, GError **error)
{
    static const Column columns[] = YIELD_COLUMNS(NULL), numbered[] = YIELD_COLUMNS("Delivery");
    g_autoptr(Sheet) sheet = sheet_new(columns);
    if (!sums_visit_units(store, &query->filter, query->by, add_yield, sheet, error))
        return NULL;
    if (has_a_key_twice(sheet))
        sheet->columns = numbered;
    return g_steal_pointer(&sheet);
}

static int compare_keys(const void *a, const void *b)
{
    const SumKey *left = a, *right = b;
    const int by_name = strcmp(left->name, right->name);
    return by_name ? by_name
                   : (left->delivery > right->delivery) - (left->delivery < right->delivery);
}

/* Returns a tree that maps each key to the first sum with that key. This works for every kind of
 * sum, because each starts with its key. */
static GTree *index_by_key(const GArray *sums)
{
    GTree *index = g_tree_new(compare_keys);
    const guint size = g_array_get_element_size((GArray *)sums);
    for (guint i = sums->len; i-- > 0;)
        g_tree_insert(index, sums->data + i * size, sums->data + i * size);
    return index;
}

static const char *defect_name(const DefectSum *sum)
{
    return *sum->blemish ? sum->blemish : defect_table[sum->kind].name;
}

Sheet *query_scorecard(Store *store, const Query *query, GError **error)
{
    static const Column columns[] = {{"key", "", CELL_TEXT},
                                     {"lots", "Lots", CELL_COUNT},
                                     {"accepted", "Accepted", CELL_COUNT},
                                     {"acceptance", "Rate", CELL_SHARE},
                                     {"acceptance_low", "from", CELL_SHARE},
                                     {"acceptance_high", "to", CELL_SHARE},
                                     {"tightened", "Tightened", CELL_COUNT},
                                     {"quantity", "Units", CELL_COUNT},
                                     {"rejected_quantity", NULL, CELL_COUNT},
                                     {"tested", "Tested", CELL_COUNT},
                                     {"yield", "First pass", CELL_SHARE},
                                     {"dppm", "DPPM", CELL_COUNT},
                                     {"top_defect", "Top defect", CELL_TEXT},
                                     {"delivery", NULL, CELL_COUNT},
                                     {0}};
    const Filter *filter = &query->filter;
    g_autoptr(GArray) lots = sums_of_lots(store, filter, query->by, error);
    g_autoptr(GArray) units = lots ? sums_of_units(store, filter, query->by, error) : NULL;
    g_autoptr(GArray) defects = units ? sums_of_defects(store, filter, query->by, error) : NULL;
    if (!defects)
        return NULL;
    g_autoptr(GTree) units_of = index_by_key(units), defects_of = index_by_key(defects);
    Sheet *sheet = sheet_new(columns);
    for (guint i = 0; i < lots->len; i++) {
        const LotSum *sum = &g_array_index(lots, LotSum, i);
        const UnitSum *found = g_tree_lookup(units_of, &sum->key),
                      unit_sum = found ? *found : (UnitSum){0};
        const DefectSum *top = g_tree_lookup(defects_of, &sum->key);
        const Share rate = statistics_share(sum->accepted, sum->lots);
        sheet_add(sheet, TEXT(sum->key.name), NUMBER(sum->lots), NUMBER(sum->accepted),
                  NUMBER(rate.share), NUMBER(rate.low), NUMBER(rate.high), NUMBER(sum->tightened),
                  NUMBER(sum->quantity), NUMBER(sum->rejected_quantity), NUMBER(unit_sum.tested),
                  NUMBER(ratio(unit_sum.passed_first, unit_sum.tested)), NUMBER(dppm(&unit_sum)),
                  TEXT(top ? defect_name(top) : NULL), COUNT_UNLESS_ZERO(sum->key.delivery));
    }
    return sheet;
}

Sheet *query_pareto(Store *store, const Query *query, GError **error)
{
    static const Column columns[] = {{"key", "", CELL_TEXT},
                                     {"kind", "Defect", CELL_TEXT},
                                     {"blemish", "", CELL_TEXT},
                                     {"class", "Class", CELL_TEXT},
                                     {"units", "Units", CELL_COUNT},
                                     {"share", "Share", CELL_SHARE},
                                     {"cumulative", "Cumulative", CELL_SHARE},
                                     {NULL, "", CELL_BAR},
                                     {"delivery", NULL, CELL_COUNT},
                                     {0}};
    g_autoptr(GArray) list = sums_of_defects(store, &query->filter, query->by, error);
    if (!list)
        return NULL;
    Sheet *sheet = sheet_new(columns);
    const DefectSum *sums = (const DefectSum *)list->data;
    for (guint start = 0, end = 0; start < list->len; start = end) {
        int64_t total = 0, cumulative = 0;
        for (; end < list->len && compare_keys(&sums[end].key, &sums[start].key) == 0; end++)
            total += sums[end].units;
        for (const DefectSum *sum = sums + start; sum < sums + end; sum++) {
            cumulative += sum->units;
            sheet_add(sheet, TEXT(sums[start].key.name), TEXT(defect_table[sum->kind].name),
                      TEXT(sum->blemish), NAMED(class_names, sum->severity), NUMBER(sum->units),
                      NUMBER(ratio(sum->units, total)), NUMBER(ratio(cumulative, total)),
                      NUMBER(ratio(sum->units, sums[start].units)),
                      COUNT_UNLESS_ZERO(sum->key.delivery));
        }
    }
    return sheet;
}

Sheet *query_map(Store *store, const Query *query, GError **error)
{
    static const Column columns[] = {{"part", "Part", CELL_TEXT},
                                     {"row", "Row", CELL_COUNT},
                                     {"col", "Column", CELL_COUNT},
                                     {"units", "Units", CELL_COUNT},
                                     {0}};
    g_autoptr(GArray) sums = sums_of_places(store, &query->filter, error);
    if (!sums)
        return NULL;
    Sheet *sheet = sheet_new(columns);
    for (guint i = 0; i < sums->len; i++) {
        const PlaceSum *sum = &g_array_index(sums, PlaceSum, i);
        sheet_add(sheet, TEXT(sum->part), NUMBER(sum->row == NOWHERE ? NAN : sum->row),
                  NUMBER(sum->col == NOWHERE ? NAN : sum->col), NUMBER(sum->units));
    }
    return sheet;
}
