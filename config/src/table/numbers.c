/* Numbers with either decimal mark, and thousands marked by the other, a space or an apostrophe. */
#include "config/src/table/table.h"

#include <math.h>
#include <string.h>

enum {
    POINT,
    COMMA,
    MARKS
};

/* What the cell is if that is its decimal mark, or NAN. */
static double read_as(const char *cell, int mark, bool whole)
{
    static GRegex *forms[MARKS];
    if (g_once_init_enter(&forms[mark])) {
        g_autofree char *pattern =
            g_strdup_printf("^[-+]?([0-9]+|[1-9][0-9]{0,2}([%c '\u2019][0-9]{3})+|(?=[.,]))"
                            "([%c][0-9]+)?([eE][-+]?[0-9]+)?$",
                            ",."[mark], ".,"[mark]);
        g_once_init_leave(&forms[mark], g_regex_new(pattern, 0, 0, NULL));
    }
    /* This makes full-width digits and narrow spaces plain. */
    g_autofree char *text = g_utf8_normalize(cell, -1, G_NORMALIZE_NFKC);
    if (!g_regex_match(forms[mark], text, 0, NULL))
        return NAN;
    char *out = text;
    for (const char *c = text; *c; c++) {
        if (*c == ".,"[mark])
            *out++ = '.';
        else if (strchr("0123456789+-eE", *c))
            *out++ = *c;
    }
    *out = '\0';
    const double value = g_ascii_strtod(text, NULL);
    const bool count = value >= 0 && value <= 1e9 && value == floor(value);
    return isfinite(value) && (count || !whole) ? value : NAN;
}

/* The decimal mark for cells such as 1.000 that read both ways, or -1. */
static int settle(const Table *table, int column, bool whole)
{
    bool needed[MARKS] = {false}, bare = false;
    int seen = -1;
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
    if (needed[POINT] || needed[COMMA])
        return needed[POINT] && needed[COMMA] ? -1 : needed[COMMA];
    /* A column of counts that prints decimals prints them in every row. */
    if (whole && bare && seen >= 0)
        return !seen;
    /* The separator hints at the locale. It may make a count larger, never smaller, since a lot
     * taken for too small gets too small a sample. */
    const int usual = table->separator == ',' ? POINT : table->separator == ';' ? COMMA : -1;
    return (usual == seen) != whole ? usual : -1;
}

GArray *table_numbers(const Table *table, int column, bool whole, GError **error)
{
    const char told = table->hints.decimal, *name = table->columns[column].name;
    const int mark = told ? told == ',' : settle(table, column, whole);
    g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint row = 0; row < table->rows->len; row++) {
        const char *cell = table_text(table, row, column);
        const double as[MARKS] = {read_as(cell, POINT, whole), read_as(cell, COMMA, whole)};
        const double value = mark >= 0 ? as[mark] : as[isnan(as[POINT]) ? COMMA : POINT];
        if (*cell && isnan(value)) {
            table_refuse(table, row, error, "%s '%s' is not %s; correct the cell", name, cell,
                         whole ? "a whole number from 0 to 1000000000" : "a number");
            return NULL;
        }
        if (mark < 0 && fabs(as[POINT] - as[COMMA]) > 0) {
            table_refuse(table, row, error,
                         "%s '%s' is ambiguous: it could be %.10g or %.10g; save it without "
                         "thousands marks, or give --decimal point or --decimal comma",
                         name, cell, as[POINT], as[COMMA]);
            return NULL;
        }
        g_array_append_val(numbers, value);
    }
    return g_steal_pointer(&numbers);
}
