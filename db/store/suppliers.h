/* The known suppliers. Each has one main name, and any number of aliases. A lot keeps the spelling
 * that it was stored with, and is found under each name of its supplier. */
#ifndef DB_STORE_SUPPLIERS_H
#define DB_STORE_SUPPLIERS_H

#include "db/model/record.h"
#include "db/sql/connection.h"

typedef struct {
    char name[RECORD_TEXT];
    /* This is the main name. It equals `name` unless that is an alias. */
    char supplier[RECORD_TEXT];
} SupplierName;

/* Lists all names by supplier, with each supplier's main name first. Returns a new array of
 * SupplierName, which the caller unrefs, or NULL with `error` set. */
GArray *suppliers_list(Store *store, GError **error);

/* Sets `supplier` to the main name of the supplier that has a name with the same supplier_key() as
 * `name`, or to "" if there is none. Returns false with `error` set on failure. */
bool suppliers_find(Store *store, const char *name, char supplier[RECORD_TEXT], GError **error);

/* Lists the main names of the suppliers that have a name which is near `name`. Returns a new array,
 * which the caller frees with g_strfreev(), or NULL with `error` set. */
GStrv suppliers_list_near(Store *store, const char *name, GError **error);

/* Sets `supplier` to the name under which a lot from `name` is stored. That is the main name of a
 * known supplier, or else `name` itself. The two buffers may be the same. Returns false with
 * `error` set on failure. It fails with an INPUT_ERROR if `name` is not a valid text, or if it is
 * unknown but near a known name and the user has not confirmed that it `is_new`. */
bool suppliers_choose(Store *store, const char *name, bool is_new, char supplier[RECORD_TEXT],
                      GError **error);

/* Records a name, unless it is "" or is recorded already. It becomes an alias if a known name has
 * the same key, and otherwise a new supplier. Call it inside a writing transaction. A failure shows
 * at store_end(). */
void suppliers_add(Store *store, const char *name);

/* Makes `from` and all other names of its supplier into aliases of the supplier of `into`. Either
 * name may be new. Call it inside a writing transaction. A failure shows at store_end(). */
void suppliers_merge(Store *store, const char *from, const char *into);

#endif
