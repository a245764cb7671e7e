/* Finds the delivery that a user means by a lot code. */
#include "config/src/language.h"
#include "db/sql/sql.h"

#include <string.h>

enum {
    MOST_NAMED = 6, /* deliveries in one message */
};

static const char *day_of(const Lot *lot)
{
    return *lot->closed ? lot->closed : lot->received;
}

static int compare_numbers(int64_t a, int64_t b)
{
    return (a > b) - (a < b);
}

static int latest_first(const void *a, const void *b)
{
    const Lot *left = a, *right = b;
    const int by_day = strncmp(day_of(right), day_of(left), RECORD_DAY);
    const int by_turn = compare_numbers(right->turn, left->turn);
    if (by_day || by_turn)
        return by_day ? by_day : by_turn;
    return compare_numbers(right->delivery, left->delivery);
}

GArray *store_list_deliveries(Store *store, const Filter *filter, GError **error)
{
    const Filter every_submission = {.lot = filter->lot,
                                     .part = filter->part,
                                     .supplier = filter->supplier,
                                     .delivery = filter->delivery};
    GArray *lots = store_list_lots(store, &every_submission, error);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    for (guint i = lots ? lots->len : 0; i-- > 0;) {
        const int64_t *delivery = &g_array_index(lots, Lot, i).delivery;
        if (!g_hash_table_add(seen, g_memdup2(delivery, sizeof *delivery)))
            g_array_remove_index(lots, i);
    }
    if (lots)
        g_array_sort(lots, latest_first);
    return lots;
}

static bool refuse_as_ambiguous(const GArray *deliveries, bool for_act, GError **error)
{
    g_autoptr(GString) list = g_string_new("");
    for (guint i = 0, named = 0; i < deliveries->len && named < MOST_NAMED; i++) {
        const Lot *lot = &g_array_index(deliveries, Lot, i);
        if (!for_act && !lot_is_waiting(lot))
            continue;
        g_autofree char *words = lot_describe(lot);
        g_string_append_printf(list, "%s%s", named++ ? "; " : "", words);
        if (for_act)
            g_string_append_printf(list, " %s", _(standing_names[lot_standing(lot)]));
    }
    g_set_error(error, STORE_ERROR, STORE_ERROR_INPUT,
                for_act
                    ? _("this could apply to more than one delivery of lot %s; choose one with "
                        "--delivery: %s")
                    : _("more than one delivery of lot %s waits for inspection; choose one with "
                        "--delivery: %s"),
                g_array_index(deliveries, Lot, 0).code, list->str);
    return false;
}

/* An earlier release kept AB12 and ab12 apart, so each of those spellings keeps its own lot. */
static void keep_old_spellings_apart(GArray *deliveries, const char *code)
{
    bool spelt_so = false;
    for (guint i = 0; i < deliveries->len; i++) {
        const Lot *lot = &g_array_index(deliveries, Lot, i);
        spelt_so |= lot->migrated && strcmp(lot->code, code) == 0;
    }
    for (guint i = deliveries->len; spelt_so && i-- > 0;) {
        const Lot *lot = &g_array_index(deliveries, Lot, i);
        if (lot->migrated && strcmp(lot->code, code) != 0)
            g_array_remove_index(deliveries, i);
    }
}

/* A delivery that was cancelled before its verdict has no turn, so its number places it within its
 * day. */
static bool was_cancelled_after(const Lot *lot, const Lot *other)
{
    return lot->cancelled && !*lot->closed && lot->delivery > other->delivery &&
           strncmp(day_of(lot), day_of(other), RECORD_DAY) == 0;
}

