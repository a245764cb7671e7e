#include "reports/text/numbers.h"

#include "config/src/language.h"

#include <math.h>
#include <string.h>

char *format_number(const char *format, double value)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    return g_strdup(g_ascii_formatd(digits, sizeof digits, format, value));
}

static char *format_in_unit(const DisplayUnit *unit, const char *format, double value)
{
    g_autofree char *number = format_number(format, value * unit->per_si);
    /* A ratio is written as 2000:1. */
    const bool spaced = *unit->symbol && *unit->symbol != ':';
    return g_strconcat(number, spaced ? " " : "", unit->symbol, NULL);
}

char *format_value(Measure measure, double value)
{
    const DisplayUnit *unit = &measure_table[measure].shown;
    char format[16];
    g_snprintf(format, sizeof format, "%%.%df", (int)unit->decimals);
    return format_in_unit(unit, format, value);
}

bool reading_is_bound(const Reading *reading)
{
    return measure_table[reading->measure].is_lower_bound && !reading->failed;
}

const char *measure_bound_mark(Measure measure)
{
    return measure_table[measure].is_lower_bound ? " ≥" : "";
}

bool reading_is_unresolved(const Reading *reading)
{
    return reading_is_bound(reading) && reading->value < reading->min;
}

char *format_reading_value(const Reading *reading)
{
    g_autofree char *value = format_value(reading->measure, reading->value);
    return g_strconcat(reading_is_bound(reading) ? "≥ " : "", value, NULL);
}

char *format_round_value(Measure measure, double value)
{
    return format_in_unit(&measure_table[measure].shown, "%g", value);
}

char *format_range(const Reading *reading)
{
    if (isnan(reading->min) && isnan(reading->max))
        return g_strdup("");
    g_autofree char *min = format_round_value(reading->measure, reading->min),
                    *max = format_round_value(reading->measure, reading->max);
    if (isnan(reading->min))
        return g_strconcat("≤ ", max, NULL);
    if (isnan(reading->max))
        return g_strconcat("≥ ", min, NULL);
    /* The unit is written only once, after the max. */
    return g_strdup_printf("%.*s – %s", (int)strcspn(min, " "), min, max);
}

char *format_share(double share)
{
    g_autofree char *percent =
        format_number(share > 0 && share < 1e-3 ? "%.4f" : "%.2f", 100 * share);
    return g_strconcat(percent, " %", NULL);
}

char *format_limits(const Reading *reading)
{
    g_autofree char *min = format_round_value(reading->measure, reading->min),
                    *max = format_round_value(reading->measure, reading->max);
    GString *text = g_string_new("");
    if (!isnan(reading->min))
        g_string_append_printf(text, "%s%s", _("min "), min);
    if (!isnan(reading->max))
        g_string_append_printf(text, "%s%s", text->len ? _(", max ") : _("max "), max);
    return g_string_free(text, FALSE);
}

char *format_reading(const Reading *reading)
{
    g_autofree char *value = format_reading_value(reading), *limits = format_limits(reading);
    return g_strdup_printf("%s (%s) is %s; %s", measure_table[reading->measure].name,
                           mode_names[reading->mode], value, limits);
}
