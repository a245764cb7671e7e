/* Makes the runs that schedules call for. */
#include "station/burnin/calendar.h"
#include "station/burnin/orders.h"

#include <string.h>

#define LONGEST_GAP_S (8 * 86400) /* between two comings of a rule */

static bool add_run(Store *store, const Settings *settings, const Schedule *schedule,
                    const Lot *lot, GError **error)
{
    Part part;
    Profile profile;
    if (!part_find(schedule->part, &part, error) ||
        !profile_parse("its profile", schedule->profile, schedule->profile_text, &profile, error) ||
        !profile_check(&profile, &part, error))
        return false;
    BurninRun run = orders_draft(settings, &part, &profile,
                                 lot ? MIN(schedule->pieces, lot->quantity) : schedule->pieces,
                                 schedule->operator_name);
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

/* Looks first, so that a schedule with nothing to do takes no lock. */
static bool follow_lots(Store *store, const Settings *settings, Schedule *schedule, GError **error)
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
        const bool withdrawn = lot.cancelled || lot.rejected_by_qa;
        if (!store_end(store, withdrawn || add_run(store, settings, schedule, &lot, error), error))
            return false;
    }
}

/* However many comings were missed, they make one run, and none while the last still waits for its
 * first test. A coming that is too far off was worked out on a clock that ran ahead. */
static bool follow_calendar(Store *store, const Settings *settings, Schedule *schedule,
                            GError **error)
{
    const int64_t now_s = g_get_real_time() / G_USEC_PER_SEC;
    bool due = schedule->next <= now_s;
    if (!due && schedule->next - now_s <= LONGEST_GAP_S)
        return true;
    store_begin(store, true);
    g_autoptr(GArray) runs = runs_list(store, 0, NULL);
    for (guint i = 0; due && runs && i < runs->len; i++) {
        const BurninRun *run = &g_array_index(runs, BurninRun, i);
        const RunEvent event =
            run_event(run, EVENT_NOTE, "its schedule came round again, and made no second run");
        due = run->schedule_id != schedule->id || run->phase != PHASE_FIRST_TEST;
        if (!due)
            run_add_event(store, run->id, &event);
    }
    const bool sound = calendar_next(schedule->rule, now_s, &schedule->next, error) &&
                       (!due || add_run(store, settings, schedule, NULL, error));
    schedule_save_next(store, schedule);
    return store_end(store, sound, error);
}

bool recurring_runs_start_due(Store *store, const Settings *settings, GError **error)
{
    g_autoptr(GArray) schedules = schedules_list(store, error);
    bool sound = schedules != NULL;
    for (guint i = 0; schedules && i < schedules->len; i++) {
        Schedule *schedule = &g_array_index(schedules, Schedule, i);
        GError *cause = NULL;
        if ((strcmp(schedule->rule, RULE_EACH_LOT) == 0 ? follow_lots : follow_calendar)(
                store, settings, schedule, &cause))
            continue;
        g_propagate_prefixed_error(sound ? error : NULL, cause, "schedule %d: ", (int)schedule->id);
        sound = false;
    }
    return sound;
}
