#include "reports/records/run_life.h"

#include <jansson.h>

static double number_of(const json_t *object, const char *key)
{
    return json_number_value(json_object_get(object, key));
}

static void copy_text(const json_t *object, const char *key, char *field, size_t size)
{
    const char *text = json_string_value(json_object_get(object, key));
    record_set_text(field, size, text ? text : "");
}

StoredLife stored_life_decode(const char *json)
{
    json_auto_t *object = json ? json_loads(json, 0, NULL) : NULL;
    StoredLife life = {
        .required_hours = number_of(object, "required_hours"),
        .use_luminance = number_of(object, "use_luminance"),
        .use_celsius = number_of(object, "use_celsius"),
        .lt50_hours = number_of(object, "lt50_hours"),
        .lt50_low = number_of(object, "lt50_low"),
        .lt50_high = number_of(object, "lt50_high"),
        .beta = number_of(object, "beta"),
        .ea_ev = number_of(object, "ea_ev"),
        .exponent = number_of(object, "exponent"),
        .units = (uint32_t)number_of(object, "units"),
        .failed_units = (uint32_t)number_of(object, "failed_units"),
    };
    copy_text(object, "verdict", life.verdict, sizeof life.verdict);
    copy_text(object, "cause", life.cause, sizeof life.cause);
    return life;
}
