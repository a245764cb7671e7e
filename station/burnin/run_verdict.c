#include "station/burnin/run_verdict.h"

#include <math.h>

RunUnitFacts run_verdict_facts_of_tests(const RunRules *rules, const GArray *tests, uint32_t unit)
{
    RunUnitFacts facts = {.first = test_results_gather(rules, tests, unit, MOMENT_BEFORE),
                          .last = test_results_gather(rules, tests, unit, MOMENT_AFTER),
                          .life_hours = NAN,
                          .life_high_hours = NAN,
                          .rated_life_hours = NAN};
    facts.luminance_kept = test_results_luminance_kept(&facts.first, &facts.last);
    facts.current_change = test_results_current_change(&facts.first, &facts.last);
    return facts;
}

/* A comparison with NAN is false, so a number that is not known fails nothing. */
static uint32_t find_failures(const RunRules *rules, const RunUnitFacts *facts)
{
    const Reliability *limits = &rules->part->reliability;
    const bool is_lifetime = rules->profile->kind == PROFILE_LIFETIME;
    uint32_t failures = 0;
    if (facts->first.defects.count > 0 || facts->last.defects.count > 0)
        failures |= FAILED_BY_DEFECT;
    /* The datasheet's life holds for each module, and not only for their mean. */
    if (is_lifetime && facts->life_high_hours < facts->rated_life_hours)
        failures |= FAILED_BY_SHORT_LIFE;
    /* A lifetime run is meant to dim its modules. */
    if (!is_lifetime && facts->luminance_kept < limits->luminance_kept)
        failures |= FAILED_BY_DIMMING;
    if (fabs(facts->current_change) > limits->current_within)
        failures |= FAILED_BY_CURRENT_CHANGE;
    if (facts->damaged)
        failures |= FAILED_BY_DAMAGE;
    return failures;
}

static RunUnitVerdict inconclusive(RunUnitDoubt doubt)
{
    return (RunUnitVerdict){.result = RESULT_INCONCLUSIVE, .doubt = doubt};
}

RunUnitVerdict run_verdict_of_unit(const RunRules *rules, const RunUnitFacts *facts)
{
    /* A module that the station has mistreated proves nothing, for it or against it. */
    if (facts->referee_complained)
        return inconclusive(INCONCLUSIVE_BY_REFEREE);
    const uint32_t failures = find_failures(rules, facts);
    if (failures)
        return (RunUnitVerdict){.result = RESULT_FAIL, .failures = failures};
    if (facts->run_aborted)
        return (RunUnitVerdict){.result = RESULT_ABORTED};
    /* A test may have stopped at a defect that this run excuses. Its other checks are still
     * owed. */
    if (facts->first.unfinished)
        return inconclusive(INCONCLUSIVE_BY_FIRST_TEST);
    if (facts->last.unfinished)
        return inconclusive(INCONCLUSIVE_BY_LAST_TEST);
    if (isnan(facts->luminance_kept))
        return inconclusive(INCONCLUSIVE_BY_LUMINANCE);
    return (RunUnitVerdict){.result = RESULT_PASS,
                            .not_checked = facts->first.not_checked | facts->last.not_checked};
}

Result run_verdict_of_run(const RunFacts *facts)
{
    if (facts->failed > 0)
        return RESULT_FAIL;
    if (facts->is_lifetime && facts->life == LIFE_NOT_MET)
        return RESULT_FAIL;
    if (facts->aborted)
        return RESULT_ABORTED;
    if (facts->passed < facts->units)
        return RESULT_INCONCLUSIVE;
    if (facts->is_lifetime && facts->life != LIFE_MET)
        return RESULT_INCONCLUSIVE;
    /* The modules did not get the stress that the profile describes. */
    if (facts->transfer_too_slow || facts->beyond_storage_range)
        return RESULT_INCONCLUSIVE;
    return RESULT_PASS;
}
