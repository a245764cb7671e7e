/* A disk under SQLite in this process that can be made to fail. It counts each call that changes a
 * database, its log, its journal or its index. It only counts syncs, and does not make them. Only
 * one thread may use SQLite while it is installed. */
#ifndef TESTS_SUPPORT_DISK_H
#define TESTS_SUPPORT_DISK_H

#include <stdbool.h>

typedef enum {
    DISK_FULL,
    DISK_IO_ERROR /* The first write that fails in this way leaves half of its bytes. */
} DiskFault;

/* What the disk has seen since the last disk_fail() or disk_repair(). */
typedef struct {
    int calls;
    int failed;   /* This many of the calls have failed. */
    int unsynced; /* This many writes to a log have come since the last sync of a log. */
} DiskLog;

/* Makes this disk SQLite's default. Call it once, before any database is opened. */
void disk_install(void);

/* Clears the counts, and makes the call with that number fail. Calls count from 0. If
 * `from_then_on` is true, all later calls fail too. */
void disk_fail(int call, DiskFault kind, bool from_then_on);

/* Clears the counts, and lets every call succeed again. */
void disk_repair(void);

/* Returns the counts. */
DiskLog disk_log(void);

#endif
