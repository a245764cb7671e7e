#include "db/model/lot.h"

#include "config/src/language.h"

const char *const status_names[] = {
    [LOT_OPEN] = N_("open"),
    [LOT_ACCEPTED] = N_("accepted"),
    [LOT_REJECTED] = N_("rejected"),
    [LOT_PENDING] = N_("pending"),
    NULL,
};

const char *const origin_names[] = {
    [ORIGIN_STATION] = "station",
    [ORIGIN_RECEIPT] = "receipt",
    [ORIGIN_PAST] = "past",
    NULL,
};

const char *const disposition_names[] = {
    [DISPOSITION_RETURN] = N_("return"),
    [DISPOSITION_SCREEN] = N_("screen"),
    [DISPOSITION_USE_AS_IS] = N_("use-as-is"),
    NULL,
};

const char *const hold_names[] = {
    [HOLD_BEYOND_SAMPLE] = "beyond-sample",
    [HOLD_NOT_CHECKED] = "not-checked",
    [HOLD_RUN] = "run",
    [HOLD_QA] = "qa",
    [HOLD_RESTARTED] = "restarted",
    NULL,
};

const char *const standing_names[] = {
    [STANDING_PENDING] = N_("PENDING"),
    [STANDING_OPEN] = N_("OPEN"),
    [STANDING_ACCEPTED] = N_("ACCEPTED"),
    [STANDING_REJECTED] = N_("REJECTED"),
    [STANDING_ON_HOLD] = N_("ON HOLD"),
    [STANDING_CANCELLED] = N_("CANCELLED"),
    NULL,
};

/* The SQL view lot_results has the same rule. Change both together. */
Standing lot_standing(const Lot *lot)
{
    if (lot->status == LOT_REJECTED || lot->rejected_by_qa)
        return STANDING_REJECTED;
    if (lot->cancelled)
        return STANDING_CANCELLED;
    if (lot->holds)
        return STANDING_ON_HOLD;
    if (lot->status == LOT_ACCEPTED)
        return STANDING_ACCEPTED;
    return lot->status == LOT_OPEN ? STANDING_OPEN : STANDING_PENDING;
}

bool lot_has_verdict(const Lot *lot)
{
    return lot->status == LOT_ACCEPTED || lot->status == LOT_REJECTED;
}

bool lot_is_waiting(const Lot *lot)
{
    return !lot_has_verdict(lot) && !lot->cancelled;
}

bool lot_is_sent_back(const Lot *lot)
{
    return lot->disposition == DISPOSITION_RETURN || lot->disposition == DISPOSITION_SCREEN;
}

bool lot_needs_disposition(const Lot *lot)
{
    const Standing standing = lot_standing(lot);
    return standing == STANDING_REJECTED ||
           (standing == STANDING_ON_HOLD && lot->status == LOT_ACCEPTED);
}

bool lot_awaits_decision(const Lot *lot)
{
    const Standing standing = lot_standing(lot);
    return (standing == STANDING_REJECTED || standing == STANDING_ON_HOLD) && !lot->cancelled &&
           lot->disposition == NOWHERE;
}

bool lot_has_tests(const Lot *lot)
{
    return lot->tested > 0 && !lot->cancelled;
}

char *lot_code_key(const char *code)
{
    g_autofree char *valid = g_utf8_make_valid(code, -1), *lower = g_utf8_casefold(valid, -1);
    return g_utf8_normalize(lower, -1, G_NORMALIZE_NFKC);
}

char *lot_describe(const Lot *lot)
{
    g_autofree char *number = g_strdup_printf("%" G_GINT64_FORMAT, lot->delivery);
    return g_strdup_printf(_("delivery %s (%u of %s from %s, received %s)"), number, lot->quantity,
                           lot->part, lot->supplier, lot->first_received);
}

bool lot_needs_second_sample(const Lot *lot, DefectClass counted)
{
    const ClassPlan *plan = &lot->plans[counted];
    return plan->n2 > 0 && lot->tested >= plan->n && plan->found[0] > plan->ac &&
           plan->found[0] < plan->re;
}

uint32_t lot_class_size(const Lot *lot, DefectClass counted)
{
    return lot->plans[counted].n +
           (lot_needs_second_sample(lot, counted) ? lot->plans[counted].n2 : 0);
}

uint32_t lot_class_count(const Lot *lot, DefectClass counted)
{
    const uint32_t *found = lot->plans[counted].found;
    return found[0] + (lot_needs_second_sample(lot, counted) ? found[1] : 0);
}

uint32_t lot_sample_size(const Lot *lot)
{
    return MAX(lot_class_size(lot, CLASS_MAJOR), lot_class_size(lot, CLASS_MINOR));
}

Severity lot_severity(const Lot *lot)
{
    const Severity major = lot->plans[CLASS_MAJOR].severity,
                   minor = lot->plans[CLASS_MINOR].severity;
    if (major == SEVERITY_TIGHTENED || minor == SEVERITY_TIGHTENED)
        return SEVERITY_TIGHTENED;
    if (major == SEVERITY_NORMAL || minor == SEVERITY_NORMAL)
        return SEVERITY_NORMAL;
    return SEVERITY_REDUCED;
}

bool lot_is_screening(const Lot *lot)
{
    return lot->plans[CLASS_MAJOR].scheme == SCHEME_SCREENING;
}

bool lot_check_count(const Lot *lot, DefectClass counted, uint32_t count, GError **error)
{
    if (count <= lot->quantity || lot->plans[counted].aql > AQL_MAX_PERCENT_DEFECTIVE)
        return true;
    return input_error(error, "%u %s units are more than the lot's %u; correct one of the two",
                       count, class_names[counted], lot->quantity);
}

Lot lot_received(const char *code, const char *part, const char *supplier, uint32_t quantity)
{
    Lot lot = {
        .quantity = quantity, .submission = 1, .status = LOT_PENDING, .disposition = NOWHERE};
    g_strlcpy(lot.code, code, sizeof lot.code);
    g_strlcpy(lot.part, part, sizeof lot.part);
    g_strlcpy(lot.supplier, supplier, sizeof lot.supplier);
    record_now(lot.received);
    lot.received[RECORD_DAY] = '\0';
    g_strlcpy(lot.first_received, lot.received, sizeof lot.first_received);
    return lot;
}

Lot lot_next_submission(const Lot *lot, uint32_t quantity)
{
    Lot next = lot_received(lot->code, lot->part, lot->supplier, quantity);
    next.delivery = lot->delivery;
    next.submission = lot->submission + 1;
    g_strlcpy(next.first_received, lot->first_received, sizeof next.first_received);
    g_strlcpy(next.order, lot->order, sizeof next.order);
    g_strlcpy(next.delivery_note, lot->delivery_note, sizeof next.delivery_note);
    return next;
}

Place lot_place(const Lot *lot, uint32_t position)
{
    const uint32_t pockets = lot->packing.tray_rows * lot->packing.tray_columns;
    if (position == 0 || pockets == 0)
        return (Place){0};
    const uint32_t tray = (position - 1) / pockets;
    return (Place){.position = position,
                   .box = tray / lot->packing.box_trays + 1,
                   .tray = tray % lot->packing.box_trays + 1,
                   .pocket = (position - 1) % pockets + 1};
}
