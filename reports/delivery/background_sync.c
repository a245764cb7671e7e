#include "reports/delivery/background_sync.h"

#include "config/src/language.h"

#define SYNC_EVERY_US (60 * G_TIME_SPAN_SECOND)

bool background_sync_plant(Store *store, const Settings *settings, const char *url, const int *stop,
                           Synced *synced, GArray **conflicts, GError **error)
{
    const char *name = settings->to.station_name;
    g_autoptr(Store) plant = plant_open(url, true, error);
    return plant &&
           plant_sync(store, plant, name ? name : g_get_host_name(), stop, synced, error) &&
           (*conflicts = plant_conflicts(store, plant, error)) != NULL;
}

/* The newest, since each stays for as long as the records differ. */
static char *describe_conflicts(const GArray *conflicts)
{
    if (conflicts->len == 0)
        return g_strdup("");
    const char *newest = g_array_index(conflicts, Conflict, conflicts->len - 1).text;
    return conflicts->len == 1 ? g_strdup(newest)
                               : g_strdup_printf(_("%s ('oledqc sync' lists all %u conflicts)"),
                                                 newest, conflicts->len);
}

void background_sync_poll(BackgroundSync *c, bool now)
{
    const Destinations *to = &c->settings->to;
    g_autoptr(GError) error = NULL, sync_error = NULL;
    if (!c->store)
        c->store = store_open(settings_database(c->settings), true, &error);
    if (c->store)
        post_round(c->store, &(Round){.to = to, .now = now, .stop = &c->stop, .tell = c->tell},
                   &error);
    record_set_text(c->post_trouble, sizeof c->post_trouble, error ? error->message : "");
    if (!c->store || !to->plant_url || g_atomic_int_get(&c->stop) ||
        (!now && g_get_monotonic_time() < c->next_sync_us))
        return;
    g_autoptr(GArray) conflicts = NULL;
    g_autofree char *trouble = background_sync_plant(c->store, c->settings, to->plant_url, &c->stop,
                                                     &(Synced){0}, &conflicts, &sync_error)
                                   ? describe_conflicts(conflicts)
                                   : g_strdup(sync_error ? sync_error->message : "");
    record_set_text(c->sync_trouble, sizeof c->sync_trouble, trouble);
    c->next_sync_us = g_get_monotonic_time() + SYNC_EVERY_US;
}

void background_sync_clear(BackgroundSync *c)
{
    if (c->store)
        store_close(g_steal_pointer(&c->store));
}
