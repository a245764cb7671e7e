/* A company's own sampling table. See docs/sampling.md. */
#ifndef CONFIG_SRC_PLAN_TABLE_H
#define CONFIG_SRC_PLAN_TABLE_H

#include "config/src/names.h"
#include "config/src/text.h"

typedef struct {
    uint32_t lot_min, lot_max;
    double aql;                /* NAN for any */
    int32_t counted, severity; /* a DefectClass and a Severity, or -1 for any */
    uint32_t n, ac, re;        /* n is UINT32_MAX for the whole lot */
} PlanRow;

/* Of PlanRow. */
GArray *plan_table_load(const char *path, GError **error);

/* Of the rows that fit, one that names the severity comes first, and then the one whose range ends
 * soonest. NULL when none fits. */
const PlanRow *plan_table_find(const GArray *rows, uint32_t lot_size, DefectClass counted,
                               double aql, Severity severity);

#endif
