#include "db/store/runs.h"

#include "db/sql/insert.h"
#include "db/sql/row.h"
#include "db/sql/sql.h"
#include "db/store/data_source.h"

#include <math.h>

#define SELECT_RUNS                                                                                \
    "SELECT id, schedule_id, delivery, part, profile, lot, supplier, operator, created, "          \
    "profile_text, sim_units, pieces, simulated, start, planned_s, paused, aborted, answered, "    \
    "phase, step, step_s, exposure_s, read_s, slowest_s, rounds, prompt, asking, drying, site, "   \
    "doing, trouble, celsius, humidity, saved, closed, result, life, beyond_celsius FROM runs"

/* Each change gives the run a new stamp, by which the sync finds what it must send. */
#define NEW_STAMP "stamp = (SELECT coalesce(max(stamp), 0) + 1 FROM runs)"

static void add_unit(Store *store, int64_t id, uint32_t unit)
{
    const SqlField fields[] = {
        field_int("run_id", id),
        field_int("unit", unit),
        field_text("result", result_names[RESULT_OPEN]),
        {0},
    };
    sql_insert(store, "run_units", fields);
}

void run_add(Store *store, BurninRun *run)
{
    data_source_check(store, run->simulated);
    record_now(run->created);
    run->site = NOWHERE;
    run->read_s = run->beyond_celsius = run->celsius = run->humidity = NAN;
    const SqlField fields[] = {
        field_int_or_null("schedule_id", run->schedule_id),
        field_int_or_null("delivery", run->delivery),
        field_text("part", run->part),
        field_text("profile", run->profile),
        field_text("lot", run->lot),
        field_text("supplier", run->supplier),
        field_text("operator", run->operator_name),
        field_text("created", run->created),
        field_text("profile_text", run->profile_text),
        field_text("sim_units", run->sim_units ? run->sim_units : ""),
        field_int("pieces", run->pieces),
        field_int("simulated", run->simulated),
        field_int("start", run->start_s),
        field_real("planned_s", run->planned_s),
        {0},
    };
    sql_insert(store, "runs", fields);
    run->id = sql_last_id(store);
    run_save_orders(store, run);
    run_save(store, run);
    for (uint32_t unit = 1; unit <= run->pieces; unit++)
        add_unit(store, run->id, unit);
}

void run_save(Store *store, BurninRun *run)
{
    record_now(run->saved);
    sql_run(store,
            sql_query(store,
                      "UPDATE runs SET phase = ?, step = ?, step_s = ?, exposure_s = ?, "
                      "read_s = ?, slowest_s = ?, rounds = ?, prompt = ?, asking = ?, "
                      "drying = ?, site = ?, doing = ?, trouble = ?, celsius = ?, humidity = ?, "
                      "saved = ?, closed = nullif(?, ''), result = ?, life = ?, "
                      "beyond_celsius = ?, " NEW_STAMP " WHERE id = ?",
                      "tiddddiiiiittddttttdl", phase_names[run->phase], run->step, run->step_s,
                      run->exposure_s, run->read_s, run->slowest_s, run->rounds, run->prompt,
                      run->asking, run->drying, run->site, run->doing, run->trouble, run->celsius,
                      run->humidity, run->saved, run->closed, result_names[run->result], run->life,
                      run->beyond_celsius, run->id));
}

void run_save_orders(Store *store, const BurninRun *run)
{
    sql_run(store, sql_query(store,
                             "UPDATE runs SET paused = ?, aborted = ?, answered = ?, " NEW_STAMP
                             " WHERE id = ?",
                             "iiil", run->paused, run->aborted, run->answered, run->id));
}

static const char *read_interned(Rows *row, const char *column)
{
    g_autofree char *text = row_dup_text(row, column);
    return g_intern_string(text);
}

static void read_progress(Rows *row, BurninRun *run)
{
    run->phase = row_enum(row, "phase", phase_names);
    run->step = row_int32(row, "step");
    run->step_s = row_real(row, "step_s");
    run->exposure_s = row_real(row, "exposure_s");
    run->read_s = row_real(row, "read_s");
    run->slowest_s = row_real(row, "slowest_s");
    run->rounds = row_int32(row, "rounds");
    run->prompt = row_int32(row, "prompt");
    run->asking = row_bool(row, "asking");
    run->drying = row_bool(row, "drying");
    run->site = row_int32(row, "site");
    row_text(row, "doing", run->doing, sizeof run->doing);
    row_text(row, "trouble", run->trouble, sizeof run->trouble);
    run->celsius = row_real(row, "celsius");
    run->humidity = row_real(row, "humidity");
    row_text(row, "saved", run->saved, sizeof run->saved);
    row_text(row, "closed", run->closed, sizeof run->closed);
    run->result = row_enum(row, "result", result_names);
    run->life = read_interned(row, "life");
    run->beyond_celsius = row_real(row, "beyond_celsius");
    run_decode_trouble(run);
}

static uint32_t read_not_checked(Store *store, int64_t id)
{
    uint32_t checks = 0;
    for (Rows *row = sql_query(
             store, "SELECT text FROM run_events WHERE run_id = ? AND kind = 'not-checked'", "l",
             id);
         sql_row(store, row);)
        checks |= 1U << row_enum(row, "text", check_names);
    return checks;
}

