#include "station/lot/qa_actions.h"

#include "config/src/language.h"
#include "db/store/suppliers.h"
#include "reports/delivery/post.h"
#include "station/lot/holds.h"
#include "station/lot/proof.h"
#include "station/lot/status.h"

static bool is_signed(const QaSignature *qa, GError **error)
{
    return record_check_text("name", qa->name, RECORD_TEXT, error) &&
           record_check_text("reason", qa->reason, AUDIT_TEXT - RECORD_TEXT - 32, error);
}

bool qa_begin(const QaSignature *qa, Lot *lot, GError **error)
{
    store_begin(qa->store, true);
    return is_signed(qa, error) && (!lot || store_reload_lot(qa->store, lot, error));
}

bool qa_add_entry(const QaSignature *qa, Action action, const Lot *lot, const char *value,
                  GError **error)
{
    Entry entry = audit_entry(action, lot, qa->name, qa->reason);
    record_set_text(entry.value, sizeof entry.value, value);
    return store_add_entry(qa->store, &entry, error);
}

bool qa_dispose(const QaSignature *qa, Lot *lot, Disposition disposition, GError **error)
{
    const char *seen = lot->hold_reasons;
    lot->submission = 0;
    const bool done =
        qa_begin(qa, lot, error) &&
        (lot_needs_disposition(lot) ||
         input_error(
             error, _("lot %s is %s; only a rejected lot or one on hold needs a disposition"),
             lot->code,
             _(lot->cancelled ? standing_names[STANDING_CANCELLED] : status_names[lot->status]))) &&
        qa_add_entry(qa, ACTION_DISPOSE, lot, disposition_names[disposition], error) &&
        (disposition != DISPOSITION_USE_AS_IS || lot_standing(lot) != STANDING_ON_HOLD ||
         qa_end_holds(qa, lot, seen, error)) &&
        store_reload_lot(qa->store, lot, error) && post_queue(qa->store, lot, error);
    return store_end(qa->store, done, error);
}

static bool was_screened_here(const Lot *lot)
{
    return lot->submission > 1 && lot_is_screening(lot) && lot->status == LOT_ACCEPTED &&
           !lot->rejected_by_qa;
}

bool qa_may_resubmit(const Lot *lot)
{
    const bool sent_back =
        lot->disposition == DISPOSITION_RETURN || lot->disposition == DISPOSITION_SCREEN;
    return !lot->cancelled && (was_screened_here(lot) || (lot_needs_disposition(lot) && sent_back));
}

static bool may_return(const Lot *lot, const char *screened_by, uint32_t quantity, GError **error)
{
    const bool screened_here = was_screened_here(lot);
    if (!lot_require_not_cancelled(lot, error))
        return false;
    if (!screened_here && !lot_needs_disposition(lot))
        return input_error(error, _("lot %s is %s; only a rejected lot is resubmitted"), lot->code,
                           _(status_names[lot->status]));
    if (!screened_here &&
        (lot->disposition == NOWHERE || lot->disposition == DISPOSITION_USE_AS_IS))
        return input_error(error, _("lot %s needs the disposition return or screen first"),
                           lot->code);
    if (!screened_here && !screened_by)
        return input_error(
            error, _("a rejected lot comes back only after it is screened in full; screen it "
                     "with 'oledqc inspect --screen', or say who did with --screened-by"));
    if (quantity > lot->quantity)
        return input_error(error, _("lot %s had only %u units"), lot->code, lot->quantity);
    if (quantity == 0 && lot->failed == lot->quantity)
        return input_error(error, _("every unit of lot %s failed; give its new quantity"),
                           lot->code);
    return !screened_by || record_check_text("screener", screened_by, RECORD_TEXT, error);
}

