#include "station/lot/qa_actions.h"

#include "config/src/language.h"
#include "db/store.h"
#include "db/store/suppliers.h"
#include "station/lot/holds.h"
#include "station/lot/planning.h"
#include "station/lot/proof.h"
#include "station/lot/status.h"
#include "station/lot/switching_history.h"

bool lot_was_screened_here(const Lot *lot)
{
    return lot->submission > 1 && lot_is_screening(lot) && lot->status == LOT_ACCEPTED &&
           !lot->rejected_by_qa;
}

bool qa_may_resubmit(const Lot *lot)
{
    if (lot->cancelled)
        return false;
    return lot_was_screened_here(lot) || (lot_needs_disposition(lot) && lot_is_sent_back(lot));
}

static bool check_resubmission(const Lot *lot, const char *screened_by, uint32_t quantity,
                               GError **error)
{
    const bool screened_here = lot_was_screened_here(lot);
    if (!lot_require_not_cancelled(lot, error))
        return false;
    if (!screened_here && !lot_needs_disposition(lot))
        return input_error(error, _("lot %s is %s; only a rejected lot can be resubmitted"),
                           lot->code, _(status_names[lot->status]));
    if (!screened_here && !lot_is_sent_back(lot))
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

static bool resubmit(const QaSignature *qa, Lot *lot, Severity severity, const char *screened_by,
                     uint32_t quantity, GError **error)
{
    if (!check_resubmission(lot, screened_by, quantity, error))
        return false;
    if (severity == SEVERITY_REDUCED)
        return input_error(error, _("a resubmitted lot needs normal or tightened inspection"));
    g_autofree char *reason = g_strdup_printf("%s; screened in full by %s", qa->reason,
                                              screened_by ? screened_by : "the station");
    const QaSignature with_screener = {qa->store, qa->name, reason};
    *lot = lot_next_submission(lot, quantity ? quantity : lot->quantity - lot->failed);
    if (!store_put_lot(qa->store, lot, NULL, error) || !holds_carry_over(qa->store, lot, error))
        return false;
    return qa_add_entry(&with_screener, ACTION_RESUBMIT, lot, severity_names[severity], error) &&
           store_reload_lot(qa->store, lot, error);
}

bool qa_resubmit(const QaSignature *qa, Lot *lot, Severity severity, const char *screened_by,
                 uint32_t quantity, GError **error)
{
    lot->submission = 0; /* This reads the latest one. */
    const bool done =
        qa_begin(qa, lot, error) && resubmit(qa, lot, severity, screened_by, quantity, error);
    return store_end(qa->store, done, error);
}

/* One of the remaining attempts must have been able to find every defect that the chosen attempt
 * and the void ones found. */
static bool require_disproof(const GArray *attempts, const Unit *chosen, GError **error)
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
        lacking = proof_missing_from_unit(&proof, other);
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
    if (chosen->verdict == VERDICT_RETEST && proof.checks == 0)
        return true;
    return input_error(
        error,
        _("sample %u would be left with no verdict; test it again first, with 'oledqc "
          "inspect --retest %u'"),
        chosen->sample, chosen->sample);
}

/* A unit passes only by a test that it passed. QA's signature alone is never enough. */
static bool check_void(Store *store, const Lot *lot, uint32_t sample, uint32_t attempt,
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
    return require_disproof(attempts, chosen, error);
}

static bool void_attempt(const QaSignature *qa, Lot *lot, uint32_t sample, uint32_t attempt,
                         GError **error)
{
    if (!lot_require_changeable(qa->store, lot, error) ||
        !check_void(qa->store, lot, sample, attempt, error))
        return false;
    if (!store_void_attempt(qa->store, lot, sample, attempt, qa->name, qa->reason, error))
        return false;
    return lot_update_status(qa->store, lot, false, qa->name, qa->reason, error);
}

