#include "config/src/figures.h"

#include "fixture-fw/protocol/messages.h"

#include <glib.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

/* The bounds of a supply. Its absolute maximum travels to the fixture in 16 bits of mV, and its
 * trip current in whole mA. */
#define SUPPLY_MIN_SET_V 1
#define SUPPLY_MAX_ABSOLUTE_V 60
#define SUPPLY_MIN_TRIP_MA 1

/* Converts a number that is followed by `written` into `unit`. Returns false if `written` is no way
 * to write that unit. */
static bool convert(double number, const char *written, const char *unit, double *value)
{
    static const struct {
        const char *prefix;
        double divisor;
    } prefixes[] = {{"", 1}, {"m", 1e3}, {"u", 1e6}, {"\u00B5", 1e6}, {"\u03BC", 1e6}};
    if (strcmp(unit, "s") == 0 && (strcmp(written, "min") == 0 || strcmp(written, "h") == 0)) {
        *value = number * (*written == 'h' ? 3600 : 60);
        return true;
    }
    const bool percent = strcmp(unit, "%") == 0;
    const size_t allowed_prefixes = *unit && !percent ? G_N_ELEMENTS(prefixes) : 1;
    for (size_t i = 0; i < allowed_prefixes; i++) {
        g_autofree char *spelling = g_strconcat(prefixes[i].prefix, unit, NULL);
        if (strcmp(written, spelling) == 0) {
            *value = number / (percent ? 100 : prefixes[i].divisor);
            return true;
        }
    }
    return false;
}

/* People write degrees Celsius with a degree sign, or as one character. */
static const char *without_degree_sign(const char *written)
{
    if (strcmp(written, "\u2103") == 0)
        return "C";
    return g_str_has_prefix(written, "\u00B0") ? written + strlen("\u00B0") : written;
}

char *quantity_parse(const char *text, const char *unit, double *value)
{
    char *rest = NULL;
    const double number = g_ascii_strtod(text, &rest);
    const bool celsius = strcmp(unit, "C") == 0;
    if (rest == text || !isfinite(number) || (number < 0 && !celsius))
        return g_strdup_printf("'%s' is not a number%s", text, celsius ? "" : " of 0 or more");
    if (*rest == ',')
        return g_strdup_printf(
            "'%s' has a comma; write decimals with a point, and no thousands marks", text);
    const char *written = rest + strspn(rest, " \t");
    if (celsius)
        written = without_degree_sign(written);
    if (!*written && *unit)
        return g_strdup_printf("'%s' has no unit; expected %s (write decimals with a point)", text,
                               unit);
    if (!convert(number, written, unit, value))
        return g_strdup_printf("'%s' has the wrong unit; expected %s", text, *unit ? unit : "none");
    return NULL;
}

static char *parse_list(const char *text, const char *unit, bool supply, Figures *figures)
{
    const struct Field {
        const char *name;
        double *value;
        bool allowed;
    } fields[] = {{"min", &figures->min, true},
                  {"typ", &figures->typ, true},
                  {"max", &figures->max, true},
                  {"set", &figures->set, supply},
                  {"absolute", &figures->absolute, supply},
                  {"trip", &figures->trip, supply}};
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++)
        *fields[i].value = NAN;
    if (g_ascii_strcasecmp(text, "record") == 0)
        return NULL;
    g_auto(GStrv) items = g_strsplit(text, ",", -1);
    for (size_t i = 0; items[i]; i++) {
        const char *item = g_strstrip(items[i]);
        const struct Field *field = NULL;
        for (size_t k = 0; k < G_N_ELEMENTS(fields); k++) {
            if (fields[k].allowed && g_str_has_prefix(item, fields[k].name))
                field = &fields[k];
        }
        if (!field)
            return g_strdup_printf("'%s' must start with min, typ%s", item,
                                   supply ? ", max, set, absolute or trip" : " or max");
        if (!isnan(*field->value))
            return g_strdup_printf("%s is given twice", field->name);
        const char *number = item + strlen(field->name);
        char *cause = quantity_parse(number + strspn(number, " \t"),
                                     field->value == &figures->trip ? "A" : unit, field->value);
        if (cause)
            return cause;
    }
    if (figures->min > figures->max)
        return g_strdup("min is above max");
    if (figures->typ < figures->min || figures->typ > figures->max)
        return g_strdup("typ is outside min and max");
    return NULL;
}

char *limit_parse(const char *text, const char *unit, Figures *figures)
{
    return parse_list(text, unit, false, figures);
}

char *supply_parse(const char *text, Figures *figures)
{
    char *cause = parse_list(text, "V", true, figures);
    if (cause)
        return cause;
    if (isnan(figures->set) || isnan(figures->absolute) || isnan(figures->trip))
        return g_strdup("a supply needs set, absolute and trip");
    if (figures->set > figures->absolute || figures->max > figures->absolute)
        return g_strdup("the supply is above its absolute maximum");
    if (figures->set < figures->min || figures->set > figures->max)
        return g_strdup("set is outside min and max");
    if (figures->set < SUPPLY_MIN_SET_V || figures->absolute > SUPPLY_MAX_ABSOLUTE_V ||
        figures->trip < SUPPLY_MIN_TRIP_MA / 1e3 || figures->trip > SETUP_MAX_TRIP_MA / 1e3)
        return g_strdup_printf(
            "the fixture needs set from %d V, absolute to %d V and trip from %d to %d mA",
            SUPPLY_MIN_SET_V, SUPPLY_MAX_ABSOLUTE_V, SUPPLY_MIN_TRIP_MA, SETUP_MAX_TRIP_MA);
    return NULL;
}
