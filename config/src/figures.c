#include "config/src/figures.h"

#include "fixture-fw/protocol/messages.h"

#include <glib.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

char *quantity_parse(const char *text, const char *unit, double *value)
{
    static const struct {
        const char *prefix;
        double divisor;
    } prefixes[] = {{"", 1}, {"m", 1e3}, {"u", 1e6}, {"\u00B5", 1e6}, {"\u03BC", 1e6}};
    char *rest = NULL;
    const double number = g_ascii_strtod(text, &rest);
    const bool celsius = strcmp(unit, "C") == 0;
    if (rest == text || !isfinite(number) || (number < 0 && !celsius))
        return g_strdup_printf("'%s' is not a number%s", text, celsius ? "" : " of 0 or more");
    if (*rest == ',')
        return g_strdup_printf(
            "'%s' has a comma; write decimals with a point, and no thousands marks", text);
    rest += strspn(rest, " \t");
    rest = celsius && strcmp(rest, "\u2103") == 0 ? "C" : rest;
    rest += celsius && g_str_has_prefix(rest, "\u00B0") ? strlen("\u00B0") : 0;
    if (strcmp(unit, "s") == 0 && (strcmp(rest, "min") == 0 || strcmp(rest, "h") == 0)) {
        *value = number * (*rest == 'h' ? 3600 : 60);
        return NULL;
    }
    if (!*rest && *unit)
        return g_strdup_printf("'%s' has no unit; expected %s (write decimals with a point)", text,
                               unit);
    const bool percent = strcmp(unit, "%") == 0;
    for (size_t i = 0; i < (*unit && !percent ? G_N_ELEMENTS(prefixes) : 1); i++) {
        g_autofree char *spelling = g_strconcat(prefixes[i].prefix, unit, NULL);
        if (strcmp(rest, spelling) == 0) {
            *value = number / (percent ? 100 : prefixes[i].divisor);
            return NULL;
        }
    }
    return g_strdup_printf("'%s' has the wrong unit; expected %s", text, *unit ? unit : "none");
}

static char *parse_list(const char *text, const char *unit, bool supply, Figures *figures)
{
    static const char *const names[] = {"min", "typ", "max", "set", "absolute", "trip"};
    double *const slots[] = {&figures->min, &figures->typ,      &figures->max,
                             &figures->set, &figures->absolute, &figures->trip};
    const size_t allowed = supply ? 6 : 3;
    *figures = (Figures){NAN, NAN, NAN, NAN, NAN, NAN};
    g_auto(GStrv) items = g_strsplit(g_ascii_strcasecmp(text, "record") == 0 ? "" : text, ",", -1);
    for (size_t i = 0; items[i]; i++) {
        const char *item = g_strstrip(items[i]);
        size_t n = 0;
        while (n < allowed && !g_str_has_prefix(item, names[n]))
            n++;
        if (n == allowed)
            return g_strdup_printf("'%s' must start with min, typ%s", item,
                                   supply ? ", max, set, absolute or trip" : " or max");
        if (!isnan(*slots[n]))
            return g_strdup_printf("%s is given twice", names[n]);
        const char *number = item + strlen(names[n]);
        char *cause = quantity_parse(number + strspn(number, " \t"),
                                     slots[n] == &figures->trip ? "A" : unit, slots[n]);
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
    if (figures->set < 1 || figures->absolute > 60 || figures->trip < 1e-3 ||
        figures->trip > SETUP_MAX_TRIP_MA / 1e3)
        return g_strdup_printf(
            "the fixture needs set from 1 V, absolute to 60 V and trip from 1 to %d mA",
            SETUP_MAX_TRIP_MA);
    return NULL;
}
