/* Writes a document as an Excel workbook. The first worksheet has the report's text and pictures.
 * Each table gets a worksheet of its own, with the columns and SI values that CSV has. */
#include "db/store/store.h"
#include "reports/formats/writers.h"

#include <glib/gstdio.h>
#include <math.h>
#include <string.h>
#include <xlsxwriter.h>

#define PICTURE_ROWS 11
#define ROW_PIXELS 20

typedef struct {
    lxw_workbook *book;
    lxw_worksheet *front;
    lxw_format *bold, *heading, *wrapped, *share;
    lxw_row_t row;
    bool failed; /* The library could not make a sheet. */
} Book;

/* A reader would take _x0041_ for the letter A. */
static void put_text(lxw_worksheet *page, lxw_row_t row, lxw_col_t column, const char *text,
                     lxw_format *format)
{
    static GRegex *escape;
    if (g_once_init_enter(&escape))
        g_once_init_leave(&escape, g_regex_new("_(?=x[0-9A-Fa-f]{4}_)", 0, 0, NULL));
    g_autofree char *safe = g_regex_replace_literal(escape, text, -1, 0, "_x005F_", 0, NULL);
    worksheet_write_string(page, row, column, safe, format);
}

/* A sheet's name has at most 31 characters, lacks some signs, and is unique. A long heading is cut
 * at its first comma, and the library numbers a sheet whose name will not do. */
static lxw_worksheet *add_page(Book *b, const char *heading)
{
    const bool fits = g_utf8_strlen(heading, -1) <= LXW_SHEETNAME_MAX;
    g_autofree char *name = g_strndup(heading, strcspn(heading, fits ? "" : ","));
    return workbook_add_worksheet(
        b->book, workbook_validate_sheet_name(b->book, name) == LXW_NO_ERROR ? name : NULL);
}

static void put_table(Book *b, const Block *block)
{
    const Sheet *sheet = block->sheet;
    lxw_worksheet *page = add_page(b, block->text);
    lxw_col_t at = 0;
    if (!page) {
        b->failed = true;
        return;
    }
    for (guint column = 0; column < sheet->width; column++) {
        const Column *c = &sheet->columns[column];
        if (!c->key)
            continue;
        glong width = g_utf8_strlen(c->key, -1) + 2;
        put_text(page, 0, at, c->key, b->bold);
        for (guint row = 0; row < sheet->rows; row++) {
            const Cell *cell = sheet_at(sheet, row, c->key);
            if (c->type == CELL_TEXT && cell->text) {
                put_text(page, row + 1, at, cell->text, NULL);
                width = MAX(width, g_utf8_strlen(cell->text, -1));
            } else if (c->type == CELL_FLAG) {
                worksheet_write_boolean(page, row + 1, at, cell->number != 0, NULL);
            } else if (c->type != CELL_TEXT && isfinite(cell->number)) {
                worksheet_write_number(page, row + 1, at,
                                       c->type == CELL_COUNT ? round(cell->number) : cell->number,
                                       c->type == CELL_SHARE ? b->share : NULL);
            }
        }
        worksheet_set_column(page, at, at, CLAMP(width + 2.0, 10, 60), NULL);
        at++;
    }
    worksheet_freeze_panes(page, 1, 0);
    worksheet_autofilter(page, 0, 0, sheet->rows, at - 1);
}

static void put_facts(Book *b, const Block *block)
{
    b->row++;
    if (block->text && block->kind == BLOCK_FACTS)
        put_text(b->front, b->row++, 0, block->text, b->heading);
    for (guint row = 0; row < block->sheet->rows; row++, b->row++) {
        put_text(b->front, b->row, 0, sheet_at(block->sheet, row, "name")->text, b->bold);
        put_text(b->front, b->row, 1, sheet_at(block->sheet, row, "value")->text, b->wrapped);
    }
    gsize size = 0;
    const void *png = block->png ? g_bytes_get_data(block->png, &size) : NULL;
    cairo_surface_t *image = png ? canvas_image(png, size) : NULL;
    if (!image)
        return;
    const double scale =
        fmin((PICTURE_ROWS - 1.0) * ROW_PIXELS / cairo_image_surface_get_height(image),
             600.0 / cairo_image_surface_get_width(image));
    worksheet_insert_image_buffer_opt(
        b->front, b->row, 1, png, size,
        &(lxw_image_options){.x_scale = scale, .y_scale = scale, .y_offset = 4});
    b->row += PICTURE_ROWS;
    cairo_surface_destroy(image);
}

static void fill(Book *b, const Document *document)
{
    b->front = workbook_add_worksheet(b->book, "Report");
    b->failed = !b->front;
    if (b->failed)
        return;
    lxw_format **const formats[] = {&b->bold, &b->heading, &b->wrapped, &b->share};
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
        *formats[i] = workbook_add_format(b->book);
        format_set_align(*formats[i], LXW_ALIGN_VERTICAL_TOP);
    }
    format_set_bold(b->bold);
    format_set_bold(b->heading);
    format_set_font_size(b->heading, 13);
    format_set_text_wrap(b->wrapped);
    format_set_num_format(b->share, "0.00%");
    worksheet_set_column(b->front, 0, 0, 14, NULL);
    worksheet_set_column(b->front, 1, 1, 90, NULL);
    worksheet_fit_to_pages(b->front, 1, 0);
    put_text(b->front, b->row++, 0, document->title, b->heading);
    for (guint i = 0; i < document->blocks->len; i++) {
        const Block *block = &g_array_index(document->blocks, Block, i);
        if (block->kind == BLOCK_BANNER || block->kind == BLOCK_NOTICE)
            put_text(b->front, b->row++, 0, block->text,
                     block->kind == BLOCK_BANNER ? b->heading : NULL);
        else if (block->kind == BLOCK_FACTS || block->kind == BLOCK_LABEL)
            put_facts(b, block);
        else if (block->kind == BLOCK_TABLE)
            put_table(b, block);
    }
}

/* This version of the library writes to files only. */
GBytes *xlsx_write(const Document *document, GError **error)
{
    g_autofree char *folder = g_dir_make_tmp("oledqc-XXXXXX", error);
    if (!folder)
        return NULL;
    g_autofree char *path = g_build_filename(folder, "report.xlsx", NULL);
    Book b = {.book = workbook_new_opt(path, &(lxw_workbook_options){.tmpdir = folder})};
    if (b.book)
        fill(&b, document);
    const lxw_error closing = b.book ? workbook_close(b.book) : LXW_ERROR_MEMORY_MALLOC_FAILED,
                    result = b.failed ? LXW_ERROR_MEMORY_MALLOC_FAILED : closing;
    char *data = NULL;
    gsize size = 0;
    if (result != LXW_NO_ERROR)
        g_set_error(error, STORE_ERROR, STORE_ERROR_IO, "cannot write the workbook in %s: %s",
                    folder, lxw_strerror(result));
    else
        g_file_get_contents(path, &data, &size, error);
    g_remove(path);
    g_rmdir(folder);
    return data ? g_bytes_new_take(data, size) : NULL;
}