static bool choose_by_code(Store *store, const GArray *deliveries, uint32_t submission, Lot *lot,
                           GError **error)
{
    const Lot *chosen = NULL;
    for (guint i = 0; i < deliveries->len; i++) {
        const Lot *other = &g_array_index(deliveries, Lot, i);
        if (chosen && lot_is_waiting(chosen) && lot_is_waiting(other))
            return refuse_as_ambiguous(deliveries, false, error);
        if (!chosen || lot_is_waiting(other) ||
            (!lot_is_waiting(chosen) && was_cancelled_after(other, chosen)))
            chosen = other;
    }
    if (chosen && submission)
        return store_get_lot(store, chosen->delivery, submission, lot, error);
    *lot = chosen ? *chosen : (Lot){0};
    return true;
}

static bool choose(Store *store, const Filter *filter, LotTest applies, Lot *lot, GError **error)
{
    g_autoptr(GArray) deliveries = store_list_deliveries(store, filter, error),
                      fitting = g_array_new(FALSE, FALSE, sizeof(Lot));
    if (!deliveries)
        return false;
    if (filter->lot)
        keep_old_spellings_apart(deliveries, filter->lot);
    for (guint i = 0; applies && i < deliveries->len; i++) {
        Lot other = g_array_index(deliveries, Lot, i);
        if (filter->submission &&
            !store_get_lot(store, other.delivery, filter->submission, &other, error))
            return false;
        if (other.id && applies(&other))
            g_array_append_val(fitting, other);
    }
    if (fitting->len > 1)
        return refuse_as_ambiguous(fitting, true, error);
    return choose_by_code(store, fitting->len ? fitting : deliveries, filter->submission, lot,
                          error);
}

bool store_find_lot_for(Store *store, const Filter *filter, LotTest applies, Lot *lot,
                        GError **error)
{
    store_begin(store, false);
    return store_end(store, choose(store, filter, applies, lot, error), error);
}

bool store_find_lot(Store *store, const Filter *filter, Lot *lot, GError **error)
{
    return store_find_lot_for(store, filter, NULL, lot, error);
}

bool store_need_lot_for(Store *store, const Filter *filter, LotTest applies, Lot *lot,
                        GError **error)
{
    Lot found = {0};
    if (!store_find_lot_for(store, filter, applies, &found, error))
        return false;
    if (found.id) {
        *lot = found;
        return true;
    }
    g_autoptr(GString) what = g_string_new(filter->submission > 1 ? "such submission of " : "");
    if (filter->delivery)
        g_string_append_printf(what, "delivery %" G_GINT64_FORMAT "%s", filter->delivery,
                               filter->lot ? " of " : "");
    if (filter->lot)
        g_string_append_printf(what, "lot '%s'", filter->lot);
    g_set_error(error, STORE_ERROR, STORE_ERROR_INPUT,
                "%s has no %s; 'oledqc lots list' lists them", store->path, what->str);
    return false;
}

bool store_need_lot(Store *store, const Filter *filter, Lot *lot, GError **error)
{
    return store_need_lot_for(store, filter, NULL, lot, error);
}

/* Receipts need not be inspected in the order of their numbers. */
static bool came_before(const Lot *other, const Lot *lot)
{
    return !lot->delivery || other->delivery < lot->delivery ||
           (other->delivery != lot->delivery && other->turn &&
            (!lot->turn || other->turn < lot->turn));
}

bool store_find_undecided(Store *store, const Lot *lot, Lot *earlier, GError **error)
{
    *earlier = (Lot){0};
    if (lot->submission > 1)
        return true;
    const Filter alike = {.lot = lot->code, .part = lot->part, .supplier = lot->supplier};
    g_autoptr(GArray) deliveries = store_list_deliveries(store, &alike, error);
    for (guint i = 0; deliveries && i < deliveries->len && !earlier->id; i++) {
        const Lot *other = &g_array_index(deliveries, Lot, i);
        if (lot_awaits_decision(other) && came_before(other, lot))
            *earlier = *other;
    }
    return deliveries != NULL;
}

bool store_reload_lot(Store *store, Lot *lot, GError **error)
{
    return store_need_lot(
        store, &(Filter){.delivery = lot->delivery, .submission = lot->submission}, lot, error);
}
