/* Reads one part file, and refuses whatever it does not understand. */
#include "config/part.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

const char *const measure_names[] = {"idd",       "icc",        "ibat",     "idd_sleep",
                                     "icc_sleep", "ibat_sleep", "vcc_pump", "power",
                                     "luminance", "cie_x",      "cie_y",    NULL};
const char *const measure_units[] = {"A", "A", "A", "A", "A", "A", "V", "W", "cd/m2", "", "", NULL};
const char *const mode_names[] = {"pump", "external", NULL};
const char *const bus_names[] = {"i2c", "spi4", "spi3", "8080", "6800", NULL};
static const char *const controllers[] = {"SSD1306", "SP8110", NULL};
static const char *const standards[] = {"mil-std-105e", "iso-2859-1", NULL};
static const char *const no_yes[] = {"no", "yes", NULL};

typedef enum {
    TEXT,
    WORD,
    BUSES,
    WHOLE,
    QUANTITY,
    LIMIT,
    SUPPLY
} Syntax;

#define AT(member) offsetof(Part, member)
static const struct Key {
    const char *section, *name;
    size_t offset;
    const char *unit;
    const char *const *words;
    double most;
    Syntax syntax;
    bool optional;
} keys[] = {
    {"part", "name", AT(name), .syntax = TEXT},
    {"part", "version", AT(version), .syntax = TEXT},
    {"part", "maker", AT(maker), .syntax = TEXT},
    {"part", "controller", AT(controller), .syntax = WORD, .words = controllers},
    {"part", "buses", AT(buses), .syntax = BUSES},
    {"part", "i2c_address", AT(i2c_address), .syntax = WHOLE, .most = 127, .optional = true},
    {"glass", "width", AT(width), .syntax = WHOLE, .most = 256},
    {"glass", "height", AT(height), .syntax = WHOLE, .most = 64},
    {"glass", "first_column", AT(first_column), .syntax = WHOLE, .most = 127},
    {"glass", "pitch_x", AT(pitch_x_m), "m", .syntax = QUANTITY, .most = 0.01},
    {"glass", "pitch_y", AT(pitch_y_m), "m", .syntax = QUANTITY, .most = 0.01},
    {"power", "vdd", AT(vdd), .syntax = SUPPLY},
    {"power", "sleep_vdd", AT(sleep_vdd_v), "V", .syntax = QUANTITY, .most = 60, .optional = true},
    {"power", "vbat_with_vdd", AT(vbat_with_vdd), .syntax = WORD, .words = no_yes,
     .optional = true},
    {"power", "reset_after", AT(reset_after_s), "s", .syntax = QUANTITY, .most = 1},
    {"power", "reset", AT(reset_s), "s", .syntax = QUANTITY, .most = 0.02},
    {"power", "command_after", AT(command_after_s), "s", .syntax = QUANTITY, .most = 1},
    {"power", "panel_wait", AT(panel_wait_s), "s", .syntax = QUANTITY, .most = 1},
    {"power", "light_wait", AT(light_wait_s), "s", .syntax = QUANTITY, .most = 1},
    {"power", "off_wait", AT(off_wait_s), "s", .syntax = QUANTITY, .most = 1},
    {"defects", "no_display_below", AT(no_display_share), "%", .syntax = QUANTITY, .most = 1},
    {"sampling", "standard", AT(standard), .syntax = WORD, .words = standards},
    {"sampling", "major_aql", AT(major_aql), "", .syntax = QUANTITY, .most = 1000},
    {"sampling", "minor_aql", AT(minor_aql), "", .syntax = QUANTITY, .most = 1000},
    {"room", "temperature", AT(room_celsius), "C", .syntax = LIMIT},
    {"room", "humidity", AT(room_humidity), "%", .syntax = LIMIT},
};

typedef struct {
    Part *part;
    GHashTable *lines; /* "section key" to its line; a heading's key is empty */
} Reading;

int name_index(const char *const *names, const char *name)
{
    for (int i = 0; names[i]; i++) {
        if (g_ascii_strcasecmp(names[i], name) == 0)
            return i;
    }
    return -1;
}