bool qa_void(const QaSignature *qa, Lot *lot, uint32_t sample, uint32_t attempt, GError **error)
{
    const bool done = qa_begin(qa, lot, error) && void_attempt(qa, lot, sample, attempt, error);
    return store_end(qa->store, done, error);
}

static bool check_amendment(Store *store, const Lot *lot, const Amendment *amendment,
                            GError **error)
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
    if (!store_get_lot(store, lot->delivery, lot->submission - 1, &before, error))
        return false;
    if (amendment->quantity > before.quantity)
        return input_error(error, _("lot %s had only %u units"), lot->code, before.quantity);
    return true;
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
    if (planned) {
        if (!part_find(lot->part, &part, error) ||
            !lot_plan(qa->store, lot, &part, lot_is_screening(&old), error))
            return false;
    }
    return qa_add_entry(qa, ACTION_AMEND, lot, value, error) &&
           store_put_lot(qa->store, lot, planned ? &part : NULL, error);
}

bool qa_amend(const QaSignature *qa, Lot *lot, const Amendment *amendment, GError **error)
{
    const bool done = qa_begin(qa, lot, error) &&
                      check_amendment(qa->store, lot, amendment, error) &&
                      amend(qa, lot, amendment, error);
    return store_end(qa->store, done, error);
}

static bool recount(const QaSignature *qa, Lot *lot, const int32_t counts[CLASSES], GError **error)
{
    if (lot->origin != ORIGIN_PAST)
        return input_error(
            error, _("lot %s is not an imported inspection; its counts come from its units"),
            lot->code);
    for (int c = 0; c < CLASSES; c++) {
        if (counts[c] == NOWHERE)
            continue;
        AuditEntry entry = audit_entry(ACTION_RECOUNT, lot, qa->name, qa->reason);
        entry.counted = c;
        g_snprintf(entry.value, sizeof entry.value, "%d", counts[c]);
        if (!lot_check_count(lot, c, counts[c], error) ||
            !store_add_entry(qa->store, &entry, error))
            return false;
    }
    return lot_update_status(qa->store, lot, false, qa->name, qa->reason, error);
}

bool qa_recount(const QaSignature *qa, Lot *lot, const int32_t counts[CLASSES], GError **error)
{
    const bool done = qa_begin(qa, lot, error) && recount(qa, lot, counts, error);
    return store_end(qa->store, done, error);
}

static bool give_order(const QaSignature *qa, Action action, const char *part, const char *supplier,
                       int32_t counted, const char *value, GError **error)
{
    g_auto(SwitchingHistory) history = {0};
    g_autoptr(GString) refusals = g_string_new("");
    if (!switching_history_load(qa->store, part, supplier, INT64_MAX, &history, error))
        return false;
    bool given = false;
    for (int c = 0; c < CLASSES; c++) {
        g_autofree char *refusal = switching_refusal(&history.classes[c], action, value);
        if (counted != NOWHERE && counted != c)
            continue;
        if (refusal) {
            g_string_append_printf(refusals, "%s%s: %s", refusals->len ? ". " : "", class_names[c],
                                   refusal);
            continue;
        }
        AuditEntry entry = audit_entry(action, NULL, qa->name, qa->reason);
        entry.counted = c;
        entry.turn = store_next_turn(qa->store, part, supplier);
        record_set_text(entry.part, sizeof entry.part, part);
        record_set_text(entry.supplier, sizeof entry.supplier, supplier);
        record_set_text(entry.value, sizeof entry.value, value);
        if (!store_add_entry(qa->store, &entry, error))
            return false;
        given = true;
    }
    if (!given)
        return input_error(error, "%s", refusals->str);
    return true;
}

bool qa_order_switching(const QaSignature *qa, Action action, const char *part,
                        const char *supplier, int32_t counted, const char *value, GError **error)
{
    const bool done =
        qa_begin(qa, NULL, error) && give_order(qa, action, part, supplier, counted, value, error);
    return store_end(qa->store, done, error);
}
