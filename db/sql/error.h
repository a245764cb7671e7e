/* The errors of the databases and of their files. */
#ifndef DB_SQL_ERROR_H
#define DB_SQL_ERROR_H

#include <glib.h>
#include <stdbool.h>

#define STORE_ERROR (store_error_quark())

typedef enum {
    STORE_ERROR_INPUT, /* The request is wrong, or the file that the user named is. */
    STORE_ERROR_IO     /* The disk, the server or another program stopped the work. */
} StoreError;

/* Returns the GError domain whose codes are StoreError. */
GQuark store_error_quark(void);

/* Sets `error` to a STORE_ERROR with the formatted message. It always returns false, so that a
 * caller can write `return store_set_error(...)`. */
bool store_set_error(GError **error, StoreError code, const char *format, ...) G_GNUC_PRINTF(3, 4);

#endif
