/* Imports receipts and past inspections from a table. docs/import.md describes the file. */
#ifndef STATION_LOT_IMPORT_H
#define STATION_LOT_IMPORT_H

#include "config/src/table/table.h"
#include "db/store.h"

typedef struct {
    Table *table;
    GArray *rows; /* The checked rows, in the order of their dates. */
    /* import_store() counts the rows here: new receipts, past inspections that were accepted or
     * rejected, and rows that were already on record. */
    uint32_t receipts, accepted, rejected, known;
    /* Set this before import_store() to allow new suppliers whose names are near known ones. */
    bool new_suppliers;
} Import;

/* Reads and checks the file, without using the database. Returns false with `error` set on failure;
 * for a wrong row, the message names its line. The caller clears `import` in either case. */
bool import_read(const char *path, const TableHints *hints, Import *import, GError **error);

/* Stores all rows in one transaction, and judges each past inspection. `name` signs their audit
 * entries. Returns false with `error` set, and stores nothing, if a row contradicts the records or
 * another row, or if the database fails. */
bool import_store(Import *import, Store *store, const char *name, GError **error);

/* Frees what `import` holds, and zeroes it. It accepts a zeroed Import. */
void import_clear(Import *import);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Import, import_clear)

#endif
