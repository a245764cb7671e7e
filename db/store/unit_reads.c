#include "db/model/record_text.h"
#include "db/sql/sql.h"
#include "db/store/audit.h"

static void add_details(Store *store, int64_t id, const Unit *unit)
{
    for (uint32_t i = 0; i < unit->reading_count; i++) {
        const Reading *r = &unit->readings[i];
        sql_run(store, sql_query(store, "INSERT INTO readings VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                                 "littdtddt", id, i, measure_table[r->measure].name,
                                 mode_names[r->mode], r->value, measure_table[r->measure].unit,
                                 r->min, r->max, verdict_names[r->failed]));
    }
    for (uint32_t i = 0; i < unit->findings.count; i++) {
        const Finding *f = &unit->findings.at[i];
        sql_run(store, sql_query(store, "INSERT INTO findings VALUES (?, ?, ?, ?, ?, ?, ?)",
                                 "littiit", id, i, defect_table[f->kind].name,
                                 class_names[f->severity], f->row, f->col, f->note));
    }
    for (int i = 0; i < EVIDENCES && unit->verdict != VERDICT_PASS; i++) {
        if (unit->evidence[i])
            sql_run(store, sql_query(store, "INSERT INTO evidence VALUES (?, ?, ?)", "ltb", id,
                                     evidence_names[i], unit->evidence[i]));
    }
}

bool store_add_unit(Store *store, const Lot *lot, const Part *part, bool again, Unit *unit,
                    GError **error)
{
    store_begin(store, true);
    if (!again &&
        sql_run(store, sql_query(store, "SELECT 1 FROM units WHERE lot_id = ? AND sample = ?", "li",
                                 lot->id, unit->sample)))
        sql_fail(store, STORE_ERROR_IO,
                 "another program has already tested sample %u of lot %s; set this unit aside and "
                 "resume the lot",
                 unit->sample, lot->code);
    unit->attempt = sql_run(
        store, sql_query(store, "SELECT count(*) + 1 FROM attempts WHERE lot_id = ? AND sample = ?",
                         "li", lot->id, unit->sample));
    if (unit->attempt > 1)
        tally_unit(store, lot, unit->sample, -1);
    const int64_t part_file = units_keep_part_file(store, part, unit->part_sha256);
    g_autofree char *not_checked = names_join(check_names, unit->not_checked);
    const int64_t id = sql_run(
        store, sql_query(store,
                         "INSERT INTO attempts VALUES (NULL, ?, ?, ?, ?, nullif(?, ''), ?, ?, ?, "
                         "?, ?, ?, ?, ?, ?, ?, ?, ?, nullif(?, 0), ?, ?) RETURNING id",
                         "liittttttttlddiiditi", lot->id, unit->sample, unit->attempt,
                         verdict_names[unit->verdict], unit->cause, not_checked, unit->tested,
                         unit->operator_name, unit->fixture, unit->firmware, bus_names[unit->bus],
                         part_file, unit->room_celsius, unit->room_humidity, unit->room_outside,
                         unit->fixture_ms, unit->floor_ms, unit->place.position, unit->calibration,
                         unit->photographed));
    lots_stamp(store, lot->id);
    add_details(store, id, unit);
    tally_unit(store, lot, unit->sample, 1);
    return sql_end(store, error);
}

bool store_void(Store *store, const Lot *lot, uint32_t sample, uint32_t attempt, const char *name,
                const char *reason, GError **error)
{
    Entry entry = audit_entry(ACTION_VOID, lot, name, reason);
    entry.sample = sample;
    entry.attempt = attempt;
    store_begin(store, true);
    tally_unit(store, lot, sample, -1);
    store_add_entry(store, &entry, NULL);
    tally_unit(store, lot, sample, 1);
    return sql_end(store, error);
}

static void read_readings(Store *store, int64_t id, Unit *unit)
{
    Rows *row = sql_query(store,
                          "SELECT name, mode, value, min, max, verdict FROM readings WHERE "
                          "attempt_id = ? ORDER BY position LIMIT ?",
                          "li", id, (int)G_N_ELEMENTS(unit->readings));
    while (sql_row(store, row)) {
        Reading *reading = &unit->readings[unit->reading_count++];
        int at = 0;
        reading->measure = sql_word(store, row, &at, measure_names());
        reading->mode = sql_word(store, row, &at, mode_names);
        reading->value = sql_real(row, &at);
        reading->min = sql_real(row, &at);
        reading->max = sql_real(row, &at);
        reading->failed = sql_word(store, row, &at, verdict_names) == VERDICT_FAIL;
    }
}

static void read_findings(Store *store, int64_t id, Findings *findings)
{
    Rows *row = sql_query(store,
                          "SELECT kind, class, row, col, note FROM findings WHERE "
                          "attempt_id = ? ORDER BY position LIMIT ?",
                          "li", id, (int)G_N_ELEMENTS(findings->at));
    while (sql_row(store, row)) {
        Finding *finding = &findings->at[findings->count++];
        int at = 0;
        finding->kind = sql_word(store, row, &at, defect_names());
        finding->severity = sql_word(store, row, &at, class_names);
        finding->row = sql_int(row, &at);
        finding->col = sql_int(row, &at);
        sql_text(row, &at, finding->note, sizeof finding->note);
    }
}

