#include "db/store/tally.h"

#include "db/sql/row.h"
#include "db/sql/sql.h"
#include "db/store/lot_reads.h"
#include "db/store/unit_reads.h"

/* What the attempts at one sample amount to. */
typedef struct {
    const Unit *first;    /* The first attempt with a verdict gives the day, even if it is void. */
    const Unit *measured; /* The first such attempt that is not void gives the readings. */
    const Unit *counted;  /* The attempt that counts gives the verdict and the defects. */
    bool passed_first;    /* No defect was found up to and including the first verdict. */
} SampleResult;

/* The ids of the two slices in which a unit is summed. */
enum {
    DAILY,
    ALL_TIME,
    SLICES_PER_UNIT
};

/* Defects that the attempt has inherited from a later attempt do not count here. */
static bool had_defect_by_then(const Unit *attempt)
{
    for (uint32_t i = 0; i < attempt->findings.count; i++) {
        const Finding *finding = &attempt->findings.at[i];
        if (finding->severity != CLASS_ACCEPTABLE && finding->attempt <= attempt->attempt)
            return true;
    }
    return false;
}

static SampleResult summarise_attempts(const GArray *attempts)
{
    SampleResult result = {.passed_first = true};
    for (guint i = 0; i < attempts->len; i++) {
        const Unit *attempt = &g_array_index(attempts, Unit, i);
        if (!result.first && had_defect_by_then(attempt))
            result.passed_first = false;
        if (attempt->verdict == VERDICT_RETEST)
            continue;
        if (!result.first)
            result.first = attempt;
        if (!result.measured && !attempt->voided)
            result.measured = attempt;
        if (attempt->counted)
            result.counted = attempt;
    }
    return result;
}

/* Returns the change to a count of the units for which `condition` holds. */
static int64_t count_if(bool condition, TallySign sign)
{
    return condition ? sign : 0;
}

/* Counts the unit in its daily slice, or with `day` NULL in its all-time slice. Returns the id of
 * the slice. */
static int64_t tally_slice(Store *store, const Lot *lot, const char *day,
                           const SampleResult *result, TallySign sign)
{
    static const char sql[] = "INSERT INTO slices (lot, day, lot_id, delivery,"
                              "                    part, supplier, submission,"
                              "                    tested, passed_first,"
                              "                    passed_final, incomplete)"
                              " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)"
                              " ON CONFLICT DO UPDATE SET"
                              "   tested = tested + excluded.tested,"
                              "   passed_first = passed_first + excluded.passed_first,"
                              "   passed_final = passed_final + excluded.passed_final,"
                              "   incomplete = incomplete + excluded.incomplete"
                              " RETURNING id";
    static const Lot no_lot = {0};
    const Lot *owner = day ? lot : &no_lot;
    const bool passed = result->counted->verdict == VERDICT_PASS;
    const bool incomplete = passed && result->counted->not_checked != 0;
    // clang-format off
    return sql_run(store, sql_query(store, sql, "ttll" "tti" "ll" "ll",
                                    owner->code, day ? day : "", owner->id, owner->delivery,
                                    lot->part, lot->supplier, lot->submission,
                                    (int64_t)sign, count_if(result->passed_first, sign),
                                    count_if(passed, sign), count_if(incomplete, sign)));
    // clang-format on
}

/* A gauge is one measurement of one part under one pair of limits. Returns the id of the reading's
 * gauge, which it adds if it is new. */
static int64_t find_or_add_gauge(Store *store, const Lot *lot, const Reading *reading)
{
    static const char find[] =
        "SELECT id FROM gauges"
        " WHERE part = ? AND mode = ? AND name = ? AND min IS ? AND max IS ?";
    static const char add[] = "INSERT INTO gauges (part, mode, name, min, max)"
                              " VALUES (?, ?, ?, ?, ?)"
                              " RETURNING id";
    const char *mode = mode_names[reading->mode];
    const char *name = measure_table[reading->measure].name;
    const int64_t id = sql_run(
        store, sql_query(store, find, "tttdd", lot->part, mode, name, reading->min, reading->max));
    if (id)
        return id;
    return sql_run(
        store, sql_query(store, add, "tttdd", lot->part, mode, name, reading->min, reading->max));
}

/* The readings of one gauge in one daily slice are a group. */
typedef struct {
    int64_t n;
    double total;
} Group;

static Group read_group(Store *store, int64_t slice_id, int64_t gauge_id)
{
    static const char sql[] =
        "SELECT n, total FROM reading_sums WHERE slice_id = ? AND gauge_id = ?";
    Group group = {0};
    Rows *row = sql_query(store, sql, "ll", slice_id, gauge_id);
    while (sql_row(store, row)) {
        group.n = row_int64(row, "n");
        group.total = row_real(row, "total");
    }
    return group;
}

/* Returns the part of the group's sum of squares that its mean explains. */
static double squares_of_mean(Group group)
{
    return group.n > 0 ? group.total * group.total / (double)group.n : 0;
}

/* The column `lumped` sums squares_of_mean() over the groups, and `groups` counts the groups that
 * are not empty. With these two, any sum of rows gives the spread within groups, for Cpk. */
