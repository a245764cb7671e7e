#include "station/burnin/run_context.h"

#include "reports/delivery/queue.h"
#include "station/burnin/follow_up.h"
#include "station/burnin/orders.h"

#include <math.h>
#include <string.h>

/* Sockets are handed out in order, so the units of one fixture follow each other. */
static void list_fixtures_of_units(RunContext *ctx)
{
    uint32_t previous = 0;
    for (uint32_t i = 0; i < ctx->run.pieces; i++) {
        const uint32_t serial = context_unit(ctx, i)->fixture;
        if (serial == 0 || serial == previous)
            continue;
        ctx->serials[ctx->fixture_count++] = serial;
        previous = serial;
    }
}

/* The chamber's first fixture reads the tray probe. */
static void list_probe_fixture(RunContext *ctx)
{
    const Rack *rack = &ctx->scheduler->rack;
    for (uint32_t i = 0; i < rack->count; i++) {
        if (rack->fixtures[i].site == SITE_CHAMBER) {
            ctx->serials[ctx->fixture_count++] = rack->fixtures[i].serial;
            return;
        }
    }
}

void context_list_fixtures(RunContext *ctx)
{
    ctx->fixture_count = 0;
    ctx->on_tray = false;
    if (ctx->run.site == NOWHERE)
        return;
    list_fixtures_of_units(ctx);
    /* An earlier release put unlit runs into sockets too. Such a run stays in them. */
    ctx->on_tray = ctx->fixture_count == 0 && profile_uses_tray(&ctx->profile);
    if (ctx->on_tray)
        list_probe_fixture(ctx);
}

static Trouble stored_trouble(const BurninRun *run)
{
    if (run->trouble_is_critical)
        return TROUBLE_CRITICAL;
    return *run->trouble ? TROUBLE_BEFORE_RESTART : TROUBLE_NONE;
}

static bool load_units_and_rules(RunContext *ctx, GError **error)
{
    Store *store = ctx->scheduler->store;
    const BurninRun *run = &ctx->run;
    ctx->units = run_list_units(store, run->id, error);
    if (!ctx->units || !orders_load_part(store, run, &ctx->part, error))
        return false;
    if (!profile_parse("its profile", run->profile, run->profile_text, &ctx->profile, error))
        return false;
    return profile_check(&ctx->profile, &ctx->part, error);
}

/* Returns whether the last scheduler may have stopped in the middle of a timed transfer. */
static bool stopped_in_transfer(const RunContext *ctx)
{
    const BurninRun *run = &ctx->run;
    if (run->phase != PHASE_STRESS || run->step <= 0 || run->step_s != 0)
        return false;
    return !isnan(profile_stage(&ctx->profile, run->step)->transfer_s);
}

RunContext *context_open(Scheduler *scheduler, const BurninRun *run, GError **error)
{
    RunContext *ctx = g_new(RunContext, 1);
    *ctx = (RunContext){.scheduler = scheduler,
                        .run = *run,
                        .events = g_array_new(FALSE, FALSE, sizeof(RunEvent)),
                        .readings = g_array_new(FALSE, FALSE, sizeof(RunReading)),
                        .round = g_array_new(FALSE, FALSE, sizeof(RunReading)),
                        .last_trouble = stored_trouble(run),
                        .climate = climate_unknown(),
                        .set_point = {NAN, NAN},
                        .outside_since_s = NAN,
                        .transfer_since_s = NAN,
                        .charged_since_s = NAN,
                        .refreshes = MODULES_OFF};
    if (!load_units_and_rules(ctx, error)) {
        context_free(ctx);
        return NULL;
    }
    context_list_fixtures(ctx);
    if (stopped_in_transfer(ctx))
        ctx->transfer_since_s = -INFINITY;
    if (phase_uses_rack(run->phase) && !phase_is_before_stress(run->phase))
        context_event(ctx, EVENT_GAP, "the service was away, and nothing after %s is credited",
                      run->saved);
    return ctx;
}

void context_free(RunContext *ctx)
{
    if (ctx->units)
        g_array_unref(ctx->units);
    g_array_unref(ctx->events);
    g_array_unref(ctx->readings);
    g_array_unref(ctx->round);
    g_clear_error(&ctx->failure);
    g_free(ctx);
}

void context_log(RunContext *ctx, uint32_t unit, RunEvent event)
{
    event.unit = unit;
    g_array_append_val(ctx->events, event);
    ctx->changed = true;
}

