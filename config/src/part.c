/* Reads one part file, and refuses whatever it does not understand. */
#include "config/src/part.h"

#include "config/src/init.h"
#include "config/src/part_check.h"
#include "config/src/plan_table.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

static const char *const controllers[] = {"SSD1306", "SP8110", NULL};
static const char *const warranty_starts[] = {"delivery", "shipping", NULL};
static const char *const no_yes[] = {"no", "yes", NULL};

typedef enum {
    TEXT,
    PATH,
    WORD,
    BUSES,
    KINDS,
    RULE,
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
    {"part", "datasheet", AT(datasheet), .syntax = TEXT, .optional = true},
    {"part", "warranty_months", AT(warranty_months), .syntax = WHOLE, .most = 240,
     .optional = true},
    {"part", "warranty_from", AT(warranty_from_shipping), .syntax = WORD, .words = warranty_starts,
     .optional = true},
    {"part", "controller", AT(controller), .syntax = WORD, .words = controllers},
    {"part", "buses", AT(buses), .syntax = BUSES},
    {"part", "i2c_address", AT(i2c_address), .syntax = WHOLE, .most = 127, .optional = true},
    {"glass", "width", AT(width), .syntax = WHOLE, .most = PART_MAX_WIDTH},
    {"glass", "height", AT(height), .syntax = WHOLE, .most = PART_MAX_HEIGHT},
    {"glass", "first_column", AT(first_column), .syntax = WHOLE, .most = 127},
    {"glass", "pitch_x", AT(pitch_x_m), "m", .syntax = QUANTITY, .most = 0.01},
    {"glass", "pitch_y", AT(pitch_y_m), "m", .syntax = QUANTITY, .most = 0.01},
    {"glass", "pixel_x", AT(pixel_x_m), "m", .syntax = QUANTITY, .most = 0.01},
    {"glass", "pixel_y", AT(pixel_y_m), "m", .syntax = QUANTITY, .most = 0.01},
    {"glass", "zone_rows", AT(zone_rows), .syntax = WHOLE, .most = 56, .optional = true},
    {"glass", "zone_gap", AT(zone_gap), .syntax = WHOLE, .most = 4, .optional = true},
    {"glass", "scan_rate", AT(scan_hz), "Hz", .syntax = QUANTITY, .most = 2000},
    {"power", "luminance_vcc", AT(luminance_vcc_v), "V", .syntax = QUANTITY, .most = 60,
     .optional = true},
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
    {"defects", "minor", AT(criteria.minor), .syntax = KINDS, .optional = true},
    {"defects", "no_display_below", AT(criteria.no_display_share), "%", .syntax = QUANTITY,
     .most = 1},
    {"defects", "darker_below", AT(criteria.darker_share), "%", .syntax = QUANTITY, .most = 0.95},
    {"defects", "stuck_above", AT(criteria.stuck_share), "%", .syntax = QUANTITY, .most = 0.9},
    {"defects", "uniform_from", AT(criteria.uniform_share), "%", .syntax = QUANTITY, .most = 0.95},
    {"defects", "grey_within", AT(criteria.grey_share), "%", .syntax = QUANTITY, .most = 1,
     .optional = true},
    {"defects", "flicker_above", AT(criteria.flicker_share), "%", .syntax = QUANTITY, .most = 1,
     .optional = true},
    {"defects", "spot", AT(criteria.spot), .syntax = RULE, .optional = true},
    {"sampling", "standard", AT(standard), .syntax = WORD, .words = standard_names},
    {"sampling", "level", AT(level), .syntax = WORD, .words = level_names},
    {"sampling", "major_aql", AT(aql[CLASS_MAJOR]), "", .syntax = QUANTITY, .most = 1000},
    {"sampling", "minor_aql", AT(aql[CLASS_MINOR]), "", .syntax = QUANTITY, .most = 1000},
    {"sampling", "scheme", AT(scheme), .syntax = WORD, .words = scheme_names, .optional = true},
    {"sampling", "table", AT(plan_table), .syntax = PATH, .optional = true},
    {"sampling", "common_letter", AT(common_letter), .syntax = WORD, .words = no_yes,
     .optional = true},
    {"packing", "tray_rows", AT(packing.tray_rows), .syntax = WHOLE, .most = 40, .optional = true},
    {"packing", "tray_columns", AT(packing.tray_columns), .syntax = WHOLE, .most = 40,
     .optional = true},
    {"packing", "box_trays", AT(packing.box_trays), .syntax = WHOLE, .most = 1000,
     .optional = true},
    {"reliability", "operating", AT(endurance.operating), "C", .syntax = LIMIT},
    {"reliability", "storage", AT(endurance.storage), "C", .syntax = LIMIT},
    {"reliability", "humidity", AT(endurance.humidity), "%", .syntax = LIMIT},
    {"reliability", "polarizer", AT(endurance.polarizer), "C", .syntax = LIMIT, .optional = true},
    {"reliability", "temperature_within", AT(endurance.within_celsius), "C", .syntax = QUANTITY,
     .most = 10},
    {"reliability", "humidity_within", AT(endurance.within_humidity), "%", .syntax = QUANTITY,
     .most = 0.2},
    {"reliability", "settle", AT(endurance.settle_s), "s", .syntax = QUANTITY, .most = 86400},
    {"reliability", "rest", AT(endurance.rest_s), "s", .syntax = QUANTITY, .most = 7 * 86400},
    {"reliability", "luminance_kept", AT(endurance.luminance_kept), "%", .syntax = QUANTITY,
     .most = 1},
    {"reliability", "current_within", AT(endurance.current_within), "%", .syntax = QUANTITY,
     .most = 10},
    {"reliability", "cosmetic", AT(endurance.cosmetic), .syntax = WORD, .words = no_yes},
    {"reliability", "polarizer_defects", AT(endurance.polarizer_defects), .syntax = TEXT,
     .optional = true},
    {"room", "temperature", AT(room_celsius), "C", .syntax = LIMIT},
    {"room", "humidity", AT(room_humidity), "%", .syntax = LIMIT},
};

