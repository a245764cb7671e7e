#include "config/src/plan_table.h"

#include "config/src/table/table.h"

#include <math.h>

/* Each row is compared with all others, so their number is limited. */
#define MAX_ROWS 5000

/* The columns that hold numbers come first. */
enum {
    COLUMN_LOT_MIN,
    COLUMN_LOT_MAX,
    COLUMN_N,
    COLUMN_AC,
    COLUMN_RE,
    COLUMN_AQL,
    NUMBER_COLUMNS,
    COLUMN_CLASS = NUMBER_COLUMNS,
    COLUMN_SEVERITY
};

static const TableColumn columns[] = {
    [COLUMN_LOT_MIN] = {"lot_min", "from lotfrom", true},
    [COLUMN_LOT_MAX] = {"lot_max", "to lotto lotsize", false},
    [COLUMN_N] = {"n", "sample samplesize", false},
    [COLUMN_AC] = {"ac", "c accept", false},
    [COLUMN_RE] = {"re", "reject", true},
    [COLUMN_AQL] = {"aql", "", true},
    [COLUMN_CLASS] = {"class", "", true},
    [COLUMN_SEVERITY] = {"severity", "inspection", true},
    {NULL, NULL, false},
};

static bool read_word(const Table *table, guint row, int column, const char *const *names,
                      int32_t *index, GError **error)
{
    const char *text = table_text(table, row, column);
    g_autofree char *cause = name_parse(text, names, index);
    if (*text && cause)
        return table_error(table, row, error, "%s", cause);
    return true;
}

/* An index of -1 stands for any class or severity. */
static bool indexes_overlap(int32_t a, int32_t b)
{
    return a < 0 || b < 0 || a == b;
}

/* An AQL of NAN stands for any AQL. */
static bool aqls_overlap(double a, double b)
{
    return isnan(a) || isnan(b) || a == b;
}

static bool is_valid_plan(const PlanRow *plan)
{
    if (plan->lot_min > plan->lot_max || plan->n == 0 || plan->re <= plan->ac)
        return false;
    /* Where defects are counted, a sample can have more of them than it has units. */
    return plan->re <= plan->n || plan->aql > AQL_MAX_PERCENT_DEFECTIVE;
}

/* A row without lot_min starts where the next smaller range ends, so only its lot_max can clash. */
static bool rows_clash(const PlanRow *old, const PlanRow *plan, bool has_lot_min)
{
    if (old->severity != plan->severity || !indexes_overlap(old->counted, plan->counted) ||
        !aqls_overlap(old->aql, plan->aql))
        return false;
    if (old->lot_max == plan->lot_max)
        return true;
    return has_lot_min && old->lot_min <= plan->lot_max && plan->lot_min <= old->lot_max;
}

static bool add_row(const Table *table, guint row, const double *cells, GArray *rows,
                    GError **error)
{
    if (isnan(cells[COLUMN_AC]))
        return table_error(table, row, error, "ac is empty; write 0 for zero acceptance");
    PlanRow plan = {
        .lot_min = isnan(cells[COLUMN_LOT_MIN]) ? 1 : (uint32_t)cells[COLUMN_LOT_MIN],
        .lot_max = isnan(cells[COLUMN_LOT_MAX]) ? UINT32_MAX : (uint32_t)cells[COLUMN_LOT_MAX],
        .aql = cells[COLUMN_AQL],
        .n = isnan(cells[COLUMN_N]) ? UINT32_MAX : (uint32_t)cells[COLUMN_N],
        .ac = (uint32_t)cells[COLUMN_AC],
        .re = (uint32_t)(isnan(cells[COLUMN_RE]) ? cells[COLUMN_AC] + 1 : cells[COLUMN_RE])};
    if (!read_word(table, row, COLUMN_CLASS, counted_class_names, &plan.counted, error) ||
        !read_word(table, row, COLUMN_SEVERITY, severity_names, &plan.severity, error))
        return false;
    if (!is_valid_plan(&plan))
        return table_error(table, row, error,
                           "this is no plan; it needs lot_min <= lot_max and ac < re <= n");
    for (guint i = 0; i < rows->len; i++) {
        if (rows_clash(&g_array_index(rows, PlanRow, i), &plan, !isnan(cells[COLUMN_LOT_MIN])))
            return table_error(table, row, error,
                               "line %d has a plan for the same lots; remove one of them",
                               g_array_index(table->lines, int32_t, i));
    }
    g_array_append_val(rows, plan);
    return true;
}

/* A sample size such as "all" means the whole lot. This empties such cells, which means the
 * same. */
static void blank_whole_lots(const Table *table)
{
    static const char *const words[] = {"all", "*", "100%", "100 %", NULL};
    for (guint row = 0; row < table->rows->len; row++) {
        if (name_index(words, table_text(table, row, COLUMN_N)) >= 0)
            *((char **)table->rows->pdata[row])[table->places[COLUMN_N]] = '\0';
    }
}

GArray *plan_table_load(const char *path, GError **error)
{
    g_autoptr(Table) table = table_read(path, columns, NULL, error);
    if (!table)
        return NULL;
    if (table->rows->len > MAX_ROWS) {
        table_error(table, MAX_ROWS, error, "a table has %d plans at most", MAX_ROWS);
        return NULL;
    }
    blank_whole_lots(table);
    g_autoptr(GPtrArray) numbers = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (int column = 0; column < NUMBER_COLUMNS; column++) {
        GArray *values = table_numbers(table, column, column != COLUMN_AQL, error);
        if (!values)
            return NULL;
        g_ptr_array_add(numbers, values);
    }
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(PlanRow));
    for (guint row = 0; row < table->rows->len; row++) {
        double cells[NUMBER_COLUMNS];
        for (int column = 0; column < NUMBER_COLUMNS; column++)
            cells[column] = g_array_index((GArray *)numbers->pdata[column], double, row);
        if (!add_row(table, row, cells, rows, error))
            return NULL;
    }
    return g_steal_pointer(&rows);
}

static bool is_preferred(const PlanRow *row, const PlanRow *other)
{
    const bool names_severity = row->severity >= 0, other_names_severity = other->severity >= 0;
    if (names_severity != other_names_severity)
        return names_severity;
    return row->lot_max < other->lot_max;
}

const PlanRow *plan_table_find(const GArray *rows, uint32_t lot_size, DefectClass counted,
                               double aql, Severity severity)
{
    const PlanRow *best = NULL;
    for (guint i = 0; i < rows->len; i++) {
        const PlanRow *row = &g_array_index(rows, PlanRow, i);
        if (lot_size < row->lot_min || lot_size > row->lot_max || !aqls_overlap(row->aql, aql) ||
            !indexes_overlap(row->counted, counted) || !indexes_overlap(row->severity, severity))
            continue;
        if (!best || is_preferred(row, best))
            best = row;
    }
    return best;
}
