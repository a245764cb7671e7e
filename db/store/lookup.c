#include "db/store/lookup.h"

#include "config/src/language.h"
#include "db/store/lot_reads.h"

#include <string.h>

/* An error message names at most this many deliveries, so that it stays readable. */
#define MAX_NAMED_DELIVERIES 6

/* Returns a text that starts with the day of the verdict, or else with the day of receipt. */
static const char *day_of(const Lot *lot)
{
    return *lot->closed ? lot->closed : lot->received;
}

static int compare_newest_first(const void *a, const void *b)
{
    const Lot *left = a, *right = b;
    const int by_day = strncmp(day_of(right), day_of(left), RECORD_DAY);
    if (by_day != 0)
        return by_day;
    if (left->turn != right->turn)
        return left->turn > right->turn ? -1 : 1;
    if (left->delivery != right->delivery)
        return left->delivery > right->delivery ? -1 : 1;
    return 0;
}

/* The lots must be in the order in which they were stored. */
static void keep_latest_submissions(GArray *lots)
{
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    for (guint i = lots->len; i-- > 0;) {
        const int64_t *delivery = &g_array_index(lots, Lot, i).delivery;
        if (!g_hash_table_add(seen, g_memdup2(delivery, sizeof *delivery)))
            g_array_remove_index(lots, i);
    }
}

GArray *store_list_deliveries(Store *store, const Filter *filter, GError **error)
{
    const Filter every_submission = {.lot = filter->lot,
                                     .part = filter->part,
                                     .supplier = filter->supplier,
                                     .delivery = filter->delivery};
    GArray *lots = store_list_lots(store, &every_submission, error);
    if (!lots)
        return NULL;
    keep_latest_submissions(lots);
    g_array_sort(lots, compare_newest_first);
    return lots;
}

static bool refuse_several_waiting(const GArray *deliveries, GError **error)
{
    g_autoptr(GString) list = g_string_new("");
    for (guint i = 0, named = 0; i < deliveries->len && named < MAX_NAMED_DELIVERIES; i++) {
        const Lot *lot = &g_array_index(deliveries, Lot, i);
        if (!lot_is_waiting(lot))
            continue;
        g_autofree char *description = lot_describe(lot);
        g_string_append_printf(list, "%s%s", list->len ? "; " : "", description);
        named++;
    }
    return store_set_error(
        error, STORE_ERROR_INPUT,
        _("more than one delivery of lot %s waits for inspection; choose one with "
          "--delivery: %s"),
        g_array_index(deliveries, Lot, 0).code, list->str);
}

static bool refuse_several_candidates(const GArray *candidates, GError **error)
{
    g_autoptr(GString) list = g_string_new("");
    for (guint i = 0; i < MIN(candidates->len, MAX_NAMED_DELIVERIES); i++) {
        const Lot *lot = &g_array_index(candidates, Lot, i);
        g_autofree char *description = lot_describe(lot);
        g_string_append_printf(list, "%s%s %s", list->len ? "; " : "", description,
                               _(standing_names[lot_standing(lot)]));
    }
    return store_set_error(
        error, STORE_ERROR_INPUT,
        _("this could apply to more than one delivery of lot %s; choose one with "
          "--delivery: %s"),
        g_array_index(candidates, Lot, 0).code, list->str);
}

static bool has_migrated_spelling(const GArray *deliveries, const char *code)
{
    for (guint i = 0; i < deliveries->len; i++) {
        const Lot *lot = &g_array_index(deliveries, Lot, i);
        if (lot->migrated && strcmp(lot->code, code) == 0)
            return true;
    }
    return false;
}

/* An earlier release took AB12 and ab12 for two codes. Each of those spellings must still find the
 * lot that it found then. */
static void drop_other_migrated_spellings(GArray *deliveries, const char *code)
{
    if (!has_migrated_spelling(deliveries, code))
        return;
    for (guint i = deliveries->len; i-- > 0;) {
        const Lot *lot = &g_array_index(deliveries, Lot, i);
        if (lot->migrated && strcmp(lot->code, code) != 0)
            g_array_remove_index(deliveries, i);
    }
}

/* A delivery that was cancelled before its verdict has no turn, so it sorts last within its day.
 * Its number shows whether it really came later. */
static bool was_cancelled_later_that_day(const Lot *lot, const Lot *other)
{
    return lot->cancelled && !*lot->closed && lot->delivery > other->delivery &&
           strncmp(day_of(lot), day_of(other), RECORD_DAY) == 0;
}

