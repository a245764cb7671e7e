#include "config/src/equipment.h"

#include "config/src/figures.h"
#include "config/src/language.h"
#include "config/src/names.h"
#include "fixture-fw/protocol/messages.h"

#include <glib.h>
#include <math.h>
#include <string.h>

#define MAX_SERIAL 1000000000
#define MIN_POLL_S 0.1
#define MIN_LEASE_S 300
/* A lease must outlast this many polls, so that one late poll does not switch a run off. */
#define MIN_POLLS_PER_LEASE 3
/* A setting has this value until it is given, or until it gets the default of the
 * chamber's make. */
#define NOT_GIVEN (-1)

const char *const site_names[] = {[SITE_CHAMBER] = N_("chamber"), [SITE_ROOM] = N_("room"), NULL};

Equipment equipment_defaults(void)
{
    return (Equipment){.ports = "/dev/serial/by-id/usb-Arduino*",
                       .poll_s = 10,
                       .lease_s = 600,
                       .speed = 1000,
                       .chamber = {.kind = CHAMBER_UNSET,
                                   .baud = NOT_GIVEN,
                                   .unit = 1,
                                   .cascade = CASCADE_UNSET,
                                   .temperature_register = NOT_GIVEN,
                                   .humidity_register = NOT_GIVEN}};
}

static bool has_serial(const Equipment *equipment, uint32_t serial)
{
    for (int site = 0; site < SITES; site++) {
        for (uint32_t i = 0; i < equipment->counts[site]; i++) {
            if (equipment->serials[site][i] == serial)
                return true;
        }
    }
    return false;
}

static char *read_serials(Equipment *equipment, Site site, const char *value)
{
    g_auto(GStrv) words = g_strsplit(value, ",", -1);
    for (size_t i = 0; words[i]; i++) {
        guint64 serial = 0;
        if (equipment->counts[site] == RACK_MAX_FIXTURES ||
            !g_ascii_string_to_unsigned(g_strstrip(words[i]), 10, 1, MAX_SERIAL, &serial, NULL))
            return g_strdup_printf(
                "expected up to %d serial numbers with commas between them, not '%s'",
                RACK_MAX_FIXTURES, value);
        if (has_serial(equipment, (uint32_t)serial))
            return g_strdup_printf("fixture %s is named twice", words[i]);
        equipment->serials[site][equipment->counts[site]++] = (uint32_t)serial;
    }
    return NULL;
}

static char *read_rack_key(Equipment *equipment, const char *key, const char *value)
{
    const int site = name_index(site_names, key);
    if (site >= 0)
        return read_serials(equipment, site, value);
    if (strcmp(key, "watch") == 0)
        return quantity_parse(value, "s", &equipment->poll_s);
    if (strcmp(key, "lease") == 0)
        return quantity_parse(value, "s", &equipment->lease_s);
    if (strcmp(key, "ports") == 0) {
        equipment->ports = g_intern_string(value);
        return NULL;
    }
    if (strcmp(key, "speed") == 0) {
        equipment->speed = INFINITY;
        return g_ascii_strcasecmp(value, "most") == 0
                   ? NULL
                   : quantity_parse(value, "", &equipment->speed);
    }
    return g_strdup_printf("unknown key [rack] %s", key);
}

static char *read_chamber_key(ChamberSettings *chamber, const char *key, const char *value)
{
    static const char *const no_yes[] = {"no", "yes", NULL};
    static const char *const word_orders[] = {"low-first", "high-first", NULL};
    static const char *const key_kinds[] = {"momentary", "maintained", NULL};
    const char *kinds[CHAMBER_KINDS + 1] = {NULL};
    for (int kind = 0; kind < CHAMBER_KINDS; kind++)
        kinds[kind] = chamber_makes[kind].name;
    /* A key takes either one of its `words`, or a whole number from `min` to `max`. */
    const struct {
        const char *key;
        int32_t *field;
        const char *const *words;
        uint32_t min, max;
    } keys[] = {
        {"kind", &chamber->kind, .words = kinds},
        {"humidity", &chamber->humidity, .words = no_yes},
        {"word_order", &chamber->high_word_first, .words = word_orders},
        {"baud", &chamber->baud, .min = 9600, .max = 38400},
        {"unit", &chamber->unit, .min = 1, .max = 247},
        {"event", &chamber->event, .min = 1, .max = CHAMBER_LAST_KEY},
        {"humidity_event", &chamber->humidity_event, .min = 1, .max = CHAMBER_LAST_KEY},
        {"key", &chamber->key_maintained, .words = key_kinds},
        {"run_module", &chamber->run_module, .min = 1, .max = 6},
        {"run_output", &chamber->run_output, .min = 1, .max = 6},
        {"cascade", &chamber->cascade, .words = no_yes},
        {"temperature_register", &chamber->temperature_register, .min = 0, .max = 65534},
        {"humidity_register", &chamber->humidity_register, .min = 0, .max = 65534},
    };
    if (strcmp(key, "address") == 0) {
        chamber->address = g_intern_string(value);
        return NULL;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        guint64 number = 0;
        if (strcmp(key, keys[i].key) != 0)
            continue;
        if (keys[i].words)
            return name_parse(value, keys[i].words, keys[i].field);
        if (!g_ascii_string_to_unsigned(value, 10, keys[i].min, keys[i].max, &number, NULL))
            return g_strdup_printf("%s must be a whole number from %u to %u", key, keys[i].min,
                                   keys[i].max);
        *keys[i].field = (int32_t)number;
        return NULL;
    }
    return g_strdup_printf("unknown key [chamber] %s", key);
}

