/* The verdict of a lot, with a row for each rule. */
#include "station/sampling/choice.h"
#include "station/sampling/verdict.h"

typedef enum {
    SINGLE,
    UNEQUAL,
    DOUBLE,
    REDUCED,
    SCREENING
} PlanKind;

/* All are plans of MIL-STD-105E at level II. */
static const struct {
    uint32_t quantity;
    Scheme scheme;
    Severity severity;
    double aql[CLASSES];
} plans[] = {
    /* Major is 80, Ac 1, Re 2. Minor is 80, Ac 2, Re 3. */
    [SINGLE] = {810, SCHEME_SINGLE, SEVERITY_NORMAL, {0.65, 1}},
    /* Major is 80, Ac 1, Re 2. Minor is 50, Ac 1, Re 2. */
    [UNEQUAL] = {342, SCHEME_SINGLE, SEVERITY_NORMAL, {0.65, 1}},
    /* Major is 50, Ac 0, Re 2 and 50, Ac 1, Re 2. Minor is 50, Ac 0, Re 3 and 50, Ac 3, Re 4. */
    [DOUBLE] = {810, SCHEME_DOUBLE, SEVERITY_NORMAL, {0.65, 1}},
    /* Both are 50, Ac 3, Re 6. */
    [REDUCED] = {2000, SCHEME_SINGLE, SEVERITY_REDUCED, {2.5, 2.5}},
    [SCREENING] = {300, SCHEME_SCREENING, SEVERITY_NORMAL, {0.65, 1}},
};

typedef struct {
    const char *name;
    PlanKind plan;
    uint32_t tested;
    uint32_t major[2], minor[2]; /* The counts in the first and the second sample. */
    LotStatus verdict, verdict_if_stopped;
} Case;

// clang-format off
static const Case cases[] = {
    {"single-untested",                          SINGLE,      0, {0, 0}, {0, 0},   LOT_OPEN,     LOT_OPEN},
    {"single-one-unit-short",                    SINGLE,     79, {0, 0}, {0, 0},   LOT_OPEN,     LOT_OPEN},
    {"single-clean",                             SINGLE,     80, {0, 0}, {0, 0},   LOT_ACCEPTED, LOT_ACCEPTED},
    {"single-both-at-ac",                        SINGLE,     80, {1, 0}, {2, 0},   LOT_ACCEPTED, LOT_ACCEPTED},
    {"single-major-at-re",                       SINGLE,     80, {2, 0}, {0, 0},   LOT_REJECTED, LOT_REJECTED},
    {"single-minor-at-re",                       SINGLE,     80, {0, 0}, {3, 0},   LOT_REJECTED, LOT_REJECTED},
    {"single-both-at-re",                        SINGLE,     80, {2, 0}, {3, 0},   LOT_REJECTED, LOT_REJECTED},
    {"early-stop-major",                         SINGLE,      3, {2, 0}, {0, 0},   LOT_OPEN,     LOT_REJECTED},
    {"early-stop-minor",                         SINGLE,      3, {0, 0}, {3, 0},   LOT_OPEN,     LOT_REJECTED},
    {"no-early-stop-at-ac",                      SINGLE,      3, {1, 0}, {2, 0},   LOT_OPEN,     LOT_OPEN},
    {"larger-sample-must-finish",                UNEQUAL,    50, {0, 0}, {0, 0},   LOT_OPEN,     LOT_OPEN},
    {"smaller-sample-rejects",                   UNEQUAL,    50, {0, 0}, {2, 0},   LOT_OPEN,     LOT_REJECTED},
    {"both-samples-finished",                    UNEQUAL,    80, {1, 0}, {1, 0},   LOT_ACCEPTED, LOT_ACCEPTED},
    {"double-first-unfinished",                  DOUBLE,     49, {0, 0}, {0, 0},   LOT_OPEN,     LOT_OPEN},
    {"double-first-accepts",                     DOUBLE,     50, {0, 0}, {0, 0},   LOT_ACCEPTED, LOT_ACCEPTED},
    {"double-first-rejects-minor",               DOUBLE,     50, {0, 0}, {3, 0},   LOT_REJECTED, LOT_REJECTED},
    {"double-first-rejects-major",               DOUBLE,     50, {2, 0}, {0, 0},   LOT_REJECTED, LOT_REJECTED},
    {"double-first-undecided",                   DOUBLE,     50, {0, 0}, {1, 0},   LOT_OPEN,     LOT_OPEN},
    {"double-total-at-ac",                       DOUBLE,    100, {0, 0}, {2, 1},   LOT_ACCEPTED, LOT_ACCEPTED},
    {"double-total-at-re",                       DOUBLE,    100, {0, 0}, {2, 2},   LOT_REJECTED, LOT_REJECTED},
    {"double-major-total-at-re",                 DOUBLE,    100, {1, 1}, {0, 0},   LOT_REJECTED, LOT_REJECTED},
    {"double-early-stop-in-second",              DOUBLE,     60, {0, 0}, {1, 3},   LOT_OPEN,     LOT_REJECTED},
    {"double-no-early-stop-at-ac",               DOUBLE,     60, {0, 0}, {1, 2},   LOT_OPEN,     LOT_OPEN},
    {"double-accepted-class-ignores-second",     DOUBLE,    100, {1, 0}, {0, 9},   LOT_ACCEPTED, LOT_ACCEPTED},
    {"reduced-at-ac",                            REDUCED,    50, {0, 0}, {3, 0},   LOT_ACCEPTED, LOT_ACCEPTED},
    {"reduced-bottom-of-gap",                    REDUCED,    50, {0, 0}, {4, 0},   LOT_ACCEPTED, LOT_ACCEPTED},
    {"reduced-top-of-gap",                       REDUCED,    50, {5, 0}, {5, 0},   LOT_ACCEPTED, LOT_ACCEPTED},
    {"reduced-minor-at-re",                      REDUCED,    50, {0, 0}, {6, 0},   LOT_REJECTED, LOT_REJECTED},
    {"reduced-major-at-re",                      REDUCED,    50, {6, 0}, {0, 0},   LOT_REJECTED, LOT_REJECTED},
    {"screening-never-stops-early",              SCREENING, 299, {0, 0}, {299, 0}, LOT_OPEN,     LOT_OPEN},
    {"screening-one-good-unit",                  SCREENING, 300, {0, 0}, {299, 0}, LOT_ACCEPTED, LOT_ACCEPTED},
    {"screening-no-good-unit",                   SCREENING, 300, {0, 0}, {300, 0}, LOT_REJECTED, LOT_REJECTED},
};
// clang-format on

