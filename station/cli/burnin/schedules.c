/* oledqc burnin schedules: lists the schedules, or ends one. */
#include "db/store/schedules.h"
#include "station/cli/burnin/commands.h"
#include "station/cli/print.h"

#include <string.h>

static const char *const actions[] = {"end", NULL};

static CliStatus run(int argc, char **argv)
{
    static const Column columns[] = {{"schedule", "Schedule", CELL_COUNT},
                                     {"rule", "Every", CELL_TEXT},
                                     {"part", "Part", CELL_TEXT},
                                     {"profile", "Profile", CELL_TEXT},
                                     {"pieces", "Pieces", CELL_COUNT},
                                     {"next", "Next (UTC)", CELL_TEXT},
                                     {0}};
    g_auto(Options) options = {0};
    g_autoptr(GError) error = NULL;
    uint32_t id = 0;
    if (!options_parse(&options, WITH_DATABASE | WITH_CSV, &argc, &argv, NULL, "[end N]", 2) ||
        !cli_count("the schedule's number", argc > 2 ? argv[2] : NULL, 1, &id))
        return CLI_BAD_INPUT;
    if (argc > 1 && !id)
        return cli_error(CLI_BAD_INPUT, "expected 'schedules', or 'schedules end N'");
    g_autoptr(Store) store = options_station_store(&options, &error);
    if (!store)
        return cli_fail(error);
    store_begin(store, id != 0);
    if (id)
        schedule_end(store, id);
    g_autoptr(GArray) schedules = schedules_list(store, NULL);
    if (!store_end(store, true, &error))
        return cli_fail(error);
    g_autoptr(Sheet) sheet = sheet_new(columns);
    for (guint i = 0; i < schedules->len; i++) {
        const Schedule *schedule = &g_array_index(schedules, Schedule, i);
        g_autoptr(GDateTime) time = strcmp(schedule->rule, RULE_EACH_LOT) == 0
                                        ? NULL
                                        : g_date_time_new_from_unix_utc(schedule->next);
        char next[RECORD_TIME];
        if (time)
            record_time(time, next);
        sheet_add(sheet, NUMBER(schedule->id), TEXT(schedule->rule), TEXT(schedule->part),
                  TEXT(schedule->profile), NUMBER(schedule->pieces), TEXT(time ? next : NULL));
    }
    print_sheet(sheet, &options);
    return CLI_OK;
}

const CliCommand burnin_schedules_command = {
    .name = "schedules",
    .summary = "List the schedules, or end one",
    .purpose = "Lists the schedules that make runs regularly or for each accepted lot. 'end N' "
               "ends schedule N.",
    .examples = {"oledqc burnin schedules", "oledqc burnin schedules end 1"},
    .actions = actions,
    .run = run,
};
