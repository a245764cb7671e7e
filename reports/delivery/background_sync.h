/* What the window and the service do in the background: deliver the outbox, and sync with the
 * plant. */
#ifndef REPORTS_DELIVERY_BACKGROUND_SYNC_H
#define REPORTS_DELIVERY_BACKGROUND_SYNC_H

#include "config/src/settings.h"
#include "db/plant/plant.h"
#include "reports/delivery/post.h"

/* Set `settings`, and zero the rest. */
typedef struct {
    const Settings *settings;
    int stop; /* any thread may set it, atomically */
    void (*tell)(const Message *message, Channel channel);
    Store *store;
    int64_t next_sync_us;
    char post_trouble[512], sync_trouble[512]; /* "" while all is well */
} BackgroundSync;

/* Call it every second or so. With `now`, it tries every letter and syncs whether that is due or
 * not. */
void background_sync_poll(BackgroundSync *background, bool now);
void background_sync_clear(BackgroundSync *background);

/* One sync with the plant at `url`. Sets *conflicts as plant_conflicts() gives them. */
bool background_sync_plant(Store *store, const Settings *settings, const char *url, const int *stop,
                           Synced *synced, GArray **conflicts, GError **error);

#endif
