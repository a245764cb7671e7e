/* Slices of `make bench ONLY=disk_failures` and `ONLY=inspect_kills`. */
#include "tests/support/disk.h"
#include "tests/support/disk_sweep.h"
#include "tests/support/kill_sweep.h"

#include <glib.h>

static void test_lot(void)
{
    g_assert_cmpint(disk_sweep_lot(400, 8).stopped, >, 0);
}

static void test_migration(void)
{
    g_assert_cmpint(disk_sweep_migration("tests/data/formats/1.db", 250, 8).stopped, >, 0);
}

static void test_restore(void)
{
    g_assert_cmpint(disk_sweep_restore(100, 8).stopped, >, 0);
}

static void test_kills(void)
{
    g_assert_cmpint(kill_sweep(3, 8).lots, >, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    disk_install();
    g_test_add_func("/sweeps/lot", test_lot);
    g_test_add_func("/sweeps/migration", test_migration);
    g_test_add_func("/sweeps/restore", test_restore);
    g_test_add_func("/sweeps/kills", test_kills);
    return g_test_run();
}
