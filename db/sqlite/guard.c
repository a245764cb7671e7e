#include "db/sqlite/guard.h"

#include "config/src/language.h"
#include "db/sqlite/engine.h"
#include "db/sqlite/files.h"
#include "db/sqlite/fileset.h"
#include "db/sqlite/locks.h"
#include "db/sqlite/snapshot.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* A log of this length gets a checkpoint. It is SQLite's own default. */
#define CHECKPOINT_PAGES 1000
/* A rescued copy is named after the database, with this and the time added. */
#define RESCUED_SUFFIX ".rescued-"

typedef struct {
    Guard hooks;
    FileSet files;
    char *damage_message; /* It is NULL until damage is found, and then never changes. */
} FileGuard;

/* These are the guards of all open stores. The mutex protects the list and each guard in it. */
static GSList *guards;
static GMutex mutex;

static bool guards_file(const FileGuard *guard, const char *file)
{
    return strcmp(guard->files.paths[ROLE_DATABASE], file) == 0;
}

/* Returns a new message for the user. */
static char *describe_damage(const FileSet *files, Damage damage)
{
    static const char *const sentences[] = {
        [DAMAGE_DELETED] = N_("%s was deleted or moved while the database was in use."),
        [DAMAGE_REPLACED] = N_("%s was replaced while the database was in use."),
        [DAMAGE_OVERWRITTEN] = N_("%s was overwritten while the database was in use."),
        [DAMAGE_MODIFIED] = N_("%s was changed from outside while the database was in use.")};
    g_autofree char *path = g_filename_display_name(files->paths[damage.role]);
    g_autofree char *what = g_strdup_printf(_(sentences[damage.kind]), path);
    return g_strconcat(what, " ",
                       _("Nothing more can be stored. Close the window and stop the service, then "
                         "run 'oledqc doctor'."),
                       NULL);
}

/* Returns a new message if a store of this program has that file open and it is damaged. Otherwise
 * it returns NULL. */
static char *find_damage_in_open_stores(const char *file)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&mutex);
    for (const GSList *item = guards; item; item = item->next) {
        FileGuard *guard = item->data;
        if (!guards_file(guard, file))
            continue;
        if (guard->damage_message)
            return g_strdup(guard->damage_message);
        const Damage damage = fileset_check(&guard->files);
        if (damage.kind != DAMAGE_NONE)
            return describe_damage(&guard->files, damage);
    }
    return NULL;
}

/* Returns the path of the newest rescued copy of a database as a new string, or NULL. */
static char *find_rescued_copy(const char *file)
{
    g_autofree char *folder = g_path_get_dirname(file);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    if (!listing)
        return NULL;
    g_autofree char *base = g_path_get_basename(file);
    g_autofree char *prefix = g_strconcat(base, RESCUED_SUFFIX, NULL);
    g_autofree char *newest = NULL;
    for (const char *name; (name = g_dir_read_name(listing));) {
        /* A name with a further dot is an unfinished draft. */
        if (!g_str_has_prefix(name, prefix) || strchr(name + strlen(prefix), '.'))
            continue;
        if (g_strcmp0(name, newest) > 0) {
            g_free(newest);
            newest = g_strdup(name);
        }
    }
    return newest ? g_build_filename(folder, newest, NULL) : NULL;
}

bool guard_check_before_open(const char *file, const char *name, GError **error)
{
    g_autofree char *damage = find_damage_in_open_stores(file);
    if (damage)
        return store_set_error(error, STORE_ERROR_IO, "%s", damage);
    if (fileset_is_split(file))
        return store_set_error(error, STORE_ERROR_IO,
                               "%s or its log was deleted or replaced while another program had it "
                               "open; close the window and stop the service first",
                               name);
    if (g_file_test(file, G_FILE_TEST_EXISTS))
        return true;
    /* A new, empty database would know nothing of the holds and of tightened inspection. */
    g_autofree char *rescued = find_rescued_copy(file);
    if (rescued)
        return store_set_error(
            error, STORE_ERROR_IO,
            "%s was deleted while it was in use; run 'oledqc restore %s', or move "
            "that file away to start an empty database",
            name, rescued);
    return true;
}

/* Before SQLite 3.51.3, a checkpoint loses pages if a writer starts the log again just as the
 * checkpoint begins (the "WAL-reset bug"). So every writer, in any program, is locked out first.
 * SQLite's FULL mode is not enough: it goes on without that lock when it cannot get it. Returns
 * true if the whole log was copied. */
static bool checkpoint(Store *store, const FileSet *files)
{
    const int index = files->descriptors[ROLE_INDEX];
    if (!locks_share(index, LOCK_BYTE_WRITER))
        return false;
    const bool complete = sqlite_checkpoint(store);
    locks_release(index, LOCK_BYTE_WRITER);
    return complete;
}

static void checkpoint_long_log(Store *store)
{
    if (sqlite_log_pages(store) < CHECKPOINT_PAGES)
        return;
    FileGuard *guard = (FileGuard *)store->guard;
    checkpoint(store, &guard->files);
    g_mutex_lock(&mutex);
    fileset_reset_baseline(&guard->files);
    g_mutex_unlock(&mutex);
}

/* Copies the database that the store still has open. Returns the copy's path as a new string, or
 * NULL on failure. */
