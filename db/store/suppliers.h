/* The suppliers on record. Each has one name, and the other spellings that mean it. A lot keeps the
 * spelling that it was stored with, and is found under any of them. */
#ifndef DB_STORE_SUPPLIERS_H
#define DB_STORE_SUPPLIERS_H

#include "db/store/store.h"

typedef struct {
    char name[RECORD_TEXT];
    char supplier[RECORD_TEXT]; /* Equal to `name`, unless that is an alias. */
} SupplierName;

/* Returns a new array of SupplierName, by supplier with its own name first, or NULL on error. */
GArray *suppliers_list(Store *store, GError **error);
/* Sets `supplier` to the name of the supplier that `name` means, or to "" if there is none. */
bool suppliers_find(Store *store, const char *name, char supplier[RECORD_TEXT], GError **error);
/* Returns the suppliers whose names or aliases are near `name`, as a new array, or NULL on error.
 */
GStrv suppliers_near(Store *store, const char *name, GError **error);

/* Sets `supplier` to the name under which a lot from `name` is stored. A name that is not on record
 * is taken as it is. If it is near one that is, this fails, unless the user has said `is_new`. */
bool suppliers_choose(Store *store, const char *name, bool is_new, char supplier[RECORD_TEXT],
                      GError **error);

/* These two work inside store_begin(), and a failure shows at store_end(). */
/* Puts a spelling on record, as a new supplier unless it has the key of one that is known. */
void suppliers_add(Store *store, const char *name);
/* Makes `from` and its aliases into aliases of `into`. Either may be new. */
void suppliers_merge(Store *store, const char *from, const char *into);

#endif
