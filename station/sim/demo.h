/* Makes the demonstration's lots from config/demo.csv. The faults in that file are passed to the
 * bench as text, and the station never reads them. */
#ifndef STATION_SIM_DEMO_H
#define STATION_SIM_DEMO_H

#include "config/src/table/table.h"
#include "station/lot/inspection.h"

/* The demonstration's operator, its QA engineer, and that engineer's PIN. */
#define DEMO_OPERATOR "Demo"
#define DEMO_QA "Demo QA"
#define DEMO_PIN "1234"

/* The columns of the table. */
typedef enum {
    DEMO_LOT,
    DEMO_PART,
    DEMO_SUPPLIER,
    DEMO_QUANTITY,
    DEMO_DAYS_AGO, /* A row that has this is a past lot, which demo_make() inspects. */
    DEMO_FAULTS,
    DEMO_TITLE, /* A row that has this is a tray, for which the window shows a button. */
    DEMO_LABEL, /* The button scans this text. */
    DEMO_COLUMNS
} DemoColumn;

/* Reads the shipped demo.csv. Returns a table that the caller frees with table_free(), or NULL with
 * `error` set. */
Table *demo_load(GError **error);

/* Returns the faults of the lot with that code, each as K:FAULT. The list is empty for a lot that
 * is not in the table. The caller frees it with g_strfreev(). */
GStrv demo_faults(const Table *demo, const char *lot_code);

/* Fills the database that `settings` name, and creates it if necessary. It adds the QA account and
 * the trays' receipts, and inspects each past lot on the bench with the clock set back. It skips
 * whatever is on record already, and calls `on_lot` for each lot that it finishes. Returns false
 * with `error` set on failure, or if the database holds a lot that is not simulated. */
bool demo_make(const Table *demo, const Settings *settings, void (*on_lot)(const Lot *lot),
               GError **error);

#endif
