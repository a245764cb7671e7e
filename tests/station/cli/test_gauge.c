/* Tests `oledqc gauge`. */
#include "tests/support/cli_checks.h"

#include <math.h>

/* The worked example of AIAG's Measurement Systems Analysis: ten parts, three appraisers, three
 * trials. */
static const double example[9][10] = {
    {0.29, -0.56, 1.34, 0.47, -0.80, 0.02, 0.59, -0.31, 2.26, -1.36},
    {0.41, -0.68, 1.17, 0.50, -0.92, -0.11, 0.75, -0.20, 1.99, -1.25},
    {0.64, -0.58, 1.27, 0.64, -0.84, -0.21, 0.66, -0.17, 2.01, -1.31},
    {0.08, -0.47, 1.19, 0.01, -0.56, -0.20, 0.47, -0.63, 1.80, -1.68},
    {0.25, -1.22, 0.94, 1.03, -1.20, 0.22, 0.55, 0.08, 2.12, -1.62},
    {0.07, -0.68, 1.34, 0.20, -1.28, 0.06, 0.83, -0.34, 2.19, -1.50},
    {0.04, -1.38, 0.88, 0.14, -1.46, -0.29, 0.02, -0.46, 1.77, -1.49},
    {-0.11, -1.13, 1.09, 0.20, -1.07, -0.67, 0.01, -0.56, 1.45, -1.77},
    {-0.15, -0.96, 0.67, 0.11, -1.45, -0.49, 0.21, -0.49, 1.87, -2.16}};

static const char *example_file(int rows)
{
    g_autoptr(GString) text = g_string_new("Appraiser,Part,Value\n");
    for (int i = 0; i < rows; i++)
        g_string_append_printf(text, "%c,%d,%.2f\n", 'A' + i / 30, i % 10 + 1,
                               example[i / 10][i % 10]);
    return scratch_file("study.csv", text->str);
}

static void test_worked_example_is_reproduced(void)
{
    g_autoptr(Run) run = run_oledqc("gauge", "import", example_file(90), "--json", NULL);
    g_assert_cmpfloat_with_epsilon(number_at(run->json, "0.repeatability"), 0.199933, 1e-6);
    g_assert_cmpfloat_with_epsilon(number_at(run->json, "0.reproducibility"), 0.226838, 1e-6);
    g_assert_cmpfloat_with_epsilon(number_at(run->json, "0.units_sd"), 1.042327, 1e-6);
    g_assert_cmpfloat_with_epsilon(number_at(run->json, "0.of_total"), 0.2786, 1e-4);
    g_assert_cmpint(run->status, ==, 0);
    g_assert_cmpfloat(number_at(run->json, "0.categories"), ==, 4);
    g_assert_cmpstr(text_at(run->json, "0.verdict"), ==, "marginal");
}

static void test_part_needs_named_measurements(void)
{
    g_autoptr(Run) unnamed =
        run_oledqc("gauge", "import", example_file(90), "--part", "GDOA0069W", NULL);
    assert_holds(unnamed->err, "name each as in pump_ibat");
}

static void test_tight_tolerance_fails(void)
{
    g_autoptr(Run) tight =
        run_oledqc("gauge", "import", example_file(90), "--tolerance", "4", NULL);
    g_assert_cmpint(tight->status, ==, 1);
    assert_holds(tight->out, "45.36 %");
}

static void test_missing_reading_is_named(void)
{
    g_autoptr(Run) lacking = run_oledqc("gauge", "import", example_file(89), NULL);
    g_assert_cmpint(lacking->status, ==, 2);
    assert_holds(lacking->err, "unit 10 has 2 readings by operator 'C', and needs 3");
}

/* The cells' means are 1, 3, 3 and 1, so the mean squares are 8 for the interaction, 0.02 for
 * error, and 0. */
static void test_interaction_counts_as_reproducibility(void)
{
    g_autoptr(Run) run =
        run_oledqc("gauge", "import", "--json",
                   scratch_file("study.csv", "unit;operator;value\n1;A;0,9\n1;A;1,1\n1;B;2,9\n1;B;"
                                             "3,1\n2;A;2,9\n2;A;3,1\n2;B;0,9\n2;B;1,1\n"),
                   NULL);
    g_assert_cmpfloat_with_epsilon(number_at(run->json, "0.repeatability"), sqrt(0.02), 1e-9);
    g_assert_cmpfloat_with_epsilon(number_at(run->json, "0.reproducibility"), sqrt((8 - 0.02) / 2),
                                   1e-9);
}

static void test_equal_repeats_are_judged_by_resolution(void)
{
    const char *path =
        scratch_file("study.csv", "unit,value\n1,0.1\n1,0.1\n1,0.1\n2,0.7\n2,0.7\n2,0.7\n");
    g_autoptr(Run) fine = run_oledqc("gauge", "import", path, "--tolerance", "7", NULL),
                   coarse = run_oledqc("gauge", "import", path, "--tolerance", "5", NULL);
    g_assert_cmpint(fine->status, ==, 0);
    g_assert_cmpint(coarse->status, ==, 1);
    assert_holds(coarse->out, "too coarse");
}

static void test_run_saves_a_study_that_imports_alike(void)
{
    const char *path = scratch_path("study.csv");
    g_autoptr(Run) run = run_oledqc("gauge", "run", "--json", "--part", "GDOA0069W", "--units", "3",
                                    "--operators", "Li", "--trials", "2", "--out", path, NULL),
                   again =
                       run_oledqc("gauge", "import", "--json", "--part", "GDOA0069W", path, NULL);
    g_assert_cmpint(run->status, ==, 0);
    assert_same_json(run->json, again->json);
    g_assert_cmpstr(text_at(run->json, "1.measurement"), ==, "pump_ibat");
    g_assert_cmpfloat(number_at(run->json, "1.units"), ==, 3);
    g_assert_cmpfloat(number_at(run->json, "1.of_tolerance"), >, 0);
    g_assert_cmpfloat(number_at(run->json, "1.of_tolerance"), <, 0.1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/gauge/worked-example-is-reproduced", test_worked_example_is_reproduced);
    g_test_add_func("/gauge/part-needs-named-measurements", test_part_needs_named_measurements);
    g_test_add_func("/gauge/tight-tolerance-fails", test_tight_tolerance_fails);
    g_test_add_func("/gauge/missing-reading-is-named", test_missing_reading_is_named);
    g_test_add_func("/gauge/interaction-counts-as-reproducibility",
                    test_interaction_counts_as_reproducibility);
    g_test_add_func("/gauge/equal-repeats-are-judged-by-resolution",
                    test_equal_repeats_are_judged_by_resolution);
    g_test_add_func("/gauge/run-saves-a-study-that-imports-alike",
                    test_run_saves_a_study_that_imports_alike);
    return g_test_run();
}