static char *parse_value(const struct Key *key, const char *text, Part *part)
{
    void *field = (char *)part + key->offset;
    double number = 0;
    switch (key->syntax) {
    case TEXT:
        return g_strlcpy(field, text, PART_TEXT) < PART_TEXT ? NULL : g_strdup("too long");
    case PATH:
        *(const char **)field = g_intern_string(text);
        return NULL;
    case WORD:
        return name_parse(text, key->words, field);
    case BUSES:
        return names_parse(text, bus_names, field, &part->default_bus);
    case KINDS:
        return names_parse(text, defect_names(), field, NULL);
    case RULE:
        return cosmetic_rule_parse("pixel", text, field);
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

static char *read_mode_entry(SupplyMode which, const char *key, const char *value, PartMode *mode)
{
    if (strcmp(key, "init") == 0)
        return init_parse(value, mode);
    if (strcmp(key, part_supply_key(which)) == 0)
        return supply_parse(value, &mode->supply);
    const int measure = name_index(measure_names(), key);
    if (measure < 0 || !(measure_table[measure].modes >> which & 1))
        return g_strdup_printf("unknown key '%s' in [%s]", key, mode_names[which]);
    mode->measured[measure] = true;
    return limit_parse(value, measure_table[measure].unit, &mode->limits[measure]);
}

static char *read_cosmetic(const char *key, const char *value, Part *part)
{
    if (part->cosmetic_count == PART_MAX_COSMETIC)
        return g_strdup_printf("more than %d cosmetic rules", PART_MAX_COSMETIC);
    return cosmetic_rule_parse(key, value, &part->cosmetic[part->cosmetic_count++]);
}

/* "120 cd/m2 = 10000 h at 25 C" */
static char *read_life(const char *key, const char *value, Part *part)
{
    g_auto(GStrv) halves = g_strsplit(value, " at ", 2);
    if (!halves[1] || part->life_count == G_N_ELEMENTS(part->lives))
        return g_strdup("expected up to 8 ratings such as '120 cd/m2 = 10000 h at 25 C'");
    LifeRating *rating = &part->lives[part->life_count++];
    char *cause = quantity_parse(key, "cd/m2", &rating->luminance);
    cause = cause ? cause : quantity_parse(g_strstrip(halves[0]), "h", &rating->hours);
    cause = cause ? cause : quantity_parse(g_strstrip(halves[1]), "C", &rating->celsius);
    return cause || (rating->luminance > 0 && rating->hours > 0 && fabs(rating->celsius) <= 200)
               ? cause
               : g_strdup("a rating needs a luminance and hours above 0, at -200 to 200 C");
}

static char *read_entry(const char *section_as_typed, const char *key_as_typed, const char *value,
                        int line, void *user)
{
    PartFile *file = user;
    g_autofree char *section = g_ascii_strdown(section_as_typed, -1);
    g_autofree char *key = g_ascii_strdown(key_as_typed ? key_as_typed : "", -1);
    if (!g_hash_table_insert(file->lines, g_strjoin(" ", section, key, NULL),
                             GINT_TO_POINTER(line)))
        return g_strdup_printf("'%s' is given twice", value ? key : section);
    if (value && !*value)
        return g_strdup_printf("'%s' has no value", key);
    file->part->has_endurance |= strcmp(section, "reliability") == 0;
    const int mode = name_index(mode_names, section);
    if (mode >= 0) {
        file->part->modes[mode].present = true;
        return value ? read_mode_entry(mode, key, value, &file->part->modes[mode]) : NULL;
    }
    /* Only a claim reads these, from the text that is stored with each unit. */
    if (strcmp(section, "criteria") == 0)
        return value ? name_parse(key, defect_names(), &(int32_t){0}) : NULL;
    if (strcmp(section, "life") == 0)
        return value ? read_life(key, value, file->part) : NULL;
    if (strcmp(section, "cosmetic") == 0)
        return value ? read_cosmetic(key, value, file->part) : NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        if (strcmp(keys[i].section, section) == 0 && (!value || strcmp(keys[i].name, key) == 0))
            return value ? parse_value(&keys[i], value, file->part) : NULL;
    }
    return value ? g_strdup_printf("unknown key '%s' in [%s]", key, section)
                 : g_strdup_printf("unknown section [%s]", section);
}

static bool check_whole(const PartFile *file, GError **error)
{
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        const bool wanted =
            file->part->has_endurance || strcmp(keys[i].section, "reliability") != 0;
        if (wanted && !keys[i].optional &&
            !part_require(file, keys[i].section, keys[i].name, error))
            return false;
    }
    return part_check(file, error);
}

