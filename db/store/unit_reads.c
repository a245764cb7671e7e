#include "db/store/unit_reads.h"

#include "db/model/record_text.h"
#include "db/sql/row.h"
#include "db/sql/sql.h"

static void read_readings(Store *store, int64_t attempt_id, Unit *unit)
{
    static const char sql[] = "SELECT name, mode, value, min, max, verdict"
                              " FROM readings"
                              " WHERE attempt_id = ?"
                              " ORDER BY position"
                              " LIMIT ?";
    Rows *row = sql_query(store, sql, "li", attempt_id, (int)G_N_ELEMENTS(unit->readings));
    while (sql_row(store, row)) {
        Reading *reading = &unit->readings[unit->reading_count++];
        reading->measure = row_enum(row, "name", measure_names());
        reading->mode = row_enum(row, "mode", mode_names);
        reading->value = row_real(row, "value");
        reading->min = row_real(row, "min");
        reading->max = row_real(row, "max");
        reading->failed = row_enum(row, "verdict", verdict_names) == VERDICT_FAIL;
    }
}

static void read_findings(Store *store, int64_t attempt_id, Findings *findings)
{
    static const char sql[] = "SELECT kind, class, row, col, note"
                              " FROM findings"
                              " WHERE attempt_id = ?"
                              " ORDER BY position"
                              " LIMIT ?";
    Rows *row = sql_query(store, sql, "li", attempt_id, (int)G_N_ELEMENTS(findings->at));
    while (sql_row(store, row)) {
        Finding *finding = &findings->at[findings->count++];
        finding->kind = row_enum(row, "kind", defect_names());
        finding->severity = row_enum(row, "class", class_names);
        finding->row = row_int32(row, "row");
        finding->col = row_int32(row, "col");
        row_text(row, "note", finding->note, sizeof finding->note);
    }
}

static void read_evidence(Store *store, int64_t attempt_id, Unit *unit)
{
    static const char sql[] = "SELECT png FROM evidence WHERE attempt_id = ? AND name = ?";
    for (int kind = 0; kind < EVIDENCES; kind++) {
        Rows *row = sql_query(store, sql, "lt", attempt_id, evidence_names[kind]);
        while (sql_row(store, row))
            unit->evidence[kind] = row_bytes(row, "png");
    }
}

static uint32_t read_checks(Rows *row, const char *column)
{
    char names[128];
    row_text(row, column, names, sizeof names);
    uint32_t checks = 0;
    g_free(names_parse(names, check_names, &checks, NULL));
    return checks;
}

/* The columns of this query are read by read_attempt(). */
static const char select_attempts[] =
    "SELECT a.id, sample, attempt, verdict, cause, not_checked, tested, operator, fixture,"
    "   firmware, bus, part, version, sha256, room_celsius, room_humidity, room_outside,"
    "   fixture_ms, floor_ms, position, voided, calibration, photographed"
    " FROM attempts_weighed a"
    " JOIN part_files p ON p.id = part_file_id"
    " WHERE lot_id = ? AND sample BETWEEN ? AND ?"
    " ORDER BY sample, attempt";

static void read_attempt(Rows *row, const Lot *lot, Unit *unit)
{
    unit->sample = row_int64(row, "sample");
    unit->attempt = row_int64(row, "attempt");
    unit->verdict = row_enum(row, "verdict", verdict_names);
    row_text(row, "cause", unit->cause, sizeof unit->cause);
    unit->not_checked = read_checks(row, "not_checked");
    row_text(row, "tested", unit->tested, sizeof unit->tested);
    row_text(row, "operator", unit->operator_name, sizeof unit->operator_name);
    row_text(row, "fixture", unit->fixture, sizeof unit->fixture);
    row_text(row, "firmware", unit->firmware, sizeof unit->firmware);
    unit->bus = row_enum(row, "bus", bus_names);
    row_text(row, "part", unit->part, sizeof unit->part);
    row_text(row, "version", unit->part_version, sizeof unit->part_version);
    row_text(row, "sha256", unit->part_sha256, sizeof unit->part_sha256);
    unit->room_celsius = row_real(row, "room_celsius");
    unit->room_humidity = row_real(row, "room_humidity");
    unit->room_outside = row_bool(row, "room_outside");
    unit->fixture_ms = row_int64(row, "fixture_ms");
    unit->floor_ms = row_real(row, "floor_ms");
    unit->place = lot_place(lot, row_int64(row, "position"));
    unit->voided = row_bool(row, "voided");
    row_text(row, "calibration", unit->calibration, sizeof unit->calibration);
    unit->photographed = row_bool(row, "photographed");
    unit->simulated = lot->simulated;
}

