/* oledqc restore: replaces the database with a backup. */
#include "db/backup/backup.h"
#include "station/cli/options.h"

#include <stdio.h>

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    if (!options_parse(&options, WITH_DATABASE, &argc, &argv, NULL, "BACKUP", 1))
        return CLI_BAD_INPUT;
    if (argc < 2)
        return cli_error(CLI_BAD_INPUT, "name the backup to restore");
    const char *database = settings_database(&options.settings);
    g_autoptr(GError) error = NULL;
    g_auto(Backup) restored = {0};
    options_warn_of_new_database(&options);
    if (!backup_restore(argv[1], database, &restored, &error))
        return cli_fail(error);
    g_autofree char *from = g_filename_display_name(argv[1]),
                    *to = g_filename_display_name(database),
                    *kept = restored.file ? g_filename_display_name(restored.file) : NULL;
    if (options.json)
        cli_print_json(json_pack("{ss ss sI sI sI ss?}", "database", to, "backup", from, "format",
                                 (json_int_t)restored.format, "lots", (json_int_t)restored.lots,
                                 "attempts", (json_int_t)restored.attempts, "kept", kept));
    else
        printf("Restored %d lots with %d tests from %s to %s\n", (int)restored.lots,
               (int)restored.attempts, from, to);
    if (kept && !options.json)
        printf("The file that was there is kept as %s\n", kept);
    fflush(stdout);
    cli_note("if this station syncs with a plant, run 'oledqc sync' before it stores "
             "anything: that takes back the results sent since the backup");
    return CLI_OK;
}

const CliCommand cli_cmd_restore = {
    .name = "restore",
    .group = GROUP_DATA,
    .summary = "Replace the database with a backup",
    .purpose = "Puts a backup in the database's place. The database that was there is kept under "
               "another name.",
    .examples = {"oledqc restore backup.db"},
    .run = run,
};
