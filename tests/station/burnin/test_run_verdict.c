/* The rules by which a run and its units are judged, without a bench or a database. */
#include "station/burnin/run_verdict_text.h"

#include <math.h>

#define BIT(check) (1U << (check))
/* A unit whose luminance was measured and is as it was. */
#define BRIGHT .luminance_kept = 1

static Part part_with(bool cosmetic_counts)
{
    return (Part){.reliability = {.luminance_kept = 0.5,
                                  .current_within = 0.25,
                                  .cosmetic = cosmetic_counts,
                                  .polarizer_defects = "scratch, dirt"}};
}

static const struct {
    const char *name;
    ProfileKind kind;
    RunUnitFacts facts;
    RunUnitVerdict expected;
} unit_cases[] = {
    {"good-unit-passes", PROFILE_BURN_IN, {BRIGHT}, {.result = RESULT_PASS}},
    {"pass-names-the-missing-checks",
     PROFILE_BURN_IN,
     {BRIGHT, .first.not_checked = BIT(CHECK_PATTERNS), .last.not_checked = BIT(CHECK_COLOUR)},
     {.result = RESULT_PASS, .not_checked = BIT(CHECK_PATTERNS) | BIT(CHECK_COLOUR)}},
    {"defect-in-first-test-fails",
     PROFILE_BURN_IN,
     {BRIGHT, .first.defects.count = 1},
     {.result = RESULT_FAIL, .failures = FAILED_BY_DEFECT}},
    {"defect-in-last-test-fails",
     PROFILE_BURN_IN,
     {BRIGHT, .last.defects.count = 1},
     {.result = RESULT_FAIL, .failures = FAILED_BY_DEFECT}},
    {"luminance-at-the-limit-passes",
     PROFILE_RELIABILITY,
     {.luminance_kept = 0.5},
     {.result = RESULT_PASS}},
    {"luminance-below-the-limit-fails",
     PROFILE_RELIABILITY,
     {.luminance_kept = 0.49},
     {.result = RESULT_FAIL, .failures = FAILED_BY_DIMMING}},
    {"lifetime-run-may-dim", PROFILE_LIFETIME, {.luminance_kept = 0.3}, {.result = RESULT_PASS}},
    {"current-change-at-the-limit-passes",
     PROFILE_RELIABILITY,
     {BRIGHT, .current_change = 0.25},
     {.result = RESULT_PASS}},
    {"unknown-current-change-passes",
     PROFILE_RELIABILITY,
     {BRIGHT, .current_change = NAN},
     {.result = RESULT_PASS}},
    {"risen-current-fails",
     PROFILE_RELIABILITY,
     {BRIGHT, .current_change = 0.26},
     {.result = RESULT_FAIL, .failures = FAILED_BY_CURRENT_CHANGE}},
    {"fallen-current-fails",
     PROFILE_LIFETIME,
     {BRIGHT, .current_change = -0.26},
     {.result = RESULT_FAIL, .failures = FAILED_BY_CURRENT_CHANGE}},
    {"life-surely-too-short-fails",
     PROFILE_LIFETIME,
     {BRIGHT, .life_high_hours = 9999, .rated_life_hours = 10000},
     {.result = RESULT_FAIL, .failures = FAILED_BY_SHORT_LIFE}},
    {"life-possibly-long-enough-passes",
     PROFILE_LIFETIME,
     {BRIGHT, .life_hours = 9000, .life_high_hours = 10000, .rated_life_hours = 10000},
     {.result = RESULT_PASS}},
    {"unknown-life-passes",
     PROFILE_LIFETIME,
     {BRIGHT, .life_high_hours = NAN, .rated_life_hours = 10000},
     {.result = RESULT_PASS}},
    {"life-counts-only-in-a-lifetime-run",
     PROFILE_RELIABILITY,
     {BRIGHT, .life_high_hours = 9999, .rated_life_hours = 10000},
     {.result = RESULT_PASS}},
    {"damage-fails",
     PROFILE_RELIABILITY,
     {BRIGHT, .damaged = true},
     {.result = RESULT_FAIL, .failures = FAILED_BY_DAMAGE}},
    {"every-failure-is-named",
     PROFILE_RELIABILITY,
     {.luminance_kept = 0.1, .damaged = true, .first.not_checked = BIT(CHECK_PATTERNS)},
     {.result = RESULT_FAIL, .failures = FAILED_BY_DIMMING | FAILED_BY_DAMAGE}},
    {"referee-overrules-a-failure",
     PROFILE_BURN_IN,
     {BRIGHT, .damaged = true, .referee_complained = true},
     {.result = RESULT_INCONCLUSIVE, .doubt = INCONCLUSIVE_BY_REFEREE}},
    {"abort-hides-no-failure",
     PROFILE_BURN_IN,
     {BRIGHT, .damaged = true, .run_aborted = true},
     {.result = RESULT_FAIL, .failures = FAILED_BY_DAMAGE}},
    {"abort-goes-before-a-doubt",
     PROFILE_BURN_IN,
     {.luminance_kept = NAN, .first.unfinished = true, .run_aborted = true},
     {.result = RESULT_ABORTED}},
    {"unfinished-first-test-is-inconclusive",
     PROFILE_RELIABILITY,
     {BRIGHT, .first.unfinished = true, .last.unfinished = true},
     {.result = RESULT_INCONCLUSIVE, .doubt = INCONCLUSIVE_BY_FIRST_TEST}},
    {"unfinished-last-test-is-inconclusive",
     PROFILE_RELIABILITY,
     {.luminance_kept = NAN, .last.unfinished = true},
     {.result = RESULT_INCONCLUSIVE, .doubt = INCONCLUSIVE_BY_LAST_TEST}},
    {"unknown-luminance-is-inconclusive",
     PROFILE_BURN_IN,
     {.luminance_kept = NAN},
     {.result = RESULT_INCONCLUSIVE, .doubt = INCONCLUSIVE_BY_LUMINANCE}},
};