static char *make_rescued_copy(Store *store, const FileSet *files)
{
    g_autofree char *stem = g_strconcat(files->paths[ROLE_DATABASE], RESCUED_SUFFIX, NULL);
    g_autofree char *path = files_dated_name(stem, "");
    g_autofree char *original =
        g_strdup_printf("/proc/self/fd/%d", files->descriptors[ROLE_DATABASE]);
    g_auto(Draft) draft = draft_new(path, original, NULL);
    if (!draft)
        return NULL;
    Snapshot snapshot = {0};
    if (!snapshot_of_store(store, draft, path, &snapshot, NULL))
        return NULL;
    return draft_publish(draft, path, false, NULL) ? g_steal_pointer(&path) : NULL;
}

/* SQLite would replay the log into whichever file next has the database's name, and ruin it. */
static void move_log_aside(const FileSet *files)
{
    if (fileset_has_own_log(files)) {
        g_autofree char *stem = g_strconcat(files->paths[ROLE_DATABASE], ".old-log-", NULL);
        g_autofree char *path = files_dated_name(stem, "");
        if (rename(files->paths[ROLE_LOG], path) != 0)
            return;
    }
    if (fileset_is_in_place(files, ROLE_INDEX))
        unlink(files->paths[ROLE_INDEX]);
}

/* A file that has only lost its name can still be read by the programs that have it open. */
static bool is_still_readable(DamageKind kind)
{
    return kind == DAMAGE_DELETED || kind == DAMAGE_REPLACED;
}

static char *salvage_database(Store *store, const FileSet *files, DamageKind kind)
{
    char *copy = NULL;
    if (is_still_readable(kind)) {
        copy = make_rescued_copy(store, files);
        /* If the database was only moved, this makes it complete at its new place. */
        checkpoint(store, files);
    }
    if (kind != DAMAGE_MODIFIED)
        move_log_aside(files);
    return copy;
}

static char *salvage_log(Store *store, const FileSet *files, DamageKind kind)
{
    if (!is_still_readable(kind))
        return NULL;
    /* A checkpoint saves the results in place, unless another log would be replayed over them. */
    struct stat other;
    const bool has_other_log = stat(files->paths[ROLE_LOG], &other) == 0 && other.st_size > 0;
    if (!has_other_log && checkpoint(store, files))
        return NULL;
    return make_rescued_copy(store, files);
}

/* Returns the path of a rescued copy as a new string, or NULL if none is needed or possible. */
static char *salvage(Store *store, const FileSet *files, Damage damage)
{
    switch (damage.role) {
    case ROLE_DATABASE:
        return salvage_database(store, files, damage.kind);
    case ROLE_LOG:
        return salvage_log(store, files, damage.kind);
    default:
        return NULL; /* The index holds no results. SQLite builds it again from the log. */
    }
}

/* Saves what it can, and stops every store of this program that has the same database open. The
 * caller holds the mutex. */
static void handle_damage(Store *store, FileGuard *guard, Damage damage)
{
    /* The rescue needs a transaction, which the guard would refuse. */
    store->guard = NULL;
    g_autofree char *copy = salvage(store, &guard->files, damage);
    store->guard = &guard->hooks;

    g_autoptr(GString) message = g_string_new(NULL);
    g_autofree char *description = describe_damage(&guard->files, damage);
    g_string_append(message, description);
    if (copy) {
        g_autofree char *shown = g_filename_display_name(copy);
        g_string_append_c(message, ' ');
        g_string_append_printf(
            message, _("All results so far are saved in %s, which 'oledqc restore' puts back."),
            shown);
    }
    for (const GSList *item = guards; item; item = item->next) {
        FileGuard *other = item->data;
        if (!other->damage_message && guards_file(other, guard->files.paths[ROLE_DATABASE]))
            other->damage_message = g_strdup(message->str);
    }
}

static const char *find_damage(Store *store)
{
    FileGuard *guard = (FileGuard *)store->guard;
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&mutex);
    /* No rescue is possible inside a transaction, so the files are not checked there. */
    if (guard->damage_message || store->depth > 0)
        return guard->damage_message;
    const Damage damage = fileset_check(&guard->files);
    if (damage.kind != DAMAGE_NONE)
        handle_damage(store, guard, damage);
    return guard->damage_message;
}

static void free_guard(FileGuard *guard)
{
    fileset_close(&guard->files);
    g_free(guard->damage_message);
    g_free(guard);
}

static void stop_guard(Store *store)
{
    FileGuard *guard = (FileGuard *)store->guard;
    g_clear_error(&store->failure);
    /* Closing would copy the log into the file, and delete whichever log has its name now. */
    if (find_damage(store))
        sqlite_close_untouched(store);
    g_mutex_lock(&mutex);
    guards = g_slist_remove(guards, guard);
    g_mutex_unlock(&mutex);
    store->guard = NULL;
    free_guard(guard);
}

bool guard_start(Store *store, const char *file, GError **error)
{
    store_begin(store, false);
    const char *log = sqlite_log_path(store);
    if (!sql_end(store, error))
        return false;
    FileGuard *guard = g_new0(FileGuard, 1);
    guard->hooks =
        (Guard){.find_damage = find_damage, .after_write = checkpoint_long_log, .stop = stop_guard};
    if (!fileset_open(&guard->files, file, log)) {
        files_fail(error, "read the files of the database", store->path);
        free_guard(guard);
        return false;
    }
    fileset_reset_baseline(&guard->files);
    g_mutex_lock(&mutex);
    guards = g_slist_prepend(guards, guard);
    g_mutex_unlock(&mutex);
    store->guard = &guard->hooks;
    return true;
}
