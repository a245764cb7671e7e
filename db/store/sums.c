/* The queries here are templates, in which start_query() replaces these words:
 *
 *   $key      the columns `key_name` and `key_delivery` of a SumKey
 *   $group    the terms for GROUP BY and ORDER BY that tell two keys apart
 *   $filter   the filter's condition on the table `s`, except for the lot code
 *   $slices   the condition that picks the fewest slices `s` that can answer the question
 *   $measure  the condition on the name of the measurement
 *
 * tally.h describes the slices. CROSS JOIN makes SQLite read the tables in the order given. */
#include "db/store/sums.h"

#include "db/sql/row.h"
#include "db/sql/sql.h"
#include "db/store/filter_sql.h"

#include <string.h>

const char *const grouping_names[] = {
    [BY_LOT] = "lot",
    [BY_PART] = "part",
    [BY_SUPPLIER] = "supplier",
    [BY_MONTH] = "month",
    [BY_DAY] = "day",
    [BY_ALL] = "all",
    NULL,
};

typedef struct {
    const char *name, *delivery; /* These expressions give the fields of the SumKey. */
    const char *group;
    bool needs_daily_slices;
} GroupingSql;

static const GroupingSql groupings[] = {
    [BY_LOT] = {.name = "lot",
                .delivery = "delivery",
                .group = "lot, delivery",
                .needs_daily_slices = true},
    [BY_PART] = {.name = "s.part", .delivery = "0", .group = "s.part"},
    [BY_SUPPLIER] = {.name = "(SELECT n.supplier FROM supplier_names n WHERE n.name = s.supplier)",
                     .delivery = "0",
                     .group = "key_name"},
    [BY_MONTH] = {.name = "substr(day, 1, 7)",
                  .delivery = "0",
                  .group = "substr(day, 1, 7)",
                  .needs_daily_slices = true},
    [BY_DAY] = {.name = "day", .delivery = "0", .group = "day", .needs_daily_slices = true},
    /* PostgreSQL does not group by a constant, so this is an expression that is always "". */
    [BY_ALL] = {.name = "'all'", .delivery = "0", .group = "substr(s.part, 1, 0)"},
};

static const char *slice_condition(const Filter *filter, Grouping by)
{
    if (filter->lot || filter->delivery)
        return filter_lot_condition(filter);
    if (filter->since || filter->until || groupings[by].needs_daily_slices)
        return "lot > ''";
    /* An all-time slice is empty if its units were lost with a file that a backup has replaced. */
    return "lot = '' AND s.tested > 0";
}

static char *measure_condition(int32_t measure)
{
    if (measure == NOWHERE)
        return g_strdup("TRUE");
    return g_strdup_printf("name = '%s'", measure_table[measure].name);
}

static Rows *start_query(Store *store, const char *template, const Filter *filter, Grouping by,
                         int32_t measure)
{
    const GroupingSql *grouping = &groupings[by];
    g_autofree char *key =
        g_strdup_printf("%s AS key_name, %s AS key_delivery", grouping->name, grouping->delivery);
    g_autofree char *filtered = filter_condition("s", "day");
    g_autofree char *measured = measure_condition(measure);
    g_autoptr(GString) sql = g_string_new(template);
    g_string_replace(sql, "$key", key, 0);
    g_string_replace(sql, "$group", grouping->group, 0);
    g_string_replace(sql, "$filter", filtered, 0);
    g_string_replace(sql, "$slices", slice_condition(filter, by), 0);
    g_string_replace(sql, "$measure", measured, 0);
    return filter_query(store, sql->str, filter);
}

static SumKey read_key(Rows *row)
{
    SumKey key;
    row_text(row, "key_name", key.name, sizeof key.name);
    key.delivery = row_int64(row, "key_delivery");
    return key;
}

static bool keys_equal(const SumKey *a, const SumKey *b)
{
    return a->delivery == b->delivery && strcmp(a->name, b->name) == 0;
}

bool sums_visit_units(Store *store, const Filter *filter, Grouping by, UnitVisitor visit,
                      void *user, GError **error)
{
    static const char grouped[] = "SELECT $key, sum(tested) AS tested,"
                                  "   sum(passed_first) AS passed_first,"
                                  "   sum(passed_final) AS passed_final"
                                  " FROM slices s"
                                  " WHERE $slices AND $filter"
                                  " GROUP BY $group"
                                  " ORDER BY $group";
    /* A lot has only one or two slices. The loop below adds them twice as fast as GROUP BY. */
    static const char ungrouped[] = "SELECT $key, tested, passed_first, passed_final"
                                    " FROM slices s"
                                    " WHERE $slices AND $filter"
                                    " ORDER BY $group";
    UnitSum sum = {0};
    store_begin(store, false);
    Rows *row = start_query(store, by == BY_LOT ? ungrouped : grouped, filter, by, NOWHERE);
    while (sql_row(store, row)) {
        const SumKey key = read_key(row);
        if (sum.tested > 0 && !keys_equal(&key, &sum.key)) {
            visit(&sum, user);
            sum.tested = sum.passed_first = sum.passed_final = 0;
        }
        sum.key = key;
        sum.tested += row_int64(row, "tested");
        sum.passed_first += row_int64(row, "passed_first");
        sum.passed_final += row_int64(row, "passed_final");
    }
    if (sum.tested > 0)
        visit(&sum, user);
    return sql_end(store, error);
}