bool qa_resubmit(const QaSignature *qa, Lot *lot, Severity severity, const char *screened_by,
                 uint32_t quantity, GError **error)
{
    lot->submission = 0;
    bool done = qa_begin(qa, lot, error) && may_return(lot, screened_by, quantity, error) &&
                (severity != SEVERITY_REDUCED ||
                 input_error(error, _("a resubmitted lot is inspected on normal or tightened")));
    if (done) {
        g_autofree char *reason = g_strdup_printf("%s; screened in full by %s", qa->reason,
                                                  screened_by ? screened_by : "the station");
        *lot = lot_following(lot, quantity ? quantity : lot->quantity - lot->failed);
        done = store_put_lot(qa->store, lot, NULL, error) &&
               holds_carry_over(qa->store, lot, error) &&
               qa_add_entry(&(QaSignature){qa->store, qa->name, reason}, ACTION_RESUBMIT, lot,
                            severity_names[severity], error) &&
               store_reload_lot(qa->store, lot, error);
    }
    return store_end(qa->store, done, error);
}

/* The tests that remain must be able to find whatever this attempt and the void ones found. */
static bool is_disproved(const GArray *attempts, const Unit *chosen, GError **error)
{
    const Unit *all = (const Unit *)attempts->data;
    Proof proof = {0};
    for (const Unit *other = all; other < all + attempts->len; other++) {
        if (other == chosen || other->voided)
            proof_add(&proof, other);
    }
    g_autofree char *lacking = NULL;
    for (const Unit *other = all; other < all + attempts->len; other++) {
        if (other == chosen || other->voided || other->verdict == VERDICT_RETEST)
            continue;
        g_free(lacking);
        lacking = proof_lacking_in_unit(&proof, other);
        if (!lacking)
            return true;
    }
    if (lacking) {
        g_autofree char *words = language_stored(lacking);
        return input_error(error,
                           _("the other tests of sample %u could not have found its defect, since "
                             "they lacked %s; test it again with that"),
                           chosen->sample, words);
    }
    return (chosen->verdict == VERDICT_RETEST && proof.checks == 0) ||
           input_error(
               error,
               _("sample %u would be left with no verdict; test it again first, with 'oledqc "
                 "inspect --retest %u'"),
               chosen->sample, chosen->sample);
}

/* A unit passes only by a test that it passed, never by QA's word alone. */
static bool may_void(Store *store, const Lot *lot, uint32_t sample, uint32_t attempt,
                     GError **error)
{
    g_autoptr(GArray) attempts = store_list_units(store, lot, sample, false, error);
    if (!attempts)
        return false;
    if (sample < 1 || attempt < 1 || attempt > attempts->len)
        return input_error(
            error, _("sample %u of lot %s has no attempt %u; 'oledqc lots show' lists them"),
            sample, lot->code, attempt);
    const Unit *chosen = &g_array_index(attempts, Unit, attempt - 1);
    if (chosen->voided)
        return input_error(error, _("that attempt is void already"));
    return is_disproved(attempts, chosen, error);
}

bool qa_void(const QaSignature *qa, Lot *lot, uint32_t sample, uint32_t attempt, GError **error)
{
    const bool done = qa_begin(qa, lot, error) && lot_require_changeable(qa->store, lot, error) &&
                      may_void(qa->store, lot, sample, attempt, error) &&
                      store_void(qa->store, lot, sample, attempt, qa->name, qa->reason, error) &&
                      lot_update_status(qa->store, lot, false, qa->name, qa->reason, error);
    return store_end(qa->store, done, error);
}

static bool may_amend(Store *store, const Lot *lot, const Amendment *amendment, GError **error)
{
    const int64_t attempts = store_count_attempts(store, lot, error);
    if (attempts < 0 || !lot_require_not_cancelled(lot, error))
        return false;
    if (attempts > 0 || !lot_is_waiting(lot))
        return input_error(
            error,
            _("lot %s has been tested, so it cannot be amended; QA can cancel it with "
              "'oledqc lots cancel'"),
            lot->code);
    if (lot->submission == 1)
        return true;
    if (lot->status != LOT_PENDING || amendment->part || amendment->supplier)
        return input_error(error,
                           _("of a later submission, only the quantity can be amended, and only "
                             "while it is pending"));
    Lot before;
    return store_get_lot(store, lot->delivery, lot->submission - 1, &before, error) &&
           (amendment->quantity <= before.quantity ||
            input_error(error, _("lot %s had only %u units"), lot->code, before.quantity));
}

