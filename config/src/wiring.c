#include "config/src/wiring.h"

#include "config/src/figures.h"
#include "config/src/names.h"

#include <glib.h>
#include <math.h>

const char *const pin_names[] = {"foot", "lid", "stop", "green", "amber", "red", "buzzer", NULL};

static char *read_pin(Wiring *wiring, Pin pin, const char *value)
{
    static const char *const traits[] = {"active-high", "active-low", "pull-up", "pull-down", NULL};
    g_auto(GStrv) parts = g_strsplit(value, ",", 2);
    guint64 line = 0;
    uint32_t bits = 0;
    if (!g_ascii_string_to_unsigned(g_strstrip(parts[0]), 10, 0, 1023, &line, NULL))
        return g_strdup("expected a line's number, as in '27, active-low, pull-up'");
    char *cause = parts[1] ? names_parse(parts[1], traits, &bits, NULL) : NULL;
    if (cause)
        return cause;
    if ((bits & 3) == 3 || (bits & 12) == 12)
        return g_strdup("those two contradict each other");
    for (int other = 0; other < PINS; other++) {
        if (wiring->pins[other].wired && wiring->pins[other].line == line)
            return g_strdup_printf("that line is already %s", pin_names[other]);
    }
    wiring->pins[pin] = (PinWiring){true, bits & 2, bits & 4, bits & 8, (uint32_t)line};
    return NULL;
}

char *wiring_take_entry(Wiring *wiring, const char *key, const char *value)
{
    const int pin = name_index(pin_names, key);
    if (pin >= 0)
        return read_pin(wiring, pin, value);
    if (g_ascii_strcasecmp(key, "chip") == 0) {
        wiring->chip = g_intern_string(value);
        return NULL;
    }
    if (g_ascii_strcasecmp(key, "debounce") != 0)
        return g_strdup_printf("unknown key [gpio] %s", key);
    double seconds = 0;
    char *cause = quantity_parse(value, "s", &seconds);
    wiring->debounce_ms = (int32_t)lround(1e3 * fmin(seconds, 1));
    return cause || seconds <= 0.5 ? cause : g_strdup("debounce can be 500 ms at most");
}

bool wiring_is_used(const Wiring *wiring)
{
    bool used = false;
    for (int pin = 0; pin < PINS; pin++)
        used |= wiring->pins[pin].wired;
    return used;
}
