/* Runs a piece of work again and again, and fails another call to the disk each time. Each call
 * fails in four ways: with a full disk or an I/O error, and once or from then on. A sweep tries one
 * call in every `stride`, and `seed` picks the first. Any wrong outcome ends the program. Call
 * disk_install() first. */
#ifndef TESTS_SUPPORT_DISK_SWEEP_H
#define TESTS_SUPPORT_DISK_SWEEP_H

#include <stdint.h>

typedef struct {
    int calls; /* The work makes this many calls on a healthy disk. */
    int trials;
    int stopped; /* These trials ended with an error. In the others, SQLite did without the call. */
    int unshown; /* In these trials the record was stored although an error was reported. */
} DiskTally;

/* Sweeps the inspection of three units, with one bad unit and one retest, from making the file to
 * closing it. Returns the counts. */
DiskTally disk_sweep_lot(int stride, uint32_t seed);

/* Sweeps the migration of a copy of the file `old`, with the backup before it. Returns the
 * counts. */
DiskTally disk_sweep_migration(const char *old, int stride, uint32_t seed);

/* Sweeps the making of a backup, and its restoring over another database. Returns the counts. */
DiskTally disk_sweep_restore(int stride, uint32_t seed);

#endif