static char *parse_word(const char *text, const char *const *words, int32_t *index)
{
    *index = name_index(words, text);
    g_autofree char *choices = g_strjoinv(", ", (char **)words);
    return *index < 0 ? g_strdup_printf("'%s' is not one of %s", text, choices) : NULL;
}

static char *parse_buses(const char *text, Part *part)
{
    g_auto(GStrv) items = g_strsplit(text, ",", -1);
    for (size_t i = 0; items[i]; i++) {
        int32_t bus;
        char *cause = parse_word(g_strstrip(items[i]), bus_names, &bus);
        if (bus < 0)
            return cause;
        g_free(cause);
        part->default_bus = i == 0 ? bus : part->default_bus;
        part->buses |= 1U << bus;
    }
    return NULL;
}

/* Hex bytes. Each is a command, and those in brackets behind it are its arguments. */
static char *parse_init(const char *text, PartMode *mode)
{
    if (!g_regex_match_simple(
            "^(?:[0-9a-f]{2}(?: *\\([0-9a-f]{2}(?: +[0-9a-f]{2})*\\))?(?: +|$))+$", text,
            G_REGEX_CASELESS, 0))
        return g_strdup("expected hex bytes with arguments in brackets, as in AE 81(CF)");
    uint8_t record = 0;
    bool in_brackets = false;
    for (const char *c = text; *c; c++) {
        in_brackets = *c == '(' || (in_brackets && *c != ')');
        if (!g_ascii_isxdigit(*c))
            continue;
        if (mode->init_length + 2 > SETUP_MAX_INIT)
            return g_strdup("the initialisation is longer than the fixture can hold");
        if (!in_brackets)
            record = mode->init_length++;
        const uint8_t byte =
            (uint8_t)(g_ascii_xdigit_value(c[0]) * 16 + g_ascii_xdigit_value(c[1]));
        if (!in_brackets && byte == 0xAF)
            return g_strdup(
                "leave out AF: the fixture turns the display on once it has its supply");
        mode->init[mode->init_length++] = byte;
        mode->init[record]++;
        c++;
    }
    return NULL;
}

static char *parse_value(const struct Key *key, const char *text, Part *part)
{
    void *field = (char *)part + key->offset;
    double number = 0;
    switch (key->syntax) {
    case TEXT:
        return g_strlcpy(field, text, PART_TEXT) < PART_TEXT ? NULL : g_strdup("too long");
    case WORD:
        return parse_word(text, key->words, field);
    case BUSES:
        return parse_buses(text, part);
    case LIMIT:
        return limit_parse(text, key->unit, field);
    case SUPPLY:
        return supply_parse(text, field);
    default:
        break;
    }
    char *cause = quantity_parse(text, key->syntax == WHOLE ? "" : key->unit, &number);
    if (cause)
        return cause;
    if (number > key->most || (key->syntax == WHOLE && number != floor(number)))
        return g_strdup_printf("'%s' is out of range for %s", text, key->name);
    if (key->syntax == WHOLE)
        *(int32_t *)field = (int32_t)number;
    else
        *(double *)field = number;
    return NULL;
}

static const char *supply_name(SupplyMode mode)
{
    return mode == MODE_PUMP ? "vbat" : "vcc";
}

static char *read_mode_entry(SupplyMode which, const char *key, const char *value, PartMode *mode)
{
    static const uint32_t elsewhere[MODES] = {1U << MEASURE_ICC | 1U << MEASURE_ICC_SLEEP,
                                              1U << MEASURE_IBAT | 1U << MEASURE_IBAT_SLEEP |
                                                  1U << MEASURE_VCC_PUMP};
    if (strcmp(key, "init") == 0)
        return parse_init(value, mode);
    if (strcmp(key, supply_name(which)) == 0)
        return supply_parse(value, &mode->supply);
    const int measure = name_index(measure_names, key);
    if (measure < 0 || (elsewhere[which] >> measure & 1))
        return g_strdup_printf("unknown key '%s' in [%s]", key, mode_names[which]);
    mode->measured[measure] = true;
    return limit_parse(value, measure_units[measure], &mode->limits[measure]);
}

