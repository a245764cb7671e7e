/* oledqc burnin confirm, pause, resume, abort and drop: record an operator's order for a run. */
#include "station/burnin/orders.h"
#include "reports/records/run_json.h"
#include "station/cli/burnin/commands.h"
#include "station/cli/burnin/run_helpers.h"

#include <stdio.h>

/* Returns the option by which an order names units, or the end of the list if it names none. */
static GOptionEntry units_option(OrderKind kind, GStrv *numbers)
{
    switch (kind) {
    case ORDER_CONFIRM:
        return (GOptionEntry)OPTION_LIST("damaged", numbers, "UNIT",
                                         "A unit that a manual step has damaged; may be repeated");
    case ORDER_DROP:
        return (GOptionEntry)OPTION_LIST("unit", numbers, "UNIT",
                                         "The unit to take out; may be repeated");
    default:
        return (GOptionEntry)G_OPTION_ENTRY_NULL;
    }
}

static bool read_units(GStrv numbers, GArray *units)
{
    for (char **number = numbers; number && *number; number++) {
        uint32_t unit = 0;
        if (!cli_count("a unit's number", *number, 1, &unit))
            return false;
        g_array_append_val(units, unit);
    }
    return true;
}

static CliStatus give_order(OrderKind kind, int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autofree char *name = NULL, *note = NULL;
    g_auto(GStrv) numbers = NULL;
    const GOptionEntry entries[] = {
        OPTION_TEXT("operator", &name, "NAME",
                    "The operator (default: from station.ini, or your login name)"),
        OPTION_TEXT("note", &note, "TEXT", "A note for the run's record"),
        units_option(kind, &numbers),
        G_OPTION_ENTRY_NULL,
    };
    if (!options_parse(&options, WITH_DATABASE, &argc, &argv, entries, "RUN", 1))
        return CLI_BAD_INPUT;
    const uint32_t id = burnin_run_number(argc, argv);
    g_autoptr(GArray) units = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    if (!id || !read_units(numbers, units))
        return CLI_BAD_INPUT;
    if (kind == ORDER_DROP && (!numbers || !note))
        return cli_error(CLI_BAD_INPUT, "--unit and --note are needed");
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store = options_station_store(&options, &error);
    const Order order = {.kind = kind,
                         .name = name ? name : settings_operator(&options.settings),
                         .note = note,
                         .units = numbers ? units : NULL};
    BurninRun run;
    if (!store || !orders_submit(store, id, &order, &error) || !run_find(store, id, &run, &error))
        return cli_fail(error);
    if (options.json)
        cli_print_json(json_of_run(&run));
    else
        printf("Run %u: the order '%s' is stored for the service\n", id, order_names[kind]);
    return CLI_OK;
}

static CliStatus run_confirm(int argc, char **argv)
{
    return give_order(ORDER_CONFIRM, argc, argv);
}

const CliCommand burnin_confirm_command = {
    .name = "confirm",
    .summary = "Confirm that you have done what a run asks for",
    .purpose = "Tells a run that the step it is waiting for is done, such as loading the rack.",
    .examples = {"oledqc burnin confirm 1"},
    .run = run_confirm,
};

static CliStatus run_pause(int argc, char **argv)
{
    return give_order(ORDER_PAUSE, argc, argv);
}

const CliCommand burnin_pause_command = {
    .name = "pause",
    .summary = "Pause a run",
    .purpose = "Switches a run's modules off and brings them to room temperature, until the run is "
               "resumed.",
    .examples = {"oledqc burnin pause 1 --note 'Chamber maintenance'"},
    .run = run_pause,
};

static CliStatus run_resume(int argc, char **argv)
{
    return give_order(ORDER_RESUME, argc, argv);
}

const CliCommand burnin_resume_command = {
    .name = "resume",
    .summary = "Resume a paused run",
    .purpose = "Lets a paused run go on from where it stopped.",
    .examples = {"oledqc burnin resume 1"},
    .run = run_resume,
};

static CliStatus run_abort(int argc, char **argv)
{
    return give_order(ORDER_ABORT, argc, argv);
}

const CliCommand burnin_abort_command = {
    .name = "abort",
    .summary = "End a run early",
    .purpose = "Ends a run before its time. Its result is 'aborted'.",
    .examples = {"oledqc burnin abort 1 --note 'Wrong profile'"},
    .run = run_abort,
};

static CliStatus run_drop(int argc, char **argv)
{
    return give_order(ORDER_DROP, argc, argv);
}

const CliCommand burnin_drop_command = {
    .name = "drop",
    .summary = "Take a unit that cannot be tested out of a run",
    .purpose = "Takes units out of a run, for example because they were broken in handling. It "
               "needs --unit and --note.",
    .examples = {"oledqc burnin drop 1 --unit 2 --note 'Tail torn in handling'"},
    .run = run_drop,
};
