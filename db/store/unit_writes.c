#include "db/store/unit_writes.h"

#include "db/sql/insert.h"
#include "db/sql/sql.h"
#include "db/store/audit.h"
#include "db/store/part_files.h"
#include "db/store/stamps.h"
#include "db/store/tally.h"

static int64_t insert_attempt(Store *store, const Lot *lot, const Unit *unit, int64_t part_file_id)
{
    g_autofree char *not_checked = names_join(check_names, unit->not_checked);
    const SqlField fields[] = {
        field_int("lot_id", lot->id),
        field_int("sample", unit->sample),
        field_int("attempt", unit->attempt),
        field_text("verdict", verdict_names[unit->verdict]),
        field_text_or_null("cause", unit->cause),
        field_text("not_checked", not_checked),
        field_text("tested", unit->tested),
        field_text("operator", unit->operator_name),
        field_text("fixture", unit->fixture),
        field_text("firmware", unit->firmware),
        field_text("bus", bus_names[unit->bus]),
        field_int("part_file_id", part_file_id),
        field_real("room_celsius", unit->room_celsius),
        field_real("room_humidity", unit->room_humidity),
        field_int("room_outside", unit->room_outside),
        field_int("fixture_ms", unit->fixture_ms),
        field_real("floor_ms", unit->floor_ms),
        field_int_or_null("position", unit->place.position),
        field_text("calibration", unit->calibration),
        field_int("photographed", unit->photographed),
        {0},
    };
    sql_insert(store, "attempts", fields);
    return sql_last_id(store);
}

static void insert_readings(Store *store, int64_t attempt_id, const Unit *unit)
{
    for (uint32_t i = 0; i < unit->reading_count; i++) {
        const Reading *reading = &unit->readings[i];
        const SqlField fields[] = {
            field_int("attempt_id", attempt_id),
            field_int("position", i),
            field_text("name", measure_table[reading->measure].name),
            field_text("mode", mode_names[reading->mode]),
            field_real("value", reading->value),
            field_text("unit", measure_table[reading->measure].unit),
            field_real("min", reading->min),
            field_real("max", reading->max),
            field_text("verdict", verdict_names[reading->failed ? VERDICT_FAIL : VERDICT_PASS]),
            {0},
        };
        sql_insert(store, "readings", fields);
    }
}

static void insert_findings(Store *store, int64_t attempt_id, const Findings *findings)
{
    for (uint32_t i = 0; i < findings->count; i++) {
        const Finding *finding = &findings->at[i];
        const SqlField fields[] = {
            field_int("attempt_id", attempt_id),
            field_int("position", i),
            field_text("kind", defect_table[finding->kind].name),
            field_text("class", class_names[finding->severity]),
            field_int_if("row", finding->row != NOWHERE, finding->row),
            field_int_if("col", finding->col != NOWHERE, finding->col),
            field_text("note", finding->note),
            {0},
        };
        sql_insert(store, "findings", fields);
    }
}

static void insert_evidence(Store *store, int64_t attempt_id, const Unit *unit)
{
    for (int kind = 0; kind < EVIDENCES; kind++) {
        if (!unit->evidence[kind])
            continue;
        const SqlField fields[] = {
            field_int("attempt_id", attempt_id),
            field_text("name", evidence_names[kind]),
            field_bytes("png", unit->evidence[kind]),
            {0},
        };
        sql_insert(store, "evidence", fields);
    }
}

static bool has_verdict(Store *store, const Lot *lot, uint32_t sample)
{
    static const char sql[] = "SELECT 1 FROM units WHERE lot_id = ? AND sample = ?";
    return sql_run(store, sql_query(store, sql, "li", lot->id, sample));
}

static uint32_t count_attempts(Store *store, const Lot *lot, uint32_t sample)
{
    static const char sql[] = "SELECT count(*) FROM attempts WHERE lot_id = ? AND sample = ?";
    return sql_run(store, sql_query(store, sql, "li", lot->id, sample));
}

bool store_add_unit(Store *store, const Lot *lot, const Part *part, bool is_retest, Unit *unit,
                    GError **error)
{
    store_begin(store, true);
    if (!is_retest && has_verdict(store, lot, unit->sample))
        sql_fail(store, STORE_ERROR_IO,
                 "another program has already tested sample %u of lot %s; set this unit aside and "
                 "resume the lot",
                 unit->sample, lot->code);
    unit->attempt = count_attempts(store, lot, unit->sample) + 1;
    if (unit->attempt > 1)
        tally_unit(store, lot, unit->sample, TALLY_REMOVE);
    const int64_t part_file_id = part_files_add(store, part, unit->part_sha256);
    const int64_t attempt_id = insert_attempt(store, lot, unit, part_file_id);
    insert_readings(store, attempt_id, unit);
    insert_findings(store, attempt_id, &unit->findings);
    if (unit->verdict != VERDICT_PASS)
        insert_evidence(store, attempt_id, unit);
    tally_unit(store, lot, unit->sample, TALLY_ADD);
    stamp_lot(store, lot->id);
    return sql_end(store, error);
}

bool store_void_attempt(Store *store, const Lot *lot, uint32_t sample, uint32_t attempt,
                        const char *name, const char *reason, GError **error)
{
    AuditEntry entry = audit_entry(ACTION_VOID, lot, name, reason);
    entry.sample = sample;
    entry.attempt = attempt;
    store_begin(store, true);
    tally_unit(store, lot, sample, TALLY_REMOVE);
    store_add_entry(store, &entry, NULL);
    tally_unit(store, lot, sample, TALLY_ADD);
    return sql_end(store, error);
}
