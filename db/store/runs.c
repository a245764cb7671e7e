/* A run's row and its units' rows. */
#include "db/store/runs.h"

#include "config/src/language.h"
#include "db/sql/sql.h"

#include <math.h>

#define RUNS "SELECT * FROM runs"
#define STAMPED "stamp = (SELECT coalesce(max(stamp), 0) + 1 FROM runs)"

const char *const phase_names[] = {
    N_("first-test"), N_("queued"),  N_("loading"),   N_("starting"), N_("stress"),
    N_("returning"),  N_("resting"), N_("last-test"), N_("done"),     NULL};
const char *const result_names[] = {N_("open"),         N_("pass"),    N_("fail"),
                                    N_("inconclusive"), N_("aborted"), NULL};

static const struct {
    bool before_stress, after_stress, uses_rack;
} phase_traits[] = {
    [PHASE_FIRST_TEST] = {.before_stress = true},
    [PHASE_QUEUED] = {.before_stress = true},
    [PHASE_LOADING] = {.before_stress = true, .uses_rack = true},
    [PHASE_STARTING] = {.before_stress = true, .uses_rack = true},
    [PHASE_STRESS] = {.uses_rack = true},
    [PHASE_RETURNING] = {.after_stress = true, .uses_rack = true},
    [PHASE_RESTING] = {.after_stress = true, .uses_rack = true},
    [PHASE_LAST_TEST] = {.after_stress = true},
    [PHASE_DONE] = {.after_stress = true},
};

bool phase_is_before_stress(Phase phase)
{
    return phase_traits[phase].before_stress;
}

bool phase_is_after_stress(Phase phase)
{
    return phase_traits[phase].after_stress;
}

bool phase_uses_rack(Phase phase)
{
    return phase_traits[phase].uses_rack;
}

void run_add(Store *store, BurninRun *run)
{
    lots_keep_apart(store, run->simulated);
    record_now(run->created);
    run->site = NOWHERE;
    run->read_s = run->beyond_celsius = run->celsius = run->humidity = NAN;
    run->id = sql_run(
        store,
        sql_query(
            store,
            "INSERT INTO runs (schedule_id, part, profile, lot, supplier, operator, "
            "created, profile_text, sim_units, pieces, simulated, start, planned_s, delivery) "
            "VALUES (nullif(?, 0), ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, nullif(?, 0)) RETURNING id",
            "lttttttttiildl", run->schedule_id, run->part, run->profile, run->lot, run->supplier,
            run->operator_name, run->created, run->profile_text,
            run->sim_units ? run->sim_units : "", run->pieces, run->simulated, run->start_s,
            run->planned_s, run->delivery));
    run_save_orders(store, run);
    run_save(store, run);
    for (uint32_t unit = 1; unit <= run->pieces; unit++)
        sql_run(store,
                sql_query(store,
                          "INSERT INTO run_units (run_id, unit, result) VALUES (?, ?, 'open')",
                          "li", run->id, unit));
}

void run_save(Store *store, BurninRun *run)
{
    record_now(run->saved);
    sql_run(store,
            sql_query(store,
                      "UPDATE runs SET phase = ?, step = ?, step_s = ?, exposure_s = ?, read_s = "
                      "?, slowest_s = ?, rounds = ?, prompt = ?, asking = ?, drying = ?, site = ?, "
                      "doing = ?, trouble = ?, celsius = ?, humidity = ?, saved = ?, closed = "
                      "nullif(?, ''), result = ?, life = ?, beyond_celsius = ?, " STAMPED
                      " WHERE id = ?",
                      "tiddddiiiiittddttttdl", phase_names[run->phase], run->step, run->step_s,
                      run->exposure_s, run->read_s, run->slowest_s, run->rounds, run->prompt,
                      run->asking, run->drying, run->site, run->doing, run->trouble, run->celsius,
                      run->humidity, run->saved, run->closed, result_names[run->result], run->life,
                      run->beyond_celsius, run->id));
}

void run_save_orders(Store *store, const BurninRun *run)
{
    sql_run(store, sql_query(store,
                             "UPDATE runs SET paused = ?, aborted = ?, answered = ?, " STAMPED
                             " WHERE id = ?",
                             "iiil", run->paused, run->aborted, run->answered, run->id));
}

static const char *read_interned(Rows *row, int *at)
{
    g_autofree char *text = sql_string(row, at);
    return g_intern_string(text);
}

static void read_progress(Store *store, Rows *row, int *at, BurninRun *run)
{
    run->phase = sql_word(store, row, at, phase_names);
    run->step = sql_int(row, at);
    run->step_s = sql_real(row, at);
    run->exposure_s = sql_real(row, at);
    run->read_s = sql_real(row, at);
    run->slowest_s = sql_real(row, at);
    run->rounds = sql_int(row, at);
    run->prompt = sql_int(row, at);
    run->asking = sql_long(row, at);
    run->drying = sql_long(row, at);
    run->site = sql_int(row, at);
    sql_text(row, at, run->doing, sizeof run->doing);
    sql_text(row, at, run->trouble, sizeof run->trouble);
    run->celsius = sql_real(row, at);
    run->humidity = sql_real(row, at);
    sql_text(row, at, run->saved, sizeof run->saved);
    sql_text(row, at, run->closed, sizeof run->closed);
    run->result = sql_word(store, row, at, result_names);
    run->life = read_interned(row, at);
    run->beyond_celsius = sql_real(row, at);
    ++*at; /* the stamp */
    run->delivery = sql_long(row, at);
}

