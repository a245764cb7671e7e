#include "station/lot/planning.h"

#include "config/src/language.h"
#include "config/src/plan_table.h"
#include "db/store.h"
#include "station/lot/positions.h"
#include "station/lot/switching_history.h"
#include "station/sampling/choice.h"
#include "station/sampling/draw.h"

bool lot_choose_plans(Lot *lot, const Part *part, Scheme scheme, const Switching classes[CLASSES],
                      GError **error)
{
    g_autoptr(GArray) table = NULL;
    if (scheme == SCHEME_TABLE) {
        table = plan_table_load(part->plan_table, error);
        if (!table)
            return false;
    }
    const SamplingMethod method = {.standard = part->standard,
                                   .level = part->level,
                                   .scheme = scheme,
                                   .common_letter = part->common_letter,
                                   .aql = {part->aql[CLASS_MAJOR], part->aql[CLASS_MINOR]},
                                   .table = table};
    Severity severities[CLASSES];
    for (int c = 0; c < CLASSES; c++)
        severities[c] =
            classes[c].state == STATE_DISCONTINUED ? SEVERITY_TIGHTENED : classes[c].state;
    if (!lot_set_plans(lot, &method, severities, error))
        return false;
    for (int c = 0; c < CLASSES; c++)
        g_strlcpy(lot->plans[c].reason, classes[c].reason, sizeof lot->plans[c].reason);
    lot->status = LOT_OPEN;
    return true;
}

/* The stored part file does not include a company's sampling table. Only the planning of a later
 * submission needs that table, and it uses the present one. */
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

static void set_severity(Switching classes[CLASSES], Severity severity, const char *why,
                         const char *name)
{
    g_autofree char *reason = g_strconcat(why, name, NULL);
    for (int c = 0; c < CLASSES; c++) {
        classes[c].state = severity;
        record_set_text(classes[c].reason, sizeof classes[c].reason, reason);
    }
}

/* Switching does not apply to a later submission. A resubmitted lot gets the severity that QA
 * chose, and a screening is recorded as normal. */
static bool apply_qa_decision(Store *store, const Lot *lot, Switching classes[CLASSES],
                              GError **error)
{
    g_autoptr(GArray) entries =
        store_list_entries(store, &(Filter){.delivery = lot->delivery}, error);
    if (!entries)
        return false;
    for (guint i = 0; i < entries->len; i++) {
        const AuditEntry *entry = &g_array_index(entries, AuditEntry, i);
        if (entry->action == ACTION_DISPOSE) {
            set_severity(classes, SEVERITY_NORMAL, N_("screening ordered by "), entry->name);
        } else if (entry->action == ACTION_RESUBMIT && entry->lot_id == lot->id) {
            const int severity = name_index(severity_names, entry->value);
            const char *why = lot_is_repacked(store, lot) ? N_("taken as repacked; resubmitted by ")
                                                          : N_("resubmitted by ");
            set_severity(classes, severity < 0 ? SEVERITY_NORMAL : severity, why, entry->name);
        }
    }
    return true;
}

static bool require_not_discontinued(const Lot *lot, const Switching classes[CLASSES],
                                     GError **error)
{
    for (int c = 0; c < CLASSES; c++) {
        if (classes[c].state == STATE_DISCONTINUED)
            return input_error(
                error,
                _("inspection of %s from %s is discontinued (%s: %s); after corrective "
                  "action QA lifts that with 'oledqc switching restart'"),
                lot->part, lot->supplier, _(class_names[c]), classes[c].reason);
    }
    return true;
}

bool lot_plan(Store *store, Lot *lot, const Part *part, bool screen, GError **error)
{
    const bool is_later_submission = lot->submission > 1;
    g_auto(SwitchingHistory) history = {0};
    if (!switching_history_load(store, lot->part, lot->supplier, INT64_MAX, &history, error))
        return false;
    /* A rejected lot may still be screened while inspection is discontinued. */
    if (!(screen && is_later_submission) && !require_not_discontinued(lot, history.classes, error))
        return false;
    if (is_later_submission && !apply_qa_decision(store, lot, history.classes, error))
        return false;
    if (!lot_choose_plans(lot, part, screen ? SCHEME_SCREENING : part->scheme, history.classes,
                          error))
        return false;
    lot->packing = part->packing;
    lot->seed = g_random_int();
    if (draw_size(lot) > DRAW_MAX_SIZE)
        return input_error(error,
                           _("a sample of %u is more than the %d that one lot may have; split it"),
                           draw_size(lot), DRAW_MAX_SIZE);
    return true;
}
