/* Keeps each unit's standing, and the sums that the questions are answered from. Both follow from
 * the attempts and the audit trail alone.
 *
 * A slice is one submission's units of one day. A unit is summed in its slice, and again in the
 * slice with an empty lot and day, which holds all of its part and supplier. */
#include "db/sql/sql.h"

#include <string.h>

static int64_t add_to_slice(Store *store, const Lot *lot, const char *day, int sign,
                            bool passed_first, const Unit *counted)
{
    const bool passed = counted->verdict == VERDICT_PASS;
    return sql_run(
        store,
        sql_query(store,
                  "INSERT INTO slices VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO"
                  " UPDATE SET tested = tested + ?7, passed_first = passed_first + ?8, passed_final"
                  " = passed_final + ?9, incomplete = incomplete + ?10 RETURNING id",
                  "ttttillllll", *day ? lot->code : "", day, lot->part, lot->supplier,
                  lot->submission, *day ? lot->id : 0, (int64_t)sign, (int64_t)sign * passed_first,
                  (int64_t)sign * passed, (int64_t)sign * (passed && counted->not_checked),
                  *day ? lot->delivery : 0));
}

static int64_t gauge_of(Store *store, const Lot *lot, const Reading *r)
{
    static const char *const steps[] = {
        "SELECT id FROM gauges WHERE part = ? AND mode = ? AND name = ? AND min IS ? AND max IS ?",
        "INSERT INTO gauges VALUES (NULL, ?, ?, ?, ?, ?) RETURNING id"};
    int64_t id = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(steps) && id == 0; i++)
        id = sql_run(store, sql_query(store, steps[i], "tttdd", lot->part, mode_names[r->mode],
                                      measure_table[r->measure].name, r->min, r->max));
    return id;
}

/* `lumped` is the part of `squares` that the slices' own means explain, and `groups` counts those
 * slices: with them, the spread within slices can be had from any sum of rows. */
static void add_reading(Store *store, const int64_t slices[2], int64_t gauge, const Reading *r,
                        int sign, bool passed)
{
    int64_t n = 0;
    double total = 0;
    Rows *row =
        sql_query(store, "SELECT n, total FROM reading_sums WHERE slice_id = ? AND gauge_id = ?",
                  "ll", slices[0], gauge);
    while (sql_row(store, row)) {
        int at = 0;
        n = sql_long(row, &at);
        total = sql_real(row, &at);
    }
    const double value = sign * r->value, after = total + value;
    const double lumped = (n + sign > 0 ? after * after / (double)(n + sign) : 0) -
                          (n > 0 ? total * total / (double)n : 0);
    for (int i = 0; i < 2; i++)
        sql_run(store,
                sql_query(
                    store,
                    "INSERT INTO reading_sums VALUES (?1, ?2, ?3, ?4, ?4 * ?5, ?6, ?7, ?8, ?5,"
                    " ?5, ?9 * ?3, ?9 * ?4, ?9 * ?4 * ?5) ON CONFLICT DO UPDATE SET n = n +"
                    " ?3, total = total + ?4, squares = squares + ?4 * ?5, outside = outside"
                    " + ?6, lumped = lumped + ?7, groups = groups + ?8, least = min(least,"
                    " ?5), most = max(most, ?5), good_n = good_n + ?9 * ?3, good_total ="
                    " good_total + ?9 * ?4, good_squares = good_squares + ?9 * ?4 * ?5",
                    "lllddldli", slices[i], gauge, (int64_t)sign, value, r->value,
                    (int64_t)sign * r->failed, lumped, (int64_t)(n + sign > 0) - (n > 0), passed));
}

/* A unit counts once for each kind of defect, and each kind of blemish, that it has. */
static void add_defects(Store *store, const int64_t slices[2], const Findings *findings, int sign)
{
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (uint32_t i = 0; i < findings->count; i++) {
        const Finding *f = &findings->at[i];
        g_autofree char *blemish = g_ascii_strdown(f->rule, -1);
        if (f->severity == CLASS_ACCEPTABLE ||
            !g_hash_table_add(seen, g_strdup_printf("%d %d %s", f->kind, f->severity, blemish)))
            continue;
        for (int k = 0; k < 2; k++)
            sql_run(store, sql_query(store,
                                     "INSERT INTO defect_sums VALUES (?, ?, ?, ?, ?) ON CONFLICT DO"
                                     " UPDATE SET units = units + ?5",
                                     "ltttl", slices[k], defect_table[f->kind].name,
                                     class_names[f->severity], blemish, (int64_t)sign));
    }
}

void tally_unit(Store *store, const Lot *lot, uint32_t sample, int sign)
{
    g_autoptr(GArray) attempts = store_list_units(store, lot, sample, false, NULL);
    const Unit *first = NULL, *measured = NULL, *counted = NULL;
    bool passed_first = true;
    for (guint i = 0; attempts && i < attempts->len; i++) {
        const Unit *unit = &g_array_index(attempts, Unit, i);
        for (uint32_t k = 0; k < unit->findings.count && !first; k++)
            passed_first &= unit->findings.at[k].severity == CLASS_ACCEPTABLE ||
                            unit->findings.at[k].attempt > unit->attempt;
        first = !first && unit->verdict != VERDICT_RETEST ? unit : first;
        measured = !measured && unit->verdict != VERDICT_RETEST && !unit->voided ? unit : measured;
        counted = unit->counted ? unit : counted;
    }
    if (!first || !measured || !counted)
        return;
    g_autofree char *day = g_strndup(first->tested, RECORD_DAY);
    const int64_t slices[2] = {add_to_slice(store, lot, day, sign, passed_first, counted),
                               add_to_slice(store, lot, "", sign, passed_first, counted)};
    for (uint32_t i = 0; i < measured->reading_count; i++) {
        const Reading *r = &measured->readings[i];
        if (!measure_is_supply(r->measure))
            add_reading(store, slices, gauge_of(store, lot, r), r, sign,
                        counted->verdict == VERDICT_PASS);
    }
    add_defects(store, slices, &counted->findings, sign);
    if (sign > 0)
        sql_run(
            store,
            sql_query(store,
                      "INSERT OR REPLACE INTO units VALUES (?1, ?2, ?3, (SELECT id FROM attempts"
                      " WHERE lot_id = ?1 AND sample = ?2 AND attempt = ?4), ?5, ?6, ?7)",
                      "liliiii", lot->id, sample, slices[0], measured->attempt, passed_first,
                      findings_count(&counted->findings, CLASS_MAJOR),
                      findings_count(&counted->findings, CLASS_MINOR)));
}

void tally_everything(Store *store)
{
    g_autoptr(GArray) lots = store_list_lots(store, &(Filter){0}, NULL);
    for (guint i = 0; lots && i < lots->len; i++) {
        const Lot *lot = &g_array_index(lots, Lot, i);
        const int64_t samples =
            sql_run(store, sql_query(store, "SELECT max(sample) FROM attempts WHERE lot_id = ?",
                                     "l", lot->id));
        for (uint32_t sample = 1; sample <= samples; sample++)
            tally_unit(store, lot, sample, 1);
    }
}
