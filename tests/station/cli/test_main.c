#include "tests/support/run.h"

#include <string.h>

static void test_help(void)
{
    g_autoptr(Run) run = run_oledqc("--help", NULL);
    g_assert_cmpint(run->status, ==, 0);
    g_assert_true(g_str_has_prefix(run->out, "Usage: oledqc"));
}

static void test_bad_usage(void)
{
    g_autoptr(Run) bare = run_oledqc(NULL);
    g_assert_cmpint(bare->status, ==, 2);
    g_autoptr(Run) unknown = run_oledqc("frobnicate", NULL);
    g_assert_cmpint(unknown->status, ==, 2);
    g_assert_nonnull(strstr(unknown->err, "unknown command 'frobnicate'"));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cli/help", test_help);
    g_test_add_func("/cli/bad-usage", test_bad_usage);
    return g_test_run();
}
