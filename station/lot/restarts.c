#include "station/lot/restarts.h"

#include "config/src/language.h"
#include "db/store/audit.h"
#include "db/store/suppliers.h"
#include "station/sampling/judge.h"

#include <string.h>

static bool is_condemned(const Lot *lot)
{
    return lot_standing(lot) == STANDING_REJECTED || judge_doomed(lot) ||
           (lot->holds & HOLDS_OF_FAILURE);
}

/* Sets `found` if any submission of the delivery has a defect or was condemned. */
static bool find_failure(Store *store, int64_t delivery, bool *found, GError **error)
{
    g_autoptr(GArray) lots = store_list_lots(store, &(Filter){.delivery = delivery}, error);
    *found = false;
    for (guint i = 0; lots && i < lots->len; i++) {
        const Lot *lot = &g_array_index(lots, Lot, i);
        const int64_t suspects = store_count_suspect_units(store, lot, error);
        if (suspects < 0)
            return false;
        *found |= suspects > 0 || is_condemned(lot);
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

static bool is_restart_hold(const Entry *entry)
{
    return entry->action == ACTION_HOLD && strcmp(entry->value, hold_names[HOLD_RESTARTED]) == 0;
}

/* Returns the id of the delivery's first entry of that action, or 0. */
static int64_t first_entry(const GArray *entries, int64_t delivery, Action action)
{
    for (guint i = 0; i < entries->len; i++) {
        const Entry *entry = &g_array_index(entries, Entry, i);
        if (entry->delivery == delivery && entry->action == action)
            return entry->id;
    }
    return 0;
}

/* Whether a later delivery from the same supplier has been held in the place of `cancelled`. That
 * one must have been judged after the cancellation, and before `lot`. */
static bool is_answered(Store *store, const Lot *cancelled, const Lot *lot, const GArray *entries)
{
    const int64_t from = first_entry(entries, cancelled->delivery, ACTION_CANCEL),
                  until = first_entry(entries, lot->delivery, ACTION_VERDICT);
    for (guint i = 0; i < entries->len; i++) {
        const Entry *entry = &g_array_index(entries, Entry, i);
        if (!is_restart_hold(entry) || entry->delivery <= cancelled->delivery)
            continue;
        const int64_t judged = first_entry(entries, entry->delivery, ACTION_VERDICT);
        Lot other;
        if (judged > from && judged < until &&
            store_get_lot(store, entry->delivery, 0, &other, NULL) && !other.cancelled &&
            strcmp(other.part, cancelled->part) == 0 && share_supplier(store, &other, cancelled))
            return true;
    }
    return false;
}

/* Sets `failed` to a delivery of the lot's code and part that has failures, and has been cancelled
 * or left open; or its id to 0. */
static bool find_unfinished(Store *store, const Lot *lot, Lot *failed, GError **error)
{
    g_autoptr(GArray) deliveries =
        store_list_deliveries(store, &(Filter){.lot = lot->code, .part = lot->part}, error);
    g_autoptr(GArray) entries =
        deliveries ? store_list_entries(store, &(Filter){.lot = lot->code}, error) : NULL;
    *failed = (Lot){0};
    for (guint i = 0; entries && i < deliveries->len && !failed->cancelled; i++) {
        const Lot *other = &g_array_index(deliveries, Lot, i);
        bool found = false;
        const bool suspected =
            other->cancelled
                ? may_be_same_goods(store, lot, other) && !is_answered(store, other, lot, entries)
                : other->status == LOT_OPEN && other->submission == 1 &&
                      share_supplier(store, lot, other);
        if (suspected && other->delivery != lot->delivery &&
            !find_failure(store, other->delivery, &found, error))
            return false;
        if (found)
            *failed = *other;
    }
    return entries != NULL;
}

/* Goods are often inspected before their receipt is imported, which then has an earlier date and
 * so makes a second delivery. */
static bool has_late_receipt(const Lot *lot, const Lot *other)
{
    return lot->origin == ORIGIN_RECEIPT && other->origin == ORIGIN_STATION &&
           strcmp(lot->received, other->received) < 0 && is_condemned(other);
}

/* Sets `twin` to an earlier delivery that failed and may be the same goods, or its id to 0. */
static bool find_twin(Store *store, const Lot *lot, Lot *twin, GError **error)
{
    const Filter alike = {lot->code, lot->part, lot->supplier, .submission = 1};
    g_autoptr(GArray) lots = store_list_lots(store, &alike, error);
    twin->id = 0;
    for (guint i = 0; lots && i < lots->len; i++) {
        const Lot *other = &g_array_index(lots, Lot, i);
        if (other->id < lot->id && !other->cancelled && other->quantity == lot->quantity &&
            has_late_receipt(lot, other))
            *twin = *other;
    }
    return lots != NULL;
}

static char *name_delivery(const char *words, int64_t delivery)
{
    return g_strdup_printf("%s%" G_GINT64_FORMAT, words, delivery);
}

static char *name_cancelled(int64_t delivery)
{
    return name_delivery(
        N_("units of this lot failed in an inspection that was cancelled: delivery "), delivery);
}

static char *name_left_open(int64_t delivery)
{
    return name_delivery(
        N_("these goods may have failed in an inspection that was left open: delivery "), delivery);
}

bool restarts_explain(Store *store, const Lot *lot, char **reason, GError **error)
{
    Lot failed, twin;
    *reason = NULL;
    if (!find_unfinished(store, lot, &failed, error) || !find_twin(store, lot, &twin, error))
        return false;
    if (failed.id)
        *reason = (failed.cancelled ? name_cancelled : name_left_open)(failed.delivery);
    else if (twin.id)
        *reason = name_delivery(
            N_("these goods may have failed before their receipt was imported, as delivery "),
            twin.delivery);
    return true;
}

static int by_number(const void *a, const void *b)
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
    g_array_sort(deliveries, by_number);
    for (guint i = 0; i < deliveries->len; i++) {
        const Lot *other = &g_array_index(deliveries, Lot, i);
        const bool accepted = other->status == LOT_ACCEPTED && !other->rejected_by_qa;
        if (other->delivery <= cancelled->delivery || other->cancelled ||
            other->origin == ORIGIN_PAST || (next_seen && !accepted) ||
            !may_be_same_goods(store, other, cancelled))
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

bool restarts_explain_successor(Store *store, const Lot *cancelled, const Lot *successor,
                                char **reason, GError **error)
{
    g_autofree char *words = name_cancelled(cancelled->delivery),
                    *earlier_words = name_left_open(cancelled->delivery);
    g_autoptr(GArray) entries =
        store_list_entries(store, &(Filter){.delivery = successor->delivery}, error);
    bool failed = false, known = false;
    *reason = NULL;
    if (!entries || !find_failure(store, cancelled->delivery, &failed, error))
        return false;
    for (guint i = 0; i < entries->len; i++) {
        const Entry *entry = &g_array_index(entries, Entry, i);
        known |= is_restart_hold(entry) && strcmp(entry->reason, earlier_words) == 0;
    }
    if (failed && !known)
        *reason = g_steal_pointer(&words);
    return true;
}
