/* Prints units, lots, tables and messages as the commands show them. */
#ifndef STATION_CLI_PRINT_H
#define STATION_CLI_PRINT_H

#include "db/store/outbox.h"
#include "reports/records/lot_report.h"
#include "station/cli/options.h"

/* Prints a line for each finding. */
void print_findings(const Findings *findings);

/* Prints a unit's readings, its findings, the room's climate and its verdict. */
void print_unit(const Unit *unit);

/* Prints one line with a unit's sample number, its verdict and the reason. */
void print_unit_line(const Unit *unit);

/* Prints a lot's delivery, plan, counts, holds and status. */
void print_lot(const Lot *lot);

/* Prints a lot's drift warnings and QA's actions on it, and then the lot. It leaves out the
 * units. */
void print_report(const Report *report);

/* Prints a table as JSON, CSV or text, as the options say. In place of an empty table as text, it
 * prints a note on standard error. */
void print_sheet(const Sheet *sheet, const Options *options);

/* Prints on standard error how the sending of a message by one channel went. */
void print_delivery(const Message *message, Channel channel);

/* Returns the exit status for a unit's verdict. */
CliStatus status_of_verdict(Verdict verdict);

#endif
