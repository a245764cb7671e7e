/* The people who may act as QA in the window, and their PINs. Only a hash of each PIN is stored. */
#ifndef STATION_LOT_QA_ACCOUNTS_H
#define STATION_LOT_QA_ACCOUNTS_H

#include "db/store.h"

/* Adds the person or changes the PIN. With `pin` NULL, it removes the person. `by` signs the audit
 * entry. Returns false with `error` set if the name is invalid, the PIN is not 4 to 32 digits, the
 * person to remove is unknown, or hashing or the database fails. */
bool qa_accounts_set(Store *store, const char *name, const char *pin, const char *by,
                     GError **error);

/* Returns whether the PIN is right. Otherwise `error` says that the name is unknown or locked, that
 * the PIN is wrong, or that the database failed. Three wrong PINs in a row lock the name for 30 s,
 * and each further one doubles that, up to an hour. `now_s` is the time in seconds since 1970. */
bool qa_accounts_verify(Store *store, const char *name, const char *pin, int64_t now_s,
                        GError **error);

#endif
