#include "reports/text/sheet.h"

#include "reports/text/numbers.h"

#include <math.h>
#include <string.h>

/* A full bar has this many characters. */
#define BAR_LENGTH 30

Sheet *sheet_new(const Column *columns)
{
    Sheet *sheet = g_new(Sheet, 1);
    *sheet = (Sheet){.columns = columns,
                     .cells = g_array_new(FALSE, FALSE, sizeof(Cell)),
                     .texts = g_string_chunk_new(4096),
                     .simulated = SHEET_UNMARKED};
    while (columns[sheet->width].key || columns[sheet->width].title)
        sheet->width++;
    sheet->simulated_at = sheet->width;
    return sheet;
}

void sheet_free(Sheet *sheet)
{
    g_array_unref(sheet->cells);
    g_string_chunk_free(sheet->texts);
    g_free(sheet);
}

void sheet_add_cells(Sheet *sheet, const Cell *cells, size_t count)
{
    g_assert(count == sheet->width);
    g_array_append_vals(sheet->cells, cells, count);
    Cell *row = &g_array_index(sheet->cells, Cell, sheet->rows * count);
    for (Cell *cell = row; cell < row + count; cell++)
        cell->text =
            cell->text && *cell->text ? g_string_chunk_insert(sheet->texts, cell->text) : NULL;
    sheet->rows++;
}

static const Cell *cell_at(const Sheet *sheet, guint row, guint column)
{
    return &g_array_index(sheet->cells, Cell, row * sheet->width + column);
}

const Cell *sheet_at(const Sheet *sheet, guint row, const char *key)
{
    guint column = 0;
    while (column < sheet->width && g_strcmp0(sheet->columns[column].key, key) != 0)
        column++;
    g_assert(column < sheet->width);
    return cell_at(sheet, row, column);
}

bool sheet_row_is_alarm(const Sheet *sheet, guint row)
{
    return cell_at(sheet, row, 0)->alarm;
}

char *sheet_cell_text(const Sheet *sheet, guint row, guint column)
{
    const Cell *cell = cell_at(sheet, row, column);
    const CellType type = sheet->columns[column].type;
    if (type == CELL_TEXT || cell->text || !isfinite(cell->number))
        return g_strdup(cell->text ? cell->text : "");
    if (type == CELL_VALUE)
        return format_value(cell->measure, cell->number);
    if (type == CELL_FLAG)
        return g_strdup(cell->number != 0 ? "yes" : "no");
    if (type == CELL_BAR)
        return g_strnfill((gsize)ceil(cell->number * BAR_LENGTH), '#');
    if (type == CELL_SHARE)
        return format_share(cell->number);
    return format_number(type == CELL_COUNT ? "%.0f" : "%.2f", cell->number);
}

/* Returns the number of terminal columns that the text takes. */
static int display_width(const char *text)
{
    int width = 0;
    for (; *text; text = g_utf8_next_char(text)) {
        const gunichar c = g_utf8_get_char(text);
        if (!g_unichar_iszerowidth(c))
            width += g_unichar_iswide(c) ? 2 : 1;
    }
    return width;
}

/* Row 0 is the line of titles here, and row 1 is the sheet's first row. */
static char *text_or_title(const Sheet *sheet, guint row, guint column)
{
    return row ? sheet_cell_text(sheet, row - 1, column) : g_strdup(sheet->columns[column].title);
}

char *sheet_as_text(const Sheet *sheet)
{
    int *widths = g_new0(int, sheet->width);
    GString *text = g_string_new(sheet->simulated == 1 ? "Simulated results\n" : "");
    for (guint column = 0; column < sheet->width; column++) {
        for (guint row = 0; row <= sheet->rows && sheet->columns[column].title; row++) {
            g_autofree char *cell_text = text_or_title(sheet, row, column);
            const int width = display_width(cell_text);
            widths[column] = MAX(widths[column], width);
        }
    }
    for (guint row = 0; row <= sheet->rows; row++) {
        for (guint column = 0; column < sheet->width; column++) {
            const CellType type = sheet->columns[column].type;
            if (!sheet->columns[column].title)
                continue;
            g_autofree char *cell_text = text_or_title(sheet, row, column);
            const int pad = widths[column] - display_width(cell_text);
            const bool left = type == CELL_TEXT || type == CELL_BAR;
            g_string_append_printf(text, "%*s%s%*s  ", left ? 0 : pad, "", cell_text,
                                   left ? pad : 0, "");
        }
        while (text->len > 0 && text->str[text->len - 1] == ' ')
            g_string_truncate(text, text->len - 1);
        g_string_append_c(text, '\n');
    }
    g_free(widths);
    return g_string_free(text, FALSE);
}

/* An apostrophe keeps a spreadsheet from running the text as a formula. */
static void append_csv_text(GString *csv, const char *text)
{
    g_string_append(csv, strchr("=+-@\t\r", *text) ? "\"'" : "\"");
    for (; *text; text++) {
        if (*text == '"')
            g_string_append_c(csv, '"');
        g_string_append_c(csv, *text);
    }
    g_string_append_c(csv, '"');
}

static void append_csv_cell(GString *csv, const Cell *cell, CellType type)
{
    g_autofree char *number = format_number("%.12g", cell->number);
    if (cell->text)
        append_csv_text(csv, cell->text);
    else if (type == CELL_FLAG)
        g_string_append(csv, cell->number != 0 ? "true" : "false");
    else if (type != CELL_TEXT && isfinite(cell->number))
        g_string_append(csv, number);
}

/* Line 0 is the header, and line 1 is the sheet's first row. */
static void append_csv_line(GString *csv, const Sheet *sheet, guint line)
{
    const char *mark = sheet->simulated ? "true," : "false,";
    /* The column that ends the list is included, because the mark may come before it. */
    for (guint i = 0; i <= sheet->width; i++) {
        const Column *column = &sheet->columns[i];
        if (i == sheet->simulated_at && sheet->simulated != SHEET_UNMARKED)
            g_string_append(csv, line == 0 ? "simulated," : mark);
        if (!column->key)
            continue;
        if (line == 0)
            g_string_append(csv, column->key);
        else
            append_csv_cell(csv, cell_at(sheet, line - 1, i), column->type);
        g_string_append_c(csv, ',');
    }
    g_string_truncate(csv, csv->len - 1);
    g_string_append(csv, "\r\n");
}

char *sheet_as_csv(const Sheet *sheet)
{
    GString *csv = g_string_new("");
    for (guint line = 0; line <= sheet->rows; line++)
        append_csv_line(csv, sheet, line);
    return g_string_free(csv, FALSE);
}

static json_t *json_of_cell(const Cell *cell, CellType type)
{
    if (type == CELL_TEXT || !isfinite(cell->number))
        return cell->text ? json_string(cell->text) : json_null();
    if (type == CELL_FLAG)
        return json_boolean(cell->number != 0);
    return type == CELL_COUNT ? json_integer(llround(cell->number)) : json_real(cell->number);
}

json_t *sheet_as_json(const Sheet *sheet)
{
    json_t *array = json_array();
    for (guint row = 0; row < sheet->rows; row++) {
        json_t *object = json_object();
        for (guint column = 0; column < sheet->width; column++) {
            const Column *c = &sheet->columns[column];
            if (c->key)
                json_object_set_new(object, c->key,
                                    json_of_cell(cell_at(sheet, row, column), c->type));
        }
        if (sheet->simulated != SHEET_UNMARKED)
            json_object_set_new(object, "simulated", json_boolean(sheet->simulated));
        json_array_append_new(array, object);
    }
    return array;
}
