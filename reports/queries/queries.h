/* QA's queries. docs/quality.md describes the columns of each answer. Each query returns a new
 * sheet, which the caller frees, or NULL with `error` set if the database fails. Call them through
 * query_run(), or inside a transaction. */
#ifndef REPORTS_QUERIES_QUERIES_H
#define REPORTS_QUERIES_QUERIES_H

#include "db/store/sums.h"
#include "reports/text/sheet.h"

typedef struct {
    Filter filter;
    Grouping by;     /* Only the queries that speak of groups use this. */
    int32_t measure; /* Queries about readings use only this Measure, or all if it is NOWHERE. */
} Query;

typedef Sheet *(*QueryFunction)(Store *store, const Query *query, GError **error);

/* Runs a query on one state of the database, and marks its sheet as simulated or real. Returns that
 * sheet, or NULL with `error` set. */
Sheet *query_run(QueryFunction function, Store *store, const Query *query, GError **error);

/* Returns the first-pass and the final yield of each group, with their 95 % intervals. */
Sheet *query_yield(Store *store, const Query *query, GError **error);

/* Returns each group's lots, acceptance rate, yield and most frequent defect. */
Sheet *query_scorecard(Store *store, const Query *query, GError **error);

/* Returns each group's defects, most frequent first, with their cumulative shares. */
Sheet *query_pareto(Store *store, const Query *query, GError **error);

/* Returns the number of units with a defect at each pixel or line of each part's panel. */
Sheet *query_map(Store *store, const Query *query, GError **error);

/* Returns the mean, the standard deviation, Cpk and Ppk of each measurement in each group. */
Sheet *query_capability(Store *store, const Query *query, GError **error);

/* Returns a histogram of each measurement, with a row for each bin. */
Sheet *query_histogram(Store *store, const Query *query, GError **error);

/* Returns a control chart of each measurement. Each lot has a row with its mean, the control limits
 * and the rules that it breaks. */
Sheet *query_control(Store *store, const Query *query, GError **error);

/* Returns a row for each measurement in which a lot's good units differ from the part's earlier
 * lots. The filter picks the lots to judge. They are compared with the part's lots from any
 * supplier and date. */
Sheet *query_drift(Store *store, const Query *query, GError **error);

/* Returns one row of a sheet from query_drift() as a translated sentence. The caller frees it. */
char *format_drift(const Sheet *drift, guint row);

/* Returns a row for each threshold of the glass in the part file of the filter's part, which must
 * be given. The row has a suggestion from the good units, or a refusal if there are too few. It
 * also fails, with an INPUT_ERROR, if the part has no usable file. */
Sheet *query_thresholds(Store *store, const Query *query, GError **error);

/* Returns a row for each submission of each lot, with its status and counts. */
Sheet *query_lots(Store *store, const Query *query, GError **error);

/* Returns a row for each entry of the audit trail, oldest first. */
Sheet *query_audit(Store *store, const Query *query, GError **error);

/* The columns that name a measurement, and their cells for a ReadingSum. */
// clang-format off
#define MEASUREMENT_COLUMNS {"part", "Part", CELL_TEXT}, {"mode", "Supply", CELL_TEXT}, \
                            {"name", "Reading", CELL_TEXT}, {"unit", NULL, CELL_TEXT}
// clang-format on
#define MEASUREMENT_CELLS(sum)                                                                     \
    TEXT((sum)->part), NAMED(mode_names, (sum)->kind.mode),                                        \
        TEXT(measure_table[(sum)->kind.measure].name),                                             \
        TEXT(measure_table[(sum)->kind.measure].unit)

#endif
