#include "db/schema/station_migration.h"

#include "db/schema/keys.h"
#include "db/schema/station_steps.h"
#include "db/schema/views.h"
#include "db/sql/sql.h"
#include "db/sqlite/files.h"
#include "db/sqlite/seal.h"
#include "db/sqlite/snapshot.h"
#include "db/store/tally.h"

enum {
    FIRST_FORMAT_WITH_SUMS = 2,
    FIRST_FORMAT_WITH_KEYS = 4,
    /* The waits grow by this step, and come to about two seconds in all. */
    MAX_LOG_TRIES = 20,
    LOG_WAIT_STEP_US = 10000
};

/* The backup's name has the format and a hash of the content. So a migration that fails again and
 * again writes the same backup each time, and does not fill the disk. */
static bool back_up(const char *file, GError **error)
{
    g_autofree char *stem = g_strconcat(file, ".format", NULL);
    g_auto(Draft) draft = draft_new(stem, file, error);
    if (!draft)
        return false;
    Snapshot snapshot = {0};
    if (!snapshot_of_file(file, draft, draft, &snapshot, error))
        return false;
    g_autofree char *hash = seal_add(draft, error);
    if (!hash)
        return false;
    g_autofree char *target = g_strdup_printf("%s-%d-%.12s", stem, (int)snapshot.format, hash);
    return draft_publish(draft, target, true, error);
}

/* A new file and a backup have no log yet. SQLite's busy handler does not wait here for another
 * program that is making the same file, so this function does. */
static void switch_to_log(Store *store)
{
    for (int tries = 0; tries < MAX_LOG_TRIES; tries++) {
        g_clear_error(&store->failure);
        g_usleep((gulong)tries * LOG_WAIT_STEP_US);
        sql_script(store, "PRAGMA journal_mode = WAL");
        if (!store->failure)
            return;
    }
}

/* The caller holds the write lock, so the backup has everything that is migrated. */
static void run_steps(Store *store, const char *file)
{
    /* The format is read again, because another program may have been quicker. */
    const int64_t start = format_read(store);
    if (start == STATION_FORMAT)
        return;
    g_autoptr(GError) error = NULL;
    if (file && start > 0 && !back_up(file, &error))
        sql_fail(store, STORE_ERROR_IO, "%s is not upgraded, since its backup failed: %s",
                 store->path, error->message);
    for (int64_t format = MAX(start, 0); format < STATION_FORMAT; format++)
        sql_script(store, station_steps[format]);
    views_renew(store);
    if (start < FIRST_FORMAT_WITH_KEYS) {
        keys_fill(store, "lots");
        keys_fill(store, "abroad_lots");
    }
    if (start < FIRST_FORMAT_WITH_SUMS)
        tally_everything(store);
    format_write(store);
}

bool station_migrate(Store *store, const char *file, bool writing, GError **error)
{
    /* FULL syncs the log at every commit. That is why a verdict that was shown is never lost. */
    sql_script(store, "PRAGMA foreign_keys = ON; PRAGMA synchronous = FULL");
    store_begin(store, false);
    const bool is_current = format_read(store) == STATION_FORMAT;
    if (!sql_end(store, error))
        return false;
    if (is_current && !writing)
        return true;
    switch_to_log(store);
    store_begin(store, !is_current);
    if (!is_current)
        run_steps(store, file);
    return sql_end(store, error);
}
