/* A unit's test without a camera. */
#include "station/sim/sim_rig.h"
#include "station/unit/sequence.h"

static Unit run_unit(const Part *part, const char *faults_text, const Operator *person)
{
    static uint32_t seed;
    const Settings settings = {.fixture = "sim", .camera = "none"};
    g_auto(GStrv) faults = g_strsplit(faults_text, " ", -1);
    g_auto(Rig) rig;
    g_autoptr(GError) error = NULL;
    rig_init(&rig, &settings, part, NULL, &error);
    g_assert_no_error(error);
    sim_load_module(&rig, ++seed, (const char *const *)faults, &error);
    g_assert_no_error(error);
    Unit unit;
    sequence_run(&rig, person, &unit);
    return unit;
}

static void expect_finding(const Finding *finding, DefectKind kind, int32_t row, int32_t col)
{
    g_assert_cmpint(finding->source, ==, FOUND_BY_CURRENT);
    g_assert_cmpint(finding->kind, ==, kind);
    g_assert_cmpint(finding->row, ==, row);
    g_assert_cmpint(finding->col, ==, col);
}

static void test_good_module_of_every_part_passes(void)
{
    g_autoptr(GArray) parts = parts_load_all(NULL);
    for (guint i = 0; i < parts->len; i++) {
        const Part *part = &g_array_index(parts, Part, i);
        Unit unit = run_unit(part, "", &(Operator){0});
        g_assert_cmpint(unit.verdict, ==, VERDICT_PASS);
        g_assert_cmphex(unit.not_checked & 1U << CHECK_PATTERNS, !=, 0);
    }
}

static void test_bad_lines_are_placed_on_every_part(void)
{
    g_autoptr(GArray) parts = parts_load_all(NULL);
    for (guint i = 0; i < parts->len; i++) {
        const Part *part = &g_array_index(parts, Part, i);
        g_autofree char *faults =
            g_strdup_printf("missing-row=%d short-col=%d", part->height - 1, part->width - 2);
        Unit unit = run_unit(part, faults, &(Operator){0});
        g_assert_cmpuint(unit.findings.count, ==, 2);
        expect_finding(&unit.findings.at[0], DEFECT_MISSING_LINE, part->height - 1, NOWHERE);
        expect_finding(&unit.findings.at[1], DEFECT_PIXEL_SHORT, NOWHERE, part->width - 2);
        unit = run_unit(part, "short-row=7 missing-col=0", &(Operator){0});
        g_assert_cmpuint(unit.findings.count, ==, 2);
        expect_finding(&unit.findings.at[0], DEFECT_PIXEL_SHORT, 7, NOWHERE);
        expect_finding(&unit.findings.at[1], DEFECT_MISSING_LINE, NOWHERE, 0);
    }
}

/* 56 missing lines side by side leave every 8th and every 7th line's groups equally short. */
static void test_run_of_missing_lines_is_found(void)
{
    Part part;
    g_autoptr(GString) faults = g_string_new("missing-col=0");
    for (int col = 1; col < 56; col++)
        g_string_append_printf(faults, " missing-col=%d", col);
    g_assert_true(part_find("VGM256064A1B01", &part, NULL));
    const Unit unit = run_unit(&part, faults->str, &(Operator){0});
    g_assert_true(findings_have_kind(&unit.findings, DEFECT_MISSING_LINE));
}

/* A missing line and a bridge cancel in the groups that they share. */
static void test_faults_that_cancel_are_found(void)
{
    Part part;
    g_assert_true(part_find("QG-2864KSWEG01", &part, NULL));
    Unit unit = run_unit(&part, "missing-col=5 missing-col=6 short-col=61", &(Operator){0});
    g_assert_cmpuint(unit.findings.count, ==, 3);
    unit = run_unit(&part, "missing-row=5 short-row=12", &(Operator){0});
    g_assert_cmpuint(unit.findings.count, ==, 2);
}

/* This operator answers the second time, and sees a fault in the picture that `user` points at.
 * With `user` NULL, the operator declines the scatter. */
static enum Answer judge_picture(void *user, Picture picture, bool first, Findings *findings)
{
    if (first)
        return ANSWER_PENDING;
    if (!user && picture == PICTURE_SCATTER)
        return ANSWER_DECLINED;
    if (user && picture == *(Picture *)user)
        findings_add(findings, (Finding){.kind = DEFECT_DARKER_PIXEL,
                                         .severity = CLASS_MAJOR,
                                         .row = NOWHERE,
                                         .col = NOWHERE});
    return ANSWER_GIVEN;
}

static void test_operator_can_fail_a_picture(void)
{
    Part part;
    g_assert_true(part_find("GDOA0069W", &part, NULL));
    Picture faulty = PICTURE_ALL_ON;
    Unit unit = run_unit(&part, "dark-pixel=3:3",
                         &(Operator){.judge_picture = judge_picture, .user = &faulty});
    g_assert_cmpint(unit.verdict, ==, VERDICT_FAIL);
    g_assert_cmphex(unit.not_checked & 1U << CHECK_PATTERNS, ==, 0);
}

static void test_declined_picture_leaves_patterns_unchecked(void)
{
    Part part;
    g_assert_true(part_find("GDOA0069W", &part, NULL));
    const Unit unit =
        run_unit(&part, "dark-pixel=3:3", &(Operator){.judge_picture = judge_picture});
    g_assert_cmpint(unit.verdict, ==, VERDICT_PASS);
    g_assert_cmphex(unit.not_checked & 1U << CHECK_PATTERNS, !=, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/line-current/good-module-of-every-part-passes",
                    test_good_module_of_every_part_passes);
    g_test_add_func("/line-current/bad-lines-are-placed-on-every-part",
                    test_bad_lines_are_placed_on_every_part);
    g_test_add_func("/line-current/run-of-missing-lines-is-found",
                    test_run_of_missing_lines_is_found);
    g_test_add_func("/line-current/faults-that-cancel-are-found",
                    test_faults_that_cancel_are_found);
    g_test_add_func("/line-current/operator-can-fail-a-picture", test_operator_can_fail_a_picture);
    g_test_add_func("/line-current/declined-picture-leaves-patterns-unchecked",
                    test_declined_picture_leaves_patterns_unchecked);
    return g_test_run();
}