/* The attempts must be in the order of their samples. */
static void mark_counted_attempts(GArray *units)
{
    Unit *all = (Unit *)units->data;
    guint start = 0;
    for (guint end = 1; end <= units->len; end++) {
        if (end == units->len || all[end].sample != all[start].sample) {
            attempts_mark_counted(all + start, end - start);
            start = end;
        }
    }
}

GArray *store_list_units(Store *store, const Lot *lot, uint32_t sample, bool with_evidence,
                         GError **error)
{
    const uint32_t last_sample = sample ? sample : LOT_MAX_QUANTITY;
    GArray *units = g_array_new(FALSE, FALSE, sizeof(Unit));
    g_array_set_clear_func(units, (GDestroyNotify)unit_clear);
    store_begin(store, false);
    Rows *row = sql_query(store, select_attempts, "lii", lot->id, sample, last_sample);
    while (sql_row(store, row)) {
        const int64_t attempt_id = row_int64(row, "id");
        Unit unit = {0};
        read_attempt(row, lot, &unit);
        read_readings(store, attempt_id, &unit);
        read_findings(store, attempt_id, &unit.findings);
        record_decode_unit(&unit);
        if (with_evidence)
            read_evidence(store, attempt_id, &unit);
        g_array_append_val(units, unit);
    }
    mark_counted_attempts(units);
    return sql_end_list(store, units, error);
}

/* This holds for a finding of the attempt `a` if it is a suspect, and no later attempt at that unit
 * has a verdict. */
#define IS_OPEN_SUSPECT                                                                            \
    "kind <> 'cosmetic' AND note LIKE '" FINDING_SUSPECTED "%' AND NOT EXISTS ("                   \
    " SELECT 1 FROM attempts_weighed b"                                                            \
    " WHERE b.lot_id = a.lot_id AND b.sample = a.sample AND b.attempt > a.attempt"                 \
    "   AND b.verdict <> 'retest' AND NOT b.voided)"

static int64_t count_in_lot(Store *store, const char *sql, const Lot *lot, GError **error)
{
    store_begin(store, false);
    const int64_t count = sql_run(store, sql_query(store, sql, "l", lot->id));
    return sql_end(store, error) ? count : -1;
}

int64_t store_count_attempts(Store *store, const Lot *lot, GError **error)
{
    return count_in_lot(store, "SELECT count(*) FROM attempts WHERE lot_id = ?", lot, error);
}

int64_t store_count_suspect_units(Store *store, const Lot *lot, GError **error)
{
    static const char sql[] = "SELECT count(DISTINCT sample)"
                              " FROM attempts_weighed a"
                              " JOIN findings ON attempt_id = a.id"
                              " WHERE lot_id = ? AND NOT voided"
                              "   AND (class <> 'acceptable' OR (" IS_OPEN_SUSPECT "))";
    return count_in_lot(store, sql, lot, error);
}

/* Returns the kinds of defect that a check finds, each between commas. The caller frees the text.
 */
static char *kinds_found_by(Check check)
{
    GString *kinds = g_string_new(",");
    for (int kind = 0; kind < DEFECT_KINDS; kind++) {
        if (defect_table[kind].check == check)
            g_string_append_printf(kinds, "%s,", defect_table[kind].name);
    }
    return g_string_free(kinds, FALSE);
}

bool store_count_unchecked(Store *store, const Lot *lot, uint32_t units[CHECKS], GError **error)
{
    /* The column `not_checked` is a list of check_names. None of those is part of another. */
    static const char sql[] =
        "SELECT count(*)"
        " FROM units u"
        " WHERE lot_id = ? AND major = 0 AND (NOT EXISTS ("
        "   SELECT 1 FROM attempts_weighed a"
        "   WHERE a.lot_id = u.lot_id AND a.sample = u.sample"
        "     AND verdict <> 'retest' AND NOT voided"
        "     AND not_checked NOT LIKE '%' || ? || '%')"
        " OR EXISTS ("
        "   SELECT 1 FROM attempts_weighed a"
        "   JOIN findings ON attempt_id = a.id"
        "   WHERE a.lot_id = u.lot_id AND a.sample = u.sample AND NOT a.voided"
        "     AND instr(?, ',' || kind || ',') AND " IS_OPEN_SUSPECT "))";
    store_begin(store, false);
    for (int check = 0; check < CHECKS; check++) {
        g_autofree char *kinds = kinds_found_by(check);
        units[check] =
            sql_run(store, sql_query(store, sql, "ltt", lot->id, check_names[check], kinds));
    }
    return sql_end(store, error);
}
