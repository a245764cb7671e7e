#include "reports/delivery/background_sync.h"

#include "config/src/language.h"
#include "db/store.h"

#define SYNC_EVERY_US (60 * G_TIME_SPAN_SECOND)

bool background_sync_plant(Store *store, const Settings *settings, const char *url, const int *stop,
                           SyncCounts *synced, GArray **conflicts, GError **error)
{
    const char *name = settings->to.station_name;
    g_autoptr(Store) plant = plant_open(url, true, error);
    if (!plant || !plant_sync(store, plant, name ? name : g_get_host_name(), stop, synced, error))
        return false;
    *conflicts = plant_conflicts(store, plant, error);
    return *conflicts != NULL;
}

/* Describes only the newest conflict, because the older ones stay listed for as long as the records
 * differ. */
static char *describe_conflicts(const GArray *conflicts)
{
    if (conflicts->len == 0)
        return g_strdup("");
    const char *newest = g_array_index(conflicts, LotConflict, conflicts->len - 1).text;
    return conflicts->len == 1 ? g_strdup(newest)
                               : g_strdup_printf(_("%s ('oledqc sync' lists all %u conflicts)"),
                                                 newest, conflicts->len);
}

static void sync_and_report(BackgroundSync *background)
{
    const Settings *settings = background->settings;
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) conflicts = NULL;
    g_autofree char *problem = NULL;
    if (background_sync_plant(background->store, settings, settings->to.plant_url,
                              &background->stop, &(SyncCounts){0}, &conflicts, &error))
        problem = describe_conflicts(conflicts);
    else
        problem = g_strdup(error ? error->message : "");
    record_set_text(background->sync_problem, sizeof background->sync_problem, problem);
    background->next_sync_us = g_get_monotonic_time() + SYNC_EVERY_US;
}

void background_sync_poll(BackgroundSync *background, bool now)
{
    const Destinations *to = &background->settings->to;
    g_autoptr(GError) error = NULL;
    if (!background->store)
        background->store = store_open(settings_database(background->settings), true, &error);
    if (background->store)
        post_round(
            background->store,
            &(PostRound){.to = to, .now = now, .stop = &background->stop, .tell = background->tell},
            &error);
    record_set_text(background->post_problem, sizeof background->post_problem,
                    error ? error->message : "");
    if (!background->store || !to->plant_url || g_atomic_int_get(&background->stop))
        return;
    if (!now && g_get_monotonic_time() < background->next_sync_us)
        return;
    sync_and_report(background);
}

void background_sync_clear(BackgroundSync *background)
{
    if (background->store)
        store_close(g_steal_pointer(&background->store));
}
