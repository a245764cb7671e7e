/* A disk under SQLite in this process, which counts the calls that change a database, its log, its
 * journal or their index, and fails the one that it is told to. Its syncs are only counted. */
#ifndef TESTS_SUPPORT_DISK_H
#define TESTS_SUPPORT_DISK_H

#include <stdbool.h>

typedef enum {
    DISK_FULL,
    DISK_IO_ERROR, /* a write that fails so leaves half of its bytes */
    DISK_TROUBLES
} DiskTrouble;

typedef struct {
    int calls;    /* since disk_fail() or disk_mend() */
    int failed;   /* of those */
    int unsynced; /* writes to a log since the last sync of one */
} DiskLog;

void disk_install(void);
/* Calls count from 0. If `lasting`, all later ones fail too. */
void disk_fail(int call, DiskTrouble trouble, bool lasting);
void disk_mend(void);
DiskLog disk_log(void);

#endif
