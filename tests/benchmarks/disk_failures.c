/* Fails each write to the disk in turn: during every migration, a backup and restore, and a lot. */
#include "tests/support/db_files.h"
#include "tests/support/disk.h"
#include "tests/support/disk_sweep.h"
#include "tests/support/run.h"
#include "tests/support/synthetic.h"

#include <stdio.h>

static void print_tally(const char *what, DiskTally tally)
{
    printf("disk, %s: %d calls, %d trials: %d stopped with an error, %d of them after the record "
           "was stored\n",
           what, tally.calls, tally.trials, tally.stopped, tally.unshown);
    fflush(stdout);
}

int main(void)
{
    const char *fresh = scratch_path("fresh.db");
    disk_install();
    store_close(store_open(fresh, true, NULL));
    g_auto(GStrv) samples = db_files_beside("tests/data/formats/", "*.db");
    g_assert_nonnull(samples[0]);
    for (char **sample = samples; *sample; sample++) {
        if (sqlite_number(db_file_copy(*sample), "PRAGMA user_version") <
            sqlite_number(fresh, "PRAGMA user_version"))
            print_tally(*sample, disk_sweep_migration(*sample, 1, 1));
    }
    print_tally("backup and restore", disk_sweep_restore(1, 1));
    print_tally("a lot", disk_sweep_lot(1, 1));
    return 0;
}
