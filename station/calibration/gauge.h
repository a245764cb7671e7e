/* A gauge R&R study in a table: a row for each reading. */
#ifndef STATION_CALIBRATION_GAUGE_H
#define STATION_CALIBRATION_GAUGE_H

#include "config/src/part.h"
#include "config/src/table/table.h"
#include "reports/text/sheet.h"

/* A row for each measurement in it. The tolerance is `tolerance` unless that is NAN, or else from
 * the limits of `part`, which may be NULL. */
Sheet *gauge_analyse(const char *path, const TableHints *hints, const Part *part, double tolerance,
                     GError **error);

#endif