static void append_sum(const UnitSum *sum, void *sums)
{
    g_array_append_vals(sums, sum, 1);
}

GArray *sums_of_units(Store *store, const Filter *filter, Grouping by, GError **error)
{
    g_autoptr(GArray) sums = g_array_new(FALSE, FALSE, sizeof(UnitSum));
    if (!sums_visit_units(store, filter, by, append_sum, sums, error))
        return NULL;
    return g_steal_pointer(&sums);
}

GArray *sums_of_lots(Store *store, const Filter *filter, Grouping by, GError **error)
{
    static const char sql[] =
        "SELECT $key, count(*) AS lots, sum(accepted) AS accepted, sum(tightened) AS tightened,"
        "   sum(quantity) AS quantity, sum(quantity * (1 - accepted)) AS rejected_quantity"
        " FROM ("
        "   SELECT lot, lot_key, delivery, submission, part, supplier, quantity,"
        "     substr(closed, 1, 10) AS day,"
        "     CASE WHEN status = 'accepted' AND NOT EXISTS ("
        "       SELECT 1 FROM audit a WHERE a.lot_id = lots.id AND action = 'reject')"
        "       THEN 1 ELSE 0 END AS accepted,"
        "     max(CASE severity WHEN 'tightened' THEN 1 ELSE 0 END) AS tightened"
        "   FROM lots"
        "   JOIN plans ON lot_id = id"
        "   WHERE closed IS NOT NULL AND scheme <> 'screening'"
        "     AND (status = 'rejected' OR NOT EXISTS ("
        "       SELECT 1 FROM audit a WHERE a.lot_id = lots.id AND action = 'cancel'))"
        "   GROUP BY id) s"
        " WHERE (?1 IS NULL OR lot_key = ?1) AND $filter"
        " GROUP BY $group"
        " ORDER BY $group";
    GArray *sums = g_array_new(FALSE, FALSE, sizeof(LotSum));
    store_begin(store, false);
    Rows *row = start_query(store, sql, filter, by, NOWHERE);
    while (sql_row(store, row)) {
        LotSum sum = {.key = read_key(row)};
        sum.lots = row_int64(row, "lots");
        sum.accepted = row_int64(row, "accepted");
        sum.tightened = row_int64(row, "tightened");
        sum.quantity = row_int64(row, "quantity");
        sum.rejected_quantity = row_int64(row, "rejected_quantity");
        g_array_append_val(sums, sum);
    }
    return sql_end_list(store, sums, error);
}

GArray *sums_of_defects(Store *store, const Filter *filter, Grouping by, GError **error)
{
    static const char sql[] = "SELECT $key, kind, class, blemish, sum(units) AS unit_count"
                              " FROM slices s"
                              " CROSS JOIN defect_sums"
                              " WHERE slice_id = s.id AND $slices AND $filter"
                              " GROUP BY $group, kind, class, blemish"
                              " HAVING sum(units) > 0"
                              " ORDER BY $group, unit_count DESC, class, kind, blemish";
    GArray *sums = g_array_new(FALSE, FALSE, sizeof(DefectSum));
    store_begin(store, false);
    Rows *row = start_query(store, sql, filter, by, NOWHERE);
    while (sql_row(store, row)) {
        DefectSum sum = {.key = read_key(row)};
        sum.kind = row_enum(row, "kind", defect_names());
        sum.severity = row_enum(row, "class", class_names);
        row_text(row, "blemish", sum.blemish, sizeof sum.blemish);
        sum.units = row_int64(row, "unit_count");
        g_array_append_val(sums, sum);
    }
    return sql_end_list(store, sums, error);
}

/* Returns a reading that has a mode, a measure and limits, but no value. */
static Reading read_gauge(Rows *row)
{
    Reading gauge = {.mode = row_enum(row, "mode", mode_names)};
    gauge.measure = row_enum(row, "name", measure_names());
    gauge.min = row_real(row, "min");
    gauge.max = row_real(row, "max");
    return gauge;
}

