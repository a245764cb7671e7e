/* Results as the commands give them out. */
#ifndef STATION_CLI_PRINT_H
#define STATION_CLI_PRINT_H

#include "db/store/outbox.h"
#include "patterns/analysis.h"
#include "reports/records/lot_report.h"
#include "station/cli/options.h"

void print_analysis(const Part *part, const Analysis *analysis);
json_t *json_of_analysis(const Analysis *analysis);
/* Writes picture.png and map.png into `folder`. */
bool print_evidence(const Analysis *analysis, const Photo *photos, const char *folder,
                    GError **error);

/* Readings, findings and verdict. */
void print_unit(const Unit *unit);
void print_unit_line(const Unit *unit);
void print_lot(const Lot *lot);
/* The lot with its warnings and QA's acts, and without its units. */
void print_report(const Report *report);
/* As JSON, CSV or text, by the options. */
void print_sheet(const Sheet *sheet, const Options *options);
/* On standard error. */
void print_delivery(const Message *letter, Channel channel);

CliStatus status_of_verdict(Verdict verdict);

#endif
