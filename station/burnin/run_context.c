/* A keeper's state, and its way to the store. */
#include "station/burnin/run_context.h"

#include "reports/delivery/post.h"
#include "station/burnin/follow_up.h"
#include "station/burnin/orders.h"

#include <math.h>
#include <string.h>

void context_list_fixtures(RunContext *ctx)
{
    ctx->fixture_count = 0;
    for (uint32_t i = 0; i < ctx->run.pieces && ctx->run.site != NOWHERE; i++) {
        const uint32_t serial = context_unit(ctx, i)->fixture;
        if (serial && (ctx->fixture_count == 0 || ctx->serials[ctx->fixture_count - 1] != serial))
            ctx->serials[ctx->fixture_count++] = serial;
    }
    /* A stored run that an earlier release put into sockets stays in them. */
    ctx->on_tray =
        ctx->run.site != NOWHERE && ctx->fixture_count == 0 && profile_uses_tray(&ctx->profile);
    const Rack *rack = &ctx->scheduler->rack;
    for (uint32_t i = 0; ctx->on_tray && ctx->fixture_count == 0 && i < rack->count; i++) {
        if (rack->fixtures[i].site == SITE_CHAMBER)
            ctx->serials[ctx->fixture_count++] = rack->fixtures[i].serial;
    }
}

RunContext *context_open(Scheduler *scheduler, const BurninRun *run, GError **error)
{
    RunContext *ctx = g_new(RunContext, 1);
    *ctx = (RunContext){scheduler,
                        *run,
                        .events = g_array_new(FALSE, FALSE, sizeof(RunEvent)),
                        .readings = g_array_new(FALSE, FALSE, sizeof(RunReading)),
                        .round = g_array_new(FALSE, FALSE, sizeof(RunReading)),
                        .last_trouble = g_str_has_suffix(run->trouble, UNTIL_RESUMED)
                                            ? TROUBLE_CRITICAL
                                        : *run->trouble ? TROUBLE_BEFORE_RESTART
                                                        : TROUBLE_NONE,
                        .climate = climate_unknown(),
                        .set_point = {NAN, NAN},
                        .outside_since_s = NAN,
                        .transfer_since_s = NAN,
                        .charged_since_s = NAN,
                        .refreshes = -1};
    ctx->units = run_list_units(scheduler->store, run->id, error);
    if (!ctx->units || !orders_part(scheduler->store, run, &ctx->part, error) ||
        !profile_parse("its profile", run->profile, run->profile_text, &ctx->profile, error) ||
        !profile_check(&ctx->profile, &ctx->part, error)) {
        context_free(ctx);
        return NULL;
    }
    context_list_fixtures(ctx);
    if (run->phase == PHASE_STRESS && run->step > 0 && run->step_s == 0 &&
        !isnan(profile_stage(&ctx->profile, run->step)->transfer_s))
        ctx->transfer_since_s = -INFINITY;
    if (run->phase >= PHASE_STRESS && run->phase <= PHASE_RESTING)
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
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *words = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    ctx->changed |= strncmp(words, ctx->run.doing, sizeof ctx->run.doing - 4) != 0;
    record_set_text(ctx->run.doing, sizeof ctx->run.doing, words);
}

bool context_prompt(RunContext *ctx, const char *question)
{
    BurninRun *run = &ctx->run;
    if (!run->asking) {
        run->prompt++;
        run->asking = ctx->changed = true;
        context_set_status(ctx, "%s", question);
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
    ctx->run.asking = ctx->crediting = ctx->inside = false;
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
    ctx->changed = ctx->units_changed = true;
}

uint32_t context_live_units(const RunContext *ctx)
{
    uint32_t live = 0;
    for (uint32_t i = 0; i < ctx->run.pieces; i++)
        live += context_unit(ctx, i)->result == RESULT_OPEN;
    return live;
}

/* A person may have given an order since this look began. */
static void pause_run(const RunContext *ctx)
{
    BurninRun stored;
    if (run_find(ctx->scheduler->store, ctx->run.id, &stored, NULL)) {
        stored.paused = true;
        run_save_orders(ctx->scheduler->store, &stored);
    }
}

void context_save(RunContext *ctx)
{
    Store *store = ctx->scheduler->store;
    bool sound = !ctx->failure, failed = false;
    store_begin(store, true);
    if (ctx->pausing)
        pause_run(ctx);
    for (uint32_t i = 0; ctx->units_changed && i < ctx->run.pieces; i++) {
        run_save_unit(store, ctx->run.id, context_unit(ctx, i));
        failed |= context_unit(ctx, i)->result == RESULT_FAIL;
    }
    for (guint i = 0; i < ctx->readings->len; i++)
        run_add_reading(store, ctx->run.id, &g_array_index(ctx->readings, RunReading, i));
    for (guint i = 0; i < ctx->events->len; i++) {
        const RunEvent *event = &g_array_index(ctx->events, RunEvent, i);
        run_add_event(store, ctx->run.id, event);
        sound = sound && (event->kind != EVENT_ALARM ||
                          post_queue_alarm(store, &ctx->run, event, &ctx->failure));
    }
    run_save(store, &ctx->run);
    sound = sound &&
            (ctx->run.phase != PHASE_DONE || follow_up_closed_run(store, &ctx->run, &ctx->failure));
    sound = sound && (!failed || follow_up_hold_delivery(store, &ctx->run, &ctx->failure));
    if (!store_end(store, sound, &ctx->failure))
        return;
    for (guint i = 0; ctx->scheduler->tell && i < ctx->events->len; i++)
        ctx->scheduler->tell(&ctx->run, &g_array_index(ctx->events, RunEvent, i));
    g_array_set_size(ctx->events, 0);
    g_array_set_size(ctx->readings, 0);
    ctx->changed = ctx->units_changed = ctx->pausing = false;
    ctx->saved_s = ctx->now_s;
}
