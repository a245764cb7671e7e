/* oledqc golden: sets, checks, retires and lists golden modules. */
#include "station/calibration/golden_module.h"
#include "station/cli/print.h"

#include <stdio.h>

#define MAX_LISTED 1000

typedef enum {
    GOLDEN_ACTION_SET,
    GOLDEN_ACTION_CHECK,
    GOLDEN_ACTION_RETIRE
} GoldenAction;

static Sheet *sheet_of_entries(const GoldenEntry *entries, guint count)
{
    static const Column columns[] = {
        {"time", "Time (UTC)", CELL_TEXT}, {"part", "Part", CELL_TEXT},
        {"outcome", "Outcome", CELL_TEXT}, {"operator", "By", CELL_TEXT},
        {"cause", "Cause", CELL_TEXT},     {0}};
    Sheet *sheet = sheet_new(columns);
    for (guint i = 0; i < count; i++) {
        const GoldenEntry *entry = &entries[i];
        sheet_add(sheet, TEXT(entry->time), TEXT(entry->part), TEXT(golden_names[entry->outcome]),
                  TEXT(entry->operator_name), TEXT(*entry->text ? entry->text : NULL));
    }
    return sheet;
}

static bool retire(Store *store, const Part *part, const char *name, GoldenEntry *entry,
                   GError **error)
{
    /* This fails if the part has no golden module. */
    g_autofree char *reference = golden_reference(store, part->name, error);
    if (!reference || !record_check_text("operator", name, RECORD_TEXT, error))
        return false;
    *entry = (GoldenEntry){.outcome = GOLDEN_RETIRED};
    g_strlcpy(entry->part, part->name, sizeof entry->part);
    g_strlcpy(entry->operator_name, name, sizeof entry->operator_name);
    record_now(entry->time);
    return golden_add(store, entry, "", store_is_simulated(store), error);
}

static CliStatus run_action(GoldenAction action, int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autofree char *given = NULL;
    g_auto(GStrv) faults = NULL;
    const GOptionEntry entries[] = {
        OPTION_TEXT("operator", &given, "NAME",
                    "The operator (default: from station.ini, or your login name)"),
        OPTION_SIM_FAULT(&faults),
        G_OPTION_ENTRY_NULL,
    };
    if (!options_parse(&options, WITH_PART | WITH_FIXTURE | WITH_DATABASE, &argc, &argv, entries,
                       NULL, 0))
        return CLI_BAD_INPUT;
    if (faults && !settings_simulated(&options.settings))
        return cli_error(CLI_BAD_INPUT, "faults need a simulated fixture");
    const char *name = given ? given : settings_operator(&options.settings);
    g_autoptr(GError) error = NULL;
    g_auto(Rig) rig = {0};
    GoldenEntry entry;
    if (!options_rig(&options, &rig, &error))
        return cli_fail(error);
    const bool setting = action == GOLDEN_ACTION_SET;
    g_autoptr(Store) store =
        setting ? options_create_store(&options, &error) : options_store(&options, &error);
    if (!store)
        return cli_fail(error);
    const bool done = action == GOLDEN_ACTION_RETIRE
                          ? retire(store, &rig.part, name, &entry, &error)
                          : golden_module_test(store, &rig, setting, name,
                                               (const char *const *)faults, &entry, &error);
    if (!done)
        return cli_fail(error);
    g_autoptr(Sheet) sheet = sheet_of_entries(&entry, 1);
    if (action != GOLDEN_ACTION_RETIRE)
        sheet->simulated = settings_simulated(&options.settings);
    print_sheet(sheet, &options);
    return entry.outcome == GOLDEN_FAILED ? CLI_FAIL : CLI_OK;
}

static CliStatus run_set(int argc, char **argv)
{
    return run_action(GOLDEN_ACTION_SET, argc, argv);
}

static CliStatus run_check(int argc, char **argv)
{
    return run_action(GOLDEN_ACTION_CHECK, argc, argv);
}

static CliStatus run_retire(int argc, char **argv)
{
    return run_action(GOLDEN_ACTION_RETIRE, argc, argv);
}

static CliStatus run_list(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autoptr(GError) error = NULL;
    if (!options_parse(&options, WITH_DATABASE | WITH_CSV, &argc, &argv, NULL, NULL, 0))
        return CLI_BAD_INPUT;
    g_autoptr(Store) store = options_station_store(&options, &error);
    g_autoptr(GArray) entries =
        store ? golden_list(store, options.csv ? G_MAXINT32 : MAX_LISTED, &error) : NULL;
    if (!entries)
        return cli_fail(error);
    g_autoptr(Sheet) sheet = sheet_of_entries((const GoldenEntry *)entries->data, entries->len);
    print_sheet(sheet, &options);
    return CLI_OK;
}

static const CliCommand golden_set_command = {
    .name = "set",
    .summary = "Make the seated module the part's golden module",
    .purpose = "Tests the module in the socket, and stores its readings as the reference for later "
               "checks.",
    .examples = {"oledqc golden set --part QG-2864KSWEG01"},
    .run = run_set,
};

static const CliCommand golden_check_command = {
    .name = "check",
    .summary = "Test the golden module, and compare it with its reference",
    .purpose = "Tests the golden module, and fails if its readings have moved from the reference. "
               "The part cannot then be inspected until a check passes.",
    .examples = {"oledqc golden check --part QG-2864KSWEG01"},
    .run = run_check,
};

static const CliCommand golden_retire_command = {
    .name = "retire",
    .summary = "Stop using a golden module for the part",
    .purpose = "Retires the part's golden module, so that no more checks are due.",
    .examples = {"oledqc golden retire --part QG-2864KSWEG01"},
    .run = run_retire,
};

static const CliCommand golden_list_command = {
    .name = "list",
    .summary = "List the golden modules' history",
    .purpose = "Lists the last 1000 references, checks and retirements, or all of them with --csv.",
    .examples = {"oledqc golden list"},
    .run = run_list,
};

static const CliCommand *const subcommands[] = {
    &golden_set_command, &golden_check_command, &golden_retire_command, &golden_list_command, NULL,
};

const CliCommand cli_cmd_golden = {
    .name = "golden",
    .group = GROUP_SETUP,
    .summary = "Check the station each shift with a known good module",
    .purpose = "Keeps one known good module for each part. Testing it every shift shows whether "
               "the station has drifted.",
    .examples = {"oledqc golden set --part QG-2864KSWEG01",
                 "oledqc golden check --part QG-2864KSWEG01"},
    .subcommands = subcommands,
};