void context_set_status(RunContext *ctx, const char *format, ...)
{
    char status[sizeof ctx->run.doing];
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    record_set_text(status, sizeof status, text);
    if (strcmp(status, ctx->run.doing) == 0)
        return;
    g_strlcpy(ctx->run.doing, status, sizeof ctx->run.doing);
    ctx->changed = true;
}

bool context_prompt(RunContext *ctx, const char *prompt)
{
    BurninRun *run = &ctx->run;
    if (!run->asking) {
        run->prompt++;
        run->asking = true;
        ctx->changed = true;
        context_set_status(ctx, "%s", prompt);
    }
    if (ctx->scheduler->simulation)
        ctx->scheduler->simulation->answer_prompt(ctx);
    if (run->answered != run->prompt)
        return false;
    run->asking = false;
    ctx->changed = true;
    return true;
}

void context_enter_phase(RunContext *ctx, Phase phase)
{
    ctx->run.phase = phase;
    ctx->run.step_s = 0;
    ctx->run.asking = false;
    ctx->crediting = false;
    ctx->inside = false;
    ctx->outside_since_s = NAN;
    ctx->wait_s = 0;
    context_event(ctx, EVENT_PHASE, "%s", phase_names[phase]);
}

void context_finish_unit(RunContext *ctx, RunUnit *unit, Result result, const char *cause)
{
    unit->result = result;
    unit->hours = ctx->run.exposure_s / 3600;
    record_set_text(unit->cause, sizeof unit->cause, cause);
    record_now(unit->left);
    ctx->changed = true;
    ctx->units_changed = true;
}

uint32_t context_live_units(const RunContext *ctx)
{
    uint32_t live = 0;
    for (uint32_t i = 0; i < ctx->run.pieces; i++) {
        if (context_unit(ctx, i)->result == RESULT_OPEN)
            live++;
    }
    return live;
}

/* The orders are read again, because a person may have given one since this poll began. */
static void save_pause(const RunContext *ctx)
{
    BurninRun stored;
    if (run_find(ctx->scheduler->store, ctx->run.id, &stored, NULL)) {
        stored.paused = true;
        run_save_orders(ctx->scheduler->store, &stored);
    }
}

static bool any_unit_failed(const RunContext *ctx)
{
    for (uint32_t i = 0; i < ctx->run.pieces; i++) {
        if (context_unit(ctx, i)->result == RESULT_FAIL)
            return true;
    }
    return false;
}

/* Writes inside the caller's transaction. Returns false if that must be rolled back. */
static bool write_changes(RunContext *ctx)
{
    Store *store = ctx->scheduler->store;
    if (ctx->pausing)
        save_pause(ctx);
    for (uint32_t i = 0; ctx->units_changed && i < ctx->run.pieces; i++)
        run_save_unit(store, ctx->run.id, context_unit(ctx, i));
    for (guint i = 0; i < ctx->readings->len; i++)
        run_add_reading(store, ctx->run.id, &g_array_index(ctx->readings, RunReading, i));
    for (guint i = 0; i < ctx->events->len; i++) {
        const RunEvent *event = &g_array_index(ctx->events, RunEvent, i);
        run_add_event(store, ctx->run.id, event);
        if (event->kind == EVENT_ALARM && !post_queue_alarm(store, &ctx->run, event, &ctx->failure))
            return false;
    }
    run_save(store, &ctx->run);
    if (ctx->run.phase == PHASE_DONE && !follow_up_closed_run(store, &ctx->run, &ctx->failure))
        return false;
    if (ctx->units_changed && any_unit_failed(ctx))
        return follow_up_hold_delivery(store, &ctx->run, &ctx->failure);
    return true;
}

void context_save(RunContext *ctx)
{
    const Scheduler *scheduler = ctx->scheduler;
    if (ctx->failure)
        return;
    store_begin(scheduler->store, true);
    const bool written = write_changes(ctx);
    if (!store_end(scheduler->store, written, &ctx->failure))
        return;
    for (guint i = 0; scheduler->on_event && i < ctx->events->len; i++)
        scheduler->on_event(&ctx->run, &g_array_index(ctx->events, RunEvent, i));
    g_array_set_size(ctx->events, 0);
    g_array_set_size(ctx->readings, 0);
    ctx->changed = false;
    ctx->units_changed = false;
    ctx->pausing = false;
    ctx->saved_s = ctx->now_s;
}
