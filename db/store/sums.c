#include "db/store/sums.h"

#include "db/sql/sql.h"

#include <string.h>

const char *const grouping_names[] = {"lot", "part", "supplier", "month", "day", "all", NULL};

#define OWN_NAME "(SELECT n.supplier FROM supplier_names n WHERE n.name = s.supplier)"

/* The two columns of a SumKey, and what makes two keys the same. */
static const char *const keys[][2] = {{"lot, delivery", "lot, delivery"},
                                      {"s.part, 0", "s.part"},
                                      {OWN_NAME " AS own_name, 0", "own_name"},
                                      {"substr(day, 1, 7), 0", "substr(day, 1, 7)"},
                                      {"day, 0", "day"},
                                      {"'all', 0", "substr(s.part, 1, 0)"}};

static SumKey read_key(Rows *row, int *at)
{
    SumKey key;
    sql_text(row, at, key.name, sizeof key.name);
    key.delivery = sql_long(row, at);
    return key;
}

/* Begins a transaction. In `form`, $key, $group and $slices stand for the grouping's two terms and
 * for the condition on the slices `s`, the fewest that can answer; $named picks the measure. */
static Rows *query(Store *store, const char *form, const Filter *filter, Grouping by,
                   int32_t measure)
{
    const bool daily =
        filter->since || filter->until || by == BY_LOT || by == BY_MONTH || by == BY_DAY;
    /* A slice is empty where its units were lost with a file that a backup has replaced. */
    const char *slices = filter->lot || filter->delivery ? sql_lot_condition(filter)
                         : daily                         ? "lot > ''"
                                                         : "lot = '' AND s.tested > 0";
    g_autofree char *condition = g_strconcat(slices, SQL_FILTER("s", "day"), NULL);
    g_autofree char *named = measure == NOWHERE
                                 ? g_strdup("")
                                 : g_strdup_printf("AND name = '%s'", measure_table[measure].name);
    g_autoptr(GString) sql = g_string_new(form);
    g_string_replace(sql, "$key", keys[by][0], 0);
    g_string_replace(sql, "$group", keys[by][1], 0);
    g_string_replace(sql, "$slices", condition, 0);
    g_string_replace(sql, "$named", named, 0);
    store_begin(store, false);
    return sql_filtered(store, sql->str, filter);
}

