#include "station/lot/restarts.h"

#include "db/store.h"
#include "db/store/suppliers.h"
#include "station/sampling/verdict.h"

#include <string.h>

/* Returns whether the lot is rejected, is certain to be, or is held because something is wrong with
 * the goods. */
static bool has_failed(const Lot *lot)
{
    return lot_standing(lot) == STANDING_REJECTED || lot_rejection_is_certain(lot) ||
           (lot->holds & HOLDS_OF_FAILURE);
}

/* Sets `found` to whether any submission of the delivery has a defective unit or has failed as a
 * whole. */
static bool find_failure(Store *store, int64_t delivery, bool *found, GError **error)
{
    g_autoptr(GArray) lots = store_list_lots(store, &(Filter){.delivery = delivery}, error);
    *found = false;
    for (guint i = 0; lots && i < lots->len; i++) {
        const Lot *lot = &g_array_index(lots, Lot, i);
        const int64_t suspects = store_count_suspect_units(store, lot, error);
        if (suspects < 0)
            return false;
        if (suspects > 0 || has_failed(lot))
            *found = true;
    }
    return lots != NULL;
}

static bool share_supplier(Store *store, const Lot *lot, const Lot *other)
{
    char name[RECORD_TEXT], other_name[RECORD_TEXT];
    return strcmp(lot->supplier, other->supplier) == 0 ||
           (suppliers_find(store, lot->supplier, name, NULL) &&
            suppliers_find(store, other->supplier, other_name, NULL) &&
            strcmp(name, other_name) == 0);
}

/* A delivery may have been cancelled because its supplier or its quantity was wrong. */
static bool may_be_same_goods(Store *store, const Lot *lot, const Lot *cancelled)
{
    return lot->quantity == cancelled->quantity || share_supplier(store, lot, cancelled);
}

/* Returns the id of the delivery's first entry of that action, or 0. */
static int64_t first_entry(const GArray *entries, int64_t delivery, Action action)
{
    for (guint i = 0; i < entries->len; i++) {
        const AuditEntry *entry = &g_array_index(entries, AuditEntry, i);
        if (entry->delivery == delivery && entry->action == action)
            return entry->id;
    }
    return 0;
}

/* Returns whether a later delivery from the same supplier has already been held because of
 * `cancelled`. That delivery must have been judged after the cancellation, and before `lot`. */
static bool was_another_held(Store *store, const Lot *cancelled, const Lot *lot,
                             const GArray *entries)
{
    const int64_t from = first_entry(entries, cancelled->delivery, ACTION_CANCEL),
                  until = first_entry(entries, lot->delivery, ACTION_VERDICT);
    for (guint i = 0; i < entries->len; i++) {
        const AuditEntry *entry = &g_array_index(entries, AuditEntry, i);
        if (!hold_entry_is(entry, ACTION_HOLD, HOLD_RESTARTED) ||
            entry->delivery <= cancelled->delivery)
            continue;
        const int64_t judged = first_entry(entries, entry->delivery, ACTION_VERDICT);
        Lot other;
        if (judged <= from || judged >= until)
            continue;
        if (!store_get_lot(store, entry->delivery, 0, &other, NULL) || other.cancelled)
            continue;
        if (strcmp(other.part, cancelled->part) == 0 && share_supplier(store, &other, cancelled))
            return true;
    }
    return false;
}

/* Returns whether `other` is an unfinished inspection that may have been of the goods in `lot`. */
static bool is_unfinished_start_of(Store *store, const Lot *other, const Lot *lot,
                                   const GArray *entries)
{
    if (other->delivery == lot->delivery)
        return false;
    if (other->cancelled)
        return may_be_same_goods(store, lot, other) &&
               !was_another_held(store, other, lot, entries);
    return other->status == LOT_OPEN && other->submission == 1 && share_supplier(store, lot, other);
}

/* Sets `failed` to a delivery of the lot's code and part that has failures, and was cancelled or
 * left open. A cancelled one is preferred. Its id is 0 if there is none. */
static bool find_unfinished(Store *store, const Lot *lot, Lot *failed, GError **error)
{
    *failed = (Lot){0};
    g_autoptr(GArray) deliveries =
        store_list_deliveries(store, &(Filter){.lot = lot->code, .part = lot->part}, error);
    if (!deliveries)
        return false;
    g_autoptr(GArray) entries = store_list_entries(store, &(Filter){.lot = lot->code}, error);
    if (!entries)
        return false;
    for (guint i = 0; i < deliveries->len && !failed->cancelled; i++) {
        const Lot *other = &g_array_index(deliveries, Lot, i);
        if (!is_unfinished_start_of(store, other, lot, entries))
            continue;
        bool found = false;
        if (!find_failure(store, other->delivery, &found, error))
            return false;
        if (found)
            *failed = *other;
    }
    return true;
}

