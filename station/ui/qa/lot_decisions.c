#include "station/ui/qa/lot_decisions.h"

#include "config/src/language.h"
#include "db/store.h"
#include "station/lot/qa_holds.h"
#include "station/ui/lot_format.h"

static bool is_on_hold(const Lot *lot)
{
    return lot_standing(lot) == STANDING_ON_HOLD;
}

static bool is_rejected(const Lot *lot)
{
    return lot_standing(lot) == STANDING_REJECTED;
}

static bool may_reject(const Lot *lot)
{
    return is_on_hold(lot) && lot->status == LOT_ACCEPTED;
}

static bool may_cancel(const Lot *lot)
{
    return !lot->cancelled;
}

static bool may_hold(const Lot *lot)
{
    return !lot->cancelled && !is_rejected(lot);
}

static bool return_to_supplier(const QaSignature *qa, Lot *lot, GError **error)
{
    return qa_dispose(qa, lot, DISPOSITION_RETURN, error);
}

static bool screen_lot(const QaSignature *qa, Lot *lot, GError **error)
{
    return qa_dispose(qa, lot, DISPOSITION_SCREEN, error);
}

static bool use_as_is(const QaSignature *qa, Lot *lot, GError **error)
{
    return qa_dispose(qa, lot, DISPOSITION_USE_AS_IS, error);
}

typedef struct {
    const char *title;
    bool (*applies)(const Lot *lot);
    bool (*carry_out)(const QaSignature *qa, Lot *lot, GError **error);
} Decision;

/* The card selects the first decision that applies. In this order, that never releases the
 * goods. */
static const Decision decisions[] = {
    {N_("Return it to the supplier"), lot_needs_disposition, return_to_supplier},
    {N_("Screen every module"), lot_needs_disposition, screen_lot},
    {N_("Use it as it is"), is_rejected, use_as_is},
    {N_("Reject it"), may_reject, qa_reject},
    {N_("Put it on hold"), may_hold, qa_hold},
    {N_("Release it from all its holds"), is_on_hold, qa_release},
    {N_("Cancel its inspection"), may_cancel, qa_cancel},
};

/* Fills in the decisions that apply to the lot, and returns how many there are. */
static size_t find_decisions(const Lot *lot, const Decision *found[G_N_ELEMENTS(decisions)])
{
    size_t count = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(decisions); i++) {
        if (decisions[i].applies(lot))
            found[count++] = &decisions[i];
    }
    return count;
}

const char *const *lot_decisions_list(const Lot *lot)
{
    static const char *titles[G_N_ELEMENTS(decisions) + 1];
    const Decision *found[G_N_ELEMENTS(decisions)];
    const size_t count = find_decisions(lot, found);
    for (size_t i = 0; i < count; i++)
        titles[i] = found[i]->title;
    titles[count] = NULL;
    return titles;
}

/* QA signs for the holds that the card showed, and not for one that has been added since. */
static bool check_unchanged(Store *store, const Lot *shown, GError **error)
{
    Lot stored;
    if (!store_get_lot(store, shown->delivery, 0, &stored, error))
        return false;
    if (stored.id != shown->id || !lot_reads_the_same(&stored, shown))
        return input_error(error, _("lot %s has just changed; press Esc, and look at it again"),
                           shown->code);
    return true;
}

bool lot_decisions_carry_out(const QaSignature *qa, QaRequest *request, GError **error)
{
    const Decision *found[G_N_ELEMENTS(decisions)];
    const size_t count = find_decisions(&request->lot, found);
    g_assert(request->choice >= 0 && (size_t)request->choice < count);
    if (!check_unchanged(qa->store, &request->lot, error))
        return false;
    return found[request->choice]->carry_out(qa, &request->lot, error);
}
