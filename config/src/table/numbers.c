/* Reads a column of numbers. The decimal mark is a point or a comma, and thousands are marked by
 * the other one, a space or an apostrophe. */
#include "config/src/table/table.h"

#include <math.h>
#include <string.h>

typedef enum {
    MARK_UNKNOWN = -1,
    POINT,
    COMMA,
    MARKS
} DecimalMark;

static const char decimal_chars[MARKS] = {[POINT] = '.', [COMMA] = ','};
static const char thousands_chars[MARKS] = {[POINT] = ',', [COMMA] = '.'};

static DecimalMark mark_of(char decimal)
{
    return decimal == ',' ? COMMA : POINT;
}

/* Returns the cell's value with that decimal mark, or NAN if it is then not a number. */
static double read_as(const char *cell, DecimalMark mark, bool whole)
{
    static GRegex *forms[MARKS];
    if (g_once_init_enter(&forms[mark])) {
        g_autofree char *pattern =
            g_strdup_printf("^[-+]?([0-9]+|[1-9][0-9]{0,2}([%c '\u2019][0-9]{3})+|(?=[.,]))"
                            "([%c][0-9]+)?([eE][-+]?[0-9]+)?$",
                            thousands_chars[mark], decimal_chars[mark]);
        g_once_init_leave(&forms[mark], g_regex_new(pattern, 0, 0, NULL));
    }
    /* This makes full-width digits and narrow spaces plain. */
    g_autofree char *text = g_utf8_normalize(cell, -1, G_NORMALIZE_NFKC);
    if (!g_regex_match(forms[mark], text, 0, NULL))
        return NAN;
    char *out = text;
    for (const char *c = text; *c; c++) {
        if (*c == decimal_chars[mark])
            *out++ = '.';
        else if (strchr("0123456789+-eE", *c))
            *out++ = *c;
    }
    *out = '\0';
    const double value = g_ascii_strtod(text, NULL);
    const bool count = value >= 0 && value <= 1e9 && value == floor(value);
    return isfinite(value) && (count || !whole) ? value : NAN;
}

/* Returns the decimal mark that is usual in files with that separator. */
static DecimalMark usual_mark(char separator)
{
    switch (separator) {
    case ',':
        return POINT;
    case ';':
        return COMMA;
    default:
        return MARK_UNKNOWN;
    }
}

/* Works out the decimal mark for cells such as 1.000, which can be read both ways. */
static DecimalMark infer_mark(const Table *table, int column, bool whole)
{
    bool needed[MARKS] = {false};    /* some cell can be read only with this mark */
    bool bare = false;               /* some cell has no mark at all */
    DecimalMark seen = MARK_UNKNOWN; /* the character in the ambiguous cells */
    for (guint row = 0; row < table->rows->len; row++) {
        const char *cell = table_text(table, row, column);
        const double point = read_as(cell, POINT, whole), comma = read_as(cell, COMMA, whole);
        if (isnan(point) != isnan(comma))
            needed[isnan(point) ? COMMA : POINT] = true;
        else if (point == comma)
            bare = true;
        else if (!isnan(point))
            seen = strchr(cell, ',') ? COMMA : POINT;
    }
    if (needed[POINT] && needed[COMMA])
        return MARK_UNKNOWN;
    if (needed[POINT] || needed[COMMA])
        return needed[COMMA] ? COMMA : POINT;
    /* A column of counts that prints decimals prints them in every row. This one does not, so the
     * character that was seen marks thousands. */
    if (whole && bare && seen != MARK_UNKNOWN)
        return seen == POINT ? COMMA : POINT;
    /* The separator hints at the locale. That hint may make a count larger but never smaller,
     * because a lot that is taken for too small gets too small a sample. */
    const DecimalMark usual = usual_mark(table->separator);
    if (whole)
        return usual == seen ? MARK_UNKNOWN : usual;
    return usual == seen ? usual : MARK_UNKNOWN;
}

GArray *table_numbers(const Table *table, int column, bool whole, GError **error)
{
    const char stated = table->hints.decimal, *name = table->columns[column].name;
    const DecimalMark mark = stated ? mark_of(stated) : infer_mark(table, column, whole);
    g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint row = 0; row < table->rows->len; row++) {
        const char *cell = table_text(table, row, column);
        const double as[MARKS] = {read_as(cell, POINT, whole), read_as(cell, COMMA, whole)};
        const double either = isnan(as[POINT]) ? as[COMMA] : as[POINT];
        const double value = mark == MARK_UNKNOWN ? either : as[mark];
        if (*cell && isnan(value)) {
            table_error(table, row, error, "%s '%s' is not %s; correct the cell", name, cell,
                        whole ? "a whole number from 0 to 1000000000" : "a number");
            return NULL;
        }
        if (mark == MARK_UNKNOWN && fabs(as[POINT] - as[COMMA]) > 0) {
            table_error(table, row, error,
                        "%s '%s' is ambiguous: it could be %.10g or %.10g; save it without "
                        "thousands marks, or give --decimal point or --decimal comma",
                        name, cell, as[POINT], as[COMMA]);
            return NULL;
        }
        g_array_append_val(numbers, value);
    }
    return g_steal_pointer(&numbers);
}
