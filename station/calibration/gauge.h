/* Analyses a gauge repeatability and reproducibility (R&R) study. */
#ifndef STATION_CALIBRATION_GAUGE_H
#define STATION_CALIBRATION_GAUGE_H

#include "config/src/part.h"
#include "config/src/table/table.h"
#include "reports/text/sheet.h"

/* Reads a table that has one row for each reading, and returns a new sheet with one row for each
 * measurement, which the caller frees. The gauge is judged against `tolerance`. If that is NAN, it
 * is judged against the limits of `part`, and if `part` is NULL too, against the study's total
 * variation. With only one limit, the tolerance is twice the distance from the study's mean to that
 * limit. Returns NULL with `error` set if the table is unreadable, the study is unbalanced,
 * `tolerance` is given for several measurements, or the part is used and lacks a measurement or has
 * its mean outside the limits. */
Sheet *gauge_analyse(const char *path, const TableHints *hints, const Part *part, double tolerance,
                     GError **error);

#endif
