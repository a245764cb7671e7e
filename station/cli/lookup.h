/* The options by which `plan` and `oc` look a plan up. */
#ifndef STATION_CLI_LOOKUP_H
#define STATION_CLI_LOOKUP_H

#include "db/model/lot.h"

#define LOOKUP_ENTRIES 8

/* Start it zeroed. */
typedef struct {
    char *lot_size, *aql, *level, *severity, *standard, *scheme, *table, *counted;
} Lookup;

void lookup_entries(Lookup *lookup, GOptionEntry entries[LOOKUP_ENTRIES]);
void lookup_clear(Lookup *lookup);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Lookup, lookup_clear)

/* Each prints the cause and returns false on bad input. */
bool lookup_aql(const char *text, double *aql);
/* Gives `lot` its quantity, letter and plans, both of which are the one asked for. */
bool lookup_plan(const Lookup *lookup, Lot *lot);

#endif
