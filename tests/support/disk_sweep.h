/* Fails one call to the disk after another, in four ways each: full or with an I/O error, once or
 * from then on. Any wrong outcome ends the program. Call disk_install() first. */
#ifndef TESTS_SUPPORT_DISK_SWEEP_H
#define TESTS_SUPPORT_DISK_SWEEP_H

#include <stdint.h>

typedef struct {
    int calls, trials;
    int stopped; /* with an error; in the others SQLite could do without the call */
    int unshown; /* the record was stored although the error came */
} DiskTally;

/* Each tries one call in `stride`, from a seeded start. */
/* A lot of three with a bad unit and a retest, from making the file to closing it. */
DiskTally disk_sweep_lot(int stride, uint32_t seed);
/* The backup and migration of a copy of that file. */
DiskTally disk_sweep_migration(const char *old, int stride, uint32_t seed);
/* A backup, and its restoring over another database. */
DiskTally disk_sweep_restore(int stride, uint32_t seed);

#endif
