#include "config/src/equipment.h"

#include "config/src/figures.h"
#include "config/src/language.h"
#include "config/src/names.h"
#include "fixture-fw/protocol/messages.h"

#include <glib.h>
#include <math.h>
#include <string.h>

const char *const site_names[] = {N_("chamber"), N_("room"), NULL};

Equipment equipment_defaults(void)
{
    return (Equipment){.ports = "/dev/serial/by-id/usb-Arduino*",
                       .watch_s = 10,
                       .lease_s = 600,
                       .speed = 1000,
                       .chamber = {.kind = CHAMBER_UNSET,
                                   .baud = 9600,
                                   .unit = 1,
                                   .cascade = CASCADE_UNSET,
                                   .temperature_register = 27586,
                                   .humidity_register = 28906}};
}

static char *read_serials(Equipment *e, Site site, const char *value)
{
    g_auto(GStrv) words = g_strsplit(value, ",", -1);
    for (size_t i = 0; words[i]; i++) {
        guint64 serial = 0;
        if (i == RACK_MAX_FIXTURES ||
            !g_ascii_string_to_unsigned(g_strstrip(words[i]), 10, 1, 1000000000, &serial, NULL))
            return g_strdup_printf(
                "expected up to %d serial numbers with commas between them, not '%s'",
                RACK_MAX_FIXTURES, value);
        for (int k = 0; k < SITES * RACK_MAX_FIXTURES; k++) {
            if (e->serials[k % SITES][k / SITES] == serial)
                return g_strdup_printf("fixture %s is named twice", words[i]);
        }
        e->serials[site][e->counts[site]++] = (uint32_t)serial;
    }
    return NULL;
}

static char *read_chamber(ChamberSettings *c, const char *key, const char *value)
{
    static const char *const kinds[] = {"manual", "f4", "f4t", NULL},
                             *const no_yes[] = {"no", "yes", NULL},
                             *const orders[] = {"low-first", "high-first", NULL},
                             *const key_kinds[] = {"momentary", "maintained", NULL};
    const struct {
        const char *key;
        int32_t *field;
        const char *const *words;
        uint32_t least, most;
    } keys[] = {{"kind", &c->kind, .words = kinds},
                {"humidity", &c->humidity, .words = no_yes},
                {"word_order", &c->high_word_first, .words = orders},
                {"baud", &c->baud, NULL, 9600, 38400},
                {"unit", &c->unit, NULL, 1, 247},
                {"event", &c->event, NULL, 1, CHAMBER_LAST_KEY},
                {"humidity_event", &c->humidity_event, NULL, 1, CHAMBER_LAST_KEY},
                {"key", &c->key_maintained, .words = key_kinds},
                {"run_module", &c->run_module, NULL, 1, 6},
                {"run_output", &c->run_output, NULL, 1, 6},
                {"cascade", &c->cascade, .words = no_yes},
                {"temperature_register", &c->temperature_register, NULL, 0, 65534},
                {"humidity_register", &c->humidity_register, NULL, 0, 65534}};
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        guint64 number = 0;
        if (strcmp(key, keys[i].key) != 0)
            continue;
        if (keys[i].words)
            return name_parse(value, keys[i].words, keys[i].field);
        if (!g_ascii_string_to_unsigned(value, 10, keys[i].least, keys[i].most, &number, NULL))
            return g_strdup_printf("%s must be a whole number from %u to %u", key, keys[i].least,
                                   keys[i].most);
        *keys[i].field = (int32_t)number;
        return NULL;
    }
    return g_strdup_printf("unknown key [chamber] %s", key);
}

char *equipment_take_entry(Equipment *e, const char *name, const char *value)
{
    const char *key = strchr(name, ']') + 2;
    if (strcmp(name, "[chamber] door") == 0)
        return wiring_take_entry(&e->door, pin_names[PIN_LID], value);
    if (strcmp(name, "[chamber] address") == 0)
        e->chamber.address = g_intern_string(value);
    else if (g_str_has_prefix(name, "[chamber]"))
        return read_chamber(&e->chamber, key, value);
    else if (name_index(site_names, key) >= 0)
        return read_serials(e, name_index(site_names, key), value);
    else if (strcmp(key, "watch") == 0 || strcmp(key, "lease") == 0)
        return quantity_parse(value, "s", *key == 'w' ? &e->watch_s : &e->lease_s);
    else if (strcmp(key, "ports") == 0)
        e->ports = g_intern_string(value);
    else if (strcmp(key, "speed") != 0)
        return g_strdup_printf("unknown key %s", name);
    else if (g_ascii_strcasecmp(value, "most") == 0)
        e->speed = INFINITY;
    else
        return quantity_parse(value, "", &e->speed);
    return NULL;
}

/* Returns what is wrong with the section as a whole, or NULL. */
static const char *check_chamber(const ChamberSettings *c)
{
    if ((c->kind == CHAMBER_F4 || c->kind == CHAMBER_F4T) != (c->address != NULL))
        return "[chamber] needs an address with the kind f4 or f4t, and none otherwise";
    if (c->kind == CHAMBER_F4 && MAX(c->event, c->humidity_event) >= CHAMBER_FIRST_KEY)
        return "[chamber] events 9 to 12 are an F4T's keys; an F4 has events 1 to 8";
    if (c->kind == CHAMBER_F4 && (c->cascade == CASCADE_YES || c->run_module || c->run_output))
        return "[chamber] cascade, run_module and run_output need the kind f4t";
    if (c->event >= CHAMBER_FIRST_KEY && c->event == c->humidity_event)
        return "[chamber] event and humidity_event cannot be the same key";
    return NULL;
}

char *equipment_finish(Equipment *e, const Wiring *wiring)
{
    const PinWiring *door = &e->door.pins[PIN_LID];
    e->door.chip = wiring->chip;
    e->door.debounce_ms = wiring->debounce_ms;
    for (int pin = 0; pin < PINS; pin++) {
        if (door->wired && wiring->pins[pin].wired && wiring->pins[pin].line == door->line)
            return g_strdup_printf("the chamber's door is on the line of [gpio] %s",
                                   pin_names[pin]);
    }
    if (e->watch_s < 0.1 || e->lease_s < 3 * e->watch_s || e->lease_s < 300 ||
        e->lease_s > RACK_MAX_LEASE_S)
        return g_strdup(
            "[rack] lease must be from 5 min to 1 h, and watch from 100 ms to a third of that");
    if (e->speed < 1)
        return g_strdup("[rack] speed must be 1 or more, or 'most'");
    return g_strdup(check_chamber(&e->chamber));
}
