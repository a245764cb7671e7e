#include "reports/documents/rows.h"

#include "reports/records/waivers.h"

#include <math.h>

typedef struct {
    Column column;
    Cell value;
} Constant;

void document_add_column(Document *document, Column column, Cell value)
{
    if (!document->constants)
        document->constants = g_array_new(FALSE, FALSE, sizeof(Constant));
    value.text = value.text ? document_printf(document, "%s", value.text) : NULL;
    g_array_append_vals(document->constants, &(Constant){column, value}, 1);
}

void document_add_text_column(Document *document, const char *key, const char *text)
{
    document_add_column(document, (Column){key, NULL, CELL_TEXT}, TEXT(text));
}

void document_add_waivers_column(Document *document, const Sheet *waivers)
{
    document_add_text_column(document, "waivers",
                             document_take_text(document, waivers_name_checks(waivers)));
}

/* Returns where a column of the rows goes in the CSV. The constants come before `simulated`. */
static guint place_in_csv(const Sheet *rows, guint column, guint constants)
{
    return column < rows->simulated_at ? column : column + constants;
}

char *document_as_csv(const Document *document)
{
    const Sheet *rows = document->rows;
    const guint constants = document->constants ? document->constants->len : 0;
    const guint width = rows->width + constants;
    Column *columns = g_new0(Column, width + 1);
    Cell *cells = g_new(Cell, width);
    for (guint i = 0; i < rows->width; i++) {
        const guint place = place_in_csv(rows, i, constants);
        columns[place] = rows->columns[i];
        cells[place] = NUMBER(rows->columns[i].type == CELL_FLAG ? 0 : NAN);
    }
    for (guint i = 0; i < constants; i++) {
        const Constant *constant = &g_array_index(document->constants, Constant, i);
        columns[rows->simulated_at + i] = constant->column;
        cells[rows->simulated_at + i] = constant->value;
    }
    Sheet *sheet = sheet_new(columns);
    sheet->simulated = rows->simulated;
    sheet->simulated_at = rows->simulated_at + constants;
    if (rows->rows == 0 && document->needs_a_row)
        sheet_add_cells(sheet, cells, width);
    for (guint row = 0; row < rows->rows; row++) {
        for (guint i = 0; i < rows->width; i++)
            cells[place_in_csv(rows, i, constants)] =
                g_array_index(rows->cells, Cell, row * rows->width + i);
        sheet_add_cells(sheet, cells, width);
    }
    char *csv = sheet_as_csv(sheet);
    sheet_free(sheet);
    g_free(cells);
    g_free(columns);
    return csv;
}
