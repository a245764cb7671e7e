/* The one reader of the tables that people save from a spreadsheet or an ERP system. Every error
 * reads "path:line: cause; remedy". docs/import.md says what it takes. */
#ifndef CONFIG_SRC_TABLE_TABLE_H
#define CONFIG_SRC_TABLE_TABLE_H

#include "config/src/text.h"

#include <stdint.h>

/* A column that the caller wants. A list of these has at most 16, and ends in one with no name.
 * Headings match in any case, whatever their spaces and punctuation. */
typedef struct {
    const char *name;
    const char *aliases; /* in lower case, with spaces between them */
    uint8_t optional;    /* false, true or TABLE_IF_CLEAR */
} TableColumn;

/* Marks an optional column that changes no result. If two headings fit it, neither is read, and
 * that is not an error. */
#define TABLE_IF_CLEAR 2

/* The order of day, month and year in a date. */
typedef enum {
    DATES_UNKNOWN,
    DATES_DMY,
    DATES_MDY,
    DATES_YMD
} DateOrder;

/* What the user states about a file whose format is ambiguous. A zeroed one states nothing. */
typedef struct {
    const char *encoding;
    DateOrder dates;
    char decimal; /* '.', ',' or 0 */
} TableHints;

/* A table that has been read. Rows are numbered from 0, and columns by their index in `columns`. */
typedef struct {
    char *path;
    const TableColumn *columns;
    TableHints hints; /* with the encoding that was used */
    char separator;
    GPtrArray *rows;    /* a GStrv for each row below the header that is not empty */
    GArray *lines;      /* an int32_t for each row: the file's line where it starts */
    int32_t places[16]; /* each column's index in a row, or -1 if it is absent */
    GString *ignored;   /* the other headings, with commas between them */
} Table;

/* Reads a file, and finds its encoding, separator and header. `columns` must outlive the table, and
 * `hints` may be NULL. The caller frees the table with table_free(). Returns NULL with an
 * INPUT_ERROR if the file cannot be read, is malformed, or lacks a required column. */
Table *table_read(const char *path, const TableColumn *columns, const TableHints *hints,
                  GError **error);

/* Frees a table and its cells. `table` must not be NULL. */
void table_free(Table *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Table, table_free)

/* Returns a cell's trimmed text, which belongs to the table, or "" if the cell or its column is
 * missing. */
const char *table_text(const Table *table, guint row, int column);

/* Sets an INPUT_ERROR that begins with the path and that row's line. It always returns false. */
bool table_error(const Table *table, guint row, GError **error, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* Reads a whole column as numbers, because one cell may show which decimal mark the others use.
 * With `whole`, each must be a count from 0 to 1e9. Returns a new array of double, with NAN for an
 * empty cell, which the caller unrefs. Returns NULL with an INPUT_ERROR for a cell that is wrong or
 * ambiguous. */
GArray *table_numbers(const Table *table, int column, bool whole, GError **error);

/* Reads a whole column as dates, because one cell may show the order of day and month in the
 * others. Returns a new array of int64_t, which the caller unrefs. Each is the seconds since 1970
 * as written, with any time zone ignored, or -1 for an empty cell. Returns NULL with an INPUT_ERROR
 * for a cell that is wrong or ambiguous. */
GArray *table_dates(const Table *table, int column, GError **error);

#endif
