/* The supplier field of the receipt form. It prefers the suppliers on record, so that a different
 * spelling of a name does not start a new history for the same company. */
#ifndef STATION_UI_INSPECT_SUPPLIER_FIELD_H
#define STATION_UI_INSPECT_SUPPLIER_FIELD_H

#include <stdbool.h>

/* Receives the supplier's name, which lasts only during the call. `is_new` says that the operator
 * has confirmed a name that is not on record. */
typedef void (*SupplierHandler)(const char *supplier, bool is_new);

/* Connects the field's widgets. Call it once. */
void supplier_field_init(void);

/* Fills the field's list with the suppliers on record. */
void supplier_field_reload(void);

/* Shows the supplier on record that has this name or alias. If there is none, it shows the name. */
void supplier_field_set(const char *name);

/* Calls `handler` with the supplier that the field means. It first asks the operator if the name is
 * only similar to one on record, or if the field is empty and `maker`, the part's maker, is not the
 * only choice. The handler is not called if the operator cancels or the database fails. */
void supplier_field_resolve(const char *maker, SupplierHandler handler);

#endif
