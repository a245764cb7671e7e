/* QA's actions on the list of suppliers. Each is checked and stored with its audit entry in one
 * transaction. */
#ifndef STATION_LOT_QA_SUPPLIERS_H
#define STATION_LOT_QA_SUPPLIERS_H

#include "station/lot/qa_signature.h"

/* Puts a new supplier on record, even if its name is near another one. Returns false with `error`
 * set if the signature or the name is invalid, if the supplier is known, or if the database
 * fails. */
bool qa_add_supplier(const QaSignature *qa, const char *name, GError **error);

/* Makes `from` another name of the supplier `into`. This cannot be undone. `from` need not be on
 * record. Returns false with `error` set if the signature or `from` is invalid, if `into` is
 * unknown, if both names already mean one supplier, or if the database fails. */
bool qa_merge_suppliers(const QaSignature *qa, const char *from, const char *into, GError **error);

#endif
