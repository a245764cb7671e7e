/* Takes receipts and past inspections from a table. See docs/import.md. */
#ifndef STATION_LOT_IMPORT_H
#define STATION_LOT_IMPORT_H

#include "config/src/table/table.h"
#include "db/store/store.h"

typedef struct {
    Table *table;
    GArray *rows;
    uint32_t receipts, accepted, rejected, known; /* what import_store() made of them */
    bool new_suppliers; /* Set it before import_store(), as for suppliers_choose(). */
} Import;

/* Reads and checks the file. */
bool import_read(const char *path, const TableHints *hints, Import *import, GError **error);
/* Stores all of it or nothing. `name` signs the past inspections' audit entries. */
bool import_store(Import *import, Store *store, const char *name, GError **error);
void import_clear(Import *import);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Import, import_clear)

#endif
