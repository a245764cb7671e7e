/* Reads a profile, and refuses whatever it does not understand. */
#include "config/src/profile.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

#define YEAR_S (8766 * 3600.0)
/* A title, a note or an instruction must fit into a run's status line. */
#define MAX_TEXT_BYTES 300
/* Chambers cannot control the humidity of air near freezing. */
#define MIN_HUMID_CELSIUS 5
#define DEFAULT_PIECES 4
#define DEFAULT_INTERVAL_S 3600
#define NO_KIND (-1)

const char *const profile_kind_names[] = {
    [PROFILE_BURN_IN] = "burn-in",
    [PROFILE_RELIABILITY] = "reliability",
    [PROFILE_LIFETIME] = "lifetime",
    NULL,
};

const char *const load_names[] = {
    [LOAD_OFF] = "off",
    [LOAD_ALL_ON] = "all-on",
    [LOAD_CHECKERBOARD] = "checkerboard",
    [LOAD_ALTERNATING] = "alternating",
    NULL,
};

static const char *const polarizer_words[] = {[false] = "counted", [true] = "ignored", NULL};
static const char *const room_humidity_words[] = {[false] = "ignored", [true] = "counted", NULL};

/* How a value is written. The comments give the type of its field. */
typedef enum {
    TEXT,       /* const char * */
    WORD,       /* int32_t, the index in `words` */
    WHOLE,      /* int32_t */
    QUANTITY,   /* double */
    TEMPERATURE /* double, which is NAN for the word "room" */
} Syntax;

typedef struct {
    const char *name;
    /* The place of its field in a Stage if it is `of_stage`, and else in a Profile. */
    size_t offset;
    bool of_stage;
    Syntax syntax;
    const char *unit;
    double min, max;
    const char *const *words;
} Key;

#define IN_PROFILE(member) .offset = offsetof(Profile, member)
#define IN_STAGE(member) .offset = offsetof(Stage, member), .of_stage = true
#define RANGE(in_unit, from, to) .unit = (in_unit), .min = (from), .max = (to)

static const Key keys[] = {
    {"title", IN_PROFILE(title), .syntax = TEXT},
    {"note", IN_PROFILE(note), .syntax = TEXT},
    {"parts", IN_PROFILE(parts), .syntax = TEXT},
    {"kind", IN_PROFILE(kind), .syntax = WORD, .words = profile_kind_names},
    {"polarizer", IN_PROFILE(polarizer_ignored), .syntax = WORD, .words = polarizer_words},
    {"pieces", IN_PROFILE(pieces), .syntax = WHOLE, RANGE("", 1, PROFILE_MAX_PIECES)},
    {"cycles", IN_PROFILE(cycles), .syntax = WHOLE, RANGE("", 1, 10000)},
    {"readings_every", IN_PROFILE(read_every_s), .syntax = QUANTITY, RANGE("s", 1, YEAR_S)},
    {"refresh_every", IN_PROFILE(refresh_every_s), .syntax = QUANTITY, RANGE("s", 1, YEAR_S)},
    {"luminance", IN_PROFILE(luminance), .syntax = QUANTITY, RANGE("cd/m2", 1, 1e4)},
    {"vcc", IN_PROFILE(vcc_v), .syntax = QUANTITY, RANGE("V", 1, 60)},
    {"ea", IN_PROFILE(ea_ev), .syntax = QUANTITY, RANGE("eV", 0, 3)},
    {"exponent", IN_PROFILE(exponent), .syntax = QUANTITY, RANGE("", 0, 5)},
    {"temperature", IN_STAGE(celsius), .syntax = TEMPERATURE, RANGE("C", -200, 500)},
    {"humidity", IN_STAGE(humidity), .syntax = QUANTITY, RANGE("%", 0.1, 1)},
    {"duration", IN_STAGE(seconds), .syntax = QUANTITY, RANGE("s", 1, 20 * YEAR_S)},
    {"transfer", IN_STAGE(transfer_s), .syntax = QUANTITY, RANGE("s", 1, 86400)},
    {"picture", IN_STAGE(load), .syntax = WORD, .words = load_names},
    {"room_humidity", IN_STAGE(room_humidity), .syntax = WORD, .words = room_humidity_words},
    {"manual", IN_STAGE(manual), .syntax = TEXT},
};

typedef struct {
    Profile *profile;
    GHashTable *seen; /* It has "SECTION KEY" for each line so far. */
} Parser;

/* This function and the others that return a char * give NULL on success. Otherwise they give the
 * reason for refusing the line, as a new string. */
static char *parse_number(const Key *key, const char *text, void *field)
{
    double number = NAN;
    char *cause = quantity_parse(text, key->unit, &number);
    if (cause)
        return cause;
    const bool has_wrong_fraction = key->syntax == WHOLE && number != floor(number);
    if (number < key->min || number > key->max || has_wrong_fraction)
        return g_strdup_printf("'%s' is out of range for %s", text, key->name);
    if (key->syntax == WHOLE)
        *(int32_t *)field = (int32_t)number;
    else
        *(double *)field = number;
    return NULL;
}

static char *parse_value(const Key *key, const char *text, void *field)
{
    if (key->syntax == TEXT) {
        if (strlen(text) > MAX_TEXT_BYTES)
            return g_strdup_printf("a text can have %d bytes at most", MAX_TEXT_BYTES);
        *(const char **)field = g_intern_string(text);
        return NULL;
    }
    if (key->syntax == WORD)
        return name_parse(text, key->words, field);
    if (key->syntax == TEMPERATURE && g_ascii_strcasecmp(text, "room") == 0) {
        *(double *)field = NAN;
        return NULL;
    }
    return parse_number(key, text, field);
}

