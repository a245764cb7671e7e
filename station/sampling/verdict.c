#include "station/sampling/verdict.h"

/* A past inspection has counts but no units on record, and is always finished. */
static bool has_tested(const Lot *lot, uint32_t units)
{
    return lot->origin == ORIGIN_PAST || lot->tested >= units;
}

static uint32_t acceptance_number(const Lot *lot, DefectClass counted)
{
    return lot_needs_second_sample(lot, counted) ? lot->plans[counted].ac2 : lot->plans[counted].ac;
}

static uint32_t rejection_number(const Lot *lot, DefectClass counted)
{
    return lot_needs_second_sample(lot, counted) ? lot->plans[counted].re2 : lot->plans[counted].re;
}

ClassVerdict lot_class_verdict(const Lot *lot, DefectClass counted)
{
    if (lot->status == LOT_PENDING || lot_is_screening(lot))
        return CLASS_VERDICT_NONE;
    const uint32_t count = lot_class_count(lot, counted);
    if (count >= rejection_number(lot, counted))
        return CLASS_VERDICT_REJECTED;
    if (!has_tested(lot, lot_class_size(lot, counted)))
        return CLASS_VERDICT_NONE;
    if (count > acceptance_number(lot, counted))
        return CLASS_VERDICT_IN_GAP;
    return CLASS_VERDICT_ACCEPTED;
}

bool lot_class_rejects_in_all(const Lot *lot, DefectClass counted)
{
    if (lot_is_screening(lot))
        return false;
    return lot->plans[counted].found_in_all >= rejection_number(lot, counted);
}

bool lot_rejection_is_certain(const Lot *lot)
{
    return lot_class_verdict(lot, CLASS_MAJOR) == CLASS_VERDICT_REJECTED ||
           lot_class_verdict(lot, CLASS_MINOR) == CLASS_VERDICT_REJECTED;
}

LotStatus lot_verdict(const Lot *lot, bool stopped)
{
    if (stopped && lot_rejection_is_certain(lot))
        return LOT_REJECTED;
    if (!has_tested(lot, lot_sample_size(lot)))
        return LOT_OPEN;
    if (lot_rejection_is_certain(lot))
        return LOT_REJECTED;
    if (lot_is_screening(lot) && lot->failed == lot->tested)
        return LOT_REJECTED;
    return LOT_ACCEPTED;
}
