/* Reads a profile, and refuses whatever it does not understand. */
#include "config/src/profile.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

#define YEAR_S (8766 * 3600.0)

const char *const profile_kinds[] = {"burn-in", "reliability", "lifetime", NULL};
const char *const load_names[] = {"off", "all-on", "checkerboard", "alternating", NULL};
static const char *const counted_ignored[] = {"counted", "ignored", NULL};
static const char *const ignored_counted[] = {"ignored", "counted", NULL};

typedef enum {
    TEXT,
    WORD,
    WHOLE,
    QUANTITY
} Syntax;

#define AT(member) offsetof(Profile, member), false
#define STAGE(member) offsetof(Stage, member), true
static const struct Key {
    const char *name;
    size_t offset;
    bool of_stage;
    Syntax syntax;
    const char *unit;
    double least, most;
    const char *const *words;
} keys[] = {
    {"title", AT(title), .syntax = TEXT},
    {"note", AT(note), .syntax = TEXT},
    {"parts", AT(parts), .syntax = TEXT},
    {"kind", AT(kind), WORD, .words = profile_kinds},
    {"polarizer", AT(polarizer_ignored), WORD, .words = counted_ignored},
    {"pieces", AT(pieces), WHOLE, "", 1, PROFILE_MAX_PIECES, NULL},
    {"cycles", AT(cycles), WHOLE, "", 1, 10000, NULL},
    {"readings_every", AT(read_every_s), QUANTITY, "s", 1, YEAR_S, NULL},
    {"refresh_every", AT(refresh_every_s), QUANTITY, "s", 1, YEAR_S, NULL},
    {"luminance", AT(luminance), QUANTITY, "cd/m2", 1, 1e4, NULL},
    {"vcc", AT(vcc_v), QUANTITY, "V", 1, 60, NULL},
    {"ea", AT(ea_ev), QUANTITY, "eV", 0, 3, NULL},
    {"exponent", AT(exponent), QUANTITY, "", 0, 5, NULL},
    {"temperature", STAGE(celsius), QUANTITY, "C", -200, 500, NULL},
    {"humidity", STAGE(humidity), QUANTITY, "%", 0.1, 1, NULL},
    {"duration", STAGE(seconds), QUANTITY, "s", 1, 20 * YEAR_S, NULL},
    {"transfer", STAGE(transfer_s), QUANTITY, "s", 1, 86400, NULL},
    {"picture", STAGE(load), WORD, .words = load_names},
    {"room_humidity", STAGE(room_humidity), WORD, .words = ignored_counted},
    {"manual", STAGE(manual), .syntax = TEXT},
};

typedef struct {
    Profile *profile;
    GHashTable *seen;
} Reading;

static char *parse_value(const struct Key *key, const char *text, void *field)
{
    double number = NAN;
    if (key->syntax == TEXT) {
        *(const char **)field = g_intern_string(text);
        return strlen(text) <= 300 ? NULL : g_strdup("a text can have 300 bytes at most");
    }
    if (key->syntax == WORD)
        return name_parse(text, key->words, field);
    const bool room =
        strcmp(key->name, "temperature") == 0 && g_ascii_strcasecmp(text, "room") == 0;
    char *cause = room ? NULL : quantity_parse(text, key->unit, &number);
    if (cause)
        return cause;
    if (number < key->least || number > key->most ||
        (key->syntax == WHOLE && number != floor(number)))
        return g_strdup_printf("'%s' is out of range for %s", text, key->name);
    if (key->syntax == WHOLE)
        *(int32_t *)field = (int32_t)number;
    else
        *(double *)field = number;
    return NULL;
}

