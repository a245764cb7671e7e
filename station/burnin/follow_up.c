#include "station/burnin/follow_up.h"

#include "config/src/language.h"
#include "db/store.h"
#include "reports/delivery/queue.h"
#include "station/lot/holds.h"
#include "station/lot/restarts.h"

#include <string.h>

/* The audit trail identifies a run's hold only by its kind and its reason, which names the run. The
 * kind is compared too, so that a hold which QA gave in the same words is not taken for it. */
static bool has_run_hold(const GArray *entries, const char *reason)
{
    for (guint i = 0; i < entries->len; i++) {
        const AuditEntry *entry = &g_array_index(entries, AuditEntry, i);
        if (entry->action == ACTION_HOLD && name_index(hold_names, entry->value) == HOLD_RUN &&
            strcmp(entry->reason, reason) == 0)
            return true;
    }
    return false;
}

/* The goods of a cancelled lot may have been received again as other deliveries. */
static bool hold_successors(Store *store, const BurninRun *run, const Lot *cancelled,
                            const char *reason, GError **error)
{
    g_autoptr(GArray) successors = restarts_list_successors(store, cancelled, error);
    if (!successors)
        return false;
    for (guint i = 0; i < successors->len; i++) {
        const Lot *lot = &g_array_index(successors, Lot, i);
        if (!holds_add_and_post(store, lot, HOLD_RUN, run->operator_name, reason, error))
            return false;
    }
    return true;
}

bool follow_up_hold_delivery(Store *store, const BurninRun *run, GError **error)
{
    if (!run->delivery)
        return true;
    g_autofree char *reason = g_strdup_printf("%s%d, %s", N_("units of this lot failed in run "),
                                              (int)run->id, run->profile);
    g_autoptr(GArray) entries =
        store_list_entries(store, &(Filter){.delivery = run->delivery}, error);
    Lot lot;
    if (!entries || !store_get_lot(store, run->delivery, 0, &lot, error))
        return false;
    if (!lot.id || has_run_hold(entries, reason))
        return true;
    if (!holds_add_and_post(store, &lot, HOLD_RUN, run->operator_name, reason, error))
        return false;
    if (lot.cancelled)
        return hold_successors(store, run, &lot, reason, error);
    return true;
}

bool follow_up_closed_run(Store *store, const BurninRun *run, GError **error)
{
    if (!post_queue_run(store, run->id, error))
        return false;
    if (run->result == RESULT_FAIL)
        return follow_up_hold_delivery(store, run, error);
    return true;
}
