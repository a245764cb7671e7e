#include "station/calibration/golden_module.h"
#include "station/cli/print.h"

#include <stdio.h>

#define MOST_LISTED 1000

static Sheet *sheet_of_entries(const Golden *entries, guint count)
{
    static const Column columns[] = {
        {"time", "Time (UTC)", CELL_TEXT}, {"part", "Part", CELL_TEXT},
        {"outcome", "Outcome", CELL_TEXT}, {"operator", "By", CELL_TEXT},
        {"cause", "Cause", CELL_TEXT},     {0}};
    Sheet *sheet = sheet_new(columns);
    for (const Golden *e = entries; count-- > 0; e++)
        sheet_add(sheet, TEXT(e->time), TEXT(e->part), TEXT(golden_names[e->outcome]),
                  TEXT(e->operator_name), TEXT(*e->text ? e->text : NULL));
    return sheet;
}

static bool retire(Store *store, const Part *part, const char *name, Golden *entry, GError **error)
{
    g_autofree char *reference = golden_reference(store, part->name, error);
    *entry = (Golden){.outcome = GOLDEN_RETIRED};
    g_strlcpy(entry->part, part->name, sizeof entry->part);
    g_strlcpy(entry->operator_name, name, sizeof entry->operator_name);
    record_now(entry->time);
    return reference && record_check_text("operator", name, RECORD_TEXT, error) &&
           golden_add(store, entry, "", store_is_simulated(store), error);
}

static CliStatus act(GoldenOutcome wanted, int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autofree char *given = NULL;
    g_auto(GStrv) faults = NULL;
    const GOptionEntry own[] = {
        {"operator", 0, 0, G_OPTION_ARG_STRING, &given, "Who does it", "NAME"},
        {"sim-fault", 0, 0, G_OPTION_ARG_STRING_ARRAY, &faults, "A fault for the bench", "FAULT"},
        G_OPTION_ENTRY_NULL};
    if (!options_parse(&options, WITH_PART | WITH_FIXTURE | WITH_DATABASE, &argc, &argv, own, NULL,
                       0))
        return CLI_BAD_INPUT;
    if (faults && !settings_simulated(&options.settings))
        return cli_error(CLI_BAD_INPUT, "faults need a simulated fixture");
    const char *name = given ? given : settings_operator(&options.settings);
    g_autoptr(GError) error = NULL;
    g_auto(Rig) rig = {0};
    Golden entry;
    g_autoptr(Store) store =
        options_rig(&options, &rig, &error)
            ? store_open(settings_database(&options.settings), wanted == GOLDEN_REFERENCE, &error)
            : NULL;
    if (!store || !(wanted == GOLDEN_RETIRED
                        ? retire(store, &rig.part, name, &entry, &error)
                        : golden_module_test(store, &rig, wanted == GOLDEN_REFERENCE, name,
                                             (const char *const *)faults, &entry, &error)))
        return cli_fail(error);
    g_autoptr(Sheet) sheet = sheet_of_entries(&entry, 1);
    sheet->simulated = wanted == GOLDEN_RETIRED ? -1 : settings_simulated(&options.settings);
    print_sheet(sheet, &options);
    return entry.outcome == GOLDEN_FAILED ? CLI_FAIL : CLI_OK;
}

static CliStatus set(int argc, char **argv)
{
    return act(GOLDEN_REFERENCE, argc, argv);
}

static CliStatus check(int argc, char **argv)
{
    return act(GOLDEN_PASSED, argc, argv);
}

static CliStatus end(int argc, char **argv)
{
    return act(GOLDEN_RETIRED, argc, argv);
}

static CliStatus list(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autoptr(GError) error = NULL;
    if (!options_parse(&options, WITH_DATABASE | WITH_CSV, &argc, &argv, NULL, NULL, 0))
        return CLI_BAD_INPUT;
    g_autoptr(Store) store = options_own_store(&options, &error);
    g_autoptr(GArray) entries =
        store ? golden_list(store, options.csv ? G_MAXINT32 : MOST_LISTED, &error) : NULL;
    if (!entries)
        return cli_fail(error);
    g_autoptr(Sheet) sheet = sheet_of_entries((const Golden *)entries->data, entries->len);
    print_sheet(sheet, &options);
    return CLI_OK;
}

static CliStatus run(int argc, char **argv)
{
    static const CliChoice choices[] = {
        {"set", {"Make the seated module the part's golden one", set}},
        {"check", {"Test it, and compare it with that first test", check}},
        {"retire", {"Do without one for the part", end}},
        {"list", {"The last 1000 entries, or as CSV all", list}},
        {0}};
    return cli_branch(choices, argc, argv);
}

const CliCommand cli_cmd_golden = {"Check the station each shift with a known good module", run};
