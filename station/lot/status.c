#include "station/lot/status.h"

#include "config/src/language.h"
#include "config/src/plan_table.h"
#include "db/plant/plant.h"
#include "reports/delivery/post.h"
#include "station/lot/holds.h"
#include "station/sampling/choice.h"
#include "station/sampling/draw.h"
#include "station/sampling/judge.h"

bool lot_choose_plans(Lot *lot, const Part *part, Scheme scheme, const Switching classes[CLASSES],
                      GError **error)
{
    g_autoptr(GArray) table =
        scheme == SCHEME_TABLE ? plan_table_load(part->plan_table, error) : NULL;
    const Method method = {part->standard,
                           part->level,
                           scheme,
                           part->common_letter,
                           {part->aql[CLASS_MAJOR], part->aql[CLASS_MINOR]},
                           table};
    Severity severities[CLASSES];
    for (int c = 0; c < CLASSES; c++)
        severities[c] =
            classes[c].state == STATE_DISCONTINUED ? SEVERITY_TIGHTENED : classes[c].state;
    if ((scheme == SCHEME_TABLE && !table) || !choice_make(lot, &method, severities, error))
        return false;
    for (int c = 0; c < CLASSES; c++)
        g_strlcpy(lot->plans[c].reason, classes[c].reason, sizeof lot->plans[c].reason);
    lot->status = LOT_OPEN;
    return true;
}

/* Whether just the failed units are gone, from pockets that are on record. */
static bool lies_as_left(const Lot *before, const Lot *next)
{
    return before->packing.box_trays && before->quantity - before->failed == next->quantity;
}

bool lot_is_repacked(Store *store, const Lot *lot)
{
    Lot before;
    return lot->submission > 1 &&
           store_get_lot(store, lot->delivery, lot->submission - 1, &before, NULL) &&
           !lies_as_left(&before, lot);
}

/* A resubmitted lot takes QA's severity, and a screening none. */
static bool take_qa_word(Store *store, const Lot *lot, Switching classes[CLASSES], GError **error)
{
    g_autoptr(GArray) entries =
        store_list_entries(store, &(Filter){.delivery = lot->delivery}, error);
    for (guint i = 0; entries && i < entries->len; i++) {
        const Entry *entry = &g_array_index(entries, Entry, i);
        const bool resubmitted = entry->action == ACTION_RESUBMIT && entry->lot_id == lot->id;
        if (!resubmitted && entry->action != ACTION_DISPOSE)
            continue;
        const char *opening = !resubmitted ? N_("screening ordered by ")
                              : lot_is_repacked(store, lot)
                                  ? N_("taken as repacked; resubmitted by ")
                                  : N_("resubmitted by ");
        g_autofree char *reason = g_strconcat(opening, entry->name, NULL);
        const int severity = name_index(severity_names, entry->value);
        for (int c = 0; c < CLASSES; c++) {
            classes[c].state = MAX(severity, SEVERITY_NORMAL);
            record_set_text(classes[c].reason, sizeof classes[c].reason, reason);
        }
    }
    return entries != NULL;
}

/* Only the planning of a later submission needs a company's table, so it is the present one. */
bool lot_read_part(Store *store, const Lot *lot, Part *part, GError **error)
{
    g_autofree char *text = NULL;
    if (!store_first_part_text(store, lot->delivery, &text, error))
        return false;
    if (!text)
        return part_find(lot->part, part, error);
    if (!part_parse(lot->part, text, part, error))
        return false;
    Part present;
    if (part->plan_table) {
        part->scheme = SCHEME_TABLE;
        if (part_find(lot->part, &present, NULL) && present.plan_table)
            part->plan_table = present.plan_table;
    }
    return true;
}

bool lot_require_own_station(Store *store, const Lot *lot, GError **error)
{
    int32_t elsewhere = NOWHERE;
    if (lot->submission == 1 && !remote_standing(store, lot, &elsewhere, error))
        return false;
    if (elsewhere == NOWHERE)
        return true;
    g_autofree char *standing = g_utf8_strdown(_(standing_names[elsewhere]), -1);
    return input_error(error,
                       _("lot %s is %s at another station; it is dealt with there. If these goods "
                         "are another delivery, give --new-delivery"),
                       lot->code, standing);
}

bool lot_require_not_cancelled(const Lot *lot, GError **error)
{
    return !lot->cancelled || input_error(error, _("lot %s is cancelled"), lot->code);
}

