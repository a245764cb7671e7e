#include "station/core/assurance/calibration.h"

#include "station/devices/memory.h"

#include <math.h>
#include <string.h>

#define GAINS (WIRE_RAILS * RANGES)
#define LIGHT_GROUP "light "

static void read_text(GKeyFile *file, const char *group, const char *key, char *text, size_t size)
{
    g_autofree char *value = g_key_file_get_string(file, group, key, NULL);
    record_set_text(text, size, value ? value : "");
}

/* All `count` must be there, and from `least` to `most`. */
static bool read_numbers(GKeyFile *file, const char *group, const char *key, double *numbers,
                         gsize count, double least, double most)
{
    gsize found = 0;
    g_autofree double *values = g_key_file_get_double_list(file, group, key, &found, NULL);
    bool sound = values && found == count;
    for (gsize i = 0; sound && i < count; i++)
        sound = values[i] >= least && values[i] <= most;
    if (sound)
        memcpy(numbers, values, count * sizeof *values);
    return sound;
}

static void understand(const char *text, Calibration *c)
{
    g_autoptr(GKeyFile) file = g_key_file_new();
    double gains[GAINS + 1];
    g_key_file_load_from_data(file, text, (gsize)-1, G_KEY_FILE_NONE, NULL);
    char date[sizeof c->date];
    read_text(file, "ranges", "date", date, sizeof date);
    if (*date && read_numbers(file, "ranges", "gains", gains, GAINS + 1, 1 - CALIBRATION_MOST_ERROR,
                              1 + CALIBRATION_MOST_ERROR)) {
        memcpy(c->gains, gains, sizeof c->gains);
        c->vcc_gain = gains[GAINS];
        g_strlcpy(c->date, date, sizeof c->date);
        read_text(file, "ranges", "name", c->name, sizeof c->name);
        read_text(file, "ranges", "reference", c->reference, sizeof c->reference);
    }
    g_auto(GStrv) groups = g_key_file_get_groups(file, NULL);
    for (char **group = groups; *group && c->light_count < CALIBRATION_LIGHTS; group++) {
        LightCalibration *light = &c->lights[c->light_count];
        read_text(file, *group, "part", light->part, sizeof light->part);
        read_text(file, *group, "date", light->date, sizeof light->date);
        c->light_count += g_str_has_prefix(*group, LIGHT_GROUP) &&
                          read_numbers(file, *group, "per_count", light->per_count, 3, 1e-12, 1e6);
    }
}

Calibration calibration_none(void)
{
    return (Calibration){.gains = {{1, 1}, {1, 1}, {1, 1}}, .vcc_gain = 1};
}

bool calibration_read(Fixture *fixture, Calibration *c, GError **error)
{
    g_autofree char *text = NULL;
    *c = calibration_none();
    if (!memory_read(fixture, &text, &c->damaged, error))
        return false;
    if (text)
        understand(text, c);
    return true;
}

static void write_numbers(GKeyFile *file, const char *group, const char *key, const double *numbers,
                          size_t count)
{
    g_autoptr(GString) text = g_string_new("");
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    for (size_t i = 0; i < count; i++)
        g_string_append_printf(text, "%s;",
                               g_ascii_formatd(digits, sizeof digits, "%.6g", numbers[i]));
    g_key_file_set_value(file, group, key, text->str);
}

bool calibration_write(Fixture *fixture, Calibration *c, GError **error)
{
    g_autoptr(GKeyFile) file = g_key_file_new();
    double gains[GAINS + 1] = {[GAINS] = c->vcc_gain};
    memcpy(gains, c->gains, sizeof c->gains);
    if (*c->date) {
        write_numbers(file, "ranges", "gains", gains, GAINS + 1);
        g_key_file_set_string(file, "ranges", "date", c->date);
        g_key_file_set_string(file, "ranges", "name", c->name);
        g_key_file_set_string(file, "ranges", "reference", c->reference);
    }
    for (uint32_t i = 0; i < c->light_count; i++) {
        g_autofree char *group = g_strdup_printf(LIGHT_GROUP "%u", i + 1);
        g_key_file_set_string(file, group, "part", c->lights[i].part);
        g_key_file_set_string(file, group, "date", c->lights[i].date);
        write_numbers(file, group, "per_count", c->lights[i].per_count, 3);
    }
    g_autofree char *text = g_key_file_to_data(file, NULL, NULL);
    return memory_write(fixture, text, error) && calibration_read(fixture, c, error);
}

const LightCalibration *calibration_light(const Calibration *c, const char *part)
{
    for (uint32_t i = 0; i < c->light_count; i++) {
        if (g_ascii_strcasecmp(c->lights[i].part, part) == 0)
            return &c->lights[i];
    }
    return NULL;
}

bool calibration_set_light(Calibration *c, const char *part, const double per_count[3],
                           GError **error)
{
    const LightCalibration *known = calibration_light(c, part);
    char now[RECORD_TIME];
    if (!known && c->light_count == CALIBRATION_LIGHTS)
        return config_refuse(
            error, "the fixture keeps the light of %d parts at most; keep this one in station.ini",
            CALIBRATION_LIGHTS);
    LightCalibration *light = &c->lights[known ? known - c->lights : c->light_count++];
    record_now(now);
    g_strlcpy(light->part, part, sizeof light->part);
    g_strlcpy(light->date, now, sizeof light->date);
    memcpy(light->per_count, per_count, sizeof light->per_count);
    return true;
}

bool calibration_is_overdue(const char *date, const Assurance *assurance)
{
    g_autofree char *midnight = g_strconcat(date, "T00:00:00Z", NULL);
    g_autoptr(GDateTime) then = g_date_time_new_from_iso8601(midnight, NULL),
                         now = g_date_time_new_now_utc();
    const double days =
        then ? floor((double)g_date_time_difference(now, then) / G_TIME_SPAN_DAY) : NAN;
    return !(days >= 0 && days <= assurance->valid_days);
}
