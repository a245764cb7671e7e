/* oledqc lots hold, release, reject and cancel: change a lot's standing on QA's signature. */
#include "station/cli/lots/commands.h"
#include "station/cli/lots/named_lot.h"
#include "station/lot/qa_actions.h"
#include "station/lot/qa_holds.h"

static CliStatus run_signed(bool (*action)(const QaSignature *, Lot *, GError **), LotTest applies,
                            int argc, char **argv)
{
    g_auto(Options) options = {0};
    if (!options_parse(&options, WITH_LOT | WITH_SIGNATURE, &argc, &argv, NULL, "LOT", 1) ||
        !options_require_signature(&options))
        return CLI_BAD_INPUT;
    Lot lot;
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store = lots_open(&options, argc > 1 ? argv[1] : NULL, applies, &lot, &error);
    const QaSignature qa = {store, options.name, options.reason};
    if (!store || !action(&qa, &lot, &error))
        return cli_fail(error);
    lots_print(&lot, &options);
    return CLI_OK;
}

/* A rejected lot that is used as it is cannot be put on hold. It still counts here, because QA may
 * mean that delivery, and should then get an error and not a hold on another one. */
static bool may_be_used(const Lot *lot)
{
    return !lot->cancelled &&
           (lot_standing(lot) != STANDING_REJECTED || lot->disposition == DISPOSITION_USE_AS_IS);
}

static bool is_on_hold(const Lot *lot)
{
    return lot_standing(lot) == STANDING_ON_HOLD;
}

static bool is_held_after_verdict(const Lot *lot)
{
    return is_on_hold(lot) && lot->status == LOT_ACCEPTED;
}

static CliStatus run_hold(int argc, char **argv)
{
    return run_signed(qa_hold, may_be_used, argc, argv);
}

const CliCommand lots_hold_command = {
    .name = "hold",
    .summary = "QA: put a lot on hold",
    .purpose = "Puts a lot on hold, so that it may not be used until QA releases it.",
    .examples = {"oledqc lots hold L1 --name 'Li Wei' --reason 'Complaint from the line'"},
    .run = run_hold,
};

static CliStatus run_release(int argc, char **argv)
{
    return run_signed(qa_release, is_on_hold, argc, argv);
}

const CliCommand lots_release_command = {
    .name = "release",
    .summary = "QA: release a lot that is on hold",
    .purpose = "Ends the hold on a lot.",
    .examples = {"oledqc lots release L1 --name 'Li Wei' --reason 'Cause found elsewhere'"},
    .run = run_release,
};

static CliStatus run_reject(int argc, char **argv)
{
    return run_signed(qa_reject, is_held_after_verdict, argc, argv);
}

const CliCommand lots_reject_command = {
    .name = "reject",
    .summary = "QA: reject a lot that is on hold",
    .purpose = "Rejects a lot whose sample was accepted but which is on hold.",
    .examples = {"oledqc lots reject L1 --name 'Li Wei' --reason 'Failed burn-in'"},
    .run = run_reject,
};

static CliStatus run_cancel(int argc, char **argv)
{
    return run_signed(qa_cancel, NULL, argc, argv);
}

const CliCommand lots_cancel_command = {
    .name = "cancel",
    .summary = "QA: cancel a lot that was started by mistake",
    .purpose = "Cancels a lot that was started by mistake. Its record is kept, and the lot can be "
               "started afresh.",
    .examples = {"oledqc lots cancel L1 --name 'Li Wei' --reason 'Wrong part chosen'"},
    .run = run_cancel,
};