static void tally_reading(Store *store, const int64_t slices[SLICES_PER_UNIT], int64_t gauge_id,
                          const Reading *reading, bool unit_passed, TallySign sign)
{
    static const char sql[] = "INSERT INTO reading_sums (slice_id, gauge_id,"
                              "                          n, total, squares,"
                              "                          good_n, good_total, good_squares,"
                              "                          outside, lumped, groups,"
                              "                          least, most)"
                              " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)"
                              " ON CONFLICT DO UPDATE SET"
                              "   n = n + excluded.n,"
                              "   total = total + excluded.total,"
                              "   squares = squares + excluded.squares,"
                              "   good_n = good_n + excluded.good_n,"
                              "   good_total = good_total + excluded.good_total,"
                              "   good_squares = good_squares + excluded.good_squares,"
                              "   outside = outside + excluded.outside,"
                              "   lumped = lumped + excluded.lumped,"
                              "   groups = groups + excluded.groups,"
                              "   least = min(least, excluded.least),"
                              "   most = max(most, excluded.most)";
    const double value = reading->value;
    const double total = sign * value;
    const double good_total = unit_passed ? total : 0;
    const Group before = read_group(store, slices[DAILY], gauge_id);
    const Group after = {.n = before.n + sign, .total = before.total + total};
    const double lumped = squares_of_mean(after) - squares_of_mean(before);
    const bool group_starts_or_ends = (before.n > 0) != (after.n > 0);
    // clang-format off
    for (int i = 0; i < SLICES_PER_UNIT; i++)
        sql_run(store, sql_query(store, sql, "ll" "ldd" "ldd" "ldl" "dd",
                                 slices[i], gauge_id,
                                 (int64_t)sign, total, total * value,
                                 count_if(unit_passed, sign), good_total, good_total * value,
                                 count_if(reading->failed, sign), lumped,
                                     count_if(group_starts_or_ends, sign),
                                 value, value));
    // clang-format on
}

/* A unit counts once for each kind and class of defect that it has. Cosmetic defects count apart
 * for each rule. */
static void tally_defects(Store *store, const int64_t slices[SLICES_PER_UNIT],
                          const Findings *findings, TallySign sign)
{
    static const char sql[] = "INSERT INTO defect_sums (slice_id, kind, class, blemish, units)"
                              " VALUES (?, ?, ?, ?, ?)"
                              " ON CONFLICT DO UPDATE SET units = units + excluded.units";
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (uint32_t i = 0; i < findings->count; i++) {
        const Finding *finding = &findings->at[i];
        if (finding->severity == CLASS_ACCEPTABLE)
            continue;
        const char *kind = defect_table[finding->kind].name;
        const char *class_name = class_names[finding->severity];
        g_autofree char *blemish = g_ascii_strdown(finding->rule, -1);
        if (!g_hash_table_add(seen, g_strjoin(" ", kind, class_name, blemish, NULL)))
            continue;
        for (int k = 0; k < SLICES_PER_UNIT; k++)
            sql_run(store, sql_query(store, sql, "ltttl", slices[k], kind, class_name, blemish,
                                     (int64_t)sign));
    }
}

static void put_unit_result(Store *store, const Lot *lot, int64_t slice_id,
                            const SampleResult *result)
{
    static const char sql[] =
        "INSERT OR REPLACE INTO units (lot_id, sample, slice_id, passed_first, major, minor,"
        "                              attempt_id)"
        " VALUES (?1, ?2, ?3, ?4, ?5, ?6,"
        "         (SELECT id FROM attempts WHERE lot_id = ?1 AND sample = ?2 AND attempt = ?7))";
    const Findings *findings = &result->counted->findings;
    sql_run(store, sql_query(store, sql, "liliiii", lot->id, result->counted->sample, slice_id,
                             result->passed_first, findings_count(findings, CLASS_MAJOR),
                             findings_count(findings, CLASS_MINOR), result->measured->attempt));
}

void tally_unit(Store *store, const Lot *lot, uint32_t sample, TallySign sign)
{
    g_autoptr(GArray) attempts = store_list_units(store, lot, sample, false, NULL);
    if (!attempts)
        return;
    const SampleResult result = summarise_attempts(attempts);
    if (!result.first || !result.measured || !result.counted)
        return;
    g_autofree char *day = g_strndup(result.first->tested, RECORD_DAY);
    int64_t slices[SLICES_PER_UNIT];
    slices[DAILY] = tally_slice(store, lot, day, &result, sign);
    slices[ALL_TIME] = tally_slice(store, lot, NULL, &result, sign);
    const bool passed = result.counted->verdict == VERDICT_PASS;
    for (uint32_t i = 0; i < result.measured->reading_count; i++) {
        const Reading *reading = &result.measured->readings[i];
        if (!measure_is_supply(reading->measure))
            tally_reading(store, slices, find_or_add_gauge(store, lot, reading), reading, passed,
                          sign);
    }
    tally_defects(store, slices, &result.counted->findings, sign);
    if (sign == TALLY_ADD)
        put_unit_result(store, lot, slices[DAILY], &result);
}

void tally_lot(Store *store, const Lot *lot, TallySign sign)
{
    const int64_t last_sample = sql_run(
        store, sql_query(store, "SELECT max(sample) FROM attempts WHERE lot_id = ?", "l", lot->id));
    for (uint32_t sample = 1; sample <= last_sample; sample++)
        tally_unit(store, lot, sample, sign);
}

void tally_everything(Store *store)
{
    g_autoptr(GArray) lots = store_list_lots(store, &(Filter){0}, NULL);
    if (!lots)
        return;
    for (guint i = 0; i < lots->len; i++)
        tally_lot(store, &g_array_index(lots, Lot, i), TALLY_ADD);
}
