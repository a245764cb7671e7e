#include "reports/records/json.h"
#include "station/cli/lots/lots.h"
#include "station/cli/print.h"
#include "station/lot/qa_actions.h"
#include "station/lot/status.h"

static CliStatus conclude(bool done, const Lot *lot, const Options *options, const GError *error)
{
    if (!done)
        return cli_fail(error);
    if (options->json)
        cli_print_json(json_of_lot(lot));
    else
        print_lot(lot);
    return CLI_OK;
}

CliStatus lots_dispose(int argc, char **argv)
{
    g_auto(Options) options = {0};
    if (!options_parse(&options, WITH_LOT | WITH_SIGNATURE, &argc, &argv, NULL,
                       "LOT return|screen|use-as-is", 2))
        return CLI_BAD_INPUT;
    const int disposition =
        cli_choose("the word after the lot's code",
                   argc > (options.delivery ? 1 : 2) ? argv[argc - 1] : "", disposition_names);
    if (disposition < 0 || !options_signed(&options))
        return CLI_BAD_INPUT;
    Lot lot;
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store =
        lots_open(&options, argc > 2 ? argv[1] : NULL, lot_needs_disposition, &lot, &error);
    const bool done = store && qa_dispose(&(QaSignature){store, options.name, options.reason}, &lot,
                                          disposition, &error);
    return conclude(done, &lot, &options, error);
}

CliStatus lots_resubmit(int argc, char **argv)
{
    static const char *const severities[] = {"normal", "tightened", NULL};
    g_auto(Options) options = {0};
    g_autofree char *severity_name = NULL, *screened_by = NULL, *quantity_text = NULL;
    const GOptionEntry own[] = {
        {"severity", 0, 0, G_OPTION_ARG_STRING, &severity_name, "normal or tightened", "S"},
        {"screened-by", 0, 0, G_OPTION_ARG_STRING, &screened_by,
         "Who screened every unit, if not the station", "NAME"},
        {"quantity", 0, 0, G_OPTION_ARG_STRING, &quantity_text,
         "By default the lot less its failed units", "N"},
        G_OPTION_ENTRY_NULL,
    };
    if (!options_parse(&options, WITH_LOT | WITH_SIGNATURE, &argc, &argv, own, "LOT", 1))
        return CLI_BAD_INPUT;
    uint32_t quantity = 0;
    const int severity = cli_choose("--severity", severity_name ? severity_name : "", severities);
    if (severity < 0 || !cli_count("--quantity", quantity_text, 1, &quantity) ||
        !options_signed(&options))
        return CLI_BAD_INPUT;
    Lot lot;
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store =
        lots_open(&options, argc > 1 ? argv[1] : NULL, qa_may_resubmit, &lot, &error);
    const bool done = store && qa_resubmit(&(QaSignature){store, options.name, options.reason},
                                           &lot, severity, screened_by, quantity, &error);
    if (done && lot_is_repacked(store, &lot))
        cli_error(CLI_OK, LOT_REPACKED_NOTE);
    return conclude(done, &lot, &options, error);
}

static bool is_past(const Lot *lot)
{
    return lot->origin == ORIGIN_PAST;
}

CliStatus lots_correct(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autofree char *sample_text = NULL, *attempt_text = NULL, *supplier = NULL,
                    *quantity_text = NULL, *major = NULL, *minor = NULL;
    gboolean new_supplier = FALSE;
    const GOptionEntry own[] = {
        {"sample", 0, 0, G_OPTION_ARG_STRING, &sample_text, "The sample whose attempt is void",
         "K"},
        {"void", 0, 0, G_OPTION_ARG_STRING, &attempt_text, "That attempt", "N"},
        {"supplier", 0, 0, G_OPTION_ARG_STRING, &supplier, "An untested lot's true supplier",
         "NAME"},
        {"quantity", 0, 0, G_OPTION_ARG_STRING, &quantity_text, "Its true quantity", "N"},
        {"major", 0, 0, G_OPTION_ARG_STRING, &major, "A past inspection's true Major count", "N"},
        {"minor", 0, 0, G_OPTION_ARG_STRING, &minor, "Its true Minor count", "N"},
        lots_new_supplier_entry(&new_supplier),
        G_OPTION_ENTRY_NULL,
    };
    uint32_t sample = 0, attempt = 0, quantity = 0, counts[CLASSES] = {0};
    if (!options_parse(&options, WITH_PART | WITH_LOT | WITH_SIGNATURE | WITH_SUBMISSION, &argc,
                       &argv, own, "LOT", 1) ||
        !cli_count("--sample", sample_text, 1, &sample) ||
        !cli_count("--void", attempt_text, 1, &attempt) ||
        !cli_count("--quantity", quantity_text, 1, &quantity) ||
        !cli_count("--major", major, 0, &counts[CLASS_MAJOR]) ||
        !cli_count("--minor", minor, 0, &counts[CLASS_MINOR]) || !options_signed(&options))
        return CLI_BAD_INPUT;
    const bool amending = options.part || supplier || quantity, recounting = major || minor;
    if ((sample || attempt) + amending + recounting != 1 || !sample != !attempt)
        return cli_error(CLI_BAD_INPUT, "give --sample and --void; or any of --part, --supplier "
                                        "and --quantity; or any of --major and --minor");
    const LotTest applies = amending ? NULL : recounting ? is_past : lot_has_tests;
    Lot lot;
    Part part;
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store = lots_open(&options, argc > 1 ? argv[1] : NULL, applies, &lot, &error);
    if (!store || (options.part && !options_part(&options, &part, &error)))
        return cli_fail(error);
    const QaSignature qa = {store, options.name, options.reason};
    const int32_t recounts[CLASSES] = {major ? (int32_t)counts[CLASS_MAJOR] : NOWHERE,
                                       minor ? (int32_t)counts[CLASS_MINOR] : NOWHERE};
    const Amendment amendment = {options.part ? part.name : NULL, supplier, quantity, new_supplier};
    const bool done = amending     ? qa_amend(&qa, &lot, &amendment, &error)
                      : recounting ? qa_recount(&qa, &lot, recounts, &error)
                                   : qa_void(&qa, &lot, sample, attempt, &error);
    return conclude(done, &lot, &options, error);
}

static CliStatus sign(bool (*act)(const QaSignature *, Lot *, GError **), LotTest applies, int argc,
                      char **argv)
{
    g_auto(Options) options = {0};
    if (!options_parse(&options, WITH_LOT | WITH_SIGNATURE, &argc, &argv, NULL, "LOT", 1) ||
        !options_signed(&options))
        return CLI_BAD_INPUT;
    Lot lot;
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store = lots_open(&options, argc > 1 ? argv[1] : NULL, applies, &lot, &error);
    const bool done =
        store && act(&(QaSignature){store, options.name, options.reason}, &lot, &error);
    return conclude(done, &lot, &options, error);
}

/* A rejected lot that is used as it is cannot be held, but QA may well mean it. */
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

CliStatus lots_hold(int argc, char **argv)
{
    return sign(qa_hold, may_be_used, argc, argv);
}

CliStatus lots_release(int argc, char **argv)
{
    return sign(qa_release, is_on_hold, argc, argv);
}

CliStatus lots_reject(int argc, char **argv)
{
    return sign(qa_reject, is_held_after_verdict, argc, argv);
}

CliStatus lots_cancel(int argc, char **argv)
{
    return sign(qa_cancel, NULL, argc, argv);
}
