#include "station/lot/qa_holds.h"

#include "config/src/language.h"
#include "db/store.h"
#include "db/store/waivers.h"
#include "reports/delivery/queue.h"
#include "station/lot/holds.h"
#include "station/lot/status.h"

static bool refuse_for_standing(const Lot *lot, const char *needed, GError **error)
{
    return input_error(error, _("lot %s is %s; %s"), lot->code,
                       _(standing_names[lot_standing(lot)]), needed);
}

static bool begin_on_latest(const QaSignature *qa, Lot *lot, GError **error)
{
    lot->submission = 0;
    return qa_begin(qa, lot, error);
}

/* Ends the transaction. If the action was `done`, it first reads the lot again and posts its new
 * standing. A pending lot has no report to post. */
static bool post_and_end(const QaSignature *qa, Lot *lot, bool done, GError **error)
{
    if (done)
        done = store_reload_lot(qa->store, lot, error);
    if (done && lot->status != LOT_PENDING)
        done = post_queue(qa->store, lot, error);
    return store_end(qa->store, done, error);
}

static bool hold_lot(const QaSignature *qa, const Lot *lot, GError **error)
{
    const bool rejected = lot_standing(lot) == STANDING_REJECTED;
    if (rejected && lot->disposition == DISPOSITION_USE_AS_IS)
        return refuse_for_standing(
            lot,
            _("it is in use only by the disposition use-as-is. To stop that, give it the "
              "disposition return or screen, with 'oledqc lots dispose'"),
            error);
    if (rejected || lot->cancelled)
        return refuse_for_standing(lot, _("it cannot be put on hold"), error);
    g_autofree char *reason = g_strconcat(N_("held by QA: "), qa->reason, NULL);
    return holds_add(qa->store, lot, HOLD_QA, qa->name, reason, error);
}

bool qa_hold(const QaSignature *qa, Lot *lot, GError **error)
{
    const bool done = begin_on_latest(qa, lot, error) && hold_lot(qa, lot, error);
    return post_and_end(qa, lot, done, error);
}

static bool require_on_hold(const Lot *lot, GError **error)
{
    if (lot_standing(lot) != STANDING_ON_HOLD)
        return refuse_for_standing(lot, _("only a lot on hold can be released or rejected"), error);
    return true;
}

/* Stores a release. `shown` is the text of the holds that QA had read, or NULL. The signature
 * covers just that text, so any change to it refuses the release. */
static bool end_holds(const QaSignature *qa, const Lot *lot, const char *shown, GError **error)
{
    if (shown && g_strcmp0(shown, lot->hold_reasons) != 0)
        return input_error(error, _("the holds of lot %s have just changed; read them again"),
                           lot->code);
    return qa_add_entry(qa, ACTION_RELEASE, lot, "", error);
}

static bool release_lot(const QaSignature *qa, const Lot *lot, const char *shown, GError **error)
{
    if (!require_on_hold(lot, error) || !end_holds(qa, lot, shown, error))
        return false;
    if (!lot_is_sent_back(lot))
        return true;
    return qa_add_entry(qa, ACTION_DISPOSE, lot, disposition_names[DISPOSITION_USE_AS_IS], error);
}

bool qa_release(const QaSignature *qa, Lot *lot, GError **error)
{
    const char *shown = lot->hold_reasons;
    const bool done = begin_on_latest(qa, lot, error) && release_lot(qa, lot, shown, error);
    return post_and_end(qa, lot, done, error);
}

static bool reject_lot(const QaSignature *qa, const Lot *lot, GError **error)
{
    if (!require_on_hold(lot, error))
        return false;
    if (lot->status != LOT_ACCEPTED)
        return input_error(
            error, _("lot %s has no verdict yet; finish its inspection, or cancel it"), lot->code);
    return qa_add_entry(qa, ACTION_REJECT, lot, "", error);
}

bool qa_reject(const QaSignature *qa, Lot *lot, GError **error)
{
    const bool done = begin_on_latest(qa, lot, error) && reject_lot(qa, lot, error);
    return post_and_end(qa, lot, done, error);
}

static bool dispose_lot(const QaSignature *qa, const Lot *lot, Disposition disposition,
                        const char *shown, GError **error)
{
    if (!lot_needs_disposition(lot)) {
        const char *state =
            lot->cancelled ? standing_names[STANDING_CANCELLED] : status_names[lot->status];
        return input_error(
            error, _("lot %s is %s; only a rejected lot or one on hold needs a disposition"),
            lot->code, _(state));
    }
    if (!qa_add_entry(qa, ACTION_DISPOSE, lot, disposition_names[disposition], error))
        return false;
    if (disposition == DISPOSITION_USE_AS_IS && lot_standing(lot) == STANDING_ON_HOLD)
        return end_holds(qa, lot, shown, error);
    return true;
}

bool qa_dispose(const QaSignature *qa, Lot *lot, Disposition disposition, GError **error)
{
    const char *shown = lot->hold_reasons;
    const bool done =
        begin_on_latest(qa, lot, error) && dispose_lot(qa, lot, disposition, shown, error);
    return post_and_end(qa, lot, done, error);
}

static bool cancel_lot(const QaSignature *qa, Lot *lot, GError **error)
{
    if (!lot_require_not_cancelled(lot, error))
        return false;
    /* A rejection that is certain is stored first, so that switching still counts it. */
    if (lot->status == LOT_OPEN &&
        !lot_update_status(qa->store, lot, true, qa->name, qa->reason, error))
        return false;
    if (!qa_add_entry(qa, ACTION_CANCEL, lot, "", error))
        return false;
    if (!holds_copy_to_previous(qa->store, lot, ACTION_CANCEL, "", qa->name, qa->reason, error))
        return false;
    return holds_follow_cancellation(qa->store, lot, qa->name, error);
}

bool qa_cancel(const QaSignature *qa, Lot *lot, GError **error)
{
    const bool done = begin_on_latest(qa, lot, error) && cancel_lot(qa, lot, error);
    return post_and_end(qa, lot, done, error);
}

static bool is_waived(const GArray *waivers, Check check)
{
    for (guint i = 0; i < waivers->len; i++) {
        if (name_index(check_names, g_array_index(waivers, AuditEntry, i).value) == (int)check)
            return true;
    }
    return false;
}

static bool change_waivers(const QaSignature *qa, uint32_t checks, bool waived, GError **error)
{
    g_autoptr(GArray) waivers = waivers_list(qa->store, error);
    if (!waivers)
        return false;
    if (checks >> CHECK_COSMETIC & 1)
        return input_error(error, "the cosmetic check needs no sensor, so it has no waiver");
    for (Check check = 0; check < CHECKS; check++) {
        if (!(checks >> check & 1))
            continue;
        if (!waived && !is_waived(waivers, check))
            return input_error(error, "no waiver of %s is in force", check_names[check]);
        if (!qa_add_entry(qa, waived ? ACTION_WAIVE : ACTION_UNWAIVE, NULL, check_names[check],
                          error))
            return false;
    }
    return true;
}

bool qa_waive(const QaSignature *qa, uint32_t checks, bool waived, GError **error)
{
    const bool done = qa_begin(qa, NULL, error) && change_waivers(qa, checks, waived, error);
    return store_end(qa->store, done, error);
}