static void test_unit_case(gconstpointer index)
{
    const size_t i = GPOINTER_TO_SIZE(index);
    const Part part = part_with(true);
    const Profile profile = {.kind = unit_cases[i].kind};
    const RunUnitVerdict verdict =
        run_verdict_of_unit(&(RunRules){&part, &profile}, &unit_cases[i].facts);
    g_assert_cmpstr(result_names[verdict.result], ==, result_names[unit_cases[i].expected.result]);
    g_assert_cmphex(verdict.failures, ==, unit_cases[i].expected.failures);
    g_assert_cmpint(verdict.doubt, ==, unit_cases[i].expected.doubt);
    g_assert_cmphex(verdict.not_checked, ==, unit_cases[i].expected.not_checked);
}

#define ALL_PASSED .units = 4, .passed = 4

static const struct {
    const char *name;
    RunFacts facts;
    Result expected;
} run_cases[] = {
    {"all-units-pass", {ALL_PASSED}, RESULT_PASS},
    {"one-unit-fails", {.units = 4, .passed = 3, .failed = 1}, RESULT_FAIL},
    {"one-unit-is-inconclusive", {.units = 4, .passed = 3}, RESULT_INCONCLUSIVE},
    {"aborted", {.units = 4, .aborted = true}, RESULT_ABORTED},
    {"abort-hides-no-failed-unit", {.units = 4, .failed = 1, .aborted = true}, RESULT_FAIL},
    {"abort-hides-no-short-life",
     {.units = 4, .aborted = true, .is_lifetime = true, .life = LIFE_NOT_MET},
     RESULT_FAIL},
    {"life-is-met", {ALL_PASSED, .is_lifetime = true, .life = LIFE_MET}, RESULT_PASS},
    {"life-is-not-met", {ALL_PASSED, .is_lifetime = true, .life = LIFE_NOT_MET}, RESULT_FAIL},
    {"life-is-not-yet-known",
     {ALL_PASSED, .is_lifetime = true, .life = LIFE_NOT_YET_KNOWN},
     RESULT_INCONCLUSIVE},
    {"life-counts-only-in-a-lifetime-run", {ALL_PASSED, .life = LIFE_NOT_MET}, RESULT_PASS},
    {"slow-transfer", {ALL_PASSED, .transfer_too_slow = true}, RESULT_INCONCLUSIVE},
    {"beyond-the-storage-range", {ALL_PASSED, .beyond_storage_range = true}, RESULT_INCONCLUSIVE},
    {"wrong-stress-hides-no-failed-unit",
     {.units = 4, .failed = 1, .transfer_too_slow = true, .beyond_storage_range = true},
     RESULT_FAIL},
};

