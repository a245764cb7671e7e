#include "station/burnin/life/run_life.h"

#include "reports/records/json.h"

#include <math.h>

#define MIN_READINGS 3

/* The reading at which a unit was cut off shows its failure, and not its age. */
void run_life_add_unit(const RunUnit *unit, const GArray *readings, GArray *points)
{
    const guint start = points->len;
    const uint32_t number = start ? g_array_index(points, AgePoint, start - 1).unit + 1 : 0;
    double scale = NAN, celsius = 0;
    for (guint i = 0; i < readings->len; i++) {
        const RunReading *r = &g_array_index(readings, RunReading, i);
        if (r->unit != unit->unit || r->moment != MOMENT_STRESS ||
            (unit->result == RESULT_FAIL && r->hours >= unit->hours - 1e-9 &&
             isnan(unit->luminance_kept)))
            continue;
        if (points->len == start)
            scale = unit->first_luminance * unit->first_counts / unit->reference_counts / r->light;
        celsius += r->celsius;
        g_array_append_vals(points, &(AgePoint){r->hours, scale * r->light, 0, number}, 1);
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
        failed += unit->result == RESULT_FAIL && unit->fixture;
    }
    return failed;
}

json_t *run_life_json(const Life *life, const LifeTerms *terms, double required_hours)
{
    const bool judged = !isnan(required_hours) || life->cause;
    return json_pack("{si so so so so so so si sb sf so so ss? ss?}", "failed_units", life->failed,
                     "beta", json_of_number(life->beta), "ea_ev", json_of_number(life->ea_ev),
                     "exponent", json_of_number(life->exponent), "lt50_hours",
                     json_of_number(life->lt50_hours), "lt50_low", json_of_number(life->lt50_low),
                     "lt50_high", json_of_number(life->lt50_high), "units", life->units,
                     "spread_known", life->spread_known, "use_celsius", terms->celsius,
                     "use_luminance", json_of_number(terms->luminance), "required_hours",
                     json_of_number(required_hours), "verdict",
                     judged ? life_verdict_names[life_verdict(life, required_hours)] : NULL,
                     "cause", life->cause);
}