GArray *sums_of_readings(Store *store, const Filter *filter, Grouping by, int32_t measure,
                         GError **error)
{
    static const char sql[] =
        "SELECT $key, g.part, min(day) AS first_day, mode, name, min, max,"
        "   sum(n) AS all_n, sum(total) AS all_total, sum(squares) AS all_squares,"
        "   sum(good_n) AS good_n, sum(good_total) AS good_total, sum(good_squares) AS "
        "good_squares,"
        "   sum(outside) AS outside, sum(groups) AS group_count, sum(lumped) AS lumped,"
        "   min(least) AS lowest, max(most) AS highest"
        " FROM slices s"
        " CROSS JOIN reading_sums"
        " CROSS JOIN gauges g"
        " WHERE slice_id = s.id AND g.id = gauge_id AND n > 0"
        "   AND $slices AND $filter AND $measure"
        " GROUP BY g.part, mode, name, min, max, $group"
        " ORDER BY g.part, mode DESC, name, first_day, min(s.id), min(g.id)";
    GArray *sums = g_array_new(FALSE, FALSE, sizeof(ReadingSum));
    store_begin(store, false);
    Rows *row = start_query(store, sql, filter, by, measure);
    while (sql_row(store, row)) {
        ReadingSum sum = {.key = read_key(row)};
        row_text(row, "part", sum.part, sizeof sum.part);
        row_text(row, "first_day", sum.day, sizeof sum.day);
        sum.kind = read_gauge(row);
        sum.all.n = row_int64(row, "all_n");
        sum.all.total = row_real(row, "all_total");
        sum.all.squares = row_real(row, "all_squares");
        sum.good.n = row_int64(row, "good_n");
        sum.good.total = row_real(row, "good_total");
        sum.good.squares = row_real(row, "good_squares");
        sum.outside = row_int64(row, "outside");
        sum.groups = row_int64(row, "group_count");
        sum.lumped = row_real(row, "lumped");
        sum.least = row_real(row, "lowest");
        sum.most = row_real(row, "highest");
        g_array_append_val(sums, sum);
    }
    return sql_end_list(store, sums, error);
}

GArray *sums_of_places(Store *store, const Filter *filter, GError **error)
{
    static const char sql[] =
        "SELECT part, row, col, count(*) AS unit_count"
        " FROM ("
        "   SELECT DISTINCT part, row, col, u.lot_id, u.sample"
        "   FROM slices s"
        "   CROSS JOIN units u INDEXED BY failed_units"
        "   CROSS JOIN attempts_weighed a"
        "   CROSS JOIN findings f"
        "   WHERE u.lot_id = s.lot_id AND slice_id = s.id AND major + minor > 0"
        "     AND a.lot_id = u.lot_id AND a.sample = u.sample AND NOT voided"
        "     AND f.attempt_id = a.id AND class <> 'acceptable'"
        "     AND (row IS NOT NULL OR col IS NOT NULL)"
        "     AND $slices AND $filter) places"
        " GROUP BY part, row, col"
        " ORDER BY part, unit_count DESC, row NULLS FIRST, col NULLS FIRST";
    GArray *sums = g_array_new(FALSE, FALSE, sizeof(PlaceSum));
    store_begin(store, false);
    Rows *row = start_query(store, sql, filter, BY_LOT, NOWHERE);
    while (sql_row(store, row)) {
        PlaceSum sum;
        row_text(row, "part", sum.part, sizeof sum.part);
        sum.row = row_int32(row, "row");
        sum.col = row_int32(row, "col");
        sum.units = row_int64(row, "unit_count");
        g_array_append_val(sums, sum);
    }
    return sql_end_list(store, sums, error);
}

#define SELECT_READINGS                                                                            \
    SQL_STREAMED "SELECT part, mode, name, min, max, value"                                        \
                 " FROM slices s"                                                                  \
                 " CROSS JOIN units u"                                                             \
                 " CROSS JOIN readings r"                                                          \
                 " WHERE u.lot_id = s.lot_id AND slice_id = s.id AND r.attempt_id = u.attempt_id"  \
                 "   AND $slices AND $filter AND $measure"

static bool visit_readings(Store *store, const char *sql, const Filter *filter, int32_t measure,
                           ReadingVisitor visit, void *user, GError **error)
{
    store_begin(store, false);
    Rows *row = start_query(store, sql, filter, BY_LOT, measure);
    while (sql_row(store, row)) {
        char part[PART_TEXT];
        row_text(row, "part", part, sizeof part);
        Reading reading = read_gauge(row);
        reading.value = row_real(row, "value");
        visit(part, &reading, user);
    }
    return sql_end(store, error);
}

bool sums_visit_readings(Store *store, const Filter *filter, int32_t measure, ReadingVisitor visit,
                         void *user, GError **error)
{
    return visit_readings(store, SELECT_READINGS, filter, measure, visit, user, error);
}

bool sums_visit_good_readings(Store *store, const Filter *filter, int32_t measure,
                              ReadingVisitor visit, void *user, GError **error)
{
    static const char sql[] = SELECT_READINGS " AND u.major + u.minor = 0";
    return visit_readings(store, sql, filter, measure, visit, user, error);
}
