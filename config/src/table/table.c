/* Splits the text into cells, and finds the header. */
#include "config/src/table/table.h"

#include <csv.h>
#include <string.h>

/* Limits on the input. The header must be within the first MAX_TITLE_ROWS rows. */
enum {
    MAX_MEGABYTES = 16,
    MAX_COLUMNS = 1000,
    MAX_CELL_BYTES = 4096,
    MAX_TITLE_ROWS = 50
};

/* The state that libcsv's callbacks share. */
typedef struct {
    Table *table;
    GPtrArray *cells;       /* of the present row */
    int32_t line, row_line; /* the present line, and the one where the row began */
    bool filled;            /* the row has a cell that is not empty */
    GError *excess;         /* the first cell beyond the limits */
} Splitter;

static bool is_blank(gunichar c)
{
    return g_unichar_isspace(c) || g_unichar_type(c) == G_UNICODE_FORMAT;
}

/* Returns a cell's text, trimmed and normalised, as a new string. It also unwraps ="00123" and
 * '00123, which exports write to keep a code's leading zeros. */
static char *clean_cell(const char *start, size_t size)
{
    const char *end = start + size;
    while (start < end && is_blank(g_utf8_get_char(start)))
        start = g_utf8_next_char(start);
    while (start < end && is_blank(g_utf8_get_char(g_utf8_prev_char(end))))
        end = g_utf8_prev_char(end);
    if (end - start >= 3 && start[0] == '=' && start[1] == '"' && end[-1] == '"') {
        start += 2;
        end--;
    } else if (end - start >= 2 && start[0] == '\'' && strchr("0123456789=+-@", start[1])) {
        start++;
    }
    GString *cell = g_string_new_len(start, end - start);
    g_string_replace(cell, "\u00A0", " ", 0);
    g_autofree char *plain = g_string_free(cell, FALSE);
    return g_utf8_normalize(plain, -1, G_NORMALIZE_NFC);
}

static void on_cell(void *text, size_t size, void *user)
{
    Splitter *splitter = user;
    const bool beyond = splitter->cells->len == MAX_COLUMNS;
    if (!splitter->excess && beyond && size > 0)
        input_error(&splitter->excess, "%s:%d: this row has more than %d cells; remove columns",
                    splitter->table->path, splitter->row_line, MAX_COLUMNS);
    if (!splitter->excess && size > MAX_CELL_BYTES)
        input_error(&splitter->excess,
                    "%s:%d: a cell is longer than %d bytes; shorten it, or look for a stray quote",
                    splitter->table->path, splitter->row_line, MAX_CELL_BYTES);
    if (beyond)
        return;
    char *cell = size > 0 && size <= MAX_CELL_BYTES ? clean_cell(text, size) : g_strdup("");
    splitter->filled |= *cell != '\0';
    g_ptr_array_add(splitter->cells, cell);
}

static void on_row(int end G_GNUC_UNUSED, void *user)
{
    Splitter *splitter = user;
    if (splitter->filled) {
        g_ptr_array_add(splitter->cells, NULL);
        g_ptr_array_add(splitter->table->rows, g_ptr_array_steal(splitter->cells, NULL));
        g_array_append_val(splitter->table->lines, splitter->row_line);
    }
    g_ptr_array_set_size(splitter->cells, 0);
    splitter->filled = false;
    splitter->row_line = splitter->line + 1;
}

static int is_space(unsigned char c)
{
    return c == ' ';
}

/* Splits until the table has `max_rows` rows, or up to a row that is refused. */
static bool split(Table *table, const char *text, guint max_rows, GError **error)
{
    g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
    Splitter splitter = {.table = table, .cells = cells, .line = 1, .row_line = 1};
    struct csv_parser parser;
    csv_init(&parser, CSV_REPALL_NL | CSV_STRICT_FINI);
    csv_set_delim(&parser, table->separator);
    csv_set_space_func(&parser, is_space);
    g_ptr_array_set_size(table->rows, 0);
    g_array_set_size(table->lines, 0);
    for (; *text && table->rows->len < max_rows && !splitter.excess; splitter.line++) {
        const size_t size = strcspn(text, "\r\n");
        csv_parse(&parser, text, size, on_cell, on_row, &splitter);
        csv_parse(&parser, "\n", 1, on_cell, on_row, &splitter);
        text += size;
        if (g_str_has_prefix(text, "\r\n"))
            text += 2;
        else if (*text)
            text++;
    }
    const bool open = cells->len > 0 || splitter.row_line != splitter.line;
    csv_free(&parser);
    if (splitter.excess) {
        g_propagate_error(error, splitter.excess);
        return false;
    }
    if (open)
        return input_error(error,
                           "%s:%d: a quote opens and never closes; remove it or add the other",
                           table->path, splitter.row_line);
    return true;
}

/* Returns a heading in the form in which it is compared: "Lot No. (ERP)" becomes " lotno ". */
static char *heading_key(const char *heading)
{
    g_autofree char *lower = g_utf8_strdown(heading, -1);
    GString *key = g_string_new(" ");
    for (const char *c = lower; *c && !(key->len > 1 && strchr("([", *c));
         c = g_utf8_next_char(c)) {
        if (g_unichar_isalnum(g_utf8_get_char(c)))
            g_string_append_unichar(key, g_utf8_get_char(c));
    }
    return g_string_free(g_string_append_c(key, ' '), FALSE);
}

