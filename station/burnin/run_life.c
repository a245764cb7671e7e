#include "station/burnin/run_life.h"

#include "reports/json.h"

#include <math.h>

#define MOST_ROUNDS 200
#define LEAST_READINGS 3

/* The reading at which a unit was cut off shows its failure, and not its age. */
static void add_unit(const RunUnit *unit, const GArray *readings, GArray *points)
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
    if (!isfinite(scale) || points->len - start < LEAST_READINGS)
        g_array_set_size(points, start);
}

bool run_life_add_points(Store *store, const Burnin *run, GArray *points, GError **error)
{
    g_autoptr(GArray) units = run_list_units(store, run->id, error),
                      readings = units ? run_list_readings(store, run, MOST_ROUNDS, error) : NULL;
    for (guint i = 0; readings && i < units->len; i++)
        add_unit(&g_array_index(units, RunUnit, i), readings, points);
    return readings != NULL;
}

json_t *run_life_json(const Life *life, const LifeTerms *terms, double required_hours)
{
    const bool judged = !isnan(required_hours) || life->cause;
    return json_pack(
        "{so so so so so so si sb sf so so ss? ss?}", "beta", json_of_number(life->beta), "ea_ev",
        json_of_number(life->ea_ev), "exponent", json_of_number(life->exponent), "lt50_hours",
        json_of_number(life->lt50_hours), "lt50_low", json_of_number(life->lt50_low), "lt50_high",
        json_of_number(life->lt50_high), "units", life->units, "spread_known", life->spread_known,
        "use_celsius", terms->celsius, "use_luminance", json_of_number(terms->luminance),
        "required_hours", json_of_number(required_hours), "verdict",
        judged ? life_verdict_names[life_verdict(life, required_hours)] : NULL, "cause",
        life->cause);
}
