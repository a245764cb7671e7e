#include "station/core/authority.h"

#include "config/language.h"
#include "reports/post/post.h"
#include "station/core/course.h"

static bool is_signed(const Authority *qa, GError **error)
{
    return record_check_text("name", qa->name, RECORD_TEXT, error) &&
           record_check_text("reason", qa->reason, AUDIT_TEXT - RECORD_TEXT - 32, error);
}

/* Begins the transaction, whatever it returns. */
static bool begin(const Authority *qa, Lot *lot, GError **error)
{
    store_begin(qa->store, true);
    return is_signed(qa, error) &&
           store_need_lot(qa->store, lot->code, lot->submission, lot, error);
}

static bool add_entry(const Authority *qa, Action action, const Lot *lot, const char *value,
                      GError **error)
{
    Entry entry = audit_entry(action, lot, qa->name, qa->reason);
    record_set_text(entry.value, sizeof entry.value, value);
    return store_add_entry(qa->store, &entry, error);
}

bool authority_dispose(const Authority *qa, Lot *lot, Disposition disposition, GError **error)
{
    lot->submission = 0;
    const bool done =
        begin(qa, lot, error) &&
        (lot->status == LOT_REJECTED ||
         config_refuse(error, _("lot %s is %s; only a rejected lot needs a disposition"), lot->code,
                       _(status_names[lot->status]))) &&
        add_entry(qa, ACTION_DISPOSE, lot, disposition_names[disposition], error) &&
        post_queue(qa->store, lot, error);
    if (done)
        lot->disposition = disposition;
    return store_end(qa->store, done, error);
}

static bool may_return(const Lot *lot, const char *screened_by, uint32_t quantity, GError **error)
{
    const bool screened_here =
        lot->submission > 1 && lot_is_screening(lot) && lot->status == LOT_ACCEPTED;
    if (!screened_here && lot->status != LOT_REJECTED)
        return config_refuse(error, _("lot %s is %s; only a rejected lot is resubmitted"),
                             lot->code, _(status_names[lot->status]));
    if (!screened_here &&
        (lot->disposition == NOWHERE || lot->disposition == DISPOSITION_USE_AS_IS))
        return config_refuse(error, _("lot %s needs the disposition return or screen first"),
                             lot->code);
    if (!screened_here && !screened_by)
        return config_refuse(
            error, _("a rejected lot comes back only after it is screened in full; screen it "
                     "with 'oledqc inspect --screen', or say who did with --screened-by"));
    if (quantity > lot->quantity)
        return config_refuse(error, _("lot %s had only %u units"), lot->code, lot->quantity);
    if (quantity == 0 && lot->failed == lot->quantity)
        return config_refuse(error, _("every unit of lot %s failed; give its new quantity"),
                             lot->code);
    return !screened_by || record_check_text("screener", screened_by, RECORD_TEXT, error);
}

bool authority_resubmit(const Authority *qa, Lot *lot, Severity severity, const char *screened_by,
                        uint32_t quantity, GError **error)
{
    lot->submission = 0;
    bool done = begin(qa, lot, error) && may_return(lot, screened_by, quantity, error) &&
                (severity != SEVERITY_REDUCED ||
                 config_refuse(error, _("a resubmitted lot is inspected on normal or tightened")));
    if (done) {
        g_autofree char *reason = g_strdup_printf("%s; screened in full by %s", qa->reason,
                                                  screened_by ? screened_by : "the station");
        *lot = lot_following(lot, quantity ? quantity : lot->quantity - lot->failed);
        done = store_put_lot(qa->store, lot, error) &&
               add_entry(&(Authority){qa->store, qa->name, reason}, ACTION_RESUBMIT, lot,
                         severity_names[severity], error);
    }
    return store_end(qa->store, done, error);
}

