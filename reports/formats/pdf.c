/* Writes a document as a PDF. The document is laid out twice, because each page shows the number of
 * pages. */
#include "reports/formats/drawings.h"
#include "reports/formats/writers.h"

#include <cairo-pdf.h>
#include <math.h>

#define PAGE_WIDTH 595.28
#define PAGE_HEIGHT 841.89
#define MARGIN ((PAGE_WIDTH - CHARTS_WIDTH) / 2)
#define WIDTH CHARTS_WIDTH
#define BOTTOM (PAGE_HEIGHT - 52)
#define BODY 8.5
#define PAD 4
#define HEADING_HEIGHT 28
#define NAME_WIDTH 74
#define PICTURE_HEIGHT 150
#define MOST_COLUMNS 12

typedef struct {
    cairo_t *cairo;
    const char *title;
    double y;
    int page, pages;
} Flow;

static void end_page(Flow *flow)
{
    g_autofree char *number = g_strdup_printf("Page %d of %d", ++flow->page, flow->pages);
    canvas_text(flow->cairo, MARGIN, PAGE_HEIGHT - 32, (Pen){7.5, 0, WIDTH - 90, .ink = INK_SOFT},
                flow->title);
    canvas_text(flow->cairo, MARGIN + WIDTH, PAGE_HEIGHT - 32, (Pen){7.5, 1, .ink = INK_SOFT},
                number);
    cairo_show_page(flow->cairo);
    flow->y = MARGIN;
}

/* Returns whether that took a new page. */
static bool make_room(Flow *flow, double height)
{
    const bool full = flow->y + height > BOTTOM && flow->y > MARGIN;
    if (full)
        end_page(flow);
    return full;
}

static double height_of(const Flow *flow, Pen pen, const char *text)
{
    return canvas_text(flow->cairo, NAN, 0, pen, text).height;
}

static void put_box(Flow *flow, const char *text, Pen pen, uint32_t fill, double pad)
{
    pen.wrap = true;
    pen.width = WIDTH - 2 * pad;
    const double height = height_of(flow, pen, text) + 2 * pad;
    make_room(flow, height + 6);
    canvas_fill(flow->cairo, (Box){MARGIN, flow->y + 6, WIDTH, height}, fill);
    canvas_text(flow->cairo, MARGIN + pad, flow->y + 6 + pad, pen, text);
    flow->y += height + 6;
}

static void put_heading(Flow *flow, const char *text)
{
    if (text)
        canvas_text(flow->cairo, MARGIN, flow->y + 18, (Pen){11, 0, WIDTH, .bold = true}, text);
    flow->y += text ? HEADING_HEIGHT : 8;
}

typedef struct {
    const Sheet *sheet;
    guint count, columns[MOST_COLUMNS];
    double widths[MOST_COLUMNS];
    bool facts;
} Grid;

/* Row -1 is the titles. */
static char *words_at(const Grid *grid, int row, guint i)
{
    return row < 0 ? g_strdup(grid->sheet->columns[grid->columns[i]].title)
                   : sheet_words(grid->sheet, row, grid->columns[i]);
}

static Pen pen_at(const Grid *grid, int row, guint i)
{
    const bool alarm = row >= 0 && sheet_alarms(grid->sheet, row);
    return (Pen){BODY,
                 grid->sheet->columns[grid->columns[i]].type != CELL_TEXT,
                 MAX(0, grid->widths[i] - 2 * PAD),
                 alarm ? INK_RED : INK,
                 row < 0 || (grid->facts && i == 0),
                 true};
}

/* Each column gets what it needs. Where that is too much, the widest give way and wrap. */
static Grid lay_out(const Flow *flow, const Sheet *sheet)
{
    Grid grid = {.sheet = sheet};
    double needs[MOST_COLUMNS] = {0}, sum = 0, cap = WIDTH;
    for (guint column = 0; column < sheet->width && grid.count < MOST_COLUMNS; column++) {
        if (sheet->columns[column].title)
            grid.columns[grid.count++] = column;
    }
    for (guint i = 0; i < grid.count; i++) {
        for (int row = -1; row < (int)sheet->rows; row++) {
            g_autofree char *words = words_at(&grid, row, i);
            needs[i] = fmax(needs[i],
                            canvas_text(flow->cairo, NAN, 0, pen_at(&grid, row, i), words).width +
                                2 * PAD + 1);
        }
    }
    do {
        cap--;
        sum = 0;
        for (guint i = 0; i < grid.count; i++)
            sum += fmin(needs[i], cap);
    } while (sum > WIDTH);
    for (guint i = 0; i < grid.count; i++)
        grid.widths[i] = fmin(needs[i], cap) + (WIDTH - sum) / grid.count;
    return grid;
}

static double row_height(const Flow *flow, const Grid *grid, int row)
{
    double height = 0;
    for (guint i = 0; i < grid->count; i++) {
        g_autofree char *words = words_at(grid, row, i);
        height = fmax(height, height_of(flow, pen_at(grid, row, i), words));
    }
    return height + 5;
}

static void put_row(Flow *flow, const Grid *grid, int row)
{
    const double height = row_height(flow, grid, row);
    if (row < 0)
        canvas_fill(flow->cairo, (Box){MARGIN, flow->y, WIDTH, height}, INK_WASH);
    double x = MARGIN;
    for (guint i = 0; i < grid->count; x += grid->widths[i++]) {
        g_autofree char *words = words_at(grid, row, i);
        const Pen pen = pen_at(grid, row, i);
        canvas_text(flow->cairo, x + PAD + pen.align * pen.width, flow->y + 2.5, pen, words);
    }
    flow->y += height;
    canvas_line(flow->cairo, MARGIN, flow->y, MARGIN + WIDTH, flow->y, 0.5, INK_RULE);
}

