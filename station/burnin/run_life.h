/* A lifetime run's readings, for the fit. */
#ifndef STATION_BURNIN_RUN_LIFE_H
#define STATION_BURNIN_RUN_LIFE_H

#include "db/burnin/runs.h"
#include "station/burnin/life.h"

#include <jansson.h>

/* Appends them as further units. Each starts at the luminance that it was set to in the room, so
 * that what heat does to the sensor or the light at once is not taken for age. */
bool run_life_add_points(Store *store, const Burnin *run, GArray *points, GError **error);
/* `required_hours` is NAN without a datasheet. */
json_t *run_life_json(const Life *life, const LifeTerms *terms, double required_hours);

#endif
