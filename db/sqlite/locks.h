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

/* These are bytes that SQLite locks, from its documents on the file formats. */
enum {
    LOCK_BYTE_DATABASE_OPEN = 0x40000002, /* in the database, shared while it is open */
    LOCK_BYTE_WRITER = 120,               /* in the log's index, exclusive during a write */
    LOCK_BYTE_CHECKPOINT = 121,           /* in the log's index, exclusive during a checkpoint */
    LOCK_BYTE_INDEX_OPEN = 128            /* in the log's index, shared while it is open */
};

/* Makes SQLite use such locks in this program from now on. Any thread may call it, and later calls
 * do nothing. It ends the program if this build of SQLite does not allow the change. */
void locks_install(void);

/* Takes a shared lock on one byte without waiting. Returns false if it cannot, as when this program
 * or another has locked the byte exclusively. */
bool locks_share(int descriptor, int64_t byte);

/* Ends the lock that locks_share() took. */
void locks_release(int descriptor, int64_t byte);

/* Returns true if that byte has a shared lock which was not taken through this descriptor. */
bool locks_is_shared(int descriptor, int64_t byte);

#endif
