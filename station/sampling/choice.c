#include "station/sampling/choice.h"

#include "config/src/plan_table.h"
#include "station/sampling/plan.h"

/* Each class in turn may raise the letter, since an arrow can lead further down. */
static char common_letter(const Method *method, const Severity severities[CLASSES], char letter)
{
    for (char tried = 0; tried != letter;) {
        tried = letter;
        for (int c = 0; c < CLASSES; c++) {
            const ClassPlan plan =
                plan_for(method->standard, severities[c], tried, aql_index(method->aql[c]));
            /* Row S exists for one tightened plan alone. */
            letter = (char)CLAMP(plan.letter, letter, 'R');
        }
    }
    return letter;
}

static bool take_row(const Lot *lot, const Method *method, DefectClass counted, ClassPlan *plan,
                     GError **error)
{
    const PlanRow *row =
        plan_table_find(method->table, lot->quantity, counted, plan->aql, plan->severity);
    if (!row)
        return input_error(error,
                           "the sampling table has no %s plan for a lot of %u, class %s, AQL %s; "
                           "add a row",
                           severity_names[plan->severity], lot->quantity, class_names[counted],
                           aql_names[aql_index(plan->aql)]);
    plan->n = row->n;
    plan->ac = row->ac;
    plan->re = row->re;
    return true;
}

bool choice_make(Lot *lot, const Method *method, const Severity severities[CLASSES], GError **error)
{
    lot->standard = method->standard;
    lot->level = method->level;
    lot->letter = code_letter(lot->quantity, method->level);
    char letter = lot->letter;
    if (method->common_letter)
        letter = common_letter(method, severities, letter);
    for (int c = 0; c < CLASSES; c++) {
        ClassPlan plan =
            plan_for(method->standard, severities[c], letter, aql_index(method->aql[c]));
        const ClassPlan doubled = method->scheme == SCHEME_DOUBLE ? plan_doubled(plan) : plan;
        if (doubled.n + doubled.n2 <= lot->quantity)
            plan = doubled;
        if (method->scheme == SCHEME_SCREENING || method->scheme == SCHEME_TABLE)
            plan = (ClassPlan){plan.aql, method->scheme, plan.severity, NO_LETTER, .n = UINT32_MAX};
        if (method->scheme == SCHEME_TABLE && !take_row(lot, method, c, &plan, error))
            return false;
        plan.n = MIN(plan.n, lot->quantity);
        lot->plans[c] = plan;
    }
    return true;
}
