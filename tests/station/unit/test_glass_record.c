/* How the glass's figures and the contrast become readings. */
#include "station/unit/glass_record.h"

#include <math.h>

#define STEP 16
#define ROOM 700

static const GlassFigures good_glass = {.uniformity = 0.95,
                                        .worst_line = 0.03,
                                        .worst_mura = 0.02,
                                        .semu = 1.1,
                                        .row_loading = 0.2,
                                        .contrast_at_least = 80.5};

/* Returns a part with those limits on one measurement. */
static Part part_with(Measure measure, double min, double max)
{
    Part part;
    g_assert_true(part_find("VGM256064A1B01", &part, NULL));
    part.modes[MODE_EXTERNAL].measured[measure] = true;
    part.modes[MODE_EXTERNAL].limits[measure] = (Figures){.min = min, .typ = NAN, .max = max};
    return part;
}

static const Reading *reading_in(const Unit *unit, Measure measure)
{
    for (uint32_t i = 0; i < unit->reading_count; i++) {
        if (unit->readings[i].measure == measure)
            return &unit->readings[i];
    }
    g_error("the unit has no %s", measure_table[measure].name);
}

static double counted(double light)
{
    return STEP * round(light / STEP);
}

static Contrast sensed(double lit, double contrast, double room)
{
    return glass_contrast_of_counts((ContrastCounts){.lit = counted(room + lit),
                                                     .black = counted(room + lit / contrast),
                                                     .room = counted(room),
                                                     .step = STEP});
}

static void test_range_holds_the_true_contrast(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < 10000; i++) {
        const double truth = pow(10, g_rand_double_range(random, 1, 6));
        const Contrast found = sensed(g_rand_double_range(random, 2000, 60000), truth,
                                      g_rand_double_range(random, 0, 3000));
        /* The lit reading is rounded too, by up to 0.8 % here. */
        g_assert_cmpfloat(found.at_least, >, 0);
        g_assert_cmpfloat(found.at_least, <=, truth * 1.01);
        g_assert_cmpfloat(found.at_most, >=, truth / 1.01);
    }
}

static void test_dark_panel_has_no_contrast(void)
{
    g_assert_cmpfloat(sensed(50, 2000, ROOM).at_least, ==, 0);
    g_assert_cmpfloat(sensed(NAN, 2000, ROOM).at_least, ==, 0);
}

static void test_contrast_fails_only_when_the_glow_is_certain(void)
{
    static const struct {
        double lit, contrast;
        bool failed;
    } cases[] = {{50000, 1e6, false}, {50000, 2000, false}, {3000, 1e6, false}, {3000, 2000, false},
                 {50000, 900, true},  {50000, 20, true},    {3000, 50, true}};
    const Part part = part_with(MEASURE_CONTRAST, 2000, NAN);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("case %zu", i);
        Unit unit = {0};
        glass_record(&unit, &part, NULL, sensed(cases[i].lit, cases[i].contrast, ROOM));
        g_assert_cmpint(reading_in(&unit, MEASURE_CONTRAST)->failed, ==, cases[i].failed);
        g_assert_cmpint(findings_fail(&unit.findings), ==, cases[i].failed);
    }
}

static void test_part_file_without_contrast_gets_the_default(void)
{
    Part part = part_with(MEASURE_CONTRAST, NAN, NAN);
    part.modes[MODE_EXTERNAL].measured[MEASURE_CONTRAST] = false;
    Unit unit = {0};
    glass_record(&unit, &part, NULL, sensed(20000, 50, ROOM));
    g_assert_cmpfloat(reading_in(&unit, MEASURE_CONTRAST)->min, ==, 200);
    g_assert_cmpint(unit.findings.at[0].kind, ==, DEFECT_LUMINANCE);
}

