#include "config/src/plan_table.h"

#include "config/src/table/table.h"

#include <math.h>

#define MAX_ROWS 5000 /* each is compared with all the others */

enum {
    LOT_MIN,
    LOT_MAX,
    N,
    AC,
    RE,
    AQL,
    NUMBERS,
    CLASS = NUMBERS,
    SEVERITY
};

static const TableColumn columns[] = {{"lot_min", "from lotfrom", true},
                                      {"lot_max", "to lotto lotsize", false},
                                      {"n", "sample samplesize", false},
                                      {"ac", "c accept", false},
                                      {"re", "reject", true},
                                      {"aql", "", true},
                                      {"class", "", true},
                                      {"severity", "inspection", true},
                                      {NULL, NULL, false}};

static bool read_word(const Table *table, guint row, int column, const char *const *names,
                      int32_t *index, GError **error)
{
    const char *text = table_text(table, row, column);
    g_autofree char *cause = name_parse(text, names, index);
    return !*text || !cause || table_refuse(table, row, error, "%s", cause);
}

static bool may_meet(int32_t a, int32_t b)
{
    return a < 0 || b < 0 || a == b;
}

static bool add_row(const Table *table, guint row, const double *cells, GArray *rows,
                    GError **error)
{
    if (isnan(cells[AC]))
        return table_refuse(table, row, error, "ac is empty; write 0 for zero acceptance");
    PlanRow plan = {.lot_min = isnan(cells[LOT_MIN]) ? 1 : (uint32_t)cells[LOT_MIN],
                    .lot_max = isnan(cells[LOT_MAX]) ? UINT32_MAX : (uint32_t)cells[LOT_MAX],
                    .aql = cells[AQL],
                    .n = isnan(cells[N]) ? UINT32_MAX : (uint32_t)cells[N],
                    .ac = (uint32_t)cells[AC],
                    .re = (uint32_t)(isnan(cells[RE]) ? cells[AC] + 1 : cells[RE])};
    if (!read_word(table, row, CLASS, counted_names, &plan.counted, error) ||
        !read_word(table, row, SEVERITY, severity_names, &plan.severity, error))
        return false;
    if (plan.lot_min > plan.lot_max || plan.n == 0 || plan.re <= plan.ac ||
        (plan.re > plan.n && !(plan.aql > AQL_MOST_OF_UNITS)))
        return table_refuse(table, row, error,
                            "this is no plan; it needs lot_min <= lot_max and ac < re <= n");
    for (guint i = 0; i < rows->len; i++) {
        const PlanRow *old = &g_array_index(rows, PlanRow, i);
        const bool ranges_clash = old->lot_max == plan.lot_max ||
                                  (!isnan(cells[LOT_MIN]) && old->lot_min <= plan.lot_max &&
                                   plan.lot_min <= old->lot_max);
        if (ranges_clash && old->severity == plan.severity &&
            may_meet(old->counted, plan.counted) && !(fabs(old->aql - plan.aql) > 0))
            return table_refuse(table, row, error,
                                "line %d has a plan for the same lots; remove one of them",
                                g_array_index(table->lines, int32_t, i));
    }
    g_array_append_val(rows, plan);
    return true;
}

/* "all" and its kin mean the whole lot, as an empty cell does. */
static void blank_whole_lots(const Table *table)
{
    static const char *const words[] = {"all", "*", "100%", "100 %", NULL};
    for (guint row = 0; row < table->rows->len; row++) {
        if (name_index(words, table_text(table, row, N)) >= 0)
            *((char **)table->rows->pdata[row])[table->places[N]] = '\0';
    }
}

GArray *plan_table_load(const char *path, GError **error)
{
    g_autoptr(Table) table = table_read(path, columns, NULL, error);
    if (!table)
        return NULL;
    if (table->rows->len > MAX_ROWS) {
        table_refuse(table, MAX_ROWS, error, "a table has %d plans at most", MAX_ROWS);
        return NULL;
    }
    blank_whole_lots(table);
    g_autoptr(GPtrArray) numbers = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (int column = 0; column < NUMBERS; column++) {
        GArray *values = table_numbers(table, column, column != AQL, error);
        if (!values)
            return NULL;
        g_ptr_array_add(numbers, values);
    }
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(PlanRow));
    for (guint row = 0; row < table->rows->len; row++) {
        double cells[NUMBERS];
        for (int column = 0; column < NUMBERS; column++)
            cells[column] = g_array_index((GArray *)numbers->pdata[column], double, row);
        if (!add_row(table, row, cells, rows, error))
            return NULL;
    }
    return g_steal_pointer(&rows);
}

const PlanRow *plan_table_find(const GArray *rows, uint32_t lot_size, DefectClass counted,
                               double aql, Severity severity)
{
    const PlanRow *best = NULL;
    for (guint i = 0; i < rows->len; i++) {
        const PlanRow *row = &g_array_index(rows, PlanRow, i);
        if (lot_size < row->lot_min || lot_size > row->lot_max || fabs(row->aql - aql) > 0 ||
            !may_meet(row->counted, counted) || !may_meet(row->severity, severity))
            continue;
        if (!best || row->severity > best->severity ||
            (row->severity == best->severity && row->lot_max < best->lot_max))
            best = row;
    }
    return best;
}