bool lot_plan(Store *store, Lot *lot, const Part *part, bool screen, GError **error)
{
    g_auto(SwitchingHistory) history = {0};
    if (!switching_history_load(store, lot->part, lot->supplier, INT64_MAX, &history, error))
        return false;
    for (int c = 0; c < CLASSES && !(screen && lot->submission > 1); c++) {
        if (history.classes[c].state == STATE_DISCONTINUED)
            return input_error(
                error,
                _("inspection of %s from %s is discontinued (%s: %s); after corrective "
                  "action QA lifts that with 'oledqc switching restart'"),
                lot->part, lot->supplier, _(class_names[c]), history.classes[c].reason);
    }
    if ((lot->submission > 1 && !take_qa_word(store, lot, history.classes, error)) ||
        !lot_choose_plans(lot, part, screen ? SCHEME_SCREENING : part->scheme, history.classes,
                          error))
        return false;
    lot->packing = part->packing;
    lot->seed = g_random_int();
    return draw_size(lot) <= DRAW_MAX_SIZE ||
           input_error(error,
                       _("a sample of %u is more than the %d that one lot may have; split it"),
                       draw_size(lot), DRAW_MAX_SIZE);
}

static int by_position(const void *a, const void *b)
{
    const uint32_t left = *(const uint32_t *)a, right = *(const uint32_t *)b;
    return (left > right) - (left < right);
}

/* The lot's draw counts units; this counts pockets, the sorted `gaps` among them. */
static GArray *draw_around(const Lot *lot, const GArray *gaps)
{
    GArray *positions = draw_sample(lot);
    for (guint i = 0; i < positions->len; i++) {
        uint32_t *position = &g_array_index(positions, uint32_t, i);
        guint passed = 0;
        for (guint most = gaps->len; passed < most;) {
            const guint middle = (passed + most) / 2;
            if (g_array_index(gaps, uint32_t, middle) - middle <= *position)
                passed = middle + 1;
            else
                most = middle;
        }
        *position += passed;
    }
    return positions;
}

static bool add_gaps(Store *store, const Lot *lot, GArray *gaps, GError **error)
{
    g_autoptr(GArray) failed = store_failed_samples(store, lot, error),
                      positions = draw_around(lot, gaps);
    for (guint i = 0; failed && i < failed->len; i++) {
        const uint32_t sample = g_array_index(failed, uint32_t, i);
        if (sample <= positions->len)
            g_array_append_val(gaps, g_array_index(positions, uint32_t, sample - 1));
    }
    g_array_sort(gaps, by_position);
    return failed != NULL;
}

GArray *lot_sample_positions(Store *store, const Lot *lot, GError **error)
{
    g_autoptr(GArray) gaps = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (uint32_t submission = 1; submission < lot->submission; submission++) {
        Lot before, next = *lot;
        if (!store_get_lot(store, lot->delivery, submission, &before, error) ||
            (submission + 1 < lot->submission &&
             !store_get_lot(store, lot->delivery, submission + 1, &next, error)))
            return NULL;
        if (!lies_as_left(&before, &next))
            g_array_set_size(gaps, 0);
        else if (!add_gaps(store, &before, gaps, error))
            return NULL;
    }
    return draw_around(lot, gaps);
}

bool lot_require_changeable(Store *store, const Lot *lot, GError **error)
{
    Lot next;
    return lot_require_not_cancelled(lot, error) &&
           store_get_lot(store, lot->delivery, lot->submission + 1, &next, error) &&
           (next.id == 0 ||
            input_error(error,
                        _("submission %u of lot %s can no longer change, since the next one's "
                          "quantity and pockets follow from it"),
                        lot->submission, lot->code));
}

bool lot_update_status(Store *store, Lot *lot, bool stop, const char *name, const char *reason,
                       GError **error)
{
    Lot now = *lot;
    if (!store_reload_lot(store, &now, error))
        return false;
    const LotStatus status = judge_status(&now, stop || now.status == LOT_REJECTED);
    const bool reported = status != now.status || (status != LOT_OPEN && !stop);
    const bool closing = status != now.status && status != LOT_OPEN;
    if (status != now.status) {
        /* A corrected verdict keeps the first one's day and turn. */
        if (now.status == LOT_OPEN)
            record_now(now.closed);
        else if (status == LOT_OPEN)
            *now.closed = '\0';
        now.turn = now.turn ? now.turn : store_next_turn(store, now.part, now.supplier);
        now.status = status;
        if (!store_set_status(store, &now, name, reason, error))
            return false;
    }
    if (reported && !(holds_review(store, &now, closing, name, error) &&
                      store_reload_lot(store, &now, error) && post_queue(store, &now, error)))
        return false;
    *lot = now;
    return true;
}