static void test_low_bound_of_the_camera_fails_nothing(void)
{
    const Part part = part_with(MEASURE_CONTRAST, 2000, NAN);
    Unit unit = {0};
    glass_record(&unit, &part, &(Analysis){.glass = good_glass}, (Contrast){0});
    g_assert_cmpuint(unit.reading_count, ==, 6);
    g_assert_cmpfloat(reading_in(&unit, MEASURE_CONTRAST)->value, ==, 80);
    g_assert_false(reading_in(&unit, MEASURE_CONTRAST)->failed);
    g_assert_cmpuint(unit.findings.count, ==, 0);
}

static void test_stuck_line_is_not_named_twice(void)
{
    const Part part = part_with(MEASURE_CONTRAST, 2000, NAN);
    Analysis analysis = {.glass = good_glass};
    findings_note(&analysis.findings, &part, DEFECT_PIXEL_SHORT, 5, NOWHERE, "");
    Unit unit = {0};
    glass_record(&unit, &part, &analysis, sensed(50000, 64, ROOM));
    g_assert_true(reading_in(&unit, MEASURE_CONTRAST)->failed);
    g_assert_cmpuint(unit.findings.count, ==, 0);
}

static void test_thresholds_are_the_limits(void)
{
    const Part part = part_with(MEASURE_CONTRAST, 2000, NAN);
    Analysis analysis = {.glass = good_glass};
    analysis.glass.worst_line = 0.3;
    findings_note(&analysis.findings, &part, DEFECT_UN_UNIFORM, 5, NOWHERE, "");
    Unit unit = {0};
    glass_record(&unit, &part, &analysis, (Contrast){0});
    g_assert_cmpfloat(reading_in(&unit, MEASURE_WORST_LINE)->max, ==, part.criteria.line_share);
    g_assert_true(reading_in(&unit, MEASURE_WORST_LINE)->failed);
    g_assert_cmpfloat(reading_in(&unit, MEASURE_UNIFORMITY)->min, ==, part.criteria.uniform_share);
    g_assert_false(reading_in(&unit, MEASURE_UNIFORMITY)->failed);
}

static void test_limit_on_row_loading_is_judged(void)
{
    const Part part = part_with(MEASURE_ROW_LOADING, NAN, 0.15);
    Unit unit = {0};
    glass_record(&unit, &part, &(Analysis){.glass = good_glass}, (Contrast){0});
    g_assert_cmpuint(unit.findings.count, ==, 1);
    g_assert_cmpstr(unit.findings.at[0].note, ==, "row_loading");
}

static void test_poor_photographs_give_no_readings(void)
{
    const Part part = part_with(MEASURE_ROW_LOADING, NAN, 0.15);
    Unit unit = {0};
    glass_record(&unit, &part, &(Analysis){.glass = good_glass, .trouble = "blur"}, (Contrast){0});
    g_assert_cmpuint(unit.reading_count, ==, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/glass/range-holds-the-true-contrast", test_range_holds_the_true_contrast);
    g_test_add_func("/glass/dark-panel-has-no-contrast", test_dark_panel_has_no_contrast);
    g_test_add_func("/glass/contrast-fails-only-when-the-glow-is-certain",
                    test_contrast_fails_only_when_the_glow_is_certain);
    g_test_add_func("/glass/part-file-without-contrast-gets-the-default",
                    test_part_file_without_contrast_gets_the_default);
    g_test_add_func("/glass/low-bound-of-the-camera-fails-nothing",
                    test_low_bound_of_the_camera_fails_nothing);
    g_test_add_func("/glass/stuck-line-is-not-named-twice", test_stuck_line_is_not_named_twice);
    g_test_add_func("/glass/thresholds-are-the-limits", test_thresholds_are_the_limits);
    g_test_add_func("/glass/limit-on-row-loading-is-judged", test_limit_on_row_loading_is_judged);
    g_test_add_func("/glass/poor-photographs-give-no-readings",
                    test_poor_photographs_give_no_readings);
    return g_test_run();
}