static BurninRun read_run(Store *store, Rows *row)
{
    BurninRun run = {.id = row_int64(row, "id")};
    run.schedule_id = row_int64(row, "schedule_id");
    run.delivery = row_int64(row, "delivery");
    row_text(row, "part", run.part, sizeof run.part);
    row_text(row, "profile", run.profile, sizeof run.profile);
    row_text(row, "lot", run.lot, sizeof run.lot);
    row_text(row, "supplier", run.supplier, sizeof run.supplier);
    row_text(row, "operator", run.operator_name, sizeof run.operator_name);
    row_text(row, "created", run.created, sizeof run.created);
    run.profile_text = read_interned(row, "profile_text");
    run.sim_units = read_interned(row, "sim_units");
    run.pieces = row_int64(row, "pieces");
    run.simulated = row_bool(row, "simulated");
    run.start_s = row_int64(row, "start");
    run.planned_s = row_real(row, "planned_s");
    run.paused = row_bool(row, "paused");
    run.aborted = row_bool(row, "aborted");
    run.answered = row_int32(row, "answered");
    read_progress(row, &run);
    run.not_checked = *run.closed ? read_not_checked(store, run.id) : 0;
    return run;
}

bool run_find(Store *store, int64_t id, BurninRun *run, GError **error)
{
    *run = (BurninRun){0};
    store_begin(store, false);
    for (Rows *row = sql_query(store, SELECT_RUNS " WHERE id = ?", "l", id); sql_row(store, row);)
        *run = read_run(store, row);
    if (!run->id)
        sql_fail(store, STORE_ERROR_INPUT,
                 "there is no run %" G_GINT64_FORMAT "; 'oledqc burnin list' lists them", id);
    return sql_end(store, error);
}

static void append_runs(Store *store, Rows *rows, GArray *runs)
{
    while (sql_row(store, rows)) {
        const BurninRun run = read_run(store, rows);
        g_array_append_val(runs, run);
    }
}

GArray *runs_list(Store *store, int32_t max_closed, GError **error)
{
    GArray *runs = g_array_new(FALSE, FALSE, sizeof(BurninRun));
    store_begin(store, false);
    append_runs(store, sql_query(store, SELECT_RUNS " WHERE closed IS NULL ORDER BY id", ""), runs);
    if (max_closed > 0)
        append_runs(store,
                    sql_query(store,
                              SELECT_RUNS " WHERE closed IS NOT NULL ORDER BY id DESC LIMIT ?", "i",
                              max_closed),
                    runs);
    return sql_end_list(store, runs, error);
}

GArray *runs_of_delivery(Store *store, int64_t delivery, GError **error)
{
    GArray *runs = g_array_new(FALSE, FALSE, sizeof(BurninRun));
    store_begin(store, false);
    append_runs(store,
                sql_query(store, SELECT_RUNS " WHERE delivery = ? ORDER BY id", "l", delivery),
                runs);
    return sql_end_list(store, runs, error);
}

void run_save_unit(Store *store, int64_t id, const RunUnit *unit)
{
    sql_run(store,
            sql_query(store,
                      "UPDATE run_units SET fixture = nullif(?, 0), socket = nullif(?, 0), "
                      "contrast = ?, misses = ?, first_luminance = ?, reference_counts = ?, "
                      "first_counts = ?, result = ?, cause = ?, left_at = nullif(?, ''), "
                      "hours = ?, luminance_kept = ?, current_change = ? "
                      "WHERE run_id = ? AND unit = ? AND result = 'open'",
                      "iiiidddtttdddli", unit->fixture, unit->socket, unit->contrast, unit->misses,
                      unit->first_luminance, unit->reference_counts, unit->first_counts,
                      result_names[unit->result], unit->cause, unit->left, unit->hours,
                      unit->luminance_kept, unit->current_change, id, unit->unit));
}

GArray *run_list_units(Store *store, int64_t id, GError **error)
{
    GArray *units = g_array_new(FALSE, FALSE, sizeof(RunUnit));
    store_begin(store, false);
    for (Rows *row = sql_query(store,
                               "SELECT unit, fixture, socket, contrast, misses, first_luminance, "
                               "reference_counts, first_counts, result, cause, left_at, hours, "
                               "luminance_kept, current_change "
                               "FROM run_units WHERE run_id = ? ORDER BY unit",
                               "l", id);
         sql_row(store, row);) {
        RunUnit unit = {.unit = row_int64(row, "unit")};
        unit.fixture = row_int64(row, "fixture");
        unit.socket = row_int64(row, "socket");
        unit.contrast = row_int64(row, "contrast");
        unit.misses = row_int64(row, "misses");
        unit.first_luminance = row_real(row, "first_luminance");
        unit.reference_counts = row_real(row, "reference_counts");
        unit.first_counts = row_real(row, "first_counts");
        unit.result = row_enum(row, "result", result_names);
        row_text(row, "cause", unit.cause, sizeof unit.cause);
        row_text(row, "left_at", unit.left, sizeof unit.left);
        unit.hours = row_real(row, "hours");
        unit.luminance_kept = row_real(row, "luminance_kept");
        unit.current_change = row_real(row, "current_change");
        g_array_append_val(units, unit);
    }
    return sql_end_list(store, units, error);
}