static void put_table(Flow *flow, const Block *block)
{
    const Grid grid = lay_out(flow, block->sheet);
    make_room(flow, HEADING_HEIGHT + row_height(flow, &grid, -1) +
                        (block->sheet->rows ? row_height(flow, &grid, 0) : 0));
    put_heading(flow, block->text);
    for (int row = -1; row < (int)block->sheet->rows; row++) {
        if (row >= 0 && make_room(flow, row_height(flow, &grid, row)))
            put_row(flow, &grid, -1);
        put_row(flow, &grid, row);
    }
    flow->y += 4;
}

/* Stays on one page with its picture, where a page can hold it. */
static void put_facts(Flow *flow, const Block *block)
{
    const Grid grid = {block->sheet, 2, {0, 1}, {NAME_WIDTH, WIDTH - NAME_WIDTH}, true};
    cairo_surface_t *image =
        block->png ? canvas_image(g_bytes_get_data(block->png, NULL), g_bytes_get_size(block->png))
                   : NULL;
    const double shape =
        image ? (double)cairo_image_surface_get_width(image) / cairo_image_surface_get_height(image)
              : 1;
    const double tall = image ? fmin(PICTURE_HEIGHT, (WIDTH - NAME_WIDTH - PAD) / shape) : 0;
    double height = HEADING_HEIGHT + tall + 6;
    for (int row = 0; row < (int)block->sheet->rows; row++)
        height += row_height(flow, &grid, row);
    make_room(flow, height < BOTTOM - MARGIN ? height : 4 * HEADING_HEIGHT);
    put_heading(flow, block->text);
    for (int row = 0; row < (int)block->sheet->rows; row++) {
        make_room(flow, row_height(flow, &grid, row));
        put_row(flow, &grid, row);
    }
    if (!image)
        return;
    make_room(flow, tall + 6);
    canvas_place(flow->cairo, image,
                 (Box){MARGIN + NAME_WIDTH + PAD, flow->y + 6, tall * shape, tall});
    flow->y += tall + 6;
    cairo_surface_destroy(image);
}

static void put_signatures(Flow *flow, const Block *block)
{
    const double step = (WIDTH + 20.0) / BLOCK_SIGNERS;
    make_room(flow, 64);
    for (int i = 0; i < BLOCK_SIGNERS; i++) {
        canvas_line(flow->cairo, MARGIN + i * step, flow->y + 48, MARGIN + (i + 1) * step - 20,
                    flow->y + 48, 0.6, INK);
        canvas_text(flow->cairo, MARGIN + i * step, flow->y + 56, (Pen){7.5, .ink = INK_SOFT},
                    block->signers[i]);
    }
    flow->y += 64;
}

static void put_block(Flow *flow, const Block *block)
{
    static const uint32_t fills[] = {[STANDING_PENDING] = INK_SOFT,   [STANDING_OPEN] = INK_SOFT,
                                     [STANDING_ACCEPTED] = INK_GREEN, [STANDING_REJECTED] = INK_RED,
                                     [STANDING_ON_HOLD] = INK_AMBER,  [STANDING_CANCELLED] = INK};
    if (block->kind == BLOCK_BANNER) {
        put_box(flow, block->text, (Pen){19, .ink = INK_WHITE, .bold = true},
                fills[block->standing], 10);
    } else if (block->kind == BLOCK_NOTICE) {
        put_box(flow, block->text, (Pen){.size = BODY}, 0xFFF3CD, 5);
    } else if (block->kind == BLOCK_FACTS) {
        put_facts(flow, block);
    } else if (block->kind == BLOCK_TABLE) {
        put_table(flow, block);
    } else if (block->kind == BLOCK_SIGNATURES) {
        put_signatures(flow, block);
    } else if (block->kind == BLOCK_NEW_PAGE) {
        make_room(flow, flow->page == 0 ? PAGE_HEIGHT : 0);
    } else {
        make_room(flow, CHARTS_HEIGHT + 6);
        cairo_save(flow->cairo);
        cairo_translate(flow->cairo, MARGIN, flow->y + 6);
        draw_charts(flow->cairo, block);
        cairo_restore(flow->cairo);
        flow->y += CHARTS_HEIGHT + 6;
    }
}

static int put_pages(cairo_t *cairo, const Document *document, int pages)
{
    Flow flow = {cairo, document->title, MARGIN, 0, pages};
    flow.y += canvas_text(cairo, MARGIN, flow.y,
                          (Pen){g_utf8_strlen(document->title, -1) > 80 ? 11 : 16, 0, WIDTH,
                                .bold = true, .wrap = true},
                          document->title)
                  .height +
              2;
    for (guint i = 0; i < document->blocks->len; i++)
        put_block(&flow, &g_array_index(document->blocks, Block, i));
    end_page(&flow);
    return flow.page;
}

GBytes *pdf_write(const Document *document, GError **error G_GNUC_UNUSED)
{
    const Block *first = &g_array_index(document->blocks, Block, 0);
    const bool label = first->kind == BLOCK_LABEL;
    GString *pdf = g_string_new("");
    for (int pass = 0, pages = 0; pass < 2; pass++) {
        cairo_surface_t *surface = cairo_pdf_surface_create_for_stream(
            pass ? drawing_append : NULL, pdf, label ? LABEL_WIDTH : PAGE_WIDTH,
            label ? LABEL_HEIGHT : PAGE_HEIGHT);
        cairo_t *cairo = cairo_create(surface);
        cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, document->title);
        if (label)
            draw_label(cairo, first);
        else
            pages = put_pages(cairo, document, pages);
        cairo_destroy(cairo);
        cairo_surface_destroy(surface);
    }
    return g_string_free_to_bytes(pdf);
}
