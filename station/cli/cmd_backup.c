/* oledqc backup: copies the database. */
#include "db/backup/backup.h"
#include "station/cli/options.h"

#include <stdio.h>

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    if (!options_parse(&options, WITH_DATABASE, &argc, &argv, NULL, "FILE|FOLDER", 1))
        return CLI_BAD_INPUT;
    if (argc < 2)
        return cli_error(CLI_BAD_INPUT, "name a new file, or a folder, for the backup");
    const char *database = settings_database(&options.settings);
    g_autoptr(GError) error = NULL;
    g_auto(Backup) made = {0};
    if (!backup_make(database, argv[1], &made, &error))
        return cli_fail(error);
    g_autofree char *from = g_filename_display_name(database),
                    *to = g_filename_display_name(made.file);
    if (options.json)
        cli_print_json(json_pack("{ss ss sI sI sI}", "database", from, "backup", to, "format",
                                 (json_int_t)made.format, "lots", (json_int_t)made.lots, "attempts",
                                 (json_int_t)made.attempts));
    else
        printf("Backed up %d lots with %d tests from %s to %s\n", (int)made.lots,
               (int)made.attempts, from, to);
    return CLI_OK;
}

const CliCommand cli_cmd_backup = {
    .name = "backup",
    .group = GROUP_DATA,
    .summary = "Copy the database to a new file",
    .purpose = "Makes a copy of the database in a new file, or in a folder. The station may keep "
               "working meanwhile.",
    .examples = {"oledqc backup backup.db"},
    .run = run,
};
