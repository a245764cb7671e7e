/* Checks, compares and copies database files directly, without the station's own code. */
#ifndef TESTS_SUPPORT_DB_FILES_H
#define TESTS_SUPPORT_DB_FILES_H

/* Ends the program if the file is damaged, or holds only part of a unit or a verdict. The file may
 * be absent or empty, and may have at most one lot. The message starts with `where`. */
void db_file_check(const char *database, const char *where);

/* Returns the file's verdicts, defects, sums and messages without their times, as an interned
 * string. It fails the test if the file cannot be read. */
const char *db_file_summary(const char *database);

/* Returns a hash of the file's schema and of all its rows, as an interned string. It ends the
 * program if the file is damaged. */
const char *db_file_hash(const char *database);

/* Copies a file to a new scratch path, and returns that path as an interned string. It fails the
 * test if it cannot. */
const char *db_file_copy(const char *path);

/* Lists the paths that start with `database` followed by `suffix`, which may hold wildcards.
 * Returns a new array, which the caller frees with g_strfreev(). */
char **db_files_beside(const char *database, const char *suffix);

/* Removes every file whose path starts with `database`. */
void db_file_remove(const char *database);

#endif
