#include "station/burnin/test_results.h"

#include <math.h>
#include <string.h>

static bool is_polarizer_defect(const Part *part, const Finding *defect)
{
    g_auto(GStrv) rules = g_strsplit_set(part->reliability.polarizer_defects, ", ", -1);
    return *defect->rule && name_index((const char *const *)rules, defect->rule) >= 0;
}

/* A lifetime run may wear its checkerboard into the panel, which shows as these kinds. */
static bool comes_from_wear(DefectKind kind)
{
    return kind == DEFECT_COLOUR || kind == DEFECT_DARKER_PIXEL || kind == DEFECT_UN_UNIFORM ||
           kind == DEFECT_SPOT;
}

static bool cosmetic_defect_counts(const RunRules *rules, Moment moment, const Finding *defect)
{
    if (!rules->part->reliability.cosmetic)
        return false;
    if (moment == MOMENT_AFTER && rules->profile->polarizer_ignored)
        return !is_polarizer_defect(rules->part, defect);
    return true;
}

static bool finding_counts(const RunRules *rules, Moment moment, const Finding *finding)
{
    if (finding->severity == CLASS_ACCEPTABLE)
        return false;
    /* A burn-in must leave a module fit to ship. */
    if (rules->profile->kind == PROFILE_BURN_IN)
        return true;
    if (finding->kind == DEFECT_COSMETIC)
        return cosmetic_defect_counts(rules, moment, finding);
    if (moment == MOMENT_BEFORE)
        return true;
    /* Any other stress may dim a module below its limit. The retained luminance judges that. */
    if (finding->kind == DEFECT_LUMINANCE)
        return false;
    if (rules->profile->kind == PROFILE_LIFETIME)
        return !comes_from_wear(finding->kind);
    return true;
}

/* A check is required if what it finds can count. */
static bool requires_check(const RunRules *rules, Check check)
{
    switch (check) {
    case CHECK_LUMINANCE:
        return part_has_limit(rules->part, MEASURE_LUMINANCE);
    case CHECK_COLOUR:
        return part_has_limit(rules->part, MEASURE_CIE_X) ||
               part_has_limit(rules->part, MEASURE_CIE_Y);
    case CHECK_COSMETIC:
        return rules->profile->kind == PROFILE_BURN_IN || rules->part->reliability.cosmetic;
    default:
        return true;
    }
}

static void add_defects(const RunRules *rules, const RunTest *test, TestResults *results)
{
    const Findings *findings = &test->attempt.findings;
    for (uint32_t i = 0; i < findings->count; i++) {
        if (finding_counts(rules, test->moment, &findings->at[i]))
            findings_add(&results->defects, findings->at[i]);
    }
}

static void add_judged_attempt(const RunRules *rules, const Unit *attempt, TestResults *results)
{
    for (uint32_t i = 0; i < attempt->reading_count; i++) {
        const Reading *reading = &attempt->readings[i];
        results->values[reading->mode][reading->measure] = reading->value;
    }
    for (int check = 0; check < CHECKS; check++) {
        if (requires_check(rules, check))
            results->not_checked |= attempt->not_checked & 1U << check;
    }
    results->unfinished = *attempt->cause != '\0';
    g_strlcpy(results->cause, attempt->cause, sizeof results->cause);
}

TestResults test_results_gather(const RunRules *rules, const GArray *tests, uint32_t unit,
                                Moment moment)
{
    TestResults results = {0};
    for (int mode = 0; mode < MODES; mode++) {
        for (int measure = 0; measure < MEASURES; measure++)
            results.values[mode][measure] = NAN;
    }
    for (guint i = 0; i < tests->len; i++) {
        const RunTest *test = &g_array_index(tests, RunTest, i);
        if (test->unit != unit || test->moment != moment)
            continue;
        add_defects(rules, test, &results);
        if (test->verdict != VERDICT_RETEST)
            add_judged_attempt(rules, &test->attempt, &results);
    }
    return results;
}

double test_results_luminance_kept(const TestResults *first, const TestResults *last)
{
    double kept = NAN;
    for (int mode = 0; mode < MODES; mode++)
        kept = fmin(kept,
                    last->values[mode][MEASURE_LUMINANCE] / first->values[mode][MEASURE_LUMINANCE]);
    return kept;
}

double test_results_current_change(const TestResults *first, const TestResults *last)
{
    double largest = NAN;
    for (int mode = 0; mode < MODES; mode++) {
        for (int measure = 0; measure < MEASURES; measure++) {
            if (!measure_table[measure].tracks_current_change)
                continue;
            const double change = last->values[mode][measure] / first->values[mode][measure] - 1;
            if (isnan(largest) || fabs(change) > fabs(largest))
                largest = change;
        }
    }
    return largest;
}