/* Sets `chosen` to the delivery that waits for inspection, or else to the newest, or to NULL. */
static bool choose_delivery(const GArray *deliveries, const Lot **chosen, GError **error)
{
    const Lot *waiting = NULL, *newest = NULL;
    for (guint i = 0; i < deliveries->len; i++) {
        const Lot *lot = &g_array_index(deliveries, Lot, i);
        if (lot_is_waiting(lot)) {
            if (waiting)
                return refuse_several_waiting(deliveries, error);
            waiting = lot;
        } else if (!newest || was_cancelled_later_that_day(lot, newest)) {
            newest = lot;
        }
    }
    *chosen = waiting ? waiting : newest;
    return true;
}

/* Returns a new array of the lots that the action applies to, or NULL with `error` set. */
static GArray *list_candidates(Store *store, const GArray *deliveries, uint32_t submission,
                               LotTest applies, GError **error)
{
    g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(Lot));
    for (guint i = 0; applies && i < deliveries->len; i++) {
        Lot lot = g_array_index(deliveries, Lot, i);
        if (submission && !store_get_lot(store, lot.delivery, submission, &lot, error))
            return NULL;
        if (lot.id && applies(&lot))
            g_array_append_val(candidates, lot);
    }
    return g_steal_pointer(&candidates);
}

static bool find_lot(Store *store, const Filter *filter, LotTest applies, Lot *lot, GError **error)
{
    g_autoptr(GArray) deliveries = store_list_deliveries(store, filter, error);
    if (!deliveries)
        return false;
    if (filter->lot)
        drop_other_migrated_spellings(deliveries, filter->lot);

    g_autoptr(GArray) candidates =
        list_candidates(store, deliveries, filter->submission, applies, error);
    if (!candidates)
        return false;
    if (candidates->len > 1)
        return refuse_several_candidates(candidates, error);
    if (candidates->len == 1) {
        *lot = g_array_index(candidates, Lot, 0);
        return true;
    }

    const Lot *chosen = NULL;
    if (!choose_delivery(deliveries, &chosen, error))
        return false;
    if (chosen && filter->submission)
        return store_get_lot(store, chosen->delivery, filter->submission, lot, error);
    *lot = chosen ? *chosen : (Lot){0};
    return true;
}

bool store_find_lot_for(Store *store, const Filter *filter, LotTest applies, Lot *lot,
                        GError **error)
{
    store_begin(store, false);
    const bool succeeded = find_lot(store, filter, applies, lot, error);
    return store_end(store, succeeded, error);
}

bool store_find_lot(Store *store, const Filter *filter, Lot *lot, GError **error)
{
    return store_find_lot_for(store, filter, NULL, lot, error);
}

static bool refuse_missing_lot(const Store *store, const Filter *filter, GError **error)
{
    g_autoptr(GString) what = g_string_new(filter->submission > 1 ? "such submission of " : "");
    if (filter->delivery)
        g_string_append_printf(what, "delivery %" G_GINT64_FORMAT "%s", filter->delivery,
                               filter->lot ? " of " : "");
    if (filter->lot)
        g_string_append_printf(what, "lot '%s'", filter->lot);
    return store_set_error(error, STORE_ERROR_INPUT, "%s has no %s; 'oledqc lots list' lists them",
                           store_name(store), what->str);
}

bool store_require_lot_for(Store *store, const Filter *filter, LotTest applies, Lot *lot,
                           GError **error)
{
    Lot found = {0};
    if (!store_find_lot_for(store, filter, applies, &found, error))
        return false;
    if (!found.id)
        return refuse_missing_lot(store, filter, error);
    *lot = found;
    return true;
}

bool store_require_lot(Store *store, const Filter *filter, Lot *lot, GError **error)
{
    return store_require_lot_for(store, filter, NULL, lot, error);
}

static bool came_before(const Lot *other, const Lot *lot)
{
    const bool is_stored = lot->delivery != 0;
    if (!is_stored || other->delivery < lot->delivery)
        return true;
    /* Deliveries need not be inspected in the order of their numbers. One with a higher number also
     * came before if it had its verdict first. */
    if (other->delivery == lot->delivery || !other->turn)
        return false;
    return !lot->turn || other->turn < lot->turn;
}

bool store_find_undecided(Store *store, const Lot *lot, Lot *earlier, GError **error)
{
    *earlier = (Lot){0};
    if (lot->submission > 1)
        return true;
    const Filter same_goods = {.lot = lot->code, .part = lot->part, .supplier = lot->supplier};
    g_autoptr(GArray) deliveries = store_list_deliveries(store, &same_goods, error);
    if (!deliveries)
        return false;
    for (guint i = 0; i < deliveries->len; i++) {
        const Lot *other = &g_array_index(deliveries, Lot, i);
        if (lot_awaits_decision(other) && came_before(other, lot)) {
            *earlier = *other;
            break;
        }
    }
    return true;
}

bool store_reload_lot(Store *store, Lot *lot, GError **error)
{
    const Filter same_lot = {.delivery = lot->delivery, .submission = lot->submission};
    return store_require_lot(store, &same_lot, lot, error);
}