static char *open_section(Profile *profile, const char *section)
{
    g_autofree char *next = g_strdup_printf("stage %u", profile->stage_count + 1);
    profile->changed |= strcmp(section, "changes") == 0;
    if (strcmp(section, "profile") == 0 || strcmp(section, "changes") == 0)
        return NULL;
    if (strcmp(section, next) != 0)
        return g_strdup_printf("expected [profile] or [%s]", next);
    if (profile->stage_count == PROFILE_MAX_STAGES)
        return g_strdup_printf("a profile has %d stages at most", PROFILE_MAX_STAGES);
    profile->stages[profile->stage_count++] = (Stage){NAN, NAN, NAN, NAN, LOAD_OFF, false, NULL};
    return NULL;
}

static char *read_entry(const char *section_as_typed, const char *key_as_typed, const char *value,
                        int line G_GNUC_UNUSED, void *user)
{
    const Reading *reading = user;
    Profile *profile = reading->profile;
    g_autofree char *section = g_ascii_strdown(section_as_typed, -1),
                    *name = g_ascii_strdown(key_as_typed ? key_as_typed : "", -1);
    if (!g_hash_table_add(reading->seen, g_strjoin(" ", section, name, NULL)))
        return g_strdup_printf("'%s' is given twice", value ? name : section);
    if (!value)
        return open_section(profile, section);
    if (!*value)
        return g_strdup_printf("'%s' has no value", name);
    const bool change = strcmp(section, "changes") == 0;
    for (const struct Key *key = keys; key < keys + G_N_ELEMENTS(keys); key++) {
        if (strcmp(key->name, name) != 0 || (!change && key->of_stage != (section[0] == 's')))
            continue;
        if (key->of_stage && change && profile->stage_count != 1)
            return g_strdup_printf("the %s can be changed only where there is one stage", name);
        char *base =
            key->of_stage ? (char *)&profile->stages[profile->stage_count - 1] : (char *)profile;
        return parse_value(key, value, base + key->offset);
    }
    return g_strdup_printf("unknown key '%s' in [%s]", name, section);
}

static const char *check_stage(const Profile *profile, const Stage *stage)
{
    if (!stage->manual != !profile->stages[0].manual)
        return "either all stages are manual, or none";
    if (stage->manual)
        return stage->load || !isnan(stage->celsius) || !isnan(stage->humidity) ||
                       !isnan(stage->seconds)
                   ? "a manual stage has no other key"
                   : NULL;
    if (isnan(stage->seconds))
        return "it needs a duration";
    if (isnan(stage->celsius) && !(isnan(stage->humidity) && isnan(stage->transfer_s)))
        return "a humidity or a transfer needs a temperature";
    return !isnan(stage->humidity) && stage->celsius < 5 ? "humidity cannot be held below 5 C"
                                                         : NULL;
}

bool profile_parse(const char *path, const char *name, const char *text, Profile *profile,
                   GError **error)
{
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    *profile = (Profile){.name = g_intern_string(name),
                         .text = g_intern_string(text),
                         .kind = -1,
                         .pieces = 4,
                         .cycles = 1,
                         .read_every_s = 3600,
                         .refresh_every_s = 3600,
                         .luminance = NAN,
                         .vcc_v = NAN,
                         .ea_ev = NAN,
                         .exponent = NAN};
    if (!ini_parse(path, text, read_entry, &(Reading){profile, seen}, error))
        return false;
    if (!profile->title || profile->kind < 0 || profile->stage_count == 0)
        return input_error(error, "%s: a profile needs %s", path,
                           !profile->title     ? "[profile] with a title"
                           : profile->kind < 0 ? "a kind in [profile]"
                                               : "[stage 1]");
    for (uint32_t i = 0; i < profile->stage_count; i++) {
        const char *cause = check_stage(profile, &profile->stages[i]);
        if (cause)
            return input_error(error, "%s: [stage %u]: %s", path, i + 1, cause);
    }
    if (profile->kind == PROFILE_LIFETIME &&
        (profile_steps(profile) > 1 || isnan(profile->luminance) ||
         profile->stages[0].load < LOAD_CHECKERBOARD))
        return input_error(
            error, "%s: a lifetime run has a luminance, and one stage with a checkerboard", path);
    return true;
}
