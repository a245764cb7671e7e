/* Who may act as QA in the window, and their PINs. */
#ifndef STATION_LOT_QA_ACCOUNTS_H
#define STATION_LOT_QA_ACCOUNTS_H

#include "db/store/store.h"

/* Adds the person or changes the PIN; with `pin` NULL, removes the person. `by` signs the entry in
 * the audit trail. */
bool qa_accounts_set(Store *store, const char *name, const char *pin, const char *by,
                     GError **error);

/* After three wrong PINs in a row the name is locked, for twice as long after each further one.
 * `now_s` is the time since 1970. */
bool qa_accounts_verify(Store *store, const char *name, const char *pin, int64_t now_s,
                        GError **error);

#endif
