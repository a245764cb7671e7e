/* Lets several tests start from one database that is costly to make. */
#ifndef TESTS_SUPPORT_SNAPSHOT_H
#define TESTS_SUPPORT_SNAPSHOT_H

/* Returns the path of a new copy of the database that `make` returns. `make` runs only at the first
 * call with that function, and must leave no connection open. The path is interned. A failure ends
 * the test program. */
const char *snapshot_copy(const char *(*make)(void));

#endif
