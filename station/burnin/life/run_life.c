#include "station/burnin/life/run_life.h"

#include "reports/records/json.h"

#include <math.h>

/* A curve has two parameters and a start, so fewer readings say nothing about it. */
#define MIN_READINGS 3
#define ROUNDING_HOURS 1e-9

/* The reading at which a unit was cut off shows its failure, and not its age. */
static bool shows_ageing(const RunUnit *unit, const RunReading *reading)
{
    if (reading->unit != unit->unit || reading->moment != MOMENT_STRESS)
        return false;
    const bool was_cut_off = unit->result == RESULT_FAIL && isnan(unit->luminance_kept);
    return !was_cut_off || reading->hours < unit->hours - ROUNDING_HOURS;
}

void run_life_add_unit(const RunUnit *unit, const GArray *readings, GArray *points)
{
    const guint start = points->len;
    const uint32_t number = start ? g_array_index(points, AgePoint, start - 1).unit + 1 : 0;
    double scale = NAN, celsius = 0;
    for (guint i = 0; i < readings->len; i++) {
        const RunReading *reading = &g_array_index(readings, RunReading, i);
        if (!shows_ageing(unit, reading))
            continue;
        if (points->len == start)
            scale = unit->first_luminance * unit->first_counts / unit->reference_counts /
                    reading->light;
        celsius += reading->celsius;
        const AgePoint point = {
            .hours = reading->hours, .light = scale * reading->light, .unit = number};
        g_array_append_val(points, point);
    }
    for (guint i = start; i < points->len; i++)
        g_array_index(points, AgePoint, i).celsius = celsius / (points->len - start);
    if (!isfinite(scale) || points->len - start < MIN_READINGS)
        g_array_set_size(points, start);
}

uint32_t run_life_add_units(const GArray *units, const GArray *readings, GArray *points)
{
    uint32_t failed = 0;
    for (guint i = 0; i < units->len; i++) {
        const RunUnit *unit = &g_array_index(units, RunUnit, i);
        run_life_add_unit(unit, readings, points);
        if (unit->result == RESULT_FAIL && unit->fixture)
            failed++;
    }
    return failed;
}

json_t *run_life_json(const Life *life, const LifeTerms *terms, double required_hours)
{
    const bool judged = !isnan(required_hours) || life->cause;
    const char *verdict = judged ? life_verdict_names[life_verdict(life, required_hours)] : NULL;
    json_t *object = json_object();
    json_object_set_new(object, "failed_units", json_integer(life->failed));
    json_object_set_new(object, "beta", json_of_number(life->beta));
    json_object_set_new(object, "ea_ev", json_of_number(life->ea_ev));
    json_object_set_new(object, "exponent", json_of_number(life->exponent));
    json_object_set_new(object, "lt50_hours", json_of_number(life->lt50_hours));
    json_object_set_new(object, "lt50_low", json_of_number(life->lt50_low));
    json_object_set_new(object, "lt50_high", json_of_number(life->lt50_high));
    json_object_set_new(object, "units", json_integer(life->units));
    json_object_set_new(object, "spread_known", json_boolean(life->spread_known));
    json_object_set_new(object, "use_celsius", json_of_number(terms->celsius));
    json_object_set_new(object, "use_luminance", json_of_number(terms->luminance));
    json_object_set_new(object, "required_hours", json_of_number(required_hours));
    json_object_set_new(object, "verdict", verdict ? json_string(verdict) : json_null());
    json_object_set_new(object, "cause", life->cause ? json_string(life->cause) : json_null());
    return object;
}
