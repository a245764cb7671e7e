/* A table of typed cells, which can be written as aligned text, CSV or JSON. Queries return their
 * answers as sheets, and documents and charts show them. */
#ifndef REPORTS_TEXT_SHEET_H
#define REPORTS_TEXT_SHEET_H

#include "config/src/names.h"

#include <glib.h>
#include <jansson.h>
#include <stdbool.h>

typedef enum {
    CELL_TEXT,
    CELL_COUNT, /* A whole number. */
    CELL_SHARE, /* A share of 1, which people see as a percentage. */
    CELL_INDEX, /* Any other number, which people see with two decimals. */
    CELL_VALUE, /* A measurement in SI units, which people see in its display unit. */
    CELL_FLAG,  /* It is true unless the number is 0. */
    CELL_BAR    /* A share of 1, which people see as the length of a bar. */
} CellType;

/* CSV and JSON have the columns that have a key. People see the columns that have a title. A list
 * of columns ends with one that has neither. */
typedef struct {
    const char *key, *title;
    CellType type;
} Column;

/* A text cell is empty if its text is NULL, and any other cell if its number is NAN. If a number
 * also has a text, people see the text. */
typedef struct {
    const char *text;
    double number;
    Measure measure; /* In a CELL_VALUE, it chooses the display unit. */
    int32_t code; /* If the text names a value of an enum, this is that value. It is never shown. */
    bool alarm;   /* If it is set in a row's first cell, documents show the row in red. */
} Cell;

#define TEXT(words) ((Cell){.text = (words)})
#define NAMED(names, value) ((Cell){.text = (names)[value], .code = (value)})
#define NUMBER(value) ((Cell){.number = (double)(value)})
#define COUNT_UNLESS_ZERO(value) NUMBER((value) ? (double)(value) : NAN)
#define VALUE(kind, value) ((Cell){.number = (value), .measure = (kind)})

/* The value of `simulated` in a sheet that does not say where its results come from. */
#define SHEET_UNMARKED (-1)

typedef struct {
    const Column *columns;
    guint width, rows;
    GArray *cells;       /* Each Cell, row by row. */
    GStringChunk *texts; /* It owns the cells' texts. */
    int32_t simulated;   /* It is 1 for simulated results, 0 for real ones, or SHEET_UNMARKED. */
    guint simulated_at;  /* CSV puts `simulated` before this column. By default it comes last. */
} Sheet;

/* Returns a new, unmarked sheet without rows, which the caller frees. `columns` is not copied, and
 * must outlive the sheet. */
Sheet *sheet_new(const Column *columns);

/* Frees the sheet with its cells and their texts. */
void sheet_free(Sheet *sheet);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Sheet, sheet_free)

/* Appends a row, and copies its texts. An empty text is stored as NULL. The program aborts unless
 * `count` equals the sheet's width. */
void sheet_add_cells(Sheet *sheet, const Cell *cells, size_t count);

/* Appends a row whose cells are the remaining arguments. */
#define sheet_add(sheet, ...)                                                                      \
    sheet_add_cells(sheet, (const Cell[]){__VA_ARGS__},                                            \
                    sizeof((const Cell[]){__VA_ARGS__}) / sizeof(Cell))

/* Returns a row's cell in the column with that key. The pointer is valid until the next row is
 * added. The program aborts if no column has the key. */
const Cell *sheet_at(const Sheet *sheet, guint row, const char *key);

/* Returns whether the row is to be shown in red. */
bool sheet_row_is_alarm(const Sheet *sheet, guint row);

/* Returns a cell as people see it, or "" if it is empty. The caller frees the text. */
char *sheet_cell_text(const Sheet *sheet, guint row, guint column);

/* Returns the columns that have a title, aligned for a terminal. The caller frees the text. */
char *sheet_as_text(const Sheet *sheet);

/* Returns the columns that have a key, as CSV with a header line. No text in it can act as a
 * spreadsheet formula. The caller frees the text. */
char *sheet_as_csv(const Sheet *sheet);

/* Returns a new JSON array with an object for each row. The caller releases it. */
json_t *sheet_as_json(const Sheet *sheet);

#endif
