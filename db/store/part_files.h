/* The part files that have judged units. The database keeps the text of each version once. */
#ifndef DB_STORE_PART_FILES_H
#define DB_STORE_PART_FILES_H

#include "config/src/part.h"
#include "db/sql/connection.h"

/* Stores the part's file under its SHA-256, unless it is there already, and returns its id. Call it
 * inside a writing transaction. After a failure, which shows at store_end(), it returns 0. */
int64_t part_files_add(Store *store, const Part *part, const char *sha256);

/* Returns the text of the part file with that SHA-256, which the caller frees. Returns NULL if
 * there is no such file or it cannot be read. */
char *store_part_text(Store *store, const char *sha256);

/* Sets `text` to the part file with which the delivery's inspection started, which the caller
 * frees, or to NULL if no inspection of it has started at the station. Returns false with `error`
 * set on failure. */
bool store_first_part_text(Store *store, int64_t delivery, char **text, GError **error);

#endif
