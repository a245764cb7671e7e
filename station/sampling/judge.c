#include "station/sampling/judge.h"

#include "station/sampling/plan.h"

void judge_plan(Lot *lot, const Part *part)
{
    lot->standard = part->standard;
    lot->level = part->level;
    lot->severity = name_index(severity_names, "normal");
    lot->letter = code_letter(lot->quantity, lot->level);
    for (int c = 0; c < CLASSES; c++) {
        const Plan plan =
            plan_for(lot->standard, lot->severity, lot->letter, aql_index(part->aql[c]));
        lot->plans[c] = (ClassPlan){.aql = part->aql[c],
                                    .letter = plan.letter,
                                    .n = MIN(plan.n, lot->quantity),
                                    .ac = plan.ac,
                                    .re = plan.re};
    }
}

bool judge_doomed(const Lot *lot)
{
    for (int c = 0; c < CLASSES; c++) {
        if (lot->plans[c].defective >= lot->plans[c].re)
            return true;
    }
    return false;
}

void judge_count(Lot *lot, const Unit *unit)
{
    if (unit->verdict == VERDICT_RETEST)
        return;
    lot->tested++;
    lot->incomplete += unit->verdict == VERDICT_PASS && unit->not_checked;
    for (int c = 0; c < CLASSES; c++)
        lot->plans[c].defective +=
            lot->tested <= lot->plans[c].n && findings_have_class(&unit->findings, c);
    if (lot->tested == lot_sample_size(lot))
        lot->status = judge_doomed(lot) ? LOT_REJECTED : LOT_ACCEPTED;
}