static void read_evidence(Store *store, int64_t id, Unit *unit)
{
    for (int i = 0; i < EVIDENCES; i++) {
        Rows *row = sql_query(store, "SELECT png FROM evidence WHERE attempt_id = ? AND name = ?",
                              "lt", id, evidence_names[i]);
        while (sql_row(store, row))
            unit->evidence[i] = sql_bytes(row, &(int){0});
    }
}

static void read_attempt(Store *store, const Lot *lot, Rows *row, Unit *unit)
{
    char not_checked[128];
    int at = 1;
    unit->sample = sql_int(row, &at);
    unit->attempt = sql_int(row, &at);
    unit->verdict = sql_word(store, row, &at, verdict_names);
    sql_text(row, &at, unit->cause, sizeof unit->cause);
    sql_text(row, &at, not_checked, sizeof not_checked);
    g_free(names_parse(not_checked, check_names, &unit->not_checked, NULL));
    sql_text(row, &at, unit->tested, sizeof unit->tested);
    sql_text(row, &at, unit->operator_name, sizeof unit->operator_name);
    sql_text(row, &at, unit->fixture, sizeof unit->fixture);
    sql_text(row, &at, unit->firmware, sizeof unit->firmware);
    unit->bus = sql_word(store, row, &at, bus_names);
    sql_text(row, &at, unit->part, sizeof unit->part);
    sql_text(row, &at, unit->part_version, sizeof unit->part_version);
    sql_text(row, &at, unit->part_sha256, sizeof unit->part_sha256);
    unit->room_celsius = sql_real(row, &at);
    unit->room_humidity = sql_real(row, &at);
    unit->room_outside = sql_int(row, &at);
    unit->fixture_ms = sql_int(row, &at);
    unit->floor_ms = sql_real(row, &at);
    unit->place = lot_place(lot, sql_long(row, &at));
    unit->voided = sql_long(row, &at);
    sql_text(row, &at, unit->calibration, sizeof unit->calibration);
    unit->photographed = sql_long(row, &at);
}

GArray *store_list_units(Store *store, const Lot *lot, uint32_t sample, bool with_evidence,
                         GError **error)
{
    GArray *units = g_array_new(FALSE, FALSE, sizeof(Unit));
    g_array_set_clear_func(units, (GDestroyNotify)unit_clear);
    store_begin(store, false);
    Rows *row = sql_query(
        store,
        "SELECT a.id, sample, attempt, verdict, cause, not_checked, tested, operator, fixture,"
        " firmware, bus, part, version, sha256, room_celsius, room_humidity, room_outside,"
        " fixture_ms, floor_ms, position, voided, calibration, photographed FROM attempts_weighed a"
        " JOIN part_files p ON"
        " p.id = part_file_id WHERE lot_id = ? AND sample BETWEEN ? AND ? ORDER BY sample, attempt",
        "lii", lot->id, sample, sample ? (int)sample : LOT_MAX_QUANTITY);
    while (sql_row(store, row)) {
        const int64_t id = sql_long(row, &(int){0});
        Unit unit = {.simulated = lot->simulated};
        read_attempt(store, lot, row, &unit);
        read_readings(store, id, &unit);
        read_findings(store, id, &unit.findings);
        record_decode_unit(&unit);
        if (with_evidence)
            read_evidence(store, id, &unit);
        g_array_append_val(units, unit);
    }
    Unit *all = (Unit *)units->data;
    for (guint start = 0, end = 1; end <= units->len; end++) {
        if (end == units->len || all[end].sample != all[start].sample) {
            attempts_weigh(all + start, end - start);
            start = end;
        }
    }
    return sql_end_list(store, units, error);
}

int64_t store_count_attempts(Store *store, const Lot *lot, GError **error)
{
    store_begin(store, false);
    const int64_t count = sql_run(
        store, sql_query(store, "SELECT count(*) FROM attempts WHERE lot_id = ?", "l", lot->id));
    return sql_end(store, error) ? count : -1;
}

int64_t store_count_suspect_units(Store *store, const Lot *lot, GError **error)
{
    store_begin(store, false);
    const int64_t count = sql_run(
        store, sql_query(store,
                         "SELECT count(DISTINCT sample) FROM attempts_weighed a JOIN findings ON"
                         " attempt_id = a.id WHERE lot_id = ? AND NOT voided AND class <>"
                         " 'acceptable'",
                         "l", lot->id));
    return sql_end(store, error) ? count : -1;
}

bool store_count_unchecked(Store *store, const Lot *lot, uint32_t units[CHECKS], GError **error)
{
    store_begin(store, false);
    for (int check = 0; check < CHECKS; check++)
        units[check] = sql_run(
            store,
            sql_query(store,
                      "SELECT count(*) FROM units u WHERE lot_id = ? AND major = 0 AND NOT EXISTS"
                      " (SELECT 1 FROM attempts_weighed a WHERE a.lot_id = u.lot_id AND a.sample ="
                      " u.sample AND verdict <> 'retest' AND NOT voided AND not_checked NOT LIKE"
                      " '%' || ? || '%')",
                      "lt", lot->id, check_names[check]));
    return sql_end(store, error);
}