static Lot lot_of(Case given)
{
    const SamplingMethod method = {
        .standard = STANDARD_105E,
        .level = name_index(level_names, "II"),
        .scheme = plans[given.plan].scheme,
        .aql = {plans[given.plan].aql[CLASS_MAJOR], plans[given.plan].aql[CLASS_MINOR]}};
    const Severity severity = plans[given.plan].severity;
    Lot lot = {.quantity = plans[given.plan].quantity, .status = LOT_OPEN, .tested = given.tested};
    g_assert_true(lot_set_plans(&lot, &method, (Severity[]){severity, severity}, NULL));
    for (int i = 0; i < 2; i++) {
        lot.plans[CLASS_MAJOR].found[i] = given.major[i];
        lot.plans[CLASS_MINOR].found[i] = given.minor[i];
        lot.failed += given.major[i] + given.minor[i];
    }
    return lot;
}

static void check_verdict(const void *data)
{
    const Case *expected = data;
    const Lot lot = lot_of(*expected);
    g_assert_cmpstr(status_names[lot_verdict(&lot, false)], ==, status_names[expected->verdict]);
    g_assert_cmpstr(status_names[lot_verdict(&lot, true)], ==,
                    status_names[expected->verdict_if_stopped]);
}

static void test_undecided_first_sample_doubles_the_size(void)
{
    const Lot lot = lot_of((Case){.plan = DOUBLE, .tested = 50, .minor = {1}});
    g_assert_cmpuint(lot_sample_size(&lot), ==, 100);
}

static void test_gap_lies_between_ac_and_re(void)
{
    static const ClassVerdict expected[] = {[3] = CLASS_VERDICT_ACCEPTED,
                                            [4] = CLASS_VERDICT_IN_GAP,
                                            [5] = CLASS_VERDICT_IN_GAP,
                                            [6] = CLASS_VERDICT_REJECTED};
    for (uint32_t count = 3; count <= 6; count++) {
        const Lot lot = lot_of((Case){.plan = REDUCED, .tested = 50, .minor = {count}});
        g_assert_cmpint(lot_class_verdict(&lot, CLASS_MINOR), ==, expected[count]);
    }
}

static void test_rejection_of_a_screening_is_never_certain(void)
{
    const Lot lot = lot_of((Case){.plan = SCREENING, .tested = 299, .minor = {299}});
    g_assert_false(lot_rejection_is_certain(&lot));
}

static void test_past_inspection_needs_no_units(void)
{
    Lot lot = lot_of((Case){.plan = SINGLE, .major = {1}});
    lot.origin = ORIGIN_PAST;
    g_assert_cmpint(lot_verdict(&lot, false), ==, LOT_ACCEPTED);
    lot.plans[CLASS_MAJOR].found[0] = 2;
    g_assert_cmpint(lot_verdict(&lot, false), ==, LOT_REJECTED);
}

static void test_units_beyond_the_sample_count_apart(void)
{
    Lot lot = lot_of((Case){.plan = UNEQUAL, .tested = 80});
    lot.plans[CLASS_MINOR].found_in_all = 1;
    g_assert_false(lot_class_rejects_in_all(&lot, CLASS_MINOR));
    lot.plans[CLASS_MINOR].found_in_all = 2;
    g_assert_true(lot_class_rejects_in_all(&lot, CLASS_MINOR));
    g_assert_cmpint(lot_verdict(&lot, false), ==, LOT_ACCEPTED);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/judge/verdict/", cases[i].name, NULL);
        g_test_add_data_func(path, &cases[i], check_verdict);
    }
    g_test_add_func("/judge/undecided-first-sample-doubles-the-size",
                    test_undecided_first_sample_doubles_the_size);
    g_test_add_func("/judge/gap-lies-between-ac-and-re", test_gap_lies_between_ac_and_re);
    g_test_add_func("/judge/rejection-of-a-screening-is-never-certain",
                    test_rejection_of_a_screening_is_never_certain);
    g_test_add_func("/judge/past-inspection-needs-no-units", test_past_inspection_needs_no_units);
    g_test_add_func("/judge/units-beyond-the-sample-count-apart",
                    test_units_beyond_the_sample_count_apart);
    return g_test_run();
}
