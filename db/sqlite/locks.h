/* File locks that survive when other code in the program opens and closes the same file.
 *
 * SQLite uses POSIX locks. The kernel drops all of a process's POSIX locks on a file when the
 * process closes any descriptor of it, as GTK's file chooser does. Linux's open file description
 * locks belong to one opening of the file instead, and they conflict with other programs' POSIX
 * locks. */
#ifndef DB_SQLITE_LOCKS_H
#define DB_SQLITE_LOCKS_H

#include <stdbool.h>
#include <stdint.h>

/* The bytes that SQLite locks, from its documents on the file formats. */
enum {
    LOCK_BYTE_DATABASE_OPEN = 0x40000002, /* in the database */
    LOCK_BYTE_WRITER = 120,               /* these three in the log's index */
    LOCK_BYTE_CHECKPOINT = 121,
    LOCK_BYTE_INDEX_OPEN = 128
};

/* Makes SQLite use such locks in this program from now on. Later calls do nothing. */
void locks_install(void);

/* Takes a shared lock on one byte without waiting. Returns false if the byte is locked exclusively,
 * whether by this program or another. */
bool locks_share(int descriptor, int64_t byte);
/* Ends the lock that locks_share() took. */
void locks_release(int descriptor, int64_t byte);
/* Whether that byte has a shared lock which was not taken through this descriptor. */
bool locks_is_shared(int descriptor, int64_t byte);

#endif
