#include "db/sqlite/guard.h"

#include "config/src/language.h"
#include "db/sqlite/files.h"
#include "db/sqlite/snapshot.h"
#include "db/sql/sql.h"
#include "db/sqlite/fileset.h"
#include "db/sqlite/locks.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* SQLite's own default for a checkpoint. */
#define LONG_LOG_PAGES 1000
#define RESCUED ".rescued-"

typedef struct FileGuard FileGuard;
static const char *find_damage(Store *store);

struct FileGuard {
    Guard hooks;
    FileSet files;
    char *loss; /* the message, once damage has been found */
};

/* The mutex covers the list and each Guard in it. */
static GMutex mutex;
static GSList *guards;

static char *describe(const FileSet *files, Damage damage)
{
    static const char *const forms[] = {
        [HARM_DELETED] = N_("%s was deleted or moved while the database was in use."),
        [HARM_REPLACED] = N_("%s was replaced while the database was in use."),
        [HARM_OVERWRITTEN] = N_("%s was overwritten while the database was in use."),
        [HARM_MODIFIED] = N_("%s was changed from outside while the database was in use.")};
    g_autofree char *path = g_filename_display_name(files->paths[damage.member]),
                    *what = g_strdup_printf(_(forms[damage.harm]), path);
    return g_strconcat(what, " ",
                       _("Nothing more can be stored. Close the window and stop the service, then "
                         "run 'oledqc doctor'."),
                       NULL);
}

/* Returns the name of a rescued copy of a database that is gone, as a new string; or NULL. */
static char *find_rescued(const char *file)
{
    g_autofree char *folder = g_path_get_dirname(file), *base = g_path_get_basename(file),
                    *prefix = g_strconcat(base, RESCUED, NULL), *newest = NULL;
    g_autoptr(GDir) listing =
        g_file_test(file, G_FILE_TEST_EXISTS) ? NULL : g_dir_open(folder, 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        if (g_str_has_prefix(name, prefix) && !strchr(name + strlen(prefix), '.') &&
            g_strcmp0(name, newest) > 0) {
            g_free(newest);
            newest = g_strdup(name);
        }
    }
    return newest ? g_build_filename(folder, newest, NULL) : NULL;
}

bool guard_admit(const char *file, const char *name, GError **error)
{
    g_autofree char *loss = NULL;
    g_mutex_lock(&mutex);
    for (const GSList *item = guards; item && !loss; item = item->next) {
        FileGuard *guard = item->data;
        if (strcmp(guard->files.paths[MEMBER_DATABASE], file) != 0)
            continue;
        const Damage damage = guard->loss ? (Damage){0} : fileset_check(&guard->files);
        loss = damage.harm ? describe(&guard->files, damage) : g_strdup(guard->loss);
    }
    g_mutex_unlock(&mutex);
    if (!loss && fileset_is_split(file))
        loss = g_strdup_printf("%s or its log was deleted or replaced while another program had it "
                               "open; close the window and stop the service first",
                               name);
    /* A new, empty database would know of no hold and no tightened inspection. */
    g_autofree char *rescued = loss ? NULL : find_rescued(file);
    if (rescued)
        loss =
            g_strdup_printf("%s was deleted while it was in use; run 'oledqc restore %s', or move "
                            "that file away to start an empty database",
                            name, rescued);
    if (loss)
        g_set_error_literal(error, STORE_ERROR, STORE_ERROR_IO, loss);
    return !loss;
}

bool guard_start(Store *store, const char *file, GError **error)
{
    store_begin(store, false);
    const char *log = sqlite_log_path(store);
    if (!sql_end(store, error))
        return false;
    FileGuard *guard = g_new0(FileGuard, 1);
    guard->hooks = (Guard){find_damage, guard_checkpoint, guard_end};
    if (!fileset_open(&guard->files, file, log)) {
        files_fail(error, "read the files of the database", store->path);
        fileset_close(&guard->files);
        g_free(guard);
        return false;
    }
    fileset_accept(&guard->files);
    g_mutex_lock(&mutex);
    guards = g_slist_prepend(guards, guard);
    g_mutex_unlock(&mutex);
    store->guard = &guard->hooks;
    return true;
}

/* Before SQLite 3.51.3, a checkpoint loses pages if a writer starts the log again just as the
 * checkpoint begins (the "WAL-reset bug"). So every writer, in any program, is locked out first.
 * SQLite's FULL mode is not enough: it goes on without that lock when it cannot get it. Returns
 * whether the whole log was copied. */
