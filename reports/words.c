#include "reports/words.h"

#include <math.h>

/* The C locale's decimal point, whatever locale the window runs in. */
static void append_number(GString *text, const char *format, double value)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append(text, g_ascii_formatd(digits, sizeof digits, format, value));
}

static void append_value(GString *text, Measure measure, double value, const char *format)
{
    const char *unit = measure_units[measure];
    const bool asleep = measure >= MEASURE_IDD_SLEEP && measure <= MEASURE_IBAT_SLEEP;
    const int step = asleep || measure == MEASURE_IDD ? 2 : *unit == 'A' || *unit == 'W';
    append_number(text, format ? format : *unit ? "%.2f" : "%.4f", value * pow(1e3, step));
    if (*unit)
        g_string_append_printf(text, " %s%s",
                               step == 2 ? "\u00B5"
                               : step    ? "m"
                                         : "",
                               measure == MEASURE_LUMINANCE ? "cd/m\u00B2" : unit);
}

char *words_value(Measure measure, double value)
{
    GString *text = g_string_new("");
    append_value(text, measure, value, NULL);
    return g_string_free(text, FALSE);
}

char *words_limits(const Reading *reading)
{
    GString *text = g_string_new("");
    if (!isnan(reading->min))
        append_value(g_string_append(text, "min "), reading->measure, reading->min, "%g");
    if (!isnan(reading->max))
        append_value(g_string_append(text, text->len ? ", max " : "max "), reading->measure,
                     reading->max, "%g");
    return g_string_free(text, FALSE);
}

const char *words_class(DefectClass severity)
{
    return severity == CLASS_MAJOR ? "Major" : severity == CLASS_MINOR ? "Minor" : "Allowed";
}

char *words_finding(const Finding *finding)
{
    GString *text = g_string_new(words_class(finding->severity));
    g_string_append_printf(text, " %s", defect_names[finding->kind]);
    if (finding->row != NOWHERE)
        g_string_append_printf(text, ", row %d", finding->row);
    if (finding->col != NOWHERE)
        g_string_append_printf(text, ", column %d", finding->col);
    if (*finding->note)
        g_string_append_printf(text, " (%s)", finding->note);
    return g_string_free(text, FALSE);
}

char *words_outcome(const Unit *unit)
{
    GString *text = g_string_new("");
    for (uint32_t i = 0; i < unit->findings.count; i++) {
        g_autofree char *finding = words_finding(&unit->findings.at[i]);
        g_string_append_printf(text, "%s%s", text->len ? "; " : "", finding);
    }
    if (*unit->cause)
        g_string_append_printf(text, "%s%s", text->len ? "; " : "", unit->cause);
    return g_string_free(text, FALSE);
}

char *words_room(const Unit *unit)
{
    if (isnan(unit->room_celsius))
        return g_strdup("not read");
    GString *text = g_string_new("");
    append_number(text, "%.1f", unit->room_celsius);
    g_string_append_printf(text, " \u00B0C, %ld %% RH%s", lround(100 * unit->room_humidity),
                           unit->room_outside ? ", outside the datasheet's range" : "");
    return g_string_free(text, FALSE);
}

char *words_plan(const Lot *lot)
{
    return g_strdup_printf("%s, level %s, %s, single, letter %c",
                           lot->standard ? "ISO 2859-1" : "MIL-STD-105E", level_names[lot->level],
                           severity_names[lot->severity], lot->letter);
}

char *words_count(const Lot *lot, DefectClass severity)
{
    const ClassPlan *plan = &lot->plans[severity];
    return g_strdup_printf("%s: %u defective in %u of %u (Ac %u, Re %u)", words_class(severity),
                           plan->defective, MIN(lot->tested, plan->n), plan->n, plan->ac, plan->re);
}

char *words_status(const Lot *lot)
{
    return g_strconcat(status_names[lot->status], lot->incomplete ? ", not fully checked" : "",
                       NULL);
}