static void test_run_case(gconstpointer index)
{
    const size_t i = GPOINTER_TO_SIZE(index);
    g_assert_cmpstr(result_names[run_verdict_of_run(&run_cases[i].facts)], ==,
                    result_names[run_cases[i].expected]);
}

/* Returns the facts of unit 1 in a run that has those tests. */
static RunUnitFacts facts_of(const Part *part, const Profile *profile, const RunTest *tests,
                             guint count)
{
    g_autoptr(GArray) array = g_array_new(FALSE, FALSE, sizeof(RunTest));
    g_array_append_vals(array, tests, count);
    return run_verdict_facts_of_tests(&(RunRules){part, profile}, array, 1);
}

static RunTest attempt_with(Moment moment, Verdict verdict, Finding finding)
{
    RunTest test = {.unit = 1, .moment = moment, .verdict = verdict};
    findings_add(&test.attempt.findings, finding);
    return test;
}

#define LAST .moment = MOMENT_AFTER
#define FIRST .moment = MOMENT_BEFORE
#define BURN_IN .profile.kind = PROFILE_BURN_IN
#define RELIABILITY .profile.kind = PROFILE_RELIABILITY
#define LIFETIME .profile.kind = PROFILE_LIFETIME
#define HARD_ON_POLARIZER RELIABILITY, .profile.polarizer_ignored = true, .cosmetic_counts = true
#define SCRATCH .finding = {.kind = DEFECT_COSMETIC, .rule = "scratch"}

static const struct {
    const char *name;
    Profile profile;
    bool cosmetic_counts;
    Moment moment;
    Finding finding;
    uint32_t counted;
} defect_cases[] = {
    {"observation-never-counts", BURN_IN, LAST,
     .finding = {.kind = DEFECT_SPOT, .severity = CLASS_ACCEPTABLE}, .counted = 0},
    {"burn-in-counts-a-minor-defect", BURN_IN, LAST,
     .finding = {.kind = DEFECT_SPOT, .severity = CLASS_MINOR}, .counted = 1},
    {"burn-in-counts-low-luminance", BURN_IN, LAST, .finding.kind = DEFECT_LUMINANCE, .counted = 1},
    {"burn-in-counts-a-blemish", BURN_IN, LAST, SCRATCH, .counted = 1},
    {"low-luminance-counts-before", RELIABILITY, FIRST, .finding.kind = DEFECT_LUMINANCE,
     .counted = 1},
    {"low-luminance-is-excused-after", RELIABILITY, LAST, .finding.kind = DEFECT_LUMINANCE,
     .counted = 0},
    {"reliability-counts-wear", RELIABILITY, LAST, .finding.kind = DEFECT_UN_UNIFORM, .counted = 1},
    {"lifetime-counts-wear-before", LIFETIME, FIRST, .finding.kind = DEFECT_UN_UNIFORM,
     .counted = 1},
    {"lifetime-excuses-un-uniform", LIFETIME, LAST, .finding.kind = DEFECT_UN_UNIFORM,
     .counted = 0},
    {"lifetime-excuses-colour", LIFETIME, LAST, .finding.kind = DEFECT_COLOUR, .counted = 0},
    {"lifetime-excuses-darker-pixels", LIFETIME, LAST, .finding.kind = DEFECT_DARKER_PIXEL,
     .counted = 0},
    {"lifetime-excuses-spots", LIFETIME, LAST, .finding.kind = DEFECT_SPOT, .counted = 0},
    {"lifetime-counts-a-missing-line", LIFETIME, LAST, .finding.kind = DEFECT_MISSING_LINE,
     .counted = 1},
    {"part-may-excuse-blemishes", RELIABILITY, FIRST, SCRATCH, .counted = 0},
    {"part-may-count-blemishes", RELIABILITY, .cosmetic_counts = true, LAST, SCRATCH, .counted = 1},
    {"ignored-polarizer-counts-before", HARD_ON_POLARIZER, FIRST, SCRATCH, .counted = 1},
    {"ignored-polarizer-is-excused-after", HARD_ON_POLARIZER, LAST, SCRATCH, .counted = 0},
    {"ignored-polarizer-excuses-no-crack", HARD_ON_POLARIZER, LAST,
     .finding = {.kind = DEFECT_COSMETIC, .rule = "crack", .note = "scratch"}, .counted = 1},
};

