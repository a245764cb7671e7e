/* The warnings that `oledqc inspect` prints on standard error before it tests. */
#ifndef STATION_CLI_INSPECT_WARNINGS_H
#define STATION_CLI_INSPECT_WARNINGS_H

#include "station/lot/inspection.h"

/* Warns if the part's file is no longer the one by which the lot is judged. */
void warn_of_changed_part_file(const Inspection *inspection);

/* Warns if a new lot is taken to be from the part's maker while a supplier with a similar name is
 * on record, because that supplier's history then does not set the lot's severity. */
void warn_of_similar_suppliers(const Inspection *inspection, const LotRequest *request);

/* Warns if an earlier delivery with the same lot code still waits for QA's decision. Returns false
 * with `error` set if the database cannot be read. */
bool warn_of_undecided_delivery(const Inspection *inspection, GError **error);

#endif
