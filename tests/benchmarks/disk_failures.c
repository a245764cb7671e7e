/* Every write of a lot, of each migration, and of a backup and its restoring, failed in turn. */
#include "tests/support/disk.h"
#include "tests/support/disk_sweep.h"
#include "tests/support/ledger.h"
#include "tests/support/made.h"
#include "tests/support/run.h"

#include <stdio.h>

static void tell(const char *what, DiskTally t)
{
    printf("disk, %s: %d calls, %d trials: %d stopped with an error, %d of them after the record "
           "was stored\n",
           what, t.calls, t.trials, t.stopped, t.unshown);
    fflush(stdout);
}

int main(void)
{
    const char *fresh = scratch_path("fresh.db");
    disk_install();
    store_close(store_open(fresh, true, NULL));
    g_auto(GStrv) samples = ledger_beside("tests/data/formats/", "*.db");
    g_assert_nonnull(samples[0]);
    for (char **sample = samples; *sample; sample++) {
        if (made_ask(ledger_copy(*sample), "PRAGMA user_version") <
            made_ask(fresh, "PRAGMA user_version"))
            tell(*sample, disk_sweep_migration(*sample, 1, 1));
    }
    tell("backup and restore", disk_sweep_restore(1, 1));
    tell("a lot", disk_sweep_lot(1, 1));
    return 0;
}