static void test_defect_case(gconstpointer index)
{
    const size_t i = GPOINTER_TO_SIZE(index);
    const Part part = part_with(defect_cases[i].cosmetic_counts);
    const RunTest test =
        attempt_with(defect_cases[i].moment, VERDICT_FAIL, defect_cases[i].finding);
    const RunUnitFacts facts = facts_of(&part, &defect_cases[i].profile, &test, 1);
    g_assert_cmpuint(facts.first.defects.count + facts.last.defects.count, ==,
                     defect_cases[i].counted);
}

static void test_retest_removes_no_defect(void)
{
    const Part part = part_with(true);
    const RunTest tests[] = {
        attempt_with(MOMENT_AFTER, VERDICT_RETEST, (Finding){.kind = DEFECT_SPOT}),
        {.unit = 1, LAST, .verdict = VERDICT_PASS}};
    g_assert_cmpuint(facts_of(&part, &(Profile){0}, tests, 2).last.defects.count, ==, 1);
}

static void test_retest_gives_no_readings_or_cause(void)
{
    const Part part = part_with(true);
    const RunTest test = {.unit = 1,
                          LAST,
                          .verdict = VERDICT_RETEST,
                          .attempt = {.cause = "no contact",
                                      .readings = {{.measure = MEASURE_LUMINANCE, .value = 90}},
                                      .reading_count = 1}};
    const RunUnitFacts facts = facts_of(&part, &(Profile){0}, &test, 1);
    g_assert_false(facts.last.unfinished);
    g_assert_true(isnan(facts.last.values[MODE_PUMP][MEASURE_LUMINANCE]));
}

static void test_only_required_checks_are_missed(void)
{
    Part part;
    g_autoptr(GError) error = NULL;
    part_find("GDOA0069W", &part, &error);
    g_assert_no_error(error);
    const RunTest test = {
        .unit = 1, LAST, .attempt.not_checked = BIT(CHECK_LUMINANCE) | BIT(CHECK_COSMETIC)};
    g_assert_cmphex(facts_of(&part, &(Profile){.kind = PROFILE_BURN_IN}, &test, 1).last.not_checked,
                    ==, test.attempt.not_checked);
    g_assert_cmphex(
        facts_of(&part, &(Profile){.kind = PROFILE_RELIABILITY}, &test, 1).last.not_checked, ==,
        BIT(CHECK_LUMINANCE));
}

static void add_reading(RunTest *test, SupplyMode mode, Measure measure, double value)
{
    test->attempt.readings[test->attempt.reading_count++] =
        (Reading){.mode = mode, .measure = measure, .value = value};
}

