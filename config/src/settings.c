#include "config/src/settings.h"

#include "config/src/figures.h"
#include "config/src/names.h"

#include <string.h>

typedef struct {
    Settings *settings;
    const char *folder; /* the file's, for relative paths */
    GHashTable *seen;
} Reading;

/* The words in any case; a path as it is. */
static const char *fixture_named(const char *text)
{
    static const char *const words[] = {"sim", "sim-avr", "auto", NULL};
    const int word = name_index(words, text);
    return word < 0 ? g_intern_string(text) : words[word];
}

char *settings_parse_light(const char *text, double per_count[3])
{
    g_auto(GStrv) numbers = g_strsplit(text, ",", -1);
    bool sound = g_strv_length(numbers) == 3;
    for (int i = 0; i < 3 && sound; i++) {
        g_autofree char *cause = quantity_parse(g_strstrip(numbers[i]), "", &per_count[i]);
        sound = !cause && per_count[i] > 0;
    }
    return sound ? NULL : g_strdup("expected three numbers above 0, as 'oledqc light' prints them");
}

const char *pairs_find(const Pairs *pairs, const char *key)
{
    for (uint32_t i = 0; i < pairs->count; i++) {
        if (g_ascii_strcasecmp(pairs->at[i].key, key) == 0)
            return pairs->at[i].value;
    }
    return NULL;
}

/* `cause` is what is wrong with the value, or NULL. */
static char *add_pair(Pairs *pairs, const char *key, const char *value, char *cause)
{
    if (cause || pairs->count == G_N_ELEMENTS(pairs->at))
        return cause ? cause : g_strdup("this section has too many entries");
    pairs->at[pairs->count].key = g_intern_string(key);
    pairs->at[pairs->count++].value = g_intern_string(value);
    return NULL;
}

GRegex *settings_label_pattern(const char *text, GError **error)
{
    g_autofree char *whole = g_strdup_printf("^(?:%s)$", text);
    return g_regex_new(whole, 0, 0, error);
}

static char *check_pattern(const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GRegex) regex = settings_label_pattern(text, &error);
    if (regex && g_regex_get_string_number(regex, "lot") >= 0)
        return NULL;
    return g_strdup(error ? error->message : "the pattern needs a group (?<lot>...)");
}

static const char *path_of(const Reading *reading, const char *value)
{
    g_autofree char *path = g_str_has_prefix(value, "~/")
                                ? g_build_filename(g_get_home_dir(), value + 2, NULL)
                                : g_canonicalize_filename(value, reading->folder);
    return g_intern_string(path);
}

static char *read_value(const Reading *reading, const char *name, const char *value)
{
    Settings *settings = reading->settings;
    guint64 scans = 0, baud = 0;
    if (strcmp(name, "[station] fixture") == 0) {
        settings->fixture = fixture_named(value);
    } else if (strcmp(name, "[station] operator") == 0) {
        settings->operator_name = g_intern_string(value);
    } else if (strcmp(name, "[station] database") == 0) {
        settings->database = path_of(reading, value);
    } else if (strcmp(name, "[station] language") == 0) {
        settings->language = g_intern_string(value);
    } else if (strcmp(name, "[station] sound") == 0) {
        settings->sound = g_intern_string(value);
    } else if (strcmp(name, "[scanner] port") == 0) {
        settings->scanner = g_intern_string(value);
    } else if (strcmp(name, "[scanner] baud") == 0) {
        if (!g_ascii_string_to_unsigned(value, 10, 300, 1000000, &baud, NULL))
            return g_strdup("baud must be a whole number from 300 to 1000000");
        settings->scanner_baud = (int32_t)baud;
    } else if (strcmp(name, "[camera] source") == 0) {
        settings->camera = g_intern_string(value);
    } else if (strcmp(name, "[camera] response") == 0) {
        return response_parse(value, &settings->camera_response);
    } else if (strcmp(name, "[camera] scans") == 0) {
        if (!g_ascii_string_to_unsigned(value, 10, 10, 50, &scans, NULL))
            return g_strdup("scans must be a whole number from 10 to 50");
        settings->exposure_scans = (int32_t)scans;
    } else {
        return g_strdup_printf("unknown key %s", name);
    }
    return NULL;
}

