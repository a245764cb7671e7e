/* What `oledqc parts` says of a valid file that leaves something unjudged. */
#include "config/src/part_warnings.h"
#include "tests/support/run.h"

static void test_shipped_parts_have_none(void)
{
    g_autoptr(Run) run = run_oledqc("parts", NULL);
    g_assert_cmpint(run->status, ==, 0);
    g_assert_cmpstr(run->err, ==, "");
}

static void test_gaps(void)
{
    Part part;
    g_assert_true(part_find("GDOA0069W", &part, NULL));
    g_autoptr(GString) text = g_string_new(part.text);
    g_string_replace(text, "ibat_sleep = ", "ibat_sleep = record # ", 0);
    g_string_replace(text, "icc_sleep = ", "# ", 0);
    g_string_replace(text, "typ 4 mA, max 6 mA", "typ 4 mA", 0);
    g_string_replace(text, ", " COSMETIC_ALONG_EDGE, "", 0);
    const char *folder = scratch_path("parts");
    g_autofree char *path = g_build_filename(folder, "GDOA0069W.ini", NULL);
    g_assert_true(g_mkdir_with_parents(folder, 0700) == 0 &&
                  g_file_set_contents(path, text->str, -1, NULL));
    g_setenv("OLEDQC_PARTS", folder, TRUE);
    g_autoptr(Run) run = run_oledqc("parts", "--json", NULL);
    g_unsetenv("OLEDQC_PARTS");
    g_assert_true(run->status == 0 && json_array_size(run->json) == 1);
    assert_holds(run->err, "GDOA0069W: ibat_sleep in [pump] has no limit");
    assert_holds(run->err, "icc in [external] has no limit");
    assert_holds(run->err, "icc_sleep in [external] is not measured");
    assert_holds(run->err, "edge-chip in [cosmetic] gives its sizes no direction");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/part-warnings/shipped-parts-have-none", test_shipped_parts_have_none);
    g_test_add_func("/part-warnings/gaps", test_gaps);
    return g_test_run();
}
