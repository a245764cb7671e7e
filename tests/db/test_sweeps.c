/* A sample of the sweeps that `make bench ONLY=disk_failures` and `ONLY=inspect_kills` run in full.
 * A sweep ends the program at any wrong outcome. Each test here also checks that its sweep really
 * met a failure. */
#include "tests/support/disk.h"
#include "tests/support/disk_sweep.h"
#include "tests/support/kill_sweep.h"

#include <glib.h>

static void test_lot_survives_disk_failures(void)
{
    g_assert_cmpint(disk_sweep_lot(400, 8).stopped, >, 0);
}

static void test_migration_survives_disk_failures(void)
{
    g_assert_cmpint(disk_sweep_migration("tests/data/formats/1.db", 250, 8).stopped, >, 0);
}

static void test_restore_survives_disk_failures(void)
{
    g_assert_cmpint(disk_sweep_restore(100, 8).stopped, >, 0);
}

static void test_lot_resumes_after_kills(void)
{
    g_assert_cmpint(kill_sweep(3, 8).lots, >, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    disk_install();
    g_test_add_func("/sweeps/lot-survives-disk-failures", test_lot_survives_disk_failures);
    g_test_add_func("/sweeps/migration-survives-disk-failures",
                    test_migration_survives_disk_failures);
    g_test_add_func("/sweeps/restore-survives-disk-failures", test_restore_survives_disk_failures);
    g_test_add_func("/sweeps/lot-resumes-after-kills", test_lot_resumes_after_kills);
    return g_test_run();
}
