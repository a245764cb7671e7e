/* An answer as rows and columns, and the three forms in which it is given out. */
#ifndef REPORTS_TEXT_SHEET_H
#define REPORTS_TEXT_SHEET_H

#include "config/src/names.h"

#include <glib.h>
#include <jansson.h>
#include <stdbool.h>

typedef enum {
    CELL_TEXT,
    CELL_COUNT,
    CELL_SHARE, /* of 1; people see per cent */
    CELL_INDEX, /* people see two decimals */
    CELL_VALUE, /* in SI units; people see the measure's own */
    CELL_FLAG,
    CELL_BAR /* a share of the full length, for people only */
} CellType;

/* Programs get the columns that have a key, and people those that have a title. A list ends in a
 * column with neither. */
typedef struct {
    const char *key, *title;
    CellType type;
} Column;

/* NULL and NAN are empty. A number that also has a text is shown to people as that. */
typedef struct {
    const char *text;
    double number;
    Measure measure;
    bool alarm; /* in a row's first cell: documents show that row in red */
} Cell;

#define TEXT(words) ((Cell){.text = (words)})
#define NUMBER(value) ((Cell){.number = (double)(value)})
#define COUNT_UNLESS_ZERO(value) NUMBER((value) ? (double)(value) : NAN)
#define VALUE(kind, value) ((Cell){.number = (value), .measure = (kind)})

typedef struct {
    const Column *columns;
    guint width, rows;
    GArray *cells;
    GStringChunk *texts;
    int32_t simulated;  /* 0 or 1 for every row; -1 where that does not apply */
    guint simulated_at; /* In CSV it comes before this column, which by default is the end. */
} Sheet;

Sheet *sheet_new(const Column *columns);
void sheet_free(Sheet *sheet);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Sheet, sheet_free)

/* Takes a cell for each column, and copies the texts. */
#define sheet_add(sheet, ...)                                                                      \
    sheet_add_cells(sheet, (const Cell[]){__VA_ARGS__},                                            \
                    sizeof((const Cell[]){__VA_ARGS__}) / sizeof(Cell))
void sheet_add_cells(Sheet *sheet, const Cell *cells, size_t count);
/* The key must be one of the sheet's. */
const Cell *sheet_at(const Sheet *sheet, guint row, const char *key);
bool sheet_alarms(const Sheet *sheet, guint row);
/* The cell as people see it, as a new string. */
char *sheet_words(const Sheet *sheet, guint row, guint column);

char *sheet_as_text(const Sheet *sheet);
char *sheet_as_csv(const Sheet *sheet);
/* An array of objects. */
json_t *sheet_as_json(const Sheet *sheet);

#endif