/* Returns the index of the cell that holds the column's name, or else one of its aliases, or -1.
 * *rival receives the index of a second such cell, or -1. */
static int32_t find_column(const TableColumn *column, char **cells, int32_t *rival)
{
    g_autofree char *name = heading_key(column->name);
    g_autofree char *aliases = g_strconcat(" ", column->aliases, " ", NULL);
    int32_t place = -1;
    *rival = -1;
    for (int pass = 0; pass < 2 && place < 0; pass++) {
        for (int32_t i = 0; cells[i]; i++) {
            g_autofree char *key = heading_key(cells[i]);
            if (strlen(key) <= 2 || !strstr(pass == 0 ? name : aliases, key))
                continue;
            if (place < 0)
                place = i;
            else
                *rival = i;
        }
    }
    return place;
}

/* Chooses the separator and the row that name the most columns. Sets the table's separator, and
 * returns that row. */
static guint find_header(Table *table, const char *text)
{
    int best = 0;
    guint header = 0;
    char separator = ',';
    for (const char *candidate = ",;\t|"; *candidate; candidate++) {
        table->separator = *candidate;
        split(table, text, MAX_TITLE_ROWS, NULL);
        for (guint row = 0; row < table->rows->len; row++) {
            int named = 0;
            int32_t rival;
            for (const TableColumn *column = table->columns; column->name; column++)
                named += find_column(column, table->rows->pdata[row], &rival) >= 0;
            if (named > best) {
                best = named;
                header = row;
                separator = *candidate;
            }
        }
    }
    table->separator = separator;
    return header;
}

static bool place_columns(Table *table, guint header, GError **error)
{
    char **cells = table->rows->pdata[header];
    g_autoptr(GString) missing = g_string_new("");
    int count = 0;
    for (; table->columns[count].name; count++) {
        const TableColumn *column = &table->columns[count];
        int32_t rival;
        table->places[count] = find_column(column, cells, &rival);
        if (rival >= 0 && column->optional == TABLE_IF_CLEAR)
            table->places[count] = -1;
        else if (rival >= 0)
            return table_error(table, header, error,
                               "both '%s' and '%s' could be the column '%s'; rename or remove one",
                               cells[table->places[count]], cells[rival], column->name);
        if (table->places[count] < 0 && !column->optional)
            g_string_append_printf(missing, "%s'%s'", missing->len ? ", " : "", column->name);
    }
    for (int32_t i = 0; cells[i]; i++) {
        bool used = !*cells[i];
        for (int k = 0; k < count; k++)
            used |= table->places[k] == i;
        if (!used)
            g_string_append_printf(table->ignored, "%s%s", table->ignored->len ? ", " : "",
                                   cells[i]);
    }
    if (missing->len == 0)
        return true;
    return table_error(table, header, error,
                       "the header lacks %s; add or rename columns, and save the sheet as CSV",
                       missing->str);
}

/* Drops the header, the rows above it and any repeats of it. Refuses a row that is wider. */
static bool keep_data(Table *table, guint header, GError **error)
{
    g_auto(GStrv) headings = g_strdupv(table->rows->pdata[header]);
    const guint width = g_strv_length(headings);
    guint kept = 0;
    for (guint row = header + 1; row < table->rows->len; row++) {
        char **cells = table->rows->pdata[row];
        for (guint i = 0; cells[i]; i++) {
            if (i >= width && *cells[i])
                return table_error(table, row, error,
                                   "this row has more cells than the header; put quotes around a "
                                   "value that holds the separator");
        }
        if (g_strv_equal((const char *const *)cells, (const char *const *)headings))
            continue;
        table->rows->pdata[row] = table->rows->pdata[kept];
        table->rows->pdata[kept] = cells;
        g_array_index(table->lines, int32_t, kept++) = g_array_index(table->lines, int32_t, row);
    }
    g_ptr_array_set_size(table->rows, (gint)kept);
    return true;
}

Table *table_read(const char *path, const TableColumn *columns, const TableHints *hints,
                  GError **error)
{
    TableHints known = hints ? *hints : (TableHints){0};
    g_autofree char *text = text_read(path, MAX_MEGABYTES, &known.encoding, error);
    if (!text)
        return NULL;
    Table *table = g_new(Table, 1);
    *table = (Table){.path = g_filename_display_name(path),
                     .columns = columns,
                     .hints = known,
                     .rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev),
                     .lines = g_array_new(FALSE, FALSE, sizeof(int32_t)),
                     .ignored = g_string_new("")};
    const guint header = find_header(table, text);
    const bool whole = split(table, text, G_MAXUINT, error);
    if (whole && table->rows->len == 0)
        input_error(error, "%s:1: the file is empty; it needs a header and rows", table->path);
    else if (whole && place_columns(table, header, error) && keep_data(table, header, error))
        return table;
    table_free(table);
    return NULL;
}

void table_free(Table *table)
{
    g_ptr_array_unref(table->rows);
    g_array_unref(table->lines);
    g_string_free(table->ignored, TRUE);
    g_free(table->path);
    g_free(table);
}

const char *table_text(const Table *table, guint row, int column)
{
    char **cells = table->rows->pdata[row];
    const int32_t place = table->places[column];
    return place >= 0 && (guint)place < g_strv_length(cells) ? cells[place] : "";
}

bool table_error(const Table *table, guint row, GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return input_error(error, "%s:%d: %s", table->path, g_array_index(table->lines, int32_t, row),
                       cause);
}