bool sums_visit_units(Store *store, const Filter *filter, Grouping by, UnitVisitor visit,
                      void *user, GError **error)
{
    /* A lot has a slice or two, which are added up here in half the time that SQL takes. */
    Rows *row =
        query(store,
              by == BY_LOT ? "SELECT $key, tested, passed_first, passed_final FROM slices s WHERE "
                             "$slices ORDER BY $group"
                           : "SELECT $key, sum(tested), sum(passed_first), sum(passed_final) FROM"
                             " slices s WHERE $slices GROUP BY $group ORDER BY $group",
              filter, by, NOWHERE);
    UnitSum sum = {0};
    while (sql_row(store, row)) {
        int at = 0;
        const SumKey key = read_key(row, &at);
        if (sum.tested > 0 &&
            (key.delivery != sum.key.delivery || strcmp(key.name, sum.key.name) != 0)) {
            visit(&sum, user);
            sum.tested = sum.passed_first = sum.passed_final = 0;
        }
        sum.key = key;
        sum.tested += sql_long(row, &at);
        sum.passed_first += sql_long(row, &at);
        sum.passed_final += sql_long(row, &at);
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
    return sums_visit_units(store, filter, by, append_sum, sums, error) ? g_steal_pointer(&sums)
                                                                        : NULL;
}

GArray *sums_of_lots(Store *store, const Filter *filter, Grouping by, GError **error)
{
    GArray *sums = g_array_new(FALSE, FALSE, sizeof(LotSum));
    Rows *row = query(
        store,
        "SELECT $key, count(*), sum(accepted), sum(tightened), sum(quantity), sum(quantity * (1 - "
        "accepted)) FROM (SELECT lot, lot_key, delivery, submission, part, supplier, quantity,"
        " substr(closed, 1, 10) AS day, CASE WHEN status = 'accepted' AND NOT EXISTS (SELECT 1"
        " FROM audit a WHERE a.lot_id = lots.id AND action = 'reject') THEN 1 ELSE 0 END AS "
        "accepted, "
        "max(CASE severity WHEN 'tightened' THEN 1 ELSE 0 END) AS tightened FROM lots"
        " JOIN plans ON lot_id = id WHERE closed IS NOT NULL AND scheme <> 'screening' AND"
        " (status = 'rejected' OR NOT EXISTS (SELECT 1 FROM audit a WHERE a.lot_id = lots.id AND "
        "action = 'cancel'))"
        " GROUP BY id) s WHERE (?1 IS NULL OR lot_key = ?1)" SQL_FILTER(
            "s", "day") " GROUP BY $group ORDER BY $group",
        filter, by, NOWHERE);
    while (sql_row(store, row)) {
        int at = 0;
        LotSum sum;
        sum.key = read_key(row, &at);
        sum.lots = sql_long(row, &at);
        sum.accepted = sql_long(row, &at);
        sum.tightened = sql_long(row, &at);
        sum.quantity = sql_long(row, &at);
        sum.rejected_quantity = sql_long(row, &at);
        g_array_append_val(sums, sum);
    }
    return sql_end_list(store, sums, error);
}

GArray *sums_of_defects(Store *store, const Filter *filter, Grouping by, GError **error)
{
    GArray *sums = g_array_new(FALSE, FALSE, sizeof(DefectSum));
    Rows *row =
        query(store,
              "SELECT $key, kind, class, blemish, sum(units) FROM slices s CROSS JOIN defect_sums"
              " WHERE slice_id = s.id AND $slices GROUP BY $group, kind, class, blemish HAVING"
              " sum(units) > 0 ORDER BY $group, 6 DESC, 4, 3, 5",
              filter, by, NOWHERE);
    while (sql_row(store, row)) {
        int at = 0;
        DefectSum sum;
        sum.key = read_key(row, &at);
        sum.kind = sql_word(store, row, &at, defect_names());
        sum.severity = sql_word(store, row, &at, class_names);
        sql_text(row, &at, sum.blemish, sizeof sum.blemish);
        sum.units = sql_long(row, &at);
        g_array_append_val(sums, sum);
    }
    return sql_end_list(store, sums, error);
}

static Reading read_kind(Store *store, Rows *row, int *at)
{
    Reading kind = {.mode = sql_word(store, row, at, mode_names)};
    kind.measure = sql_word(store, row, at, measure_names());
    kind.min = sql_real(row, at);
    kind.max = sql_real(row, at);
    return kind;
}

static Moments read_moments(Rows *row, int *at)
{
    Moments moments = {.n = sql_long(row, at)};
    moments.total = sql_real(row, at);
    moments.squares = sql_real(row, at);
    return moments;
}

GArray *sums_of_readings(Store *store, const Filter *filter, Grouping by, int32_t measure,
                         GError **error)
{
    GArray *sums = g_array_new(FALSE, FALSE, sizeof(ReadingSum));
    Rows *row = query(
        store,
        "SELECT $key, g.part, min(day), mode, name, min, max, sum(n), sum(total), sum(squares),"
        " sum(good_n), sum(good_total), sum(good_squares), sum(outside), sum(groups), sum(lumped),"
        " min(least), max(most) FROM slices s CROSS JOIN reading_sums CROSS JOIN gauges g WHERE"
        " slice_id = s.id AND g.id = gauge_id AND n > 0 AND $slices $named GROUP BY g.part, mode, "
        "name, min, max, $group"
        " ORDER BY g.part, mode DESC, name, min(day), min(s.id), min(g.id)",
        filter, by, measure);
    while (sql_row(store, row)) {
        int at = 0;
        ReadingSum sum;
        sum.key = read_key(row, &at);
        sql_text(row, &at, sum.part, sizeof sum.part);
        sql_text(row, &at, sum.day, sizeof sum.day);
        sum.kind = read_kind(store, row, &at);
        sum.all = read_moments(row, &at);
        sum.good = read_moments(row, &at);
        sum.outside = sql_long(row, &at);
        sum.groups = sql_long(row, &at);
        sum.lumped = sql_real(row, &at);
        sum.least = sql_real(row, &at);
        sum.most = sql_real(row, &at);
        g_array_append_val(sums, sum);
    }
    return sql_end_list(store, sums, error);
}

GArray *sums_of_places(Store *store, const Filter *filter, GError **error)
{
    GArray *sums = g_array_new(FALSE, FALSE, sizeof(PlaceSum));
    Rows *row = query(
        store,
        "SELECT part, row, col, count(*) FROM (SELECT DISTINCT part, row, col, u.lot_id, u.sample"
        " FROM slices s CROSS JOIN units u" SQL_FAILED_INDEX
        " CROSS JOIN attempts_weighed a CROSS JOIN findings f WHERE"
        " u.lot_id = s.lot_id AND slice_id = s.id AND major + minor > 0 AND a.lot_id = u.lot_id AND"
        " a.sample = u.sample AND f.attempt_id = a.id AND NOT voided AND class <> 'acceptable' AND"
        " $slices AND (row IS NOT NULL OR col IS NOT NULL))"
        " d GROUP BY 1, 2, 3 ORDER BY 1, 4 DESC, 2 NULLS FIRST, 3 NULLS FIRST",
        filter, BY_LOT, NOWHERE);
    while (sql_row(store, row)) {
        int at = 0;
        PlaceSum sum;
        sql_text(row, &at, sum.part, sizeof sum.part);
        sum.row = sql_int(row, &at);
        sum.col = sql_int(row, &at);
        sum.units = sql_long(row, &at);
        g_array_append_val(sums, sum);
    }
    return sql_end_list(store, sums, error);
}

bool sums_visit_readings(Store *store, const Filter *filter, int32_t measure, ReadingVisitor visit,
                         void *user, GError **error)
{
    Rows *row =
        query(store,
              SQL_STREAMED
              "SELECT part, mode, name, min, max, value FROM slices s CROSS JOIN units u CROSS JOIN"
              " readings r WHERE u.lot_id = s.lot_id AND slice_id = s.id AND r.attempt_id ="
              " u.attempt_id AND $slices $named",
              filter, BY_LOT, measure);
    while (sql_row(store, row)) {
        int at = 0;
        char part[PART_TEXT];
        sql_text(row, &at, part, sizeof part);
        Reading reading = read_kind(store, row, &at);
        reading.value = sql_real(row, &at);
        visit(part, &reading, user);
    }
    return sql_end(store, error);
}
