/* Describes the tables that a station shares with the plant. Only db/ includes this header.
 *
 * Rows are copied by the names of their columns, which are read from the station's file. So a new
 * column needs a step in both schemas, but needs an entry here only if it holds an id or a sum. */
#ifndef DB_PLANT_TABLES_H
#define DB_PLANT_TABLES_H

#include "db/sql/backend.h"

typedef enum {
    TABLE_PART_FILES,
    TABLE_LOTS,
    TABLE_PLANS,
    TABLE_ATTEMPTS,
    TABLE_READINGS,
    TABLE_FINDINGS,
    TABLE_EVIDENCE,
    TABLE_AUDIT,
    TABLE_UNITS,
    TABLE_GAUGES,
    TABLE_SLICES,
    TABLE_READING_SUMS,
    TABLE_DEFECT_SUMS,
    TABLE_RUNS,
    TABLE_RUN_UNITS,
    TABLE_RUN_READINGS,
    TABLE_RUN_EVENTS,
    TABLE_RUN_TESTS,
    SHARED_TABLES
} SharedTable;

/* Each list of columns ends at its first NULL. */
typedef struct {
    const char *name;
    /* This is the primary key of a table whose rows change. It is NULL if rows are only added. */
    const char *update_key;
    const char *id_columns[4];      /* At the plant, these have the station's base added. */
    const char *sum_columns[10];    /* db/store/tally.c adds to these, starting from 0. */
    const char *extreme_columns[3]; /* db/store/tally.c keeps a minimum or a maximum in these. */
} SharedTableInfo;

extern const SharedTableInfo shared_tables[SHARED_TABLES];

typedef enum {
    COLUMN_PLAIN,
    COLUMN_ID,
    COLUMN_SUM,
    COLUMN_EXTREME
} ColumnRole;

typedef struct {
    char name[64];
    SqlType type;
    ColumnRole role;
} SharedColumn;

/* Lists the columns that a table has in the station's file. Returns a new array of SharedColumn,
 * which the caller unrefs. Call it inside a transaction. A failure shows at store_end(). */
GArray *shared_table_columns(Store *local, SharedTable table);

/* Returns the names of those columns in quotes, with commas between them. The caller frees it. */
char *shared_column_list(const GArray *columns);

#endif
