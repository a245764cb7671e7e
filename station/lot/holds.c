#include "station/lot/holds.h"

#include "db/store.h"
#include "db/store/waivers.h"
#include "reports/delivery/queue.h"
#include "station/lot/hold_cause.h"
#include "station/lot/planning.h"
#include "station/lot/restarts.h"
#include "station/sampling/verdict.h"

static bool add_entry(Store *store, const Lot *lot, Action action, const char *value,
                      const char *name, const char *reason, GError **error)
{
    AuditEntry entry = audit_entry(action, lot, name, reason);
    g_strlcpy(entry.value, value, sizeof entry.value);
    return store_add_entry(store, &entry, error);
}

bool holds_copy_to_previous(Store *store, const Lot *lot, Action action, const char *value,
                            const char *name, const char *reason, GError **error)
{
    if (lot_has_verdict(lot) || lot->submission == 1)
        return true;
    Lot previous;
    if (!store_get_lot(store, lot->delivery, lot->submission - 1, &previous, error))
        return false;
    if (lot_standing(&previous) != STANDING_ACCEPTED)
        return true;
    return add_entry(store, &previous, action, value, name, reason, error) &&
           post_queue(store, &previous, error);
}

bool holds_add(Store *store, const Lot *lot, Hold hold, const char *name, const char *reason,
               GError **error)
{
    return add_entry(store, lot, ACTION_HOLD, hold_names[hold], name, reason, error) &&
           holds_copy_to_previous(store, lot, ACTION_HOLD, hold_names[hold], name, reason, error);
}

bool holds_add_and_post(Store *store, const Lot *lot, Hold hold, const char *name,
                        const char *reason, GError **error)
{
    Lot held = *lot;
    if (!holds_add(store, lot, hold, name, reason, error) || !store_reload_lot(store, &held, error))
        return false;
    if (!lot_has_verdict(&held))
        return true;
    return post_queue(store, &held, error);
}

/* Stores a hold for that cause, unless the cause is empty. */
static bool hold_for_cause(Store *store, const Lot *lot, const HoldCause *cause, const char *name,
                           GError **error)
{
    if (hold_cause_is_empty(cause))
        return true;
    g_autofree char *reason = hold_cause_describe(cause);
    return holds_add(store, lot, cause->hold, name, reason, error);
}

static GArray *list_entries(Store *store, int64_t delivery, uint32_t submission, GError **error)
{
    return store_list_entries(store, &(Filter){.delivery = delivery, .submission = submission},
                              error);
}

/* Returns a bit for each Check that the part requires. A reading that has no limit is not required.
 * If the part file cannot be read, every check is. */
static uint32_t required_checks(Store *store, const Lot *lot)
{
    uint32_t checks = (1U << CHECKS) - 1;
    Part part;
    if (!lot_read_part(store, lot, &part, NULL))
        return checks;
    if (!part_has_limit(&part, MEASURE_LUMINANCE))
        checks &= ~(1U << CHECK_LUMINANCE);
    if (!part_has_limit(&part, MEASURE_CIE_X) && !part_has_limit(&part, MEASURE_CIE_Y))
        checks &= ~(1U << CHECK_COLOUR);
    return checks;
}

static uint32_t waived_checks(const GArray *entries)
{
    uint32_t checks = 0;
    for (guint i = 0; i < entries->len; i++) {
        const AuditEntry *entry = &g_array_index(entries, AuditEntry, i);
        const int check = name_index(check_names, entry->value);
        if (entry->action == ACTION_WAIVE && check >= 0)
            checks |= 1U << check;
    }
    return checks;
}

static HoldCause find_defects_beyond_sample(const Lot *lot)
{
    HoldCause cause = {.hold = HOLD_BEYOND_SAMPLE, .tested = lot->tested};
    for (int c = 0; c < CLASSES; c++) {
        if (lot_class_rejects_in_all(lot, c))
            cause.defective[c] = lot->plans[c].found_in_all;
    }
    return cause;
}

static bool find_missing_checks(Store *store, const Lot *lot, uint32_t waived, HoldCause *cause,
                                GError **error)
{
    const uint32_t required = required_checks(store, lot) & ~waived;
    *cause = (HoldCause){.hold = HOLD_NOT_CHECKED, .tested = lot->tested};
    if (!store_count_unchecked(store, lot, cause->unchecked, error))
        return false;
    for (int check = 0; check < CHECKS; check++) {
        if (!(required >> check & 1))
            cause->unchecked[check] = 0;
    }
    return true;
}

/* Returns the latest hold of that kind, or NULL if there is none or it was lifted. A hold that QA
 * has released is still returned, so that the same cause does not hold the lot again. */
static const AuditEntry *find_last_hold(const GArray *entries, Hold hold)
{
    for (guint i = entries->len; i-- > 0;) {
        const AuditEntry *entry = &g_array_index(entries, AuditEntry, i);
        if (hold_entry_is(entry, ACTION_HOLD, hold))
            return entry;
        if (hold_entry_is(entry, ACTION_LIFT, hold))
            return NULL;
    }
    return NULL;
}

