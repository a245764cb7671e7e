/* The options by which a user settles what a table leaves open. */
#ifndef STATION_CLI_HINTS_H
#define STATION_CLI_HINTS_H

#include "config/src/table/table.h"

#define HINT_ENTRIES 3

/* Start it zeroed. */
typedef struct {
    char *encoding, *decimal, *dates;
} HintOptions;

/* The last entry is --date-order. */
void hints_entries(HintOptions *options, GOptionEntry entries[HINT_ENTRIES]);
void hints_clear(HintOptions *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HintOptions, hints_clear)

/* Prints the cause and returns false on bad input. */
bool hints_read(const HintOptions *options, TableHints *hints);

#endif
