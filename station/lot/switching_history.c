#include "station/lot/switching_history.h"

#include "db/plant/plant.h"
#include "db/store.h"

static int lots_by_turn(const void *a, const void *b)
{
    const int64_t left = ((const Lot *)a)->turn, right = ((const Lot *)b)->turn;
    return (left > right) - (left < right);
}

static int orders_by_turn(const void *a, const void *b)
{
    const int64_t left = ((const AuditEntry *)a)->turn, right = ((const AuditEntry *)b)->turn;
    return (left > right) - (left < right);
}

/* Returns a key that recognises one delivery across stations. A lot that was entered at a station
 * has the day of entry as its date of receipt, so its quantity identifies it instead. */
static char *delivery_key(const Lot *lot, bool by_quantity)
{
    g_autofree char *key = lot_code_key(lot->code);
    return by_quantity ? g_strdup_printf("%s\n%u", key, lot->quantity)
                       : g_strdup_printf("%s\n%s", key, lot->first_received);
}

/* A lot from another station has no date until it is fetched again after an upgrade. Its code alone
 * identifies it until then. */
static bool is_known(GHashTable *known, const Lot *lot)
{
    g_autofree char *by_date = delivery_key(lot, false), *by_quantity = delivery_key(lot, true),
                    *key = lot_code_key(lot->code), *undated = g_strconcat(key, "\n", NULL);
    return g_hash_table_contains(known, by_date) || g_hash_table_contains(known, by_quantity) ||
           g_hash_table_contains(known, *lot->first_received ? undated : key);
}

static void remember(GHashTable *known, const Lot *lot)
{
    g_hash_table_add(known, delivery_key(lot, false));
    g_hash_table_add(known, lot_code_key(lot->code));
    if (lot->origin == ORIGIN_STATION)
        g_hash_table_add(known, delivery_key(lot, true));
}

/* Removes the past inspections that another station has also made or imported, so that each counts
 * once. The other stations' lots have no id and come last in `lots`. This station's own lots are
 * all different deliveries. */
static void remove_duplicates(GArray *lots)
{
    g_autoptr(GHashTable) anywhere = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                          elsewhere = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    if (lots->len == 0 || g_array_index(lots, Lot, lots->len - 1).id != 0)
        return;
    for (guint i = 0; i < lots->len; i++) {
        const Lot *lot = &g_array_index(lots, Lot, i);
        if (lot->origin == ORIGIN_PAST || lot->status == LOT_PENDING)
            continue;
        remember(anywhere, lot);
        if (lot->id == 0)
            remember(elsewhere, lot);
    }
    guint kept = 0;
    for (guint i = 0; i < lots->len; i++) {
        const Lot lot = g_array_index(lots, Lot, i);
        if (lot.origin == ORIGIN_PAST && is_known(lot.id ? elsewhere : anywhere, &lot))
            continue;
        if (lot.origin == ORIGIN_PAST)
            remember(anywhere, &lot);
        g_array_index(lots, Lot, kept++) = lot;
    }
    g_array_set_size(lots, kept);
}

static void note_change(SwitchingHistory *history, DefectClass counted, const char *time)
{
    SwitchingChange change = {.counted = counted, .state = history->classes[counted].state};
    g_strlcpy(change.time, time, sizeof change.time);
    g_strlcpy(change.reason, history->classes[counted].reason, sizeof change.reason);
    g_array_append_val(history->changes, change);
}

void switching_history_apply_lot(SwitchingHistory *history, const Lot *lot)
{
    for (int c = 0; c < CLASSES && *lot->closed; c++) {
        if (switching_apply_lot(&history->classes[c], lot, c))
            note_change(history, c, lot->closed);
    }
    history->turn = lot->turn;
}

void switching_history_advance(SwitchingHistory *history, int64_t until)
{
    for (;;) {
        const Lot *lot = history->next_lot < history->lots->len
                             ? &g_array_index(history->lots, Lot, history->next_lot)
                             : NULL;
        const AuditEntry *order =
            history->next_order < history->orders->len
                ? &g_array_index(history->orders, AuditEntry, history->next_order)
                : NULL;
        if (lot && lot->turn < until && (!order || lot->turn < order->turn)) {
            switching_history_apply_lot(history, lot);
            history->next_lot++;
        } else if (order && order->turn < until) {
            if (order->counted != NOWHERE &&
                switching_apply_order(&history->classes[order->counted], order))
                note_change(history, order->counted, order->time);
            history->turn = order->turn;
            history->next_order++;
        } else {
            return;
        }
    }
}

bool switching_history_load(Store *store, const char *part, const char *supplier, int64_t until,
                            SwitchingHistory *history, GError **error)
{
    *history = (SwitchingHistory){.classes = {switching_start(), switching_start()},
                                  .changes = g_array_new(FALSE, FALSE, sizeof(SwitchingChange))};
    store_begin(store, false);
    history->lots = store_list_lots(store, &(Filter){.part = part, .supplier = supplier}, NULL);
    history->orders = store_list_orders(store, part, supplier, NULL);
    if (history->lots && history->orders)
        remote_append_series(store, part, supplier, history->lots, history->orders);
    if (!store_end(store, true, error) || !history->lots || !history->orders)
        return false;
    remove_duplicates(history->lots);
    g_array_sort(history->orders, orders_by_turn);
    g_array_sort(history->lots, lots_by_turn);
    switching_history_advance(history, until);
    return true;
}

void switching_history_clear(SwitchingHistory *history)
{
    GArray *const arrays[] = {history->changes, history->lots, history->orders};
    for (size_t i = 0; i < G_N_ELEMENTS(arrays); i++) {
        if (arrays[i])
            g_array_unref(arrays[i]);
    }
    *history = (SwitchingHistory){0};
}
