#include "db/store/waivers.h"
#include "station/cli/print.h"
#include "station/lot/qa_actions.h"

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
        const Entry *waiver = &g_array_index(waivers, Entry, i);
        sheet_add(sheet, TEXT(waiver->value), TEXT(waiver->time), TEXT(waiver->name),
                  TEXT(waiver->reason));
    }
    print_sheet(sheet, options);
    return CLI_OK;
}

static CliStatus run(int argc, char **argv)
{
    enum {
        LIST,
        ADD,
        END
    };
    static const char *const acts[] = {"list", "add", "end", NULL};
    g_auto(Options) options = {0};
    if (!options_parse(&options, WITH_DATABASE | WITH_SIGNATURE, &argc, &argv, NULL,
                       "[list | add CHECK,... | end CHECK,...]", 2))
        return CLI_BAD_INPUT;
    const int act = argc > 1 ? cli_choose("the first word", argv[1], acts) : LIST;
    if (act < 0 || (act != LIST && !options_signed(&options)))
        return CLI_BAD_INPUT;
    uint32_t checks = 0;
    g_autofree char *cause = argc > 2 ? names_parse(argv[2], check_names, &checks, NULL) : NULL;
    if (cause || (act == LIST) != (checks == 0))
        return cli_error(CLI_BAD_INPUT, "%s",
                         cause ? cause : "add and end take checks, such as luminance,colour");
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store = act == LIST
                                 ? options_own_store(&options, &error)
                                 : store_open(settings_database(&options.settings), true, &error);
    if (!store || (act != LIST && !qa_waive(&(QaSignature){store, options.name, options.reason},
                                            checks, act == ADD, &error)))
        return cli_fail(error);
    return print_waivers(store, &options);
}

const CliCommand cli_cmd_waivers = {"QA's standing waivers of checks that this station cannot make",
                                    run};