static bool amend(const QaSignature *qa, Lot *lot, const Amendment *amendment, GError **error)
{
    const Lot old = *lot;
    const bool planned = lot->status == LOT_OPEN;
    Part part;
    if (amendment->supplier && !suppliers_choose(qa->store, amendment->supplier,
                                                 amendment->new_supplier, lot->supplier, error))
        return false;
    g_strlcpy(lot->part, amendment->part ? amendment->part : old.part, sizeof lot->part);
    lot->quantity = amendment->quantity ? amendment->quantity : old.quantity;
    g_autofree char *value =
        g_strdup_printf("%u of %s from %s, in place of %u of %s from %s", lot->quantity, lot->part,
                        lot->supplier, old.quantity, old.part, old.supplier);
    return (!planned || (part_find(lot->part, &part, error) &&
                         lot_plan(qa->store, lot, &part, lot_is_screening(&old), error))) &&
           qa_add_entry(qa, ACTION_AMEND, lot, value, error) &&
           store_put_lot(qa->store, lot, planned ? &part : NULL, error);
}

bool qa_amend(const QaSignature *qa, Lot *lot, const Amendment *amendment, GError **error)
{
    const bool done = qa_begin(qa, lot, error) && may_amend(qa->store, lot, amendment, error) &&
                      amend(qa, lot, amendment, error);
    return store_end(qa->store, done, error);
}

bool qa_recount(const QaSignature *qa, Lot *lot, const int32_t counts[CLASSES], GError **error)
{
    bool done =
        qa_begin(qa, lot, error) &&
        (lot->origin == ORIGIN_PAST ||
         input_error(error, _("lot %s is no past inspection; its counts come from its units"),
                     lot->code));
    for (int c = 0; c < CLASSES && done; c++) {
        Entry entry = audit_entry(ACTION_RECOUNT, lot, qa->name, qa->reason);
        entry.counted = c;
        g_snprintf(entry.value, sizeof entry.value, "%d", counts[c]);
        done = counts[c] == NOWHERE || (lot_check_count(lot, c, counts[c], error) &&
                                        store_add_entry(qa->store, &entry, error));
    }
    done = done && lot_update_status(qa->store, lot, false, qa->name, qa->reason, error);
    return store_end(qa->store, done, error);
}

bool qa_order(const QaSignature *qa, Action action, const char *part, const char *supplier,
              int32_t counted, const char *value, GError **error)
{
    g_auto(SwitchingHistory) history = {0};
    g_autoptr(GString) refusals = g_string_new("");
    store_begin(qa->store, true);
    bool sound = is_signed(qa, error) &&
                 switching_history_load(qa->store, part, supplier, INT64_MAX, &history, error);
    bool given = false;
    for (int c = 0; c < CLASSES && sound; c++) {
        g_autofree char *refusal = switching_refusal(&history.classes[c], action, value);
        if (counted != NOWHERE && counted != c)
            continue;
        if (refusal) {
            g_string_append_printf(refusals, "%s%s: %s", refusals->len ? ". " : "", class_names[c],
                                   refusal);
            continue;
        }
        Entry entry = audit_entry(action, NULL, qa->name, qa->reason);
        entry.counted = c;
        entry.turn = store_next_turn(qa->store, part, supplier);
        record_set_text(entry.part, sizeof entry.part, part);
        record_set_text(entry.supplier, sizeof entry.supplier, supplier);
        record_set_text(entry.value, sizeof entry.value, value);
        sound = given = store_add_entry(qa->store, &entry, error);
    }
    return store_end(qa->store, sound && (given || input_error(error, "%s", refusals->str)), error);
}
