#include "station/burnin/follow_up.h"

#include "config/src/language.h"
#include "reports/delivery/post.h"
#include "station/lot/holds.h"
#include "station/lot/restarts.h"

#include <string.h>

static bool find_hold(Store *store, int64_t delivery, const char *reason, bool *found,
                      GError **error)
{
    g_autoptr(GArray) entries = store_list_entries(store, &(Filter){.delivery = delivery}, error);
    for (guint i = 0; entries && i < entries->len; i++) {
        const Entry *entry = &g_array_index(entries, Entry, i);
        *found |= entry->action == ACTION_HOLD && strcmp(entry->reason, reason) == 0;
    }
    return entries != NULL;
}

static bool hold_successors(Store *store, const BurninRun *run, const Lot *cancelled,
                            const char *reason, GError **error)
{
    g_autoptr(GArray) successors = restarts_list_successors(store, cancelled, error);
    bool sound = successors != NULL;
    for (guint i = 0; sound && i < successors->len; i++)
        sound = holds_add_and_post(store, &g_array_index(successors, Lot, i), HOLD_RUN,
                                   run->operator_name, reason, error);
    return sound;
}

bool follow_up_hold_delivery(Store *store, const BurninRun *run, GError **error)
{
    g_autofree char *reason = g_strdup_printf("%s%d, %s", N_("units of this lot failed in run "),
                                              (int)run->id, run->profile);
    bool held = false;
    Lot lot;
    if (!run->delivery)
        return true;
    if (!find_hold(store, run->delivery, reason, &held, error) ||
        !store_get_lot(store, run->delivery, 0, &lot, error))
        return false;
    return held || !lot.id ||
           (holds_add_and_post(store, &lot, HOLD_RUN, run->operator_name, reason, error) &&
            (!lot.cancelled || hold_successors(store, run, &lot, reason, error)));
}

bool follow_up_closed_run(Store *store, const BurninRun *run, GError **error)
{
    return post_queue_run(store, run->id, error) &&
           (run->result != RESULT_FAIL || follow_up_hold_delivery(store, run, error));
}
