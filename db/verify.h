/* Damage. */
#ifndef DB_VERIFY_H
#define DB_VERIFY_H

#include "db/store.h"

bool store_verify(Store *store, GError **error);

#endif
