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

typedef Sheet *(*Question)(Store *store, const Query *query, GError **error);

/* Answers from one state of the database, and marks the sheet simulated or real. */
Sheet *question_ask(Question question, Store *store, const Query *query, GError **error);

/* counts.c */
Sheet *question_yield(Store *store, const Query *query, GError **error);
Sheet *question_scorecard(Store *store, const Query *query, GError **error);
Sheet *question_pareto(Store *store, const Query *query, GError **error);
Sheet *question_map(Store *store, const Query *query, GError **error);
/* spread.c */
Sheet *question_capability(Store *store, const Query *query, GError **error);
Sheet *question_histogram(Store *store, const Query *query, GError **error);
/* trends.c */
Sheet *question_control(Store *store, const Query *query, GError **error);
Sheet *question_drift(Store *store, const Query *query, GError **error);
/* records.c */
Sheet *question_lots(Store *store, const Query *query, GError **error);
Sheet *question_audit(Store *store, const Query *query, GError **error);

/* The columns that name a measurement, and their cells for a ReadingSum. */
// clang-format off
#define MEASUREMENT_COLUMNS {"part", "Part", CELL_TEXT}, {"mode", "Supply", CELL_TEXT}, \
                            {"name", "Reading", CELL_TEXT}, {"unit", NULL, CELL_TEXT}
// clang-format on
#define MEASUREMENT_CELLS(sum)                                                                     \
    TEXT((sum)->part), TEXT(mode_names[(sum)->kind.mode]),                                         \
        TEXT(measure_names[(sum)->kind.measure]), TEXT(measure_units[(sum)->kind.measure])

#endif
