/* QA's decisions on whether a lot's goods may be used. */
#include "station/ui/qa/qa_views.h"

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

static bool give_back(const QaSignature *qa, Lot *lot, GError **error)
{
    return qa_dispose(qa, lot, DISPOSITION_RETURN, error);
}

static bool screen(const QaSignature *qa, Lot *lot, GError **error)
{
    return qa_dispose(qa, lot, DISPOSITION_SCREEN, error);
}

static bool use_as_is(const QaSignature *qa, Lot *lot, GError **error)
{
    return qa_dispose(qa, lot, DISPOSITION_USE_AS_IS, error);
}

/* The first that applies is offered first, so in this order it never releases the goods. */
static const struct {
    const char *words;
    bool (*applies)(const Lot *lot);
    bool (*act)(const QaSignature *qa, Lot *lot, GError **error);
} decisions[] = {{N_("Return it to the supplier"), lot_needs_disposition, give_back},
                 {N_("Screen every unit"), lot_needs_disposition, screen},
                 {N_("Use it as it is"), is_rejected, use_as_is},
                 {N_("Reject it"), may_reject, qa_reject},
                 {N_("Put it on hold"), may_hold, qa_hold},
                 {N_("Release it from all its holds"), is_on_hold, qa_release},
                 {N_("Cancel its inspection"), may_cancel, qa_cancel}};

const char *const *lot_decisions_list(const Lot *lot)
{
    static const char *offered[G_N_ELEMENTS(decisions) + 1];
    size_t count = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(decisions); i++) {
        if (decisions[i].applies(lot))
            offered[count++] = decisions[i].words;
    }
    offered[count] = NULL;
    return offered;
}

/* QA signs for the holds that the card showed, and not for one that has come since. */
static bool is_as_shown(Store *store, const Lot *shown, GError **error)
{
    Lot now;
    return store_get_lot(store, shown->delivery, 0, &now, error) &&
           ((now.id == shown->id && lot_standing(&now) == lot_standing(shown) &&
             g_strcmp0(now.hold_reasons, shown->hold_reasons) == 0) ||
            input_error(error, _("lot %s has just changed; press Esc, and look at it again"),
                        shown->code));
}

bool lot_decisions_take(const QaSignature *qa, Request *request, GError **error)
{
    size_t chosen = 0;
    for (int skipped = 0; !decisions[chosen].applies(&request->lot) || skipped++ < request->choice;)
        chosen++;
    return is_as_shown(qa->store, &request->lot, error) &&
           decisions[chosen].act(qa, &request->lot, error);
}
