/* Results for people at a terminal. */
#ifndef STATION_CLI_PRINT_H
#define STATION_CLI_PRINT_H

#include "reports/report.h"
#include "station/cli/cli.h"

void print_findings(const Findings *findings);
/* Readings, findings and verdict. */
void print_unit(const Unit *unit);
void print_unit_line(const Unit *unit);
void print_lot(const Lot *lot);

CliStatus status_of_verdict(Verdict verdict);

#endif
