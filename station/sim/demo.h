/* The demonstration's lots, from config/demo.csv. Their faults go to the bench unread. */
#ifndef STATION_SIM_DEMO_H
#define STATION_SIM_DEMO_H

#include "config/src/table/table.h"
#include "station/lot/inspection.h"

#define DEMO_QA "Demo QA"
#define DEMO_PIN "1234"

/* The table's columns. A row with days ago is history, and one with a title a tray to scan. */
enum {
    DEMO_LOT,
    DEMO_PART,
    DEMO_SUPPLIER,
    DEMO_QUANTITY,
    DEMO_DAYS_AGO,
    DEMO_FAULTS,
    DEMO_TITLE,
    DEMO_LABEL
};

Table *demo_load(GError **error);
/* The faults of that lot, each as K:FAULT; none for a lot that is not in the table. */
GStrv demo_faults(const Table *demo, const char *lot);

/* Receives the trays, and inspects each past lot on the bench with the clock set back. What is on
 * record already is left alone. `done` hears of each lot that it inspects. */
bool demo_make(const Table *demo, const Settings *settings, void (*done)(const Lot *lot),
               GError **error);

#endif
