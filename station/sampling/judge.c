#include "station/sampling/judge.h"

/* A past inspection has counts but no units on record, and is always finished. */
static bool has_tested(const Lot *lot, uint32_t units)
{
    return lot->origin == ORIGIN_PAST || lot->tested >= units;
}

static uint32_t acceptance_number(const Lot *lot, DefectClass counted)
{
    return lot_needs_second(lot, counted) ? lot->plans[counted].ac2 : lot->plans[counted].ac;
}

static uint32_t rejection_number(const Lot *lot, DefectClass counted)
{
    return lot_needs_second(lot, counted) ? lot->plans[counted].re2 : lot->plans[counted].re;
}

Judgement judge_class(const Lot *lot, DefectClass counted)
{
    if (lot->status == LOT_PENDING || lot_is_screening(lot))
        return JUDGED_NOT_YET;
    const uint32_t count = lot_class_count(lot, counted);
    if (count >= rejection_number(lot, counted))
        return JUDGED_REJECTED;
    if (!has_tested(lot, lot_class_size(lot, counted)))
        return JUDGED_NOT_YET;
    if (count > acceptance_number(lot, counted))
        return JUDGED_IN_GAP;
    return JUDGED_ACCEPTED;
}

bool judge_rejects_in_all(const Lot *lot, DefectClass counted)
{
    if (lot_is_screening(lot))
        return false;
    return lot->plans[counted].found_in_all >= rejection_number(lot, counted);
}

bool judge_doomed(const Lot *lot)
{
    return judge_class(lot, CLASS_MAJOR) == JUDGED_REJECTED ||
           judge_class(lot, CLASS_MINOR) == JUDGED_REJECTED;
}

LotStatus judge_status(const Lot *lot, bool stopped)
{
    if (stopped && judge_doomed(lot))
        return LOT_REJECTED;
    if (!has_tested(lot, lot_sample_size(lot)))
        return LOT_OPEN;
    if (judge_doomed(lot))
        return LOT_REJECTED;
    if (lot_is_screening(lot) && lot->failed == lot->tested)
        return LOT_REJECTED;
    return LOT_ACCEPTED;
}
