/* The one reader of the tables that people save from a spreadsheet or an ERP system. Every error
 * reads "path:line: cause; remedy". docs/import.md says what it takes. */
#ifndef CONFIG_SRC_TABLE_TABLE_H
#define CONFIG_SRC_TABLE_TABLE_H

#include "config/src/text.h"

#include <stdint.h>

/* A list of these ends in one with no name. Headings match in any case, whatever their spaces and
 * punctuation. */
typedef struct {
    const char *name;
    const char *aliases; /* in lower case, with spaces between them */
    uint8_t optional;    /* false, true or TABLE_IF_CLEAR */
} TableColumn;

/* For an optional column that changes no result. If two headings fit it, neither is read. */
#define TABLE_IF_CLEAR 2

typedef enum {
    DATES_UNKNOWN,
    DATES_DMY,
    DATES_MDY,
    DATES_YMD
} DateOrder;

/* What the user says of a file that does not tell. Zeroed, it says nothing. */
typedef struct {
    const char *encoding;
    DateOrder dates;
    char decimal; /* '.', ',' or 0 */
} TableHints;

typedef struct {
    char *path;
    const TableColumn *columns;
    TableHints hints; /* with the encoding that was used */
    char separator;
    GPtrArray *rows;    /* of GStrv, those below the header that hold anything */
    GArray *lines;      /* of int32_t: where each row starts */
    int32_t places[16]; /* of each column in a row, or -1 */
    GString *ignored;   /* the other headings, with commas between them */
} Table;

/* `hints` may be NULL. */
Table *table_read(const char *path, const TableColumn *columns, const TableHints *hints,
                  GError **error);
void table_free(Table *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Table, table_free)

/* Trimmed, and "" where the cell or its column is missing. */
const char *table_text(const Table *table, guint row, int column);
/* Sets the error for that row's line, and returns false. */
bool table_refuse(const Table *table, guint row, GError **error, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* These read a whole column, since one cell may settle how another is meant. */
/* numbers.c: of double, NAN for an empty cell. With `whole`, each is a count from 0 to 1e9. */
GArray *table_numbers(const Table *table, int column, bool whole, GError **error);
/* dates.c: of int64_t, seconds since 1970 as written, in no zone; -1 for an empty cell. */
GArray *table_dates(const Table *table, int column, GError **error);

#endif
