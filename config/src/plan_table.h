/* Reads a company's own sampling table, and finds plans in it. docs/sampling.md describes the
 * file. */
#ifndef CONFIG_SRC_PLAN_TABLE_H
#define CONFIG_SRC_PLAN_TABLE_H

#include "config/src/names.h"
#include "config/src/text.h"

typedef struct {
    uint32_t lot_min, lot_max; /* Both lot sizes are included. */
    double aql;                /* It is NAN if the row applies to any AQL. */
    int32_t counted;           /* It is a DefectClass, or -1 if the row applies to both. */
    int32_t severity;          /* It is a Severity, or -1 if the row applies to any. */
    uint32_t n, ac, re;        /* n is UINT32_MAX if the whole lot is inspected. */
} PlanRow;

/* Reads the table at `path`. Returns a new array of PlanRow, which the caller unrefs. Returns NULL
 * with `error` set if the file cannot be read, a row is not a valid plan, or two rows apply to the
 * same lots. */
GArray *plan_table_load(const char *path, GError **error);

/* Returns the row for that lot, which belongs to `rows`, or NULL if none applies. A row that names
 * the severity is preferred, and after that the row with the smallest lot_max. */
const PlanRow *plan_table_find(const GArray *rows, uint32_t lot_size, DefectClass counted,
                               double aql, Severity severity);

#endif
