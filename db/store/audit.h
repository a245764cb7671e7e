/* The audit trail. It holds every verdict on a lot and every action of QA, as rows that never
 * change. */
#ifndef DB_STORE_AUDIT_H
#define DB_STORE_AUDIT_H

#include "db/model/audit_entry.h"
#include "db/model/filter.h"
#include "db/sql/connection.h"

/* Adds an entry, and records its supplier if that is new. The entry's id, delivery, lot code and
 * submission are not stored; they are filled in when it is read. Returns false with `error` set on
 * failure. */
bool store_add_entry(Store *store, const AuditEntry *entry, GError **error);

/* Lists the entries that match the filter, oldest first. The filter's dates apply to the time of
 * the entry. Returns a new array of AuditEntry, which the caller unrefs, or NULL with `error`
 * set. */
GArray *store_list_entries(Store *store, const Filter *filter, GError **error);

/* Lists QA's switching orders for that part and supplier, in the order of their turns. Returns a
 * new array of AuditEntry, which the caller unrefs, or NULL with `error` set. */
GArray *store_list_orders(Store *store, const char *part, const char *supplier, GError **error);

#endif