char *equipment_take_entry(Equipment *equipment, const char *name, const char *value)
{
    const char *key = strchr(name, ']') + strlen("] ");
    if (!g_str_has_prefix(name, "[chamber]"))
        return read_rack_key(equipment, key, value);
    if (strcmp(key, "door") == 0)
        return wiring_take_entry(&equipment->door, pin_names[PIN_LID], value);
    return read_chamber_key(&equipment->chamber, key, value);
}

static void apply_make_defaults(ChamberSettings *chamber)
{
    const ChamberMake *make = chamber_make(chamber->kind);
    if (chamber->baud == NOT_GIVEN)
        chamber->baud = make->defaults.baud;
    if (chamber->temperature_register == NOT_GIVEN)
        chamber->temperature_register = make->defaults.temperature_register;
    if (chamber->humidity_register == NOT_GIVEN)
        chamber->humidity_register = make->defaults.humidity_register;
}

static bool has_features(const ChamberMake *make, uint32_t features)
{
    return (make->features & features) == features;
}

/* Names the connected makes that have all of `features`, as in "f4 or f4t". The caller frees the
 * text. */
static char *name_makes_with(uint32_t features)
{
    GString *names = g_string_new("");
    for (int kind = 0; kind < CHAMBER_KINDS; kind++) {
        const ChamberMake *make = &chamber_makes[kind];
        if (make->connection != CHAMBER_NOT_CONNECTED && has_features(make, features))
            g_string_append_printf(names, "%s%s", names->len > 0 ? " or " : "", make->name);
    }
    return g_string_free(names, FALSE);
}

static char *check_features(const ChamberSettings *chamber, const ChamberMake *make)
{
    const bool uses_key = MAX(chamber->event, chamber->humidity_event) >= CHAMBER_FIRST_KEY;
    if (uses_key && !has_features(make, CHAMBER_HAS_KEYS))
        return g_strdup_printf("[chamber] events 9 to 12 are keys on a panel; %s has events 1 to 8",
                               make->title);
    uint32_t needed = 0;
    if (chamber->cascade == CASCADE_YES)
        needed |= CHAMBER_HAS_CASCADE;
    if (chamber->run_module || chamber->run_output)
        needed |= CHAMBER_HAS_RUN_OUTPUT;
    if (has_features(make, needed))
        return NULL;
    g_autofree char *kinds = name_makes_with(needed);
    return g_strdup_printf("[chamber] cascade, run_module and run_output need the kind %s", kinds);
}

static char *check_chamber(const ChamberSettings *chamber)
{
    const ChamberMake *make = chamber_make(chamber->kind);
    const bool connected = make->connection != CHAMBER_NOT_CONNECTED;
    if (connected != (chamber->address != NULL)) {
        g_autofree char *kinds = name_makes_with(0);
        return g_strdup_printf("[chamber] needs an address with the kind %s, and none otherwise",
                               kinds);
    }
    char *refusal = connected ? check_features(chamber, make) : NULL;
    if (refusal)
        return refusal;
    if (chamber->event >= CHAMBER_FIRST_KEY && chamber->event == chamber->humidity_event)
        return g_strdup("[chamber] event and humidity_event cannot be the same key");
    return NULL;
}

static bool lease_fits_polls(const Equipment *equipment)
{
    const double min_lease_s = fmax(MIN_LEASE_S, MIN_POLLS_PER_LEASE * equipment->poll_s);
    return equipment->poll_s >= MIN_POLL_S && equipment->lease_s >= min_lease_s &&
           equipment->lease_s <= RACK_MAX_LEASE_S;
}

char *equipment_finish(Equipment *equipment, const Wiring *wiring)
{
    const PinWiring *door = &equipment->door.pins[PIN_LID];
    equipment->door.chip = wiring->chip;
    equipment->door.debounce_ms = wiring->debounce_ms;
    apply_make_defaults(&equipment->chamber);
    for (int pin = 0; pin < PINS; pin++) {
        if (door->wired && wiring->pins[pin].wired && wiring->pins[pin].line == door->line)
            return g_strdup_printf("the chamber's door is on the line of [gpio] %s",
                                   pin_names[pin]);
    }
    if (!lease_fits_polls(equipment))
        return g_strdup(
            "[rack] lease must be from 5 min to 1 h, and watch from 100 ms to a third of that");
    if (equipment->speed < 1)
        return g_strdup("[rack] speed must be 1 or more, or 'most'");
    return check_chamber(&equipment->chamber);
}
