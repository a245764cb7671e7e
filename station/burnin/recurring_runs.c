#include "station/burnin/recurring_runs.h"

#include "station/burnin/calendar.h"
#include "station/burnin/orders.h"

/* Every rule is due at least once a week. The eighth day allows for a change of the clocks. */
#define MAX_INTERVAL_S (8 * 86400)

/* `lot` is the lot from which the units come, or NULL. */
static bool add_run(Store *store, const Settings *settings, const Schedule *schedule,
                    const Lot *lot, GError **error)
{
    Part part;
    Profile profile;
    if (!part_find(schedule->part, &part, error) ||
        !profile_parse("its profile", schedule->profile, schedule->profile_text, &profile, error) ||
        !profile_check(&profile, &part, error))
        return false;
    const uint32_t pieces = lot ? MIN(schedule->pieces, lot->quantity) : schedule->pieces;
    BurninRun run = orders_draft(settings, &part, &profile, pieces, schedule->operator_name);
    run.schedule_id = schedule->id;
    if (lot) {
        run.delivery = lot->delivery;
        g_strlcpy(run.lot, lot->code, sizeof run.lot);
        g_strlcpy(run.supplier, lot->supplier, sizeof run.supplier);
    }
    g_autofree char *why =
        g_strdup_printf("made by schedule %d, %s", (int)schedule->id, schedule->rule);
    return orders_add(store, &run, why, error);
}

/* It reads before it writes, so that a schedule with nothing to do takes no write lock. */
static bool start_for_new_lots(Store *store, const Settings *settings, Schedule *schedule,
                               GError **error)
{
    for (;;) {
        Lot lot;
        store_begin(store, false);
        schedule_next_lot(store, schedule, &lot);
        if (!store_end(store, true, error))
            return false;
        if (!lot.id)
            return true;
        store_begin(store, true);
        schedule_save_next(store, schedule);
        bool ok = true;
        if (!lot.cancelled && !lot.rejected_by_qa)
            ok = add_run(store, settings, schedule, &lot, error);
        if (!store_end(store, ok, error))
            return false;
    }
}

/* If the schedule's previous run still waits for its first test, that run gets a note, and no new
 * run is made. */
static bool add_run_unless_one_waits(Store *store, const Settings *settings,
                                     const Schedule *schedule, GError **error)
{
    g_autoptr(GArray) runs = runs_list(store, 0, NULL);
    for (guint i = 0; runs && i < runs->len; i++) {
        const BurninRun *run = &g_array_index(runs, BurninRun, i);
        if (run->schedule_id != schedule->id || run->phase != PHASE_FIRST_TEST)
            continue;
        const RunEvent event =
            run_event(run, EVENT_NOTE, "its schedule came round again, and made no second run");
        run_add_event(store, run->id, &event);
        return true;
    }
    return add_run(store, settings, schedule, NULL, error);
}

/* Any number of missed times make one run. A due time that is too far ahead was worked out while
 * the clock was wrong, so it is worked out again. */
static bool start_by_calendar(Store *store, const Settings *settings, Schedule *schedule,
                              GError **error)
{
    const int64_t now_s = g_get_real_time() / G_USEC_PER_SEC;
    const bool due = schedule->next <= now_s;
    if (!due && schedule->next - now_s <= MAX_INTERVAL_S)
        return true;
    store_begin(store, true);
    bool ok = calendar_next(schedule->rule, now_s, &schedule->next, error);
    if (ok && due)
        ok = add_run_unless_one_waits(store, settings, schedule, error);
    schedule_save_next(store, schedule);
    return store_end(store, ok, error);
}

static bool start_due(Store *store, const Settings *settings, Schedule *schedule, GError **error)
{
    if (schedule_is_for_each_lot(schedule))
        return start_for_new_lots(store, settings, schedule, error);
    return start_by_calendar(store, settings, schedule, error);
}

bool recurring_runs_start_due(Store *store, const Settings *settings, GError **error)
{
    g_autoptr(GArray) schedules = schedules_list(store, error);
    if (!schedules)
        return false;
    bool ok = true;
    for (guint i = 0; i < schedules->len; i++) {
        Schedule *schedule = &g_array_index(schedules, Schedule, i);
        GError *cause = NULL;
        if (start_due(store, settings, schedule, &cause))
            continue;
        g_propagate_prefixed_error(ok ? error : NULL, cause, "schedule %d: ", (int)schedule->id);
        ok = false;
    }
    return ok;
}
