#include "db/backup/backup.h"

#include "db/backup/paths.h"
#include "db/sqlite/files.h"
#include "db/sqlite/guard.h"
#include "db/sqlite/output.h"
#include "db/sqlite/seal.h"
#include "db/sqlite/snapshot.h"

#include <string.h>

void backup_clear(Backup *backup)
{
    g_free(g_steal_pointer(&backup->file));
}

/* Returns why the path cannot take a backup, or NULL if it can. */
static const char *find_target_problem(const char *target)
{
    if (!*target)
        return "it has no name";
    if (files_exist(target, ""))
        return "it exists, and a backup replaces nothing";
    g_autofree char *folder = g_path_get_dirname(target);
    if (!g_file_test(folder, G_FILE_TEST_IS_DIR))
        return "its folder does not exist";
    /* SQLite would take the target for the log of another database, or a file beside the target for
     * the backup's own log. */
    for (const char *const *suffix = sqlite_suffixes; *suffix; suffix++) {
        if (g_str_has_suffix(target, *suffix))
            return "SQLite keeps such names for itself";
        if (files_exist(target, *suffix))
            return "the log of another database of that name lies beside it";
    }
    return NULL;
}

static bool check_target(const char *target, GError **error)
{
    const char *problem = find_target_problem(target);
    if (problem)
        return store_set_error(error, STORE_ERROR_INPUT, "cannot back up to '%s': %s", target,
                               problem);
    return output_check(target, error);
}

/* Returns a new path such as FOLDER/lots-20261103T081500Z.db for the database lots.db. */
static char *name_in_folder(const char *folder, const char *database)
{
    g_autofree char *base = g_path_get_basename(database);
    if (g_str_has_suffix(base, ".db"))
        base[strlen(base) - strlen(".db")] = '\0';
    g_autofree char *name = g_strconcat(base, "-", NULL);
    g_autofree char *stem = g_build_filename(folder, name, NULL);
    return files_dated_name(stem, ".db");
}

static bool write_backup(const char *database, Backup *made, GError **error)
{
    g_auto(Draft) draft = draft_new(made->file, database, error);
    if (!draft)
        return false;
    Snapshot snapshot = {0};
    if (!snapshot_of_file(database, draft, made->file, &snapshot, error))
        return false;
    made->format = snapshot.format;
    made->lots = snapshot.lots;
    made->attempts = snapshot.attempts;
    g_autofree char *hash = seal_add(draft, error);
    if (!hash)
        return false;
    return draft_publish(draft, made->file, false, error);
}

bool backup_make(const char *database, const char *target, Backup *made, GError **error)
{
    if (!backup_check_file("database", database, error))
        return false;
    g_autofree char *file = g_canonicalize_filename(database, NULL);
    if (!guard_check_before_open(file, database, error))
        return false;
    const bool into_folder = g_file_test(target, G_FILE_TEST_IS_DIR);
    made->file = into_folder ? name_in_folder(target, database) : g_strdup(target);
    if (!check_target(made->file, error))
        return false;
    return write_backup(database, made, error);
}