static char *open_section(Profile *profile, const char *section)
{
    g_autofree char *next = g_strdup_printf("stage %u", profile->stage_count + 1);
    if (strcmp(section, "profile") == 0)
        return NULL;
    if (strcmp(section, "changes") == 0) {
        profile->changed = true;
        return NULL;
    }
    if (strcmp(section, next) != 0)
        return g_strdup_printf("expected [profile] or [%s]", next);
    if (profile->stage_count == PROFILE_MAX_STAGES)
        return g_strdup_printf("a profile has %d stages at most", PROFILE_MAX_STAGES);
    profile->stages[profile->stage_count++] = (Stage){
        .celsius = NAN, .humidity = NAN, .seconds = NAN, .transfer_s = NAN, .load = LOAD_OFF};
    return NULL;
}

/* A stage takes only a stage's keys, and [profile] only the others. [changes] takes both. */
static const Key *find_key(const char *section, const char *name)
{
    const bool in_changes = strcmp(section, "changes") == 0;
    const bool in_stage = g_str_has_prefix(section, "stage");
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        if (strcmp(keys[i].name, name) == 0 && (in_changes || keys[i].of_stage == in_stage))
            return &keys[i];
    }
    return NULL;
}

static char *set_key(Profile *profile, const char *section, const char *name, const char *value)
{
    const Key *key = find_key(section, name);
    if (!key)
        return g_strdup_printf("unknown key '%s' in [%s]", name, section);
    if (!key->of_stage)
        return parse_value(key, value, (char *)profile + key->offset);
    if (strcmp(section, "changes") == 0 && profile->stage_count != 1)
        return g_strdup_printf("the %s can be changed only where there is one stage", name);
    Stage *stage = &profile->stages[profile->stage_count - 1];
    return parse_value(key, value, (char *)stage + key->offset);
}

static char *read_entry(const char *section_as_typed, const char *key_as_typed, const char *value,
                        int line G_GNUC_UNUSED, void *user)
{
    const Parser *parser = user;
    g_autofree char *section = g_ascii_strdown(section_as_typed, -1);
    g_autofree char *name = g_ascii_strdown(key_as_typed ? key_as_typed : "", -1);
    if (!g_hash_table_add(parser->seen, g_strjoin(" ", section, name, NULL)))
        return g_strdup_printf("'%s' is given twice", value ? name : section);
    if (!value)
        return open_section(parser->profile, section);
    if (!*value)
        return g_strdup_printf("'%s' has no value", name);
    return set_key(parser->profile, section, name, value);
}

/* Returns what is wrong with a stage, as a constant text, or NULL. */
static const char *find_stage_fault(const Profile *profile, const Stage *stage)
{
    const bool is_manual = stage->manual != NULL;
    const bool has_temperature = !isnan(stage->celsius);
    const bool has_humidity = !isnan(stage->humidity);
    const bool has_duration = !isnan(stage->seconds);
    if (is_manual != profile_is_manual(profile))
        return "either all stages are manual, or none";
    if (is_manual) {
        if (stage->load != LOAD_OFF || has_temperature || has_humidity || has_duration)
            return "a manual stage has no other key";
        return NULL;
    }
    if (!has_duration)
        return "it needs a duration";
    if (!has_temperature && (has_humidity || !isnan(stage->transfer_s)))
        return "a humidity or a transfer needs a temperature";
    if (has_humidity && stage->celsius < MIN_HUMID_CELSIUS)
        return "humidity cannot be held below " G_STRINGIFY(MIN_HUMID_CELSIUS) " C";
    return NULL;
}

/* A datasheet's life is for half the pixels lit, from a given first luminance. */
static bool suits_lifetime(const Profile *profile)
{
    const Load load = profile->stages[0].load;
    if (profile_steps(profile) > 1 || isnan(profile->luminance))
        return false;
    return load == LOAD_CHECKERBOARD || load == LOAD_ALTERNATING;
}

static bool check_complete(const char *path, const Profile *profile, GError **error)
{
    if (!profile->title)
        return input_error(error, "%s: a profile needs [profile] with a title", path);
    if (profile->kind == NO_KIND)
        return input_error(error, "%s: a profile needs a kind in [profile]", path);
    if (profile->stage_count == 0)
        return input_error(error, "%s: a profile needs [stage 1]", path);
    for (uint32_t i = 0; i < profile->stage_count; i++) {
        const char *fault = find_stage_fault(profile, &profile->stages[i]);
        if (fault)
            return input_error(error, "%s: [stage %u]: %s", path, i + 1, fault);
    }
    if (profile->kind == PROFILE_LIFETIME && !suits_lifetime(profile))
        return input_error(
            error, "%s: a lifetime run has a luminance, and one stage with a checkerboard", path);
    return true;
}

bool profile_parse(const char *path, const char *name, const char *text, Profile *profile,
                   GError **error)
{
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    *profile = (Profile){.name = g_intern_string(name),
                         .text = g_intern_string(text),
                         .kind = NO_KIND,
                         .pieces = DEFAULT_PIECES,
                         .cycles = 1,
                         .read_every_s = DEFAULT_INTERVAL_S,
                         .refresh_every_s = DEFAULT_INTERVAL_S,
                         .luminance = NAN,
                         .vcc_v = NAN,
                         .ea_ev = NAN,
                         .exponent = NAN};
    if (!ini_parse(path, text, read_entry, &(Parser){.profile = profile, .seen = seen}, error))
        return false;
    return check_complete(path, profile, error);
}

const Stage *profile_stage(const Profile *profile, int32_t step)
{
    return &profile->stages[step % profile->stage_count];
}