static char *read_entry(const char *section_as_typed, const char *key_as_typed, const char *value,
                        int line, void *user)
{
    Reading *reading = user;
    g_autofree char *section = g_ascii_strdown(section_as_typed, -1);
    g_autofree char *key = g_ascii_strdown(key_as_typed ? key_as_typed : "", -1);
    if (!g_hash_table_insert(reading->lines, g_strjoin(" ", section, key, NULL),
                             GINT_TO_POINTER(line)))
        return g_strdup_printf("'%s' is given twice", value ? key : section);
    if (value && !*value)
        return g_strdup_printf("'%s' has no value", key);
    const int mode = name_index(mode_names, section);
    if (mode >= 0) {
        reading->part->modes[mode].present = true;
        return value ? read_mode_entry(mode, key, value, &reading->part->modes[mode]) : NULL;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        if (strcmp(keys[i].section, section) == 0 && (!value || strcmp(keys[i].name, key) == 0))
            return value ? parse_value(&keys[i], value, reading->part) : NULL;
    }
    return value ? g_strdup_printf("unknown key '%s' in [%s]", key, section)
                 : g_strdup_printf("unknown section [%s]", section);
}

static int line_of(const Reading *reading, const char *section, const char *key)
{
    g_autofree char *name = g_strjoin(" ", section, key, NULL);
    return GPOINTER_TO_INT(g_hash_table_lookup(reading->lines, name));
}

/* Blames the key's line, or failing that its section's. */
static bool require(bool holds, const Reading *reading, const char *section, const char *key,
                    const char *cause, GError **error)
{
    const int line = MAX(line_of(reading, section, key), line_of(reading, section, ""));
    if (!holds)
        g_set_error(error, CONFIG_ERROR, 0, "%d: '%s' in [%s] %s", MAX(line, 1), key, section,
                    cause);
    return holds;
}

static bool require_key(const Reading *reading, const char *section, const char *key,
                        GError **error)
{
    return require(line_of(reading, section, key) > 0, reading, section, key, "is missing", error);
}

static bool check_mode(const Reading *reading, SupplyMode which, GError **error)
{
    const PartMode *mode = &reading->part->modes[which];
    const char *section = mode_names[which];
    const Measure current = which == MODE_PUMP ? MEASURE_IBAT : MEASURE_ICC;
    const Measure load = mode->measured[MEASURE_POWER] ? MEASURE_POWER : current;
    return !mode->present ||
           (require_key(reading, section, "init", error) &&
            require_key(reading, section, supply_name(which), error) &&
            require(mode->limits[load].typ > 0, reading, section, measure_names[load],
                    "needs a typ figure, by which a dark module is known", error));
}

static bool check_whole(const Reading *reading, GError **error)
{
    const Part *part = reading->part;
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        if (!keys[i].optional && !require_key(reading, keys[i].section, keys[i].name, error))
            return false;
    }
    const bool grey = part->controller == WIRE_SP8110;
    const bool i2c = part->buses >> WIRE_I2C & 1;
    const bool fits = grey ? part->width % 4 == 0 && part->first_column + part->width / 4 <= 120
                           : part->first_column + part->width <= 128;
    return require(fits && part->width > 0, reading, "glass", "width",
                   "does not fit the controller", error) &&
           require(part->height >= 16 && part->height % 8 == 0, reading, "glass", "height",
                   "must be a multiple of 8 from 16", error) &&
           require(!(grey && i2c), reading, "part", "buses", "has i2c, which the SP8110 lacks",
                   error) &&
           (!i2c || require_key(reading, "part", "i2c_address", error)) &&
           require(!(grey && part->modes[MODE_PUMP].present), reading, "pump", "vbat",
                   "needs a pump, which the SP8110 lacks", error) &&
           require(part->sleep_vdd_v <= part->vdd.absolute, reading, "power", "sleep_vdd",
                   "is above its absolute maximum", error) &&
           (part->modes[MODE_PUMP].present || require_key(reading, "external", "vcc", error)) &&
           check_mode(reading, MODE_PUMP, error) && check_mode(reading, MODE_EXTERNAL, error);
}

bool part_load(const char *path, Part *part, GError **error)
{
    g_autoptr(GHashTable) lines = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Reading reading = {part, lines};
    memset(part, 0, sizeof *part);
    if (!ini_read(path, read_entry, &reading, error))
        return false;
    if (check_whole(&reading, error))
        return true;
    g_prefix_error(error, "%s:", path);
    return false;
}
