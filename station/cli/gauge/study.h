/* Judges a gauge study that is saved as a table. */
#ifndef STATION_CLI_GAUGE_STUDY_H
#define STATION_CLI_GAUGE_STUDY_H

#include "config/src/table/table.h"
#include "station/cli/options.h"

/* Analyses the study at `path`, and prints the result. The tolerances are those of --part if it is
 * given; `tolerance` is the one that the user stated, or NAN. Returns CLI_FAIL if the station is
 * not fit for some measurement, and prints the cause of any error. */
CliStatus gauge_print_study(const Options *options, const char *path, const TableHints *hints,
                            double tolerance);

#endif
