/* oledqc lots resubmit: takes a screened lot back for inspection. */
#include "station/cli/lots/commands.h"
#include "station/cli/lots/named_lot.h"
#include "station/lot/positions.h"
#include "station/lot/qa_actions.h"

static CliStatus run(int argc, char **argv)
{
    static const char *const severities[] = {
        [SEVERITY_NORMAL] = "normal", [SEVERITY_TIGHTENED] = "tightened", NULL};
    g_auto(Options) options = {0};
    g_autofree char *severity_name = NULL, *screened_by = NULL, *quantity_text = NULL;
    const GOptionEntry entries[] = {
        OPTION_TEXT("severity", &severity_name, "S",
                    "The severity of the new inspection: normal or tightened"),
        OPTION_TEXT("screened-by", &screened_by, "NAME",
                    "Who screened every module, if this station did not"),
        OPTION_TEXT("quantity", &quantity_text, "N",
                    "The modules that are left (default: the lot less its failed units)"),
        G_OPTION_ENTRY_NULL,
    };
    if (!options_parse(&options, WITH_LOT | WITH_SIGNATURE, &argc, &argv, entries, "LOT", 1))
        return CLI_BAD_INPUT;
    uint32_t quantity = 0;
    const int severity = cli_choose("--severity", severity_name, severities);
    if (severity < 0 || !cli_count("--quantity", quantity_text, 1, &quantity) ||
        !options_require_signature(&options))
        return CLI_BAD_INPUT;
    Lot lot;
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store =
        lots_open(&options, argc > 1 ? argv[1] : NULL, qa_may_resubmit, &lot, &error);
    const QaSignature qa = {store, options.name, options.reason};
    if (!store || !qa_resubmit(&qa, &lot, severity, screened_by, quantity, &error))
        return cli_fail(error);
    if (lot_is_repacked(store, &lot))
        cli_note(LOT_REPACKED_NOTE);
    lots_print(&lot, &options);
    return CLI_OK;
}

const CliCommand lots_resubmit_command = {
    .name = "resubmit",
    .summary = "QA: take a screened lot back for inspection",
    .purpose = "Starts the next submission of a lot that has been screened. 'oledqc inspect' then "
               "tests its new sample.",
    .examples = {"oledqc lots resubmit L1 --severity tightened --screened-by Allvision --name 'Li "
                 "Wei' --reason Screened"},
    .run = run,
};