static void test_drift_is_the_worst_of_both_modes(void)
{
    static const struct {
        SupplyMode mode;
        Measure measure;
        double first, last;
    } readings[] = {
        {MODE_PUMP, MEASURE_LUMINANCE, 100, 90},  {MODE_EXTERNAL, MEASURE_LUMINANCE, 100, 75},
        {MODE_PUMP, MEASURE_IBAT, 8, 4},          {MODE_EXTERNAL, MEASURE_ICC, 4, 5},
        {MODE_EXTERNAL, MEASURE_ICC_SLEEP, 1, 9},
    };
    const Part part = part_with(true);
    RunTest tests[] = {{.unit = 1, FIRST}, {.unit = 1, LAST}};
    for (size_t i = 0; i < G_N_ELEMENTS(readings); i++) {
        add_reading(&tests[0], readings[i].mode, readings[i].measure, readings[i].first);
        add_reading(&tests[1], readings[i].mode, readings[i].measure, readings[i].last);
    }
    const RunUnitFacts facts = facts_of(&part, &(Profile){0}, tests, 2);
    g_assert_cmpfloat(facts.luminance_kept, ==, 0.75);
    g_assert_cmpfloat(facts.current_change, ==, -0.5);
}

/* The text of row 3 is the start of the text of row 31. */
static void test_cause_names_each_reason_once(void)
{
    const Part part = part_with(true);
    const Profile profile = {.kind = PROFILE_RELIABILITY};
    const Finding row_31 = {.kind = DEFECT_MISSING_LINE, .row = 31, .col = NOWHERE};
    const Finding row_3 = {.kind = DEFECT_MISSING_LINE, .row = 3, .col = NOWHERE};
    const Finding crack = {
        .kind = DEFECT_COSMETIC, .row = NOWHERE, .col = NOWHERE, .note = "crack"};
    const RunTest tests[] = {attempt_with(MOMENT_AFTER, VERDICT_RETEST, row_31),
                             attempt_with(MOMENT_AFTER, VERDICT_RETEST, row_3),
                             attempt_with(MOMENT_AFTER, VERDICT_RETEST, crack),
                             attempt_with(MOMENT_AFTER, VERDICT_FAIL, crack)};
    RunUnitFacts facts = facts_of(&part, &profile, tests, G_N_ELEMENTS(tests));
    facts.luminance_kept = 0.4;
    facts.current_change = -0.6;
    facts.damaged = true;
    const RunUnitVerdict verdict = run_verdict_of_unit(&(RunRules){&part, &profile}, &facts);
    g_autofree char *cause = run_verdict_explain_unit(
        &verdict, &facts, (const char *[]){"damaged in step 2: bent", NULL}, NULL);
    g_assert_cmpstr(cause, ==,
                    "last test: missing-line, row 31; last test: missing-line, row 3; "
                    "last test: cosmetic (crack); luminance fell to 40 % of the first; "
                    "a current changed by -60 %; damaged in step 2: bent");
}

static void add_case(const char *table, const char *name, size_t index, GTestDataFunc test)
{
    g_autofree char *path = g_strdup_printf("/run-verdict/%s/%s", table, name);
    g_test_add_data_func(path, GSIZE_TO_POINTER(index), test);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(unit_cases); i++)
        add_case("unit", unit_cases[i].name, i, test_unit_case);
    for (size_t i = 0; i < G_N_ELEMENTS(run_cases); i++)
        add_case("run", run_cases[i].name, i, test_run_case);
    for (size_t i = 0; i < G_N_ELEMENTS(defect_cases); i++)
        add_case("defect", defect_cases[i].name, i, test_defect_case);
    g_test_add_func("/run-verdict/retest-removes-no-defect", test_retest_removes_no_defect);
    g_test_add_func("/run-verdict/retest-gives-no-readings-or-cause",
                    test_retest_gives_no_readings_or_cause);
    g_test_add_func("/run-verdict/only-required-checks-are-missed",
                    test_only_required_checks_are_missed);
    g_test_add_func("/run-verdict/drift-is-the-worst-of-both-modes",
                    test_drift_is_the_worst_of_both_modes);
    g_test_add_func("/run-verdict/cause-names-each-reason-once", test_cause_names_each_reason_once);
    return g_test_run();
}
