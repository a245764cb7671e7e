/* oledqc waivers: lists, adds and ends QA's waivers. */
#include "db/store/waivers.h"
#include "station/cli/print.h"
#include "station/lot/qa_actions.h"
#include "station/lot/qa_holds.h"

typedef enum {
    WAIVERS_LIST,
    WAIVERS_ADD,
    WAIVERS_END
} WaiversAction;

static const char *const actions[] = {
    [WAIVERS_LIST] = "list", [WAIVERS_ADD] = "add", [WAIVERS_END] = "end", NULL};

static CliStatus print_waivers(Store *store, const Options *options)
{
    static const Column columns[] = {{"check", "Check", CELL_TEXT},
                                     {"time", "Since", CELL_TEXT},
                                     {"name", "Signed by", CELL_TEXT},
                                     {"reason", "Why", CELL_TEXT},
                                     {0}};
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) waivers = waivers_list(store, &error);
    if (!waivers)
        return cli_fail(error);
    g_autoptr(Sheet) sheet = sheet_new(columns);
    for (guint i = 0; i < waivers->len; i++) {
        const AuditEntry *waiver = &g_array_index(waivers, AuditEntry, i);
        sheet_add(sheet, TEXT(waiver->value), TEXT(waiver->time), TEXT(waiver->name),
                  TEXT(waiver->reason));
    }
    print_sheet(sheet, options);
    return CLI_OK;
}

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    if (!options_parse(&options, WITH_DATABASE | WITH_SIGNATURE, &argc, &argv, NULL,
                       "[list | add CHECK,... | end CHECK,...]", 2))
        return CLI_BAD_INPUT;
    const int action = argc > 1 ? name_index(actions, argv[1]) : WAIVERS_LIST;
    if (action != WAIVERS_LIST && !options_require_signature(&options))
        return CLI_BAD_INPUT;
    uint32_t checks = 0;
    g_autofree char *cause = argc > 2 ? names_parse(argv[2], check_names, &checks, NULL) : NULL;
    if (cause)
        return cli_error(CLI_BAD_INPUT, "%s", cause);
    if (action == WAIVERS_LIST ? checks != 0 : checks == 0)
        return cli_error(CLI_BAD_INPUT, "add and end take checks, such as luminance,colour");
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store = action == WAIVERS_LIST ? options_station_store(&options, &error)
                                                    : options_create_store(&options, &error);
    if (!store)
        return cli_fail(error);
    const QaSignature qa = {store, options.name, options.reason};
    if (action != WAIVERS_LIST && !qa_waive(&qa, checks, action == WAIVERS_ADD, &error))
        return cli_fail(error);
    return print_waivers(store, &options);
}

const CliCommand cli_cmd_waivers = {
    .name = "waivers",
    .group = GROUP_QA,
    .summary = "List, add or end waivers of checks that the station cannot make",
    .purpose =
        "A lot is put on hold if a check was not made. QA can 'add' a waiver for checks that this "
        "station has no equipment for, and 'end' it later. 'list' shows the waivers in force.",
    .examples = {"oledqc waivers list",
                 "oledqc waivers add luminance,colour --name 'Li Wei' --reason 'No light sensor'"},
    .actions = actions,
    .run = run,
};
