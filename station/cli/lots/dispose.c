/* oledqc lots dispose: records what QA does with a lot that cannot be used. */
#include "station/cli/lots/commands.h"
#include "station/cli/lots/named_lot.h"
#include "station/lot/qa_actions.h"
#include "station/lot/qa_holds.h"

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    if (!options_parse(&options, WITH_LOT | WITH_SIGNATURE, &argc, &argv, NULL,
                       "LOT return|screen|use-as-is", 2))
        return CLI_BAD_INPUT;
    /* With --delivery, the lot's code may be left out. */
    const bool has_disposition = argc > (options.delivery ? 1 : 2);
    const int disposition = cli_choose("the word after the lot's code",
                                       has_disposition ? argv[argc - 1] : NULL, disposition_names);
    if (disposition < 0 || !options_require_signature(&options))
        return CLI_BAD_INPUT;
    Lot lot;
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store =
        lots_open(&options, argc > 2 ? argv[1] : NULL, lot_needs_disposition, &lot, &error);
    const QaSignature qa = {store, options.name, options.reason};
    if (!store || !qa_dispose(&qa, &lot, disposition, &error))
        return cli_fail(error);
    lots_print(&lot, &options);
    return CLI_OK;
}

const CliCommand lots_dispose_command = {
    .name = "dispose",
    .summary = "QA: return or screen a rejected or held lot, or use it as it is",
    .purpose = "Records what is to be done with a lot that is rejected or on hold.",
    .examples = {"oledqc lots dispose L1 return --name 'Li Wei' --reason 'Missing lines'"},
    .run = run,
};
