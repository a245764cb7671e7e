#include "db/model/unit_json.h"

#include "db/model/record_text.h"

#include <jansson.h>
#include <math.h>

/* Returns "" where the value is missing or is no string. */
static const char *string_or_empty(const json_t *value)
{
    return json_is_string(value) ? json_string_value(value) : "";
}

static const char *text_of(const json_t *object, const char *key)
{
    return string_or_empty(json_object_get(object, key));
}

static double number_of(const json_t *object, const char *key, double otherwise)
{
    const json_t *value = json_object_get(object, key);
    return json_is_number(value) ? json_number_value(value) : otherwise;
}

static int32_t integer_of(const json_t *object, const char *key, int32_t otherwise)
{
    const json_t *value = json_object_get(object, key);
    return json_is_integer(value) ? (int32_t)json_integer_value(value) : otherwise;
}

static bool read_findings(const json_t *list, Findings *findings)
{
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *item = json_array_get(list, i);
        const int kind = name_index(defect_names(), text_of(item, "kind"));
        const int severity = name_index(class_names, text_of(item, "class"));
        if (kind < 0 || severity < 0 || findings->count == G_N_ELEMENTS(findings->at))
            return false;
        Finding *finding = &findings->at[findings->count++];
        *finding = (Finding){.kind = kind,
                             .severity = severity,
                             .row = integer_of(item, "row", NOWHERE),
                             .col = integer_of(item, "col", NOWHERE),
                             .attempt = integer_of(item, "attempt", 0)};
        record_set_text(finding->note, sizeof finding->note, text_of(item, "note"));
    }
    return true;
}

/* A value that was not finite is stored as null. It is read as 0, which fails the drift limits. */
static void read_readings(const json_t *list, Unit *unit)
{
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *item = json_array_get(list, i);
        const int mode = name_index(mode_names, text_of(item, "mode"));
        const int measure = name_index(measure_names(), text_of(item, "name"));
        if (mode < 0 || measure < 0 || unit->reading_count == G_N_ELEMENTS(unit->readings))
            continue;
        unit->readings[unit->reading_count++] = (Reading){
            .measure = measure,
            .mode = mode,
            .value = number_of(item, "value", 0),
            .min = number_of(item, "min", NAN),
            .max = number_of(item, "max", NAN),
            .failed = name_index(verdict_names, text_of(item, "verdict")) == VERDICT_FAIL};
    }
}

static uint32_t read_checks(const json_t *list)
{
    uint32_t checks = 0;
    for (size_t i = 0; i < json_array_size(list); i++) {
        const int check = name_index(check_names, string_or_empty(json_array_get(list, i)));
        if (check >= 0)
            checks |= 1U << check;
    }
    return checks;
}

bool unit_from_json(const char *text, Unit *unit)
{
    json_auto_t *json = json_loads(text, 0, NULL);
    const int verdict = name_index(verdict_names, text_of(json, "verdict"));
    *unit = (Unit){.room_celsius = NAN, .room_humidity = NAN};
    if (verdict < 0)
        return false;
    if (!read_findings(json_object_get(json, "defects"), &unit->findings) ||
        !read_findings(json_object_get(json, "observations"), &unit->findings))
        return false;
    unit->verdict = verdict;
    unit->not_checked = read_checks(json_object_get(json, "not_checked"));
    read_readings(json_object_get(json, "measurements"), unit);
    record_set_text(unit->cause, sizeof unit->cause, text_of(json, "cause"));
    record_set_text(unit->calibration, sizeof unit->calibration, text_of(json, "calibration"));
    record_decode_unit(unit);
    return true;
}