/* A unit passes only by a test that it passed, never by QA's word alone. */
static bool may_void(Store *store, const Lot *lot, uint32_t sample, uint32_t attempt,
                     GError **error)
{
    g_autoptr(GArray) attempts = store_list_units(store, lot, sample, false, error);
    if (!attempts)
        return false;
    if (sample < 1 || attempt < 1 || attempt > attempts->len)
        return config_refuse(
            error, _("sample %u of lot %s has no attempt %u; 'oledqc lots show' lists them"),
            sample, lot->code, attempt);
    const Unit *chosen = &g_array_index(attempts, Unit, attempt - 1);
    if (chosen->voided)
        return config_refuse(error, _("that attempt is void already"));
    for (guint i = 0; i < attempts->len; i++) {
        const Unit *other = &g_array_index(attempts, Unit, i);
        if (chosen->verdict == VERDICT_RETEST ||
            (other != chosen && other->verdict != VERDICT_RETEST && !other->voided))
            return true;
    }
    return config_refuse(
        error,
        _("sample %u would be left with no verdict; test it again first, with 'oledqc "
          "inspect --retest %u'"),
        sample, sample);
}

bool authority_void(const Authority *qa, Lot *lot, uint32_t sample, uint32_t attempt,
                    GError **error)
{
    const bool done = begin(qa, lot, error) && course_may_change(qa->store, lot, error) &&
                      may_void(qa->store, lot, sample, attempt, error) &&
                      store_void(qa->store, lot, sample, attempt, qa->name, qa->reason, error) &&
                      course_settle(qa->store, lot, false, qa->name, qa->reason, error);
    return store_end(qa->store, done, error);
}

bool authority_amend(const Authority *qa, Lot *lot, const char *part, const char *supplier,
                     uint32_t quantity, GError **error)
{
    bool done = begin(qa, lot, error) &&
                (lot->status == LOT_PENDING ||
                 config_refuse(error, _("lot %s is %s; only a pending receipt can be amended"),
                               lot->code, _(status_names[lot->status]))) &&
                (!supplier || record_check_text("supplier", supplier, RECORD_TEXT, error));
    if (done) {
        const Lot old = *lot;
        g_strlcpy(lot->part, part ? part : old.part, sizeof lot->part);
        g_strlcpy(lot->supplier, supplier ? supplier : old.supplier, sizeof lot->supplier);
        lot->quantity = quantity ? quantity : old.quantity;
        g_autofree char *value =
            g_strdup_printf("%u of %s from %s, in place of %u of %s from %s", lot->quantity,
                            lot->part, lot->supplier, old.quantity, old.part, old.supplier);
        done =
            store_put_lot(qa->store, lot, error) && add_entry(qa, ACTION_AMEND, lot, value, error);
    }
    return store_end(qa->store, done, error);
}

bool authority_recount(const Authority *qa, Lot *lot, const int32_t counts[CLASSES], GError **error)
{
    bool done =
        begin(qa, lot, error) &&
        (lot->origin == ORIGIN_PAST ||
         config_refuse(error, _("lot %s is no past inspection; its counts come from its units"),
                       lot->code));
    for (int c = 0; c < CLASSES && done; c++) {
        Entry entry = audit_entry(ACTION_RECOUNT, lot, qa->name, qa->reason);
        entry.counted = c;
        g_snprintf(entry.value, sizeof entry.value, "%d", counts[c]);
        done = counts[c] == NOWHERE || (lot_check_count(lot, c, counts[c], error) &&
                                        store_add_entry(qa->store, &entry, error));
    }
    done = done && course_settle(qa->store, lot, false, qa->name, qa->reason, error);
    return store_end(qa->store, done, error);
}

bool authority_order(const Authority *qa, Action action, const char *part, const char *supplier,
                     int32_t counted, const char *value, GError **error)
{
    g_auto(History) history = {0};
    g_autoptr(GString) refusals = g_string_new("");
    store_begin(qa->store, true);
    bool sound =
        is_signed(qa, error) && history_load(qa->store, part, supplier, INT64_MAX, &history, error);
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
    return store_end(qa->store, sound && (given || config_refuse(error, "%s", refusals->str)),
                     error);
}