/* The table's path starts at the part file's folder. It is read here so that a slip shows early. */
static bool find_table(const char *path, Part *part, GError **error)
{
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    g_autofree char *folder = g_path_get_dirname(absolute);
    g_autofree char *table = g_canonicalize_filename(part->plan_table, folder);
    g_autoptr(GArray) rows = plan_table_load(table, error);
    part->plan_table = g_intern_string(table);
    part->scheme = SCHEME_TABLE;
    return rows != NULL;
}

bool part_parse(const char *path, const char *text, Part *part, GError **error)
{
    g_autoptr(GHashTable) lines = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    PartFile file = {part, lines};
    memset(part, 0, sizeof *part);
    /* Without [packing], pockets are numbered by the hundred. */
    part->packing = (Packing){10, 10, 10};
    part->endurance.polarizer.max = NAN;
    part->text = g_intern_string(text);
    if (!ini_parse(path, text, read_entry, &file, error))
        return false;
    if (check_whole(&file, error))
        return true;
    g_prefix_error(error, "%s:", path);
    return false;
}

bool part_load(const char *path, Part *part, GError **error)
{
    g_autofree char *text = text_read(path, 1, NULL, error);
    return text && part_parse(path, text, part, error) &&
           (!part->plan_table || find_table(path, part, error));
}

DefectClass part_class_of(const Part *part, DefectKind kind)
{
    return part->criteria.minor >> kind & 1 ? CLASS_MINOR : CLASS_MAJOR;
}

SupplyMode part_last_mode(const Part *part)
{
    return part->modes[MODE_EXTERNAL].present ? MODE_EXTERNAL : MODE_PUMP;
}

bool part_states_directions(const Part *part)
{
    for (uint32_t i = 0; i < part->cosmetic_count; i++) {
        if (part->cosmetic[i].along_edge)
            return true;
    }
    return false;
}

bool part_has_limit(const Part *part, Measure measure)
{
    for (const PartMode *mode = part->modes; mode < part->modes + MODES; mode++) {
        if (mode->measured[measure] &&
            !(isnan(mode->limits[measure].min) && isnan(mode->limits[measure].max)))
            return true;
    }
    return false;
}