static bool checkpoint(Store *store, const FileSet *files)
{
    const int index = files->descriptors[MEMBER_INDEX];
    if (!locks_share(index, LOCK_BYTE_WRITER))
        return false;
    const bool whole = sqlite_checkpoint(store);
    locks_release(index, LOCK_BYTE_WRITER);
    return whole;
}

void guard_checkpoint(Store *store)
{
    if (!store->guard || sqlite_log_pages(store) < LONG_LOG_PAGES)
        return;
    checkpoint(store, &((FileGuard *)store->guard)->files);
    g_mutex_lock(&mutex);
    fileset_accept(&((FileGuard *)store->guard)->files);
    g_mutex_unlock(&mutex);
}

/* Returns the path of a checked copy of what the store still has open, or NULL. */
static char *rescue(Store *store, const FileSet *files)
{
    const char *database = files->paths[MEMBER_DATABASE];
    g_autofree char *stem = g_strconcat(database, RESCUED, NULL), *path = files_dated(stem, ""),
                    *model =
                        g_strdup_printf("/proc/self/fd/%d", files->descriptors[MEMBER_DATABASE]);
    g_auto(Draft) draft = draft_new(path, model, NULL);
    return draft && snapshot_of_store(store, draft, path, &(Backup){0}, NULL) &&
                   draft_publish(draft, path, false, NULL)
               ? g_steal_pointer(&path)
               : NULL;
}

/* SQLite would play the log into whichever file next has the database's name, and ruin that. */
static void set_log_aside(const FileSet *files)
{
    if (fileset_has_own_log(files)) {
        g_autofree char *stem = g_strconcat(files->paths[MEMBER_DATABASE], ".old-log-", NULL),
                        *path = files_dated(stem, "");
        if (rename(files->paths[MEMBER_LOG], path) != 0)
            return;
    }
    if (fileset_is_in_place(files, MEMBER_INDEX))
        unlink(files->paths[MEMBER_INDEX]);
}

/* A file that has lost its name can still be read by those who have it open. Returns the path of a
 * rescued copy, or NULL where none is needed or none can be made. */
static char *salvage(Store *store, const FileSet *files, Damage damage)
{
    const bool readable = damage.harm == HARM_DELETED || damage.harm == HARM_REPLACED;
    if (damage.member == MEMBER_DATABASE) {
        char *copy = readable ? rescue(store, files) : NULL;
        /* This completes a database that was only moved. */
        if (readable)
            checkpoint(store, files);
        if (damage.harm != HARM_MODIFIED)
            set_log_aside(files);
        return copy;
    }
    if (damage.member == MEMBER_INDEX || !readable)
        return NULL;
    struct stat other_log;
    const bool rival = stat(files->paths[MEMBER_LOG], &other_log) == 0 && other_log.st_size > 0;
    return !rival && checkpoint(store, files) ? NULL : rescue(store, files);
}

/* Stops all of this program's stores of that database. Call it with the mutex held. */
static void record_loss(Store *store, Damage damage)
{
    FileGuard *guard = (FileGuard *)g_steal_pointer(&store->guard);
    g_autofree char *copy = salvage(store, &guard->files, damage);
    store->guard = &guard->hooks;
    g_autofree char *what = describe(&guard->files, damage),
                    *shown = copy ? g_filename_display_name(copy) : NULL,
                    *advice = copy ? g_strdup_printf(_("All results so far are saved in %s, which "
                                                       "'oledqc restore' puts back."),
                                                     shown)
                                   : NULL;
    for (const GSList *item = guards; item; item = item->next) {
        FileGuard *other = item->data;
        if (!other->loss &&
            strcmp(other->files.paths[MEMBER_DATABASE], guard->files.paths[MEMBER_DATABASE]) == 0)
            other->loss = g_strjoin(" ", what, advice, NULL);
    }
}

static const char *find_damage(Store *store)
{
    FileGuard *guard = (FileGuard *)store->guard;
    if (!guard)
        return NULL;
    g_mutex_lock(&mutex);
    const Damage damage = guard->loss || store->depth ? (Damage){0} : fileset_check(&guard->files);
    if (damage.harm)
        record_loss(store, damage);
    const char *loss = guard->loss;
    g_mutex_unlock(&mutex);
    return loss;
}

void guard_end(Store *store)
{
    FileGuard *guard = (FileGuard *)store->guard;
    if (!guard)
        return;
    g_clear_error(&store->failure);
    /* Closing would copy the log into the file, and delete whichever log has its name now. */
    if (store_loss(store))
        sqlite_close_untouched(store);
    g_mutex_lock(&mutex);
    guards = g_slist_remove(guards, guard);
    g_mutex_unlock(&mutex);
    fileset_close(&guard->files);
    g_free(guard->loss);
    g_free(g_steal_pointer(&store->guard));
}
