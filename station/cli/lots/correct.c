/* oledqc lots correct: corrects a lot's record. */
#include "station/cli/lots/commands.h"
#include "station/cli/lots/named_lot.h"
#include "station/lot/qa_actions.h"
#include "station/lot/status.h"

typedef enum {
    CORRECTION_UNCLEAR, /* the options ask for none of the others, or for several */
    CORRECTION_VOID,
    CORRECTION_AMEND,
    CORRECTION_RECOUNT
} Correction;

/* What the options ask for. */
typedef struct {
    uint32_t sample, attempt; /* the attempt to void, or 0 */
    Amendment amendment;      /* with the part's name as it was typed */
    int32_t counts[CLASSES];  /* the correct counts, or NOWHERE */
} Request;

static bool is_past(const Lot *lot)
{
    return lot->origin == ORIGIN_PAST;
}

/* Each chooses among the deliveries that share a lot code. */
static const LotTest lot_tests[] = {
    [CORRECTION_VOID] = lot_has_tests,
    [CORRECTION_AMEND] = NULL,
    [CORRECTION_RECOUNT] = is_past,
};

static Correction correction_of(const Request *request)
{
    const Amendment *amendment = &request->amendment;
    const bool voids = request->sample || request->attempt;
    const bool amends = amendment->part || amendment->supplier || amendment->quantity;
    const bool recounts =
        request->counts[CLASS_MAJOR] != NOWHERE || request->counts[CLASS_MINOR] != NOWHERE;
    if (request->sample && request->attempt && !amends && !recounts)
        return CORRECTION_VOID;
    if (amends && !voids && !recounts)
        return CORRECTION_AMEND;
    if (recounts && !voids && !amends)
        return CORRECTION_RECOUNT;
    return CORRECTION_UNCLEAR;
}

static bool amend(const QaSignature *qa, Lot *lot, Amendment amendment, GError **error)
{
    Part part;
    if (amendment.part) {
        if (!part_find(amendment.part, &part, error))
            return false;
        amendment.part = part.name;
    }
    return qa_amend(qa, lot, &amendment, error);
}

static bool apply(const QaSignature *qa, Lot *lot, const Request *request, GError **error)
{
    switch (correction_of(request)) {
    case CORRECTION_AMEND:
        return amend(qa, lot, request->amendment, error);
    case CORRECTION_RECOUNT:
        return qa_recount(qa, lot, request->counts, error);
    default:
        return qa_void(qa, lot, request->sample, request->attempt, error);
    }
}

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autofree char *sample_text = NULL, *attempt_text = NULL, *supplier = NULL,
                    *quantity_text = NULL, *major = NULL, *minor = NULL;
    gboolean new_supplier = FALSE;
    const GOptionEntry entries[] = {
        OPTION_TEXT("sample", &sample_text, "K", "The sample that has the attempt to void"),
        OPTION_TEXT("void", &attempt_text, "N", "The number of the attempt to void"),
        OPTION_TEXT("supplier", &supplier, "NAME", "The correct supplier of an untested lot"),
        OPTION_TEXT("quantity", &quantity_text, "N", "The correct quantity of an untested lot"),
        OPTION_TEXT("major", &major, "N", "The correct Major count of an imported inspection"),
        OPTION_TEXT("minor", &minor, "N", "The correct Minor count of an imported inspection"),
        OPTION_NEW_SUPPLIER(&new_supplier),
        G_OPTION_ENTRY_NULL,
    };
    uint32_t sample = 0, attempt = 0, quantity = 0, counts[CLASSES] = {0};
    if (!options_parse(&options, WITH_PART | WITH_LOT | WITH_SIGNATURE | WITH_SUBMISSION, &argc,
                       &argv, entries, "LOT", 1) ||
        !cli_count("--sample", sample_text, 1, &sample) ||
        !cli_count("--void", attempt_text, 1, &attempt) ||
        !cli_count("--quantity", quantity_text, 1, &quantity) ||
        !cli_count("--major", major, 0, &counts[CLASS_MAJOR]) ||
        !cli_count("--minor", minor, 0, &counts[CLASS_MINOR]) ||
        !options_require_signature(&options))
        return CLI_BAD_INPUT;
    const Request request = {
        .sample = sample,
        .attempt = attempt,
        .amendment = {.part = options.part,
                      .supplier = supplier,
                      .quantity = quantity,
                      .new_supplier = new_supplier},
        .counts = {[CLASS_MAJOR] = major ? (int32_t)counts[CLASS_MAJOR] : NOWHERE,
                   [CLASS_MINOR] = minor ? (int32_t)counts[CLASS_MINOR] : NOWHERE}};
    const Correction correction = correction_of(&request);
    if (correction == CORRECTION_UNCLEAR)
        return cli_error(CLI_BAD_INPUT, "give --sample and --void; or any of --part, --supplier "
                                        "and --quantity; or any of --major and --minor");
    Lot lot;
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store =
        lots_open(&options, argc > 1 ? argv[1] : NULL, lot_tests[correction], &lot, &error);
    const QaSignature qa = {store, options.name, options.reason};
    if (!store || !apply(&qa, &lot, &request, &error))
        return cli_fail(error);
    lots_print(&lot, &options);
    return CLI_OK;
}

const CliCommand lots_correct_command = {
    .name = "correct",
    .summary = "QA: void an attempt, or correct a mistake in a lot's record",
    .purpose = "Corrects a mistake in a lot's record. Give --sample and --void to void an attempt; "
               "--part, --supplier or --quantity to amend a lot that is not tested yet; or --major "
               "or --minor to correct an imported inspection.",
    .examples = {"oledqc lots correct L1 --sample 3 --void 1 --name 'Li Wei' --reason 'Wrong "
                 "module seated'"},
    .run = run,
};
