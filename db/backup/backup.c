#include "db/sqlite/files.h"
#include "db/sqlite/seal.h"
#include "db/sqlite/snapshot.h"
#include "db/sqlite/guard.h"
#include "db/sqlite/output.h"

#include <string.h>

void backup_clear(Backup *backup)
{
    g_free(g_steal_pointer(&backup->file));
}

/* SQLite would take a file beside the target for its log, or the target for another's. */
static bool check_target(const char *target, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(target);
    const char *cause = !*target                  ? "it has no name"
                        : files_exist(target, "") ? "it exists, and a backup replaces nothing"
                        : !g_file_test(folder, G_FILE_TEST_IS_DIR) ? "its folder does not exist"
                                                                   : NULL;
    for (const char *const *suffix = files_beside; *suffix && !cause; suffix++) {
        if (g_str_has_suffix(target, *suffix))
            cause = "SQLite keeps such names for itself";
        else if (files_exist(target, *suffix))
            cause = "the log of another database of that name lies beside it";
    }
    if (cause)
        g_set_error(error, STORE_ERROR, STORE_ERROR_INPUT, "cannot back up to '%s': %s", target,
                    cause);
    return !cause && output_check(target, error);
}

static char *name_in(const char *folder, const char *database)
{
    g_autofree char *base = g_path_get_basename(database);
    if (g_str_has_suffix(base, ".db"))
        base[strlen(base) - 3] = '\0';
    g_autofree char *name = g_strconcat(base, "-", NULL),
                    *stem = g_build_filename(folder, name, NULL);
    return files_dated(stem, ".db");
}

bool backup_make(const char *database, const char *target, Backup *made, GError **error)
{
    g_autofree char *file = g_canonicalize_filename(database, NULL);
    if (!snapshot_need_file("database", database, error) || !guard_admit(file, database, error))
        return false;
    made->file =
        g_file_test(target, G_FILE_TEST_IS_DIR) ? name_in(target, database) : g_strdup(target);
    g_auto(Draft) draft =
        check_target(made->file, error) ? draft_new(made->file, database, error) : NULL;
    g_autofree char *hash = draft && snapshot_take(database, draft, made->file, made, error)
                                ? seal_add(draft, error)
                                : NULL;
    return hash && draft_publish(draft, made->file, false, error);
}

/* The hash in the name keeps a migration that fails again and again from filling the disk. */
bool backup_before_migration(const char *database, GError **error)
{
    Backup made = {0};
    g_autofree char *stem = g_strconcat(database, ".format", NULL);
    g_auto(Draft) draft = draft_new(stem, database, error);
    g_autofree char *hash = draft && snapshot_take(database, draft, draft, &made, error)
                                ? seal_add(draft, error)
                                : NULL;
    if (!hash)
        return false;
    g_autofree char *target = g_strdup_printf("%s-%d-%.12s", stem, (int)made.format, hash);
    return draft_publish(draft, target, true, error);
}
