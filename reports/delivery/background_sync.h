/* The background work of the window and the service: delivering the outbox, and syncing with the
 * plant's database. */
#ifndef REPORTS_DELIVERY_BACKGROUND_SYNC_H
#define REPORTS_DELIVERY_BACKGROUND_SYNC_H

#include "config/src/settings.h"
#include "db/plant/plant.h"
#include "reports/delivery/post.h"

/* Set `settings` and optionally `tell`, and zero the rest. One thread at a time may use it. */
typedef struct {
    const Settings *settings;
    int stop; /* Any thread may set this atomically, to end the work that is under way. */
    void (*tell)(const Message *message, Channel channel); /* It is passed on to post_round(). */
    Store *store;         /* Its own connection, which the first poll opens. */
    int64_t next_sync_us; /* The monotonic time at which the next sync is due. */
    char post_problem[512], sync_problem[512]; /* Each has the latest problem, or is "". */
} BackgroundSync;

/* Delivers the messages that are due, and syncs once a minute. Call it about once a second; it
 * blocks while it works. With `now`, it tries every message and syncs at once. It reports problems
 * in the two text fields. */
void background_sync_poll(BackgroundSync *background, bool now);

/* Closes the connection to the database, if one is open. */
void background_sync_clear(BackgroundSync *background);

/* Syncs once with the plant's database at `url`. Setting `*stop` ends it early. On success it sets
 * `conflicts` to a new array from plant_conflicts(), which the caller unrefs. Returns false with
 * `error` set on failure. */
bool background_sync_plant(Store *store, const Settings *settings, const char *url, const int *stop,
                           SyncCounts *synced, GArray **conflicts, GError **error);

#endif
