/* QA's questions. docs/quality.md describes each answer's columns. */
#ifndef REPORTS_QUERIES_QUERIES_H
#define REPORTS_QUERIES_QUERIES_H

#include "db/store/sums.h"
#include "reports/text/sheet.h"

typedef struct {
    Filter filter;
    Grouping by;
    int32_t measure; /* or NOWHERE for all */
} Query;

typedef Sheet *(*QueryFunction)(Store *store, const Query *query, GError **error);

/* Answers from one state of the database, and marks the sheet simulated or real. */
Sheet *query_run(QueryFunction question, Store *store, const Query *query, GError **error);

/* counts.c */
Sheet *query_yield(Store *store, const Query *query, GError **error);
Sheet *query_scorecard(Store *store, const Query *query, GError **error);
Sheet *query_pareto(Store *store, const Query *query, GError **error);
Sheet *query_map(Store *store, const Query *query, GError **error);
/* spread.c */
Sheet *query_capability(Store *store, const Query *query, GError **error);
Sheet *query_histogram(Store *store, const Query *query, GError **error);
/* trends.c */
Sheet *query_control(Store *store, const Query *query, GError **error);
Sheet *query_drift(Store *store, const Query *query, GError **error);
/* records.c */
Sheet *query_lots(Store *store, const Query *query, GError **error);
Sheet *query_audit(Store *store, const Query *query, GError **error);

/* The columns that name a measurement, and their cells for a ReadingSum. */
// clang-format off
#define MEASUREMENT_COLUMNS {"part", "Part", CELL_TEXT}, {"mode", "Supply", CELL_TEXT}, \
                            {"name", "Reading", CELL_TEXT}, {"unit", NULL, CELL_TEXT}
// clang-format on
#define MEASUREMENT_CELLS(sum)                                                                     \
    TEXT((sum)->part), TEXT(mode_names[(sum)->kind.mode]),                                         \
        TEXT(measure_table[(sum)->kind.measure].name),                                             \
        TEXT(measure_table[(sum)->kind.measure].unit)

#endif
