#include "config/src/wiring.h"

#include "config/src/figures.h"
#include "config/src/names.h"

#include <glib.h>
#include <math.h>

#define MAX_LINE 1023
#define MAX_DEBOUNCE_S 0.5

/* The words that may follow a line's number. */
typedef enum {
    FLAG_ACTIVE_HIGH,
    FLAG_ACTIVE_LOW,
    FLAG_PULL_UP,
    FLAG_PULL_DOWN,
} Flag;

static const char *const flag_names[] = {[FLAG_ACTIVE_HIGH] = "active-high",
                                         [FLAG_ACTIVE_LOW] = "active-low",
                                         [FLAG_PULL_UP] = "pull-up",
                                         [FLAG_PULL_DOWN] = "pull-down",
                                         NULL};

const char *const pin_names[] = {
    [PIN_FOOT] = "foot",   [PIN_LID] = "lid", [PIN_STOP] = "stop",     [PIN_GREEN] = "green",
    [PIN_AMBER] = "amber", [PIN_RED] = "red", [PIN_BUZZER] = "buzzer", [PINS] = NULL};

bool pin_is_input(Pin pin)
{
    return pin == PIN_FOOT || pin == PIN_LID || pin == PIN_STOP;
}

static bool has_flag(uint32_t flags, Flag flag)
{
    return flags & 1U << flag;
}

static char *read_pin(Wiring *wiring, Pin pin, const char *value)
{
    g_auto(GStrv) parts = g_strsplit(value, ",", 2);
    guint64 line = 0;
    uint32_t flags = 0;
    if (!parts[0] ||
        !g_ascii_string_to_unsigned(g_strstrip(parts[0]), 10, 0, MAX_LINE, &line, NULL))
        return g_strdup("expected a line's number, as in '27, active-low, pull-up'");
    char *refusal = parts[1] ? names_parse(parts[1], flag_names, &flags, NULL) : NULL;
    if (refusal)
        return refusal;
    const PinWiring read = {.wired = true,
                            .active_low = has_flag(flags, FLAG_ACTIVE_LOW),
                            .pull_up = has_flag(flags, FLAG_PULL_UP),
                            .pull_down = has_flag(flags, FLAG_PULL_DOWN),
                            .line = (uint32_t)line};
    if ((read.active_low && has_flag(flags, FLAG_ACTIVE_HIGH)) || (read.pull_up && read.pull_down))
        return g_strdup("those two contradict each other");
    for (int other = 0; other < PINS; other++) {
        if (wiring->pins[other].wired && wiring->pins[other].line == line)
            return g_strdup_printf("that line is already %s", pin_names[other]);
    }
    wiring->pins[pin] = read;
    return NULL;
}

static char *read_debounce(Wiring *wiring, const char *value)
{
    double seconds = 0;
    char *refusal = quantity_parse(value, "s", &seconds);
    if (refusal)
        return refusal;
    if (seconds > MAX_DEBOUNCE_S)
        return g_strdup("debounce can be 500 ms at most");
    wiring->debounce_ms = (int32_t)lround(1e3 * seconds);
    return NULL;
}

char *wiring_take_entry(Wiring *wiring, const char *key, const char *value)
{
    const int pin = name_index(pin_names, key);
    if (pin >= 0)
        return read_pin(wiring, pin, value);
    if (g_ascii_strcasecmp(key, "debounce") == 0)
        return read_debounce(wiring, value);
    if (g_ascii_strcasecmp(key, "chip") == 0) {
        wiring->chip = g_intern_string(value);
        return NULL;
    }
    return g_strdup_printf("unknown key [gpio] %s", key);
}

bool wiring_is_used(const Wiring *wiring)
{
    for (int pin = 0; pin < PINS; pin++) {
        if (wiring->pins[pin].wired)
            return true;
    }
    return false;
}
