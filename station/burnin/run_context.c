/* A keeper's state, and its way to the store. */
#include "station/burnin/run_context.h"

#include "reports/delivery/post.h"
#include "station/burnin/closing.h"
#include "station/burnin/orders.h"

#include <math.h>
#include <string.h>

void keeper_list_fixtures(Keeper *k)
{
    k->fixture_count = 0;
    for (uint32_t i = 0; i < k->run.pieces && k->run.site != NOWHERE; i++) {
        const uint32_t serial = keeper_unit(k, i)->fixture;
        if (serial && (k->fixture_count == 0 || k->serials[k->fixture_count - 1] != serial))
            k->serials[k->fixture_count++] = serial;
    }
    /* A stored run that an earlier release put into sockets stays in them. */
    k->on_tray = k->run.site != NOWHERE && k->fixture_count == 0 && profile_uses_tray(&k->profile);
    const Rack *rack = &k->s->rack;
    for (uint32_t i = 0; k->on_tray && k->fixture_count == 0 && i < rack->count; i++) {
        if (rack->fixtures[i].site == SITE_CHAMBER)
            k->serials[k->fixture_count++] = rack->fixtures[i].serial;
    }
}

Keeper *keeper_open(Scheduler *s, const Burnin *run, GError **error)
{
    Keeper *k = g_new(Keeper, 1);
    *k = (Keeper){s,
                  *run,
                  .events = g_array_new(FALSE, FALSE, sizeof(RunEvent)),
                  .readings = g_array_new(FALSE, FALSE, sizeof(RunReading)),
                  .round = g_array_new(FALSE, FALSE, sizeof(RunReading)),
                  .last_trouble = g_str_has_suffix(run->trouble, UNTIL_RESUMED) ? TROUBLE_GRAVE
                                  : *run->trouble                               ? TROUBLE_EARLIER
                                                                                : TROUBLE_NONE,
                  .sensed = sensed_nothing(),
                  .setting = {NAN, NAN},
                  .outside_since_s = NAN,
                  .transfer_since_s = NAN,
                  .charged_since_s = NAN,
                  .refreshes = -1};
    k->units = run_list_units(s->store, run->id, error);
    if (!k->units || !orders_part(s->store, run, &k->part, error) ||
        !profile_parse("its profile", run->profile, run->profile_text, &k->profile, error) ||
        !profile_check(&k->profile, &k->part, error)) {
        keeper_free(k);
        return NULL;
    }
    keeper_list_fixtures(k);
    if (run->phase == PHASE_STRESS && run->step > 0 && run->step_s == 0 &&
        !isnan(profile_stage(&k->profile, run->step)->transfer_s))
        k->transfer_since_s = -INFINITY;
    if (run->phase >= PHASE_STRESS && run->phase <= PHASE_RESTING)
        keeper_event(k, EVENT_GAP, "the service was away, and nothing after %s is credited",
                     run->saved);
    return k;
}

void keeper_free(Keeper *k)
{
    if (k->units)
        g_array_unref(k->units);
    g_array_unref(k->events);
    g_array_unref(k->readings);
    g_array_unref(k->round);
    g_clear_error(&k->failure);
    g_free(k);
}

void keeper_log(Keeper *k, uint32_t unit, RunEvent event)
{
    event.unit = unit;
    g_array_append_val(k->events, event);
    k->changed = true;
}

void keeper_say(Keeper *k, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *words = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    k->changed |= strncmp(words, k->run.doing, sizeof k->run.doing - 4) != 0;
    record_set_text(k->run.doing, sizeof k->run.doing, words);
}

bool keeper_ask(Keeper *k, const char *question)
{
    Burnin *run = &k->run;
    if (!run->asking) {
        run->prompt++;
        run->asking = k->changed = true;
        keeper_say(k, "%s", question);
    }
    standin_confirm(k);
    if (run->answered != run->prompt)
        return false;
    run->asking = false;
    k->changed = true;
    return true;
}

void keeper_enter(Keeper *k, Phase phase)
{
    k->run.phase = phase;
    k->run.step_s = 0;
    k->run.asking = k->vouched = k->inside = false;
    k->outside_since_s = NAN;
    k->wait_s = 0;
    keeper_event(k, EVENT_PHASE, "%s", phase_names[phase]);
}

void keeper_drop(Keeper *k, RunUnit *unit, Result result, const char *cause)
{
    unit->result = result;
    unit->hours = k->run.exposure_s / 3600;
    record_set_text(unit->cause, sizeof unit->cause, cause);
    record_now(unit->left);
    k->changed = k->units_changed = true;
}

uint32_t keeper_live_units(const Keeper *k)
{
    uint32_t live = 0;
    for (uint32_t i = 0; i < k->run.pieces; i++)
        live += keeper_unit(k, i)->result == RESULT_OPEN;
    return live;
}

/* A person may have given an order since this look began. */
static void pause_run(const Keeper *k)
{
    Burnin stored;
    if (run_find(k->s->store, k->run.id, &stored, NULL)) {
        stored.paused = true;
        run_save_orders(k->s->store, &stored);
    }
}

void keeper_save(Keeper *k)
{
    Store *store = k->s->store;
    bool sound = !k->failure, failed = false;
    store_begin(store, true);
    if (k->pausing)
        pause_run(k);
    for (uint32_t i = 0; k->units_changed && i < k->run.pieces; i++) {
        run_save_unit(store, k->run.id, keeper_unit(k, i));
        failed |= keeper_unit(k, i)->result == RESULT_FAIL;
    }
    for (guint i = 0; i < k->readings->len; i++)
        run_add_reading(store, k->run.id, &g_array_index(k->readings, RunReading, i));
    for (guint i = 0; i < k->events->len; i++) {
        const RunEvent *event = &g_array_index(k->events, RunEvent, i);
        run_add_event(store, k->run.id, event);
        sound = sound && (event->kind != EVENT_ALARM ||
                          post_queue_alarm(store, &k->run, event, &k->failure));
    }
    run_save(store, &k->run);
    sound = sound && (k->run.phase != PHASE_DONE || closing_follow(store, &k->run, &k->failure));
    sound = sound && (!failed || closing_hold(store, &k->run, &k->failure));
    if (!store_end(store, sound, &k->failure))
        return;
    for (guint i = 0; k->s->tell && i < k->events->len; i++)
        k->s->tell(&k->run, &g_array_index(k->events, RunEvent, i));
    g_array_set_size(k->events, 0);
    g_array_set_size(k->readings, 0);
    k->changed = k->units_changed = k->pausing = false;
    k->saved_s = k->now_s;
}