static uint32_t read_not_checked(Store *store, int64_t id)
{
    uint32_t checks = 0;
    for (Rows *row = sql_query(
             store, "SELECT text FROM run_events WHERE run_id = ? AND kind = 'not-checked'", "l",
             id);
         sql_row(store, row);)
        checks |= 1U << sql_word(store, row, &(int){0}, check_names);
    return checks;
}

static BurninRun read_run(Store *store, Rows *row)
{
    int at = 0;
    BurninRun run = {.id = sql_long(row, &at)};
    run.schedule_id = sql_long(row, &at);
    sql_text(row, &at, run.part, sizeof run.part);
    sql_text(row, &at, run.profile, sizeof run.profile);
    sql_text(row, &at, run.lot, sizeof run.lot);
    sql_text(row, &at, run.supplier, sizeof run.supplier);
    sql_text(row, &at, run.operator_name, sizeof run.operator_name);
    sql_text(row, &at, run.created, sizeof run.created);
    run.profile_text = read_interned(row, &at);
    run.sim_units = read_interned(row, &at);
    run.pieces = sql_long(row, &at);
    run.simulated = sql_long(row, &at);
    run.start_s = sql_long(row, &at);
    run.planned_s = sql_real(row, &at);
    run.paused = sql_long(row, &at);
    run.aborted = sql_long(row, &at);
    run.answered = sql_int(row, &at);
    read_progress(store, row, &at, &run);
    run.not_checked = *run.closed ? read_not_checked(store, run.id) : 0;
    return run;
}

bool run_find(Store *store, int64_t id, BurninRun *run, GError **error)
{
    *run = (BurninRun){0};
    store_begin(store, false);
    for (Rows *row = sql_query(store, RUNS " WHERE id = ?", "l", id); sql_row(store, row);)
        *run = read_run(store, row);
    if (!run->id)
        sql_fail(store, STORE_ERROR_INPUT,
                 "there is no run %" G_GINT64_FORMAT "; 'oledqc burnin list' lists them", id);
    return sql_end(store, error);
}

GArray *runs_list(Store *store, int32_t done, GError **error)
{
    static const char *const queries[] = {RUNS " WHERE closed IS NULL ORDER BY id LIMIT ?", RUNS
                                          " WHERE closed IS NOT NULL ORDER BY id DESC LIMIT ?"};
    GArray *runs = g_array_new(FALSE, FALSE, sizeof(BurninRun));
    store_begin(store, false);
    for (int i = 0; i <= (done > 0); i++) {
        for (Rows *row = sql_query(store, queries[i], "i", i ? done : G_MAXINT32);
             sql_row(store, row);) {
            const BurninRun run = read_run(store, row);
            g_array_append_val(runs, run);
        }
    }
    return sql_end_list(store, runs, error);
}

GArray *runs_of_delivery(Store *store, int64_t delivery, GError **error)
{
    GArray *runs = g_array_new(FALSE, FALSE, sizeof(BurninRun));
    store_begin(store, false);
    for (Rows *row = sql_query(store, RUNS " WHERE delivery = ? ORDER BY id", "l", delivery);
         sql_row(store, row);) {
        const BurninRun run = read_run(store, row);
        g_array_append_val(runs, run);
    }
    return sql_end_list(store, runs, error);
}

void run_save_unit(Store *store, int64_t id, const RunUnit *u)
{
    sql_run(store, sql_query(store,
                             "UPDATE run_units SET fixture = nullif(?, 0), socket = nullif(?, 0), "
                             "contrast = ?, misses = ?, first_luminance = ?, reference_counts = ?, "
                             "first_counts = ?, result = ?, "
                             "cause = ?, left_at = nullif(?, ''), hours = ?, luminance_kept = ?, "
                             "current_change = ? WHERE run_id = ? AND unit = ? AND result = 'open'",
                             "iiiidddtttdddli", u->fixture, u->socket, u->contrast, u->misses,
                             u->first_luminance, u->reference_counts, u->first_counts,
                             result_names[u->result], u->cause, u->left, u->hours,
                             u->luminance_kept, u->current_change, id, u->unit));
}

GArray *run_list_units(Store *store, int64_t id, GError **error)
{
    GArray *units = g_array_new(FALSE, FALSE, sizeof(RunUnit));
    store_begin(store, false);
    for (Rows *row =
             sql_query(store, "SELECT * FROM run_units WHERE run_id = ? ORDER BY unit", "l", id);
         sql_row(store, row);) {
        int at = 1;
        RunUnit u = {.unit = sql_long(row, &at)};
        u.fixture = sql_long(row, &at);
        u.socket = sql_long(row, &at);
        u.contrast = sql_long(row, &at);
        u.misses = sql_long(row, &at);
        u.first_luminance = sql_real(row, &at);
        u.reference_counts = sql_real(row, &at);
        u.first_counts = sql_real(row, &at);
        u.result = sql_word(store, row, &at, result_names);
        sql_text(row, &at, u.cause, sizeof u.cause);
        sql_text(row, &at, u.left, sizeof u.left);
        u.hours = sql_real(row, &at);
        u.luminance_kept = sql_real(row, &at);
        u.current_change = sql_real(row, &at);
        g_array_append_val(units, u);
    }
    return sql_end_list(store, units, error);
}