/* Goods are often inspected before their receipt is imported, which then has an earlier date and
 * so makes a second delivery. */
static bool has_late_receipt(const Lot *lot, const Lot *other)
{
    return lot->origin == ORIGIN_RECEIPT && other->origin == ORIGIN_STATION &&
           strcmp(lot->received, other->received) < 0 && has_failed(other);
}

/* Sets `earlier` to an earlier delivery that failed before the receipt of `lot` was imported. Its
 * id is 0 if there is none. */
static bool find_before_receipt(Store *store, const Lot *lot, Lot *earlier, GError **error)
{
    const Filter alike = {
        .lot = lot->code, .part = lot->part, .supplier = lot->supplier, .submission = 1};
    g_autoptr(GArray) lots = store_list_lots(store, &alike, error);
    earlier->id = 0;
    for (guint i = 0; lots && i < lots->len; i++) {
        const Lot *other = &g_array_index(lots, Lot, i);
        if (other->id < lot->id && !other->cancelled && other->quantity == lot->quantity &&
            has_late_receipt(lot, other))
            *earlier = *other;
    }
    return lots != NULL;
}

static HoldCause restart_cause(RestartKind restart, int64_t delivery)
{
    return (HoldCause){.hold = HOLD_RESTARTED, .restart = restart, .delivery = delivery};
}

bool restarts_find_cause(Store *store, const Lot *lot, HoldCause *cause, GError **error)
{
    Lot failed, earlier;
    if (!find_unfinished(store, lot, &failed, error) ||
        !find_before_receipt(store, lot, &earlier, error))
        return false;
    if (failed.id)
        *cause = restart_cause(failed.cancelled ? RESTART_CANCELLED : RESTART_LEFT_OPEN,
                               failed.delivery);
    else if (earlier.id)
        *cause = restart_cause(RESTART_LATE_RECEIPT, earlier.delivery);
    else
        *cause = restart_cause(RESTART_NONE, 0);
    return true;
}

static int by_delivery(const void *a, const void *b)
{
    const int64_t left = ((const Lot *)a)->delivery, right = ((const Lot *)b)->delivery;
    return (left > right) - (left < right);
}

GArray *restarts_list_successors(Store *store, const Lot *cancelled, GError **error)
{
    g_autoptr(GArray) deliveries = store_list_deliveries(
        store, &(Filter){.lot = cancelled->code, .part = cancelled->part}, error);
    if (!deliveries)
        return NULL;
    GArray *successors = g_array_new(FALSE, FALSE, sizeof(Lot));
    bool next_seen = false;
    g_array_sort(deliveries, by_delivery);
    for (guint i = 0; i < deliveries->len; i++) {
        const Lot *other = &g_array_index(deliveries, Lot, i);
        const bool accepted = other->status == LOT_ACCEPTED && !other->rejected_by_qa;
        if (other->delivery <= cancelled->delivery || other->cancelled ||
            other->origin == ORIGIN_PAST)
            continue;
        if ((next_seen && !accepted) || !may_be_same_goods(store, other, cancelled))
            continue;
        g_array_append_vals(successors, other, 1);
        if (!share_supplier(store, other, cancelled))
            continue;
        if (accepted)
            break;
        next_seen = true;
    }
    return successors;
}

static bool was_held_for(const GArray *entries, HoldCause cause)
{
    for (guint i = 0; i < entries->len; i++) {
        const AuditEntry *entry = &g_array_index(entries, AuditEntry, i);
        if (!hold_entry_is(entry, ACTION_HOLD, cause.hold))
            continue;
        const HoldCause stored = hold_cause_decode(cause.hold, entry->reason);
        if (hold_causes_equal(&stored, &cause))
            return true;
    }
    return false;
}

bool restarts_find_successor_cause(Store *store, const Lot *cancelled, const Lot *successor,
                                   HoldCause *cause, GError **error)
{
    g_autoptr(GArray) entries =
        store_list_entries(store, &(Filter){.delivery = successor->delivery}, error);
    bool failed = false;
    if (!entries || !find_failure(store, cancelled->delivery, &failed, error))
        return false;
    if (failed && !was_held_for(entries, restart_cause(RESTART_LEFT_OPEN, cancelled->delivery)))
        *cause = restart_cause(RESTART_CANCELLED, cancelled->delivery);
    else
        *cause = restart_cause(RESTART_NONE, 0);
    return true;
}
