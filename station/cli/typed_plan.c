#include "station/cli/typed_plan.h"

/* The time for an OC curve grows with Re, and for a double plan with its square. */
#define MAX_RE 10000
#define MAX_DOUBLE_RE 200

void typed_plan_clear(TypedPlan *typed)
{
    char *const strings[] = {typed->n, typed->ac, typed->re, typed->n2, typed->ac2, typed->re2};
    for (size_t i = 0; i < G_N_ELEMENTS(strings); i++)
        g_free(strings[i]);
}

static bool has_second_sample(const TypedPlan *typed)
{
    return typed->n2 || typed->ac2 || typed->re2;
}

bool typed_plan_is_given(const TypedPlan *typed)
{
    return typed->n || typed->ac || typed->re || has_second_sample(typed);
}

static bool check_figures(const ClassPlan *plan, uint32_t lot_size)
{
    const bool is_double = plan->n2 > 0;
    if (plan->re <= plan->ac || (is_double && (plan->re2 <= plan->ac2 || plan->ac2 < plan->ac)))
        return cli_refuse("each Re must be above its Ac, and --ac2 counts both samples");
    if (lot_size && plan->n + plan->n2 > lot_size)
        return cli_refuse("the sample is larger than the lot");
    if (MAX(plan->re, plan->re2) > (is_double ? MAX_DOUBLE_RE : MAX_RE))
        return cli_refuse("Re can be %d at most, and %d in a double plan", MAX_RE, MAX_DOUBLE_RE);
    return true;
}

bool typed_plan_read(const TypedPlan *typed, uint32_t lot_size, ClassPlan *plan)
{
    *plan = (ClassPlan){.letter = NO_LETTER};
    if (!cli_count("--n", typed->n, 1, &plan->n) || !cli_count("--ac", typed->ac, 0, &plan->ac) ||
        !cli_count("--re", typed->re, 1, &plan->re) ||
        !cli_count("--n2", typed->n2, 1, &plan->n2) ||
        !cli_count("--ac2", typed->ac2, 0, &plan->ac2) ||
        !cli_count("--re2", typed->re2, 1, &plan->re2))
        return false;
    if (!typed->n || !typed->ac)
        return cli_refuse("a plan needs --n and --ac");
    if (has_second_sample(typed) && !(typed->re && typed->n2 && typed->ac2))
        return cli_refuse("a double plan needs --re, --n2 and --ac2");
    if (!typed->re)
        plan->re = plan->ac + 1;
    if (typed->n2 && !typed->re2)
        plan->re2 = plan->ac2 + 1;
    return check_figures(plan, lot_size);
}