/* Makes `cause` the lot's only hold of its kind. An empty cause leaves the lot without one. */
static bool update_hold(Store *store, const Lot *lot, const GArray *entries, const HoldCause *cause,
                        const char *name, GError **error)
{
    /* Once QA has decided to return or screen the lot, no retest takes the hold away. */
    if (hold_cause_is_empty(cause) && lot_is_sent_back(lot))
        return true;
    const AuditEntry *last = find_last_hold(entries, cause->hold);
    if (last) {
        const HoldCause stored = hold_cause_decode(cause->hold, last->reason);
        if (!hold_cause_is_empty(cause) && hold_causes_equal(&stored, cause))
            return true;
        if (!add_entry(store, lot, ACTION_LIFT, hold_names[cause->hold], name,
                       "the lot's results have changed", error))
            return false;
    }
    return hold_for_cause(store, lot, cause, name, error);
}

/* The lot keeps a copy of each waiver, so that its report prints it after the waiver has ended. */
static bool copy_waivers(Store *store, const Lot *lot, GError **error)
{
    g_autoptr(GArray) waivers = waivers_list(store, error);
    if (!waivers)
        return false;
    g_autoptr(GArray) entries = list_entries(store, lot->delivery, lot->submission, error);
    if (!entries)
        return false;
    const uint32_t copied = waived_checks(entries);
    for (guint i = 0; i < waivers->len; i++) {
        const AuditEntry *waiver = &g_array_index(waivers, AuditEntry, i);
        const int check = name_index(check_names, waiver->value);
        if (check < 0 || (copied >> check & 1))
            continue;
        if (!add_entry(store, lot, ACTION_WAIVE, waiver->value, waiver->name, waiver->reason,
                       error))
            return false;
    }
    return true;
}

static bool hold_if_restarted(Store *store, const Lot *lot, const char *name, GError **error)
{
    if (lot->status != LOT_ACCEPTED || lot->submission != 1 || (lot->holds >> HOLD_RESTARTED & 1))
        return true;
    HoldCause cause;
    return restarts_find_cause(store, lot, &cause, error) &&
           hold_for_cause(store, lot, &cause, name, error);
}

bool holds_review(Store *store, const Lot *lot, bool closing, const char *name, GError **error)
{
    if (lot->origin == ORIGIN_PAST || lot->rejected_by_qa)
        return true;
    if (closing) {
        if (!copy_waivers(store, lot, error) || !hold_if_restarted(store, lot, name, error))
            return false;
    }
    g_autoptr(GArray) entries = list_entries(store, lot->delivery, lot->submission, error);
    if (!entries)
        return false;
    /* Only an accepted lot needs these two holds. */
    HoldCause beyond = {.hold = HOLD_BEYOND_SAMPLE}, unchecked = {.hold = HOLD_NOT_CHECKED};
    if (lot->status == LOT_ACCEPTED) {
        beyond = find_defects_beyond_sample(lot);
        if (!find_missing_checks(store, lot, waived_checks(entries), &unchecked, error))
            return false;
    }
    return update_hold(store, lot, entries, &beyond, name, error) &&
           update_hold(store, lot, entries, &unchecked, name, error);
}

bool holds_follow_cancellation(Store *store, const Lot *cancelled, const char *name, GError **error)
{
    g_autoptr(GArray) successors = restarts_list_successors(store, cancelled, error);
    if (!successors)
        return false;
    for (guint i = 0; i < successors->len; i++) {
        const Lot *lot = &g_array_index(successors, Lot, i);
        if ((lot_is_waiting(lot) && lot->submission == 1) || lot_standing(lot) == STANDING_REJECTED)
            continue;
        HoldCause cause;
        if (!restarts_find_successor_cause(store, cancelled, lot, &cause, error))
            return false;
        if (hold_cause_is_empty(&cause))
            continue;
        g_autofree char *reason = hold_cause_describe(&cause);
        if (!holds_add_and_post(store, lot, HOLD_RESTARTED, name, reason, error))
            return false;
    }
    return true;
}

bool holds_carry_over(Store *store, const Lot *next, GError **error)
{
    static const Hold incurable[] = {HOLD_RUN, HOLD_QA};
    g_autoptr(GArray) entries = list_entries(store, next->delivery, next->submission - 1, error);
    if (!entries)
        return false;
    /* Only the holds after the last release are in force. */
    guint first = entries->len;
    while (first > 0 && g_array_index(entries, AuditEntry, first - 1).action != ACTION_RELEASE)
        first--;
    for (guint i = first; i < entries->len; i++) {
        const AuditEntry *entry = &g_array_index(entries, AuditEntry, i);
        for (size_t k = 0; k < G_N_ELEMENTS(incurable); k++) {
            if (hold_entry_is(entry, ACTION_HOLD, incurable[k]) &&
                !holds_add(store, next, incurable[k], entry->name, entry->reason, error))
                return false;
        }
    }
    return true;
}
