/* A lifetime run's readings, for the fit. */
#ifndef STATION_BURNIN_LIFE_RUN_LIFE_H
#define STATION_BURNIN_LIFE_RUN_LIFE_H

#include "db/store/runs.h"
#include "station/burnin/life/life.h"

#include <jansson.h>

/* The most rounds of readings that a fit takes. */
#define RUN_LIFE_ROUNDS 200

/* Appends its readings as a further unit. It starts at the luminance that it was set to in the
 * room, so that what heat does to the sensor or the light at once is not taken for age. */
void run_life_add_unit(const RunUnit *unit, const GArray *readings, GArray *points);
/* The same for each. Returns how many have failed in the rack or after it. */
uint32_t run_life_add_units(const GArray *units, const GArray *readings, GArray *points);
/* `required_hours` is NAN without a datasheet. */
json_t *run_life_json(const Life *life, const LifeTerms *terms, double required_hours);

#endif
