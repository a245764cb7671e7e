#include "station/lot/holds.h"

#include "config/src/language.h"
#include "db/store/waivers.h"
#include "reports/delivery/post.h"
#include "station/lot/restarts.h"
#include "station/lot/status.h"
#include "station/sampling/judge.h"

#include <string.h>

static bool add_entry(Store *store, const Lot *lot, Action action, const char *value,
                      const char *name, const char *reason, GError **error)
{
    Entry entry = audit_entry(action, lot, name, reason);
    g_strlcpy(entry.value, value, sizeof entry.value);
    return store_add_entry(store, &entry, error);
}

bool holds_reach_back(Store *store, const Lot *lot, Action action, const char *value,
                      const char *name, const char *reason, GError **error)
{
    Lot before;
    if ((lot->status != LOT_PENDING && lot->status != LOT_OPEN) || lot->submission == 1)
        return true;
    return store_get_lot(store, lot->delivery, lot->submission - 1, &before, error) &&
           (lot_standing(&before) != STANDING_ACCEPTED ||
            (add_entry(store, &before, action, value, name, reason, error) &&
             post_queue(store, &before, error)));
}

bool holds_add(Store *store, const Lot *lot, Hold hold, const char *name, const char *reason,
               GError **error)
{
    return add_entry(store, lot, ACTION_HOLD, hold_names[hold], name, reason, error) &&
           holds_reach_back(store, lot, ACTION_HOLD, hold_names[hold], name, reason, error);
}

bool holds_add_and_post(Store *store, const Lot *lot, Hold hold, const char *name,
                        const char *reason, GError **error)
{
    Lot held = *lot;
    return holds_add(store, lot, hold, name, reason, error) &&
           store_reload_lot(store, &held, error) &&
           (held.status == LOT_PENDING || held.status == LOT_OPEN ||
            post_queue(store, &held, error));
}

static GArray *list_entries(Store *store, int64_t delivery, uint32_t submission, GError **error)
{
    return store_list_entries(store, &(Filter){.delivery = delivery, .submission = submission},
                              error);
}

/* Returns the reason for a hold as a new string, or NULL if there is none. */
static char *explain_beyond_sample(const Lot *lot)
{
    g_autoptr(GString) counts = g_string_new("");
    for (int c = 0; c < CLASSES; c++) {
        if (judge_rejects_in_all(lot, c))
            g_string_append_printf(counts, "%s%s %u/%u", counts->len ? ", " : "", class_names[c],
                                   lot->plans[c].found_in_all, lot->tested);
    }
    return counts->len ? g_strconcat(N_("the defective units beyond the sample would have rejected "
                                        "the lot: "),
                                     counts->str, NULL)
                       : NULL;
}

/* A reading that the part only records is not required. */
static uint32_t required_checks(Store *store, const Lot *lot)
{
    uint32_t checks = (1U << CHECKS) - 1;
    Part part;
    if (!lot_read_part(store, lot, &part, NULL))
        return checks;
    if (!part_has_limit(&part, MEASURE_LUMINANCE))
        checks &= ~(1U << CHECK_LUMINANCE);
    if (!part_has_limit(&part, MEASURE_CIE_X) && !part_has_limit(&part, MEASURE_CIE_Y))
        checks &= ~(1U << CHECK_COLOUR);
    return checks;
}

static uint32_t waived_checks(const GArray *entries)
{
    uint32_t checks = 0;
    for (guint i = 0; i < entries->len; i++) {
        const Entry *entry = &g_array_index(entries, Entry, i);
        const int check = name_index(check_names, entry->value);
        if (entry->action == ACTION_WAIVE && check >= 0)
            checks |= 1U << check;
    }
    return checks;
}

static bool explain_not_checked(Store *store, const Lot *lot, uint32_t waived, char **reason,
                                GError **error)
{
    const uint32_t required = required_checks(store, lot) & ~waived;
    uint32_t units[CHECKS];
    g_autoptr(GString) counts = g_string_new("");
    if (!store_count_unchecked(store, lot, units, error))
        return false;
    for (int check = 0; check < CHECKS; check++) {
        if ((required >> check & 1) && units[check] > 0)
            g_string_append_printf(counts, "%s%s %u/%u", counts->len ? ", " : "",
                                   check_names[check], units[check], lot->tested);
    }
    *reason = counts->len ? g_strconcat(N_("a required check was not made on these units: "),
                                        counts->str, NULL)
                          : NULL;
    return true;
}

/* Makes `reason` the lot's one hold of that kind, or with NULL leaves it none. Once QA has
 * decided to return or screen the lot, no retest takes the hold away. */
