/* What a database must hold, whatever was done to the program that wrote it. */
#ifndef TESTS_SUPPORT_LEDGER_H
#define TESTS_SUPPORT_LEDGER_H

/* Ends the program unless the file is undamaged and no unit or verdict is in it by halves. `where`
 * is for the message. */
void ledger_check(const char *database, const char *where);
/* Its verdicts, defects, sums and letters without their times, as an interned string. */
const char *ledger_summary(const char *database);
/* A hash of all its tables and their rows, as an interned string. */
const char *ledger_hash(const char *database);
/* Copies a file to a new scratch path. */
const char *ledger_copy(const char *path);
/* The paths that start with that one and then `suffix`. */
char **ledger_beside(const char *database, const char *suffix);
/* Removes the file and all beside it. */
void ledger_remove(const char *database);

#endif
