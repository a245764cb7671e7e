/* Prepares a lifetime run's readings for the fit, and writes the fit as JSON. */
#ifndef STATION_BURNIN_LIFE_RUN_LIFE_H
#define STATION_BURNIN_LIFE_RUN_LIFE_H

#include "db/store/runs.h"
#include "station/burnin/life/life.h"

#include <jansson.h>

/* The most rounds of readings that a fit takes. */
#define RUN_LIFE_ROUNDS 200

/* Appends the unit's readings under stress to `points`, as one more unit. `readings` is the run's
 * array of RunReading. The curve starts at the luminance that the unit was set to in the room, so
 * that the immediate effect of heat on the sensor or the light is not taken for ageing. A unit that
 * has fewer than three readings, or no first luminance, is left out. */
void run_life_add_unit(const RunUnit *unit, const GArray *readings, GArray *points);

/* Calls run_life_add_unit() for each RunUnit in `units`. Returns how many of them failed after they
 * had been given a socket. */
uint32_t run_life_add_units(const GArray *units, const GArray *readings, GArray *points);

/* Returns the fit and its verdict as a new JSON object, which the caller releases. `required_hours`
 * is NAN where no datasheet gives a life. */
json_t *run_life_json(const Life *life, const LifeTerms *terms, double required_hours);

#endif
