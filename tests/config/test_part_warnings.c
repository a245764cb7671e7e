/* What `oledqc parts` says about a valid file that may hold a mistake. */
#include "config/src/part_warnings.h"
#include "tests/support/run.h"

static void test_shipped_parts_have_none(void)
{
    g_autoptr(Run) run = run_oledqc("parts", NULL);
    g_assert_cmpint(run->status, ==, 0);
    g_assert_cmpstr(run->err, ==, "");
}

/* Runs `oledqc parts` on a copy of a shipped part in which every `from` is replaced by `to`. */
static void expect_warning(const char *from, const char *to, const char *warning)
{
    Part part;
    g_assert_true(part_find("GDOA0069W", &part, NULL));
    g_autoptr(GString) text = g_string_new(part.text);
    g_assert_cmpuint(g_string_replace(text, from, to, 0), >, 0);
    const char *folder = scratch_path("parts");
    g_autofree char *path = g_build_filename(folder, "GDOA0069W.ini", NULL);
    g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
    g_assert_true(g_file_set_contents(path, text->str, -1, NULL));
    g_setenv("OLEDQC_PARTS", folder, TRUE);
    g_autoptr(Run) run = run_oledqc("parts", "--json", NULL);
    g_unsetenv("OLEDQC_PARTS");
    g_assert_cmpint(run->status, ==, 0);
    g_assert_cmpuint(json_array_size(run->json), ==, 1);
    assert_holds(run->err, warning);
}

static void test_current_that_is_only_recorded(void)
{
    expect_warning("ibat_sleep = ", "ibat_sleep = record # ",
                   "GDOA0069W: ibat_sleep in [pump] has no limit");
}

static void test_current_without_a_maximum(void)
{
    expect_warning("typ 4 mA, max 6 mA", "typ 4 mA", "icc in [external] has no limit");
}

static void test_current_that_is_not_measured(void)
{
    expect_warning("icc_sleep = ", "# ", "icc_sleep in [external] is not measured");
}

static void test_chip_rule_without_a_direction(void)
{
    expect_warning(", " COSMETIC_ALONG_EDGE, "",
                   "edge-chip in [cosmetic] gives its sizes no direction");
}

static void test_limits_that_are_placeholders(void)
{
    expect_warning("[part]", "[part]\nplaceholders = yes", "its limits are placeholders");
}

static void test_absolute_maximum_above_that_of_the_controller(void)
{
    expect_warning("absolute 11 V", "absolute 17 V",
                   "the absolute maximum of vcc is above the SSD1306's own, 16 V");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/part-warnings/shipped-parts-have-none", test_shipped_parts_have_none);
    g_test_add_func("/part-warnings/current-that-is-only-recorded",
                    test_current_that_is_only_recorded);
    g_test_add_func("/part-warnings/current-without-a-maximum", test_current_without_a_maximum);
    g_test_add_func("/part-warnings/current-that-is-not-measured",
                    test_current_that_is_not_measured);
    g_test_add_func("/part-warnings/chip-rule-without-a-direction",
                    test_chip_rule_without_a_direction);
    g_test_add_func("/part-warnings/limits-that-are-placeholders",
                    test_limits_that_are_placeholders);
    g_test_add_func("/part-warnings/absolute-maximum-above-that-of-the-controller",
                    test_absolute_maximum_above_that_of_the_controller);
    return g_test_run();
}