static bool set_hold(Store *store, const Lot *lot, const GArray *entries, Hold hold,
                     const char *name, const char *reason, GError **error)
{
    const char *before = NULL;
    for (guint i = 0; i < entries->len; i++) {
        const Entry *entry = &g_array_index(entries, Entry, i);
        if ((entry->action == ACTION_HOLD || entry->action == ACTION_LIFT) &&
            strcmp(entry->value, hold_names[hold]) == 0)
            before = entry->action == ACTION_HOLD ? entry->reason : NULL;
    }
    const bool decided =
        lot->disposition == DISPOSITION_RETURN || lot->disposition == DISPOSITION_SCREEN;
    if (g_strcmp0(before, reason) == 0 || (decided && !reason))
        return true;
    return (!before || add_entry(store, lot, ACTION_LIFT, hold_names[hold], name,
                                 "the lot's results have changed", error)) &&
           (!reason || holds_add(store, lot, hold, name, reason, error));
}

/* The lot keeps a copy of each waiver, so that its report prints it after the waiver has ended. */
static bool copy_waivers(Store *store, const Lot *lot, GError **error)
{
    g_autoptr(GArray) waivers = waivers_list(store, error),
                      entries = waivers ? list_entries(store, lot->delivery, lot->submission, error)
                                        : NULL;
    bool sound = entries != NULL;
    for (guint i = 0; sound && i < waivers->len; i++) {
        const Entry *waiver = &g_array_index(waivers, Entry, i);
        const int check = name_index(check_names, waiver->value);
        if (check >= 0 && !(waived_checks(entries) >> check & 1))
            sound = add_entry(store, lot, ACTION_WAIVE, waiver->value, waiver->name, waiver->reason,
                              error);
    }
    return sound;
}

static bool hold_if_restarted(Store *store, const Lot *lot, const char *name, GError **error)
{
    g_autofree char *reason = NULL;
    return restarts_explain(store, lot, &reason, error) &&
           (!reason || holds_add(store, lot, HOLD_RESTARTED, name, reason, error));
}

bool holds_review(Store *store, const Lot *lot, bool closing, const char *name, GError **error)
{
    const bool accepted = lot->status == LOT_ACCEPTED;
    if (lot->origin == ORIGIN_PAST || lot->rejected_by_qa)
        return true;
    if (closing && (!copy_waivers(store, lot, error) ||
                    (accepted && lot->submission == 1 && !(lot->holds >> HOLD_RESTARTED & 1) &&
                     !hold_if_restarted(store, lot, name, error))))
        return false;
    g_autoptr(GArray) entries = list_entries(store, lot->delivery, lot->submission, error);
    g_autofree char *beyond = accepted ? explain_beyond_sample(lot) : NULL, *unchecked = NULL;
    return entries &&
           (!accepted ||
            explain_not_checked(store, lot, waived_checks(entries), &unchecked, error)) &&
           set_hold(store, lot, entries, HOLD_BEYOND_SAMPLE, name, beyond, error) &&
           set_hold(store, lot, entries, HOLD_NOT_CHECKED, name, unchecked, error);
}

bool holds_follow_cancellation(Store *store, const Lot *cancelled, const char *name, GError **error)
{
    g_autoptr(GArray) successors = restarts_list_successors(store, cancelled, error);
    for (guint i = 0; successors && i < successors->len; i++) {
        Lot *lot = &g_array_index(successors, Lot, i);
        g_autofree char *reason = NULL;
        if ((lot_is_waiting(lot) && lot->submission == 1) || lot_standing(lot) == STANDING_REJECTED)
            continue;
        if (!restarts_explain_successor(store, cancelled, lot, &reason, error) ||
            (reason && !holds_add_and_post(store, lot, HOLD_RESTARTED, name, reason, error)))
            return false;
    }
    return successors != NULL;
}

bool holds_carry_over(Store *store, const Lot *next, GError **error)
{
    g_autoptr(GArray) entries = list_entries(store, next->delivery, next->submission - 1, error);
    bool sound = entries != NULL;
    guint first = sound ? entries->len : 0;
    while (first > 0 && g_array_index(entries, Entry, first - 1).action != ACTION_RELEASE)
        first--;
    for (guint i = first; sound && i < entries->len; i++) {
        const Entry *entry = &g_array_index(entries, Entry, i);
        const int hold = name_index(hold_names, entry->value);
        if (entry->action == ACTION_HOLD && (hold == HOLD_RUN || hold == HOLD_QA))
            sound = holds_add(store, next, hold, entry->name, entry->reason, error);
    }
    return sound;
}
