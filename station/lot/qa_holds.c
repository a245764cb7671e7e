/* QA's acts on whether goods may be used: holds, cancelling, waivers, and the suppliers' names. */
#include "config/src/language.h"
#include "db/store/suppliers.h"
#include "db/store/waivers.h"
#include "reports/delivery/post.h"
#include "station/lot/holds.h"
#include "station/lot/qa_actions.h"
#include "station/lot/status.h"

#include <string.h>

static bool refuse_for_standing(const Lot *lot, const char *needed, GError **error)
{
    return input_error(error, _("lot %s is %s; %s"), lot->code,
                       _(standing_names[lot_standing(lot)]), needed);
}

/* Reads the lot again, posts its new standing, and ends the transaction. */
static bool finish(const QaSignature *qa, Lot *lot, bool done, GError **error)
{
    done = done && store_reload_lot(qa->store, lot, error) &&
           (lot->status == LOT_PENDING || post_queue(qa->store, lot, error));
    return store_end(qa->store, done, error);
}

bool qa_hold(const QaSignature *qa, Lot *lot, GError **error)
{
    lot->submission = 0;
    bool done = qa_begin(qa, lot, error);
    const bool rejected = lot_standing(lot) == STANDING_REJECTED;
    if (done && rejected && lot->disposition == DISPOSITION_USE_AS_IS)
        done = refuse_for_standing(
            lot,
            _("it is in use only by the disposition use-as-is. To stop that, give it the "
              "disposition return or screen, with 'oledqc lots dispose'"),
            error);
    else if (done && (lot->cancelled || rejected))
        done = refuse_for_standing(lot, _("it cannot be put on hold"), error);
    g_autofree char *reason = g_strconcat(N_("held by QA: "), qa->reason, NULL);
    done = done && holds_add(qa->store, lot, HOLD_QA, qa->name, reason, error);
    return finish(qa, lot, done, error);
}

static bool begin_on_hold(const QaSignature *qa, Lot *lot, GError **error)
{
    lot->submission = 0;
    return qa_begin(qa, lot, error) &&
           (lot_standing(lot) == STANDING_ON_HOLD ||
            refuse_for_standing(lot, _("only a lot on hold is released or rejected by QA"), error));
}

bool qa_end_holds(const QaSignature *qa, const Lot *lot, const char *seen, GError **error)
{
    if (seen && g_strcmp0(seen, lot->hold_reasons) != 0)
        return input_error(error, _("the holds of lot %s have just changed; read them again"),
                           lot->code);
    return qa_add_entry(qa, ACTION_RELEASE, lot, "", error);
}

bool qa_release(const QaSignature *qa, Lot *lot, GError **error)
{
    const char *seen = lot->hold_reasons;
    const bool done =
        begin_on_hold(qa, lot, error) && qa_end_holds(qa, lot, seen, error) &&
        (lot->disposition == NOWHERE || lot->disposition == DISPOSITION_USE_AS_IS ||
         qa_add_entry(qa, ACTION_DISPOSE, lot, disposition_names[DISPOSITION_USE_AS_IS], error));
    return finish(qa, lot, done, error);
}

bool qa_reject(const QaSignature *qa, Lot *lot, GError **error)
{
    const bool done =
        begin_on_hold(qa, lot, error) &&
        (lot->status == LOT_ACCEPTED ||
         input_error(error, _("lot %s has no verdict yet; finish its inspection, or cancel it"),
                     lot->code)) &&
        qa_add_entry(qa, ACTION_REJECT, lot, "", error);
    return finish(qa, lot, done, error);
}

/* A rejection that is certain is stored first, so that switching still counts it. */
bool qa_cancel(const QaSignature *qa, Lot *lot, GError **error)
{
    lot->submission = 0;
    const bool done =
        qa_begin(qa, lot, error) && lot_require_not_cancelled(lot, error) &&
        (lot->status != LOT_OPEN ||
         lot_update_status(qa->store, lot, true, qa->name, qa->reason, error)) &&
        qa_add_entry(qa, ACTION_CANCEL, lot, "", error) &&
        holds_reach_back(qa->store, lot, ACTION_CANCEL, "", qa->name, qa->reason, error) &&
        holds_follow_cancellation(qa->store, lot, qa->name, error);
    return finish(qa, lot, done, error);
}

bool qa_waive(const QaSignature *qa, uint32_t checks, bool waived, GError **error)
{
    bool done = qa_begin(qa, NULL, error);
    g_autoptr(GArray) waivers = done ? waivers_list(qa->store, error) : NULL;
    uint32_t standing = 0;
    for (guint i = 0; waivers && i < waivers->len; i++)
        g_free(names_parse(g_array_index(waivers, Entry, i).value, check_names, &standing, NULL));
    done =
        waivers && (!(checks >> CHECK_COSMETIC & 1) ||
                    input_error(error, "the cosmetic check needs no sensor, so it has no waiver"));
    for (int check = 0; done && check < CHECKS; check++) {
        if (!(checks >> check & 1))
            continue;
        done = (waived || (standing >> check & 1) ||
                input_error(error, "no waiver of %s is in force", check_names[check])) &&
               qa_add_entry(qa, waived ? ACTION_WAIVE : ACTION_UNWAIVE, NULL, check_names[check],
                            error);
    }
    return store_end(qa->store, done, error);
}

static bool add_supplier_entry(const QaSignature *qa, Action action, const char *supplier,
                               const char *value, GError **error)
{
    Entry entry = audit_entry(action, NULL, qa->name, qa->reason);
    record_set_text(entry.supplier, sizeof entry.supplier, supplier);
    record_set_text(entry.value, sizeof entry.value, value);
    return store_add_entry(qa->store, &entry, error);
}

bool qa_add_supplier(const QaSignature *qa, const char *name, GError **error)
{
    char known[RECORD_TEXT];
    const bool done =
        qa_begin(qa, NULL, error) && record_check_text("supplier", name, RECORD_TEXT, error) &&
        suppliers_find(qa->store, name, known, error) &&
        (!*known || input_error(error, _("that supplier is on record already, as '%s'"), known)) &&
        add_supplier_entry(qa, ACTION_SUPPLIER, name, "", error);
    return store_end(qa->store, done, error);
}

bool qa_merge_suppliers(const QaSignature *qa, const char *from, const char *into, GError **error)
{
    char lost[RECORD_TEXT], kept[RECORD_TEXT];
    bool done = qa_begin(qa, NULL, error) &&
                record_check_text("supplier", from, RECORD_TEXT, error) &&
                suppliers_find(qa->store, from, lost, error) &&
                suppliers_find(qa->store, into, kept, error);
    if (done && !*kept)
        done = input_error(error, _("no supplier is called '%s'; 'oledqc suppliers' lists them"),
                           into);
    else if (done && strcmp(lost, kept) == 0)
        done = input_error(error, _("both names mean '%s' already"), kept);
    if (done)
        suppliers_merge(qa->store, from, kept);
    done = done && add_supplier_entry(qa, ACTION_MERGE, kept, from, error);
    return store_end(qa->store, done, error);
}