static char *read_entry(const char *section, const char *key, const char *value,
                        int line G_GNUC_UNUSED, void *user)
{
    const Reading *reading = user;
    if (!key)
        return g_regex_match_simple("^(station|camera|light|flat|scanner|labels|aliases|badges|"
                                    "gpio|post|mail|plant|rack|chamber|calibration|guard)$",
                                    section, G_REGEX_CASELESS, 0)
                   ? NULL
                   : g_strdup_printf("unknown section [%s]", section);
    g_autofree char *as_typed = g_strdup_printf("[%s] %s", section, key);
    g_autofree char *name = g_ascii_strdown(as_typed, -1);
    if (!g_hash_table_add(reading->seen, g_strdup(name)))
        return g_strdup_printf("'%s' is given twice", key);
    if (!*value)
        return g_strdup_printf("'%s' has no value", key);
    Settings *settings = reading->settings;
    double per_count[3];
    if (g_str_has_prefix(name, "[flat]"))
        return add_pair(&settings->flats, key, path_of(reading, value), NULL);
    if (g_str_has_prefix(name, "[light]"))
        return add_pair(&settings->lights, key, value, settings_parse_light(value, per_count));
    if (g_str_has_prefix(name, "[labels]"))
        return add_pair(&settings->labels, key, value, check_pattern(value));
    if (g_str_has_prefix(name, "[aliases]"))
        return add_pair(&settings->aliases, key, value, NULL);
    if (g_str_has_prefix(name, "[badges]"))
        return add_pair(&settings->badges, key, value, NULL);
    if (g_regex_match_simple("^.(post|mail|plant)]", name, 0, 0))
        return destinations_take_entry(&settings->to, name, value, path_of(reading, value));
    if (g_regex_match_simple("^.(rack|chamber)]", name, 0, 0))
        return equipment_take_entry(&settings->rack, name, value);
    if (g_regex_match_simple("^.(calibration|guard)]", name, 0, 0))
        return assurance_take_entry(&settings->assurance, name, value);
    return g_str_has_prefix(name, "[gpio]") ? wiring_take_entry(&settings->wiring, key, value)
                                            : read_value(reading, name, value);
}

static char *find_file(void)
{
    char *places[] = {g_build_filename(g_get_user_config_dir(), "oledqc", "station.ini", NULL),
                      g_strdup("/etc/oledqc/station.ini"), places_shipped("station.ini")};
    char *found = NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(places); i++) {
        if (!found && g_file_test(places[i], G_FILE_TEST_EXISTS))
            found = places[i];
        else
            g_free(places[i]);
    }
    return found;
}

bool settings_load(const char *path, Settings *settings, GError **error)
{
    *settings = (Settings){.fixture = "sim",
                           .sound = "autoaudiosink",
                           .exposure_scans = 10,
                           .scanner_baud = 9600,
                           .to.timeout_s = 30,
                           .rack = equipment_defaults(),
                           .assurance = assurance_defaults(),
                           .wiring = {.chip = "/dev/gpiochip0", .debounce_ms = 20}};
    g_autofree char *file = path ? g_strdup(path) : find_file();
    if (!file)
        return true;
    g_autofree char *absolute = g_canonicalize_filename(file, NULL);
    g_autofree char *folder = g_path_get_dirname(absolute);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Reading reading = {settings, folder, seen};
    if (!ini_read(file, read_entry, &reading, error))
        return false;
    g_autofree char *cause = destinations_check(&settings->to);
    cause = cause ? cause : equipment_finish(&settings->rack, &settings->wiring);
    return !cause || input_error(error, "%s: %s", file, cause);
}

void settings_override(Settings *settings, const char *fixture, const char *camera,
                       const char *database)
{
    settings->fixture = fixture ? fixture_named(fixture) : settings->fixture;
    settings->camera = camera ? g_intern_string(camera) : settings->camera;
    settings->database = database ? g_intern_string(database) : settings->database;
}

const char *settings_operator(const Settings *settings)
{
    return settings->operator_name ? settings->operator_name : g_get_user_name();
}

bool settings_simulated(const Settings *settings)
{
    return strcmp(settings->fixture, "sim") == 0 || strcmp(settings->fixture, "sim-avr") == 0;
}

const char *settings_database(const Settings *settings)
{
    g_autofree char *own =
        g_build_filename(g_get_user_data_dir(), "oledqc",
                         settings_simulated(settings) ? "simulated.db" : "inspections.db", NULL);
    return settings->database ? settings->database : g_intern_string(own);
}
