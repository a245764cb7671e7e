/* The half-life of a module's light. docs/lifetime.md gives the model. */
#ifndef STATION_BURNIN_LIFE_LIFE_H
#define STATION_BURNIN_LIFE_LIFE_H

#include "config/src/part.h"
#include "station/burnin/life/ageing.h"

/* NAN is "not given". */
typedef struct {
    double celsius, luminance; /* of use */
    double ea_ev, exponent;    /* QA's, for data with only one level */
} LifeTerms;

/* NAN is "the data cannot tell". */
typedef struct {
    double beta, ea_ev, exponent;
    double lt50_hours, lt50_low, lt50_high;
    uint32_t units;
    bool spread_known; /* there are units enough for the interval to take in their differences */
    uint32_t failed;   /* units that did not last; the caller's to set */
    const char *cause; /* why there is no half-life, or NULL */
} Life;

/* The geometric mean of the units' first readings, or NAN for relative ones. */
double life_start_luminance(const GArray *points);
/* NULL where the part has none. */
const LifeRating *life_nearest_rating(const Part *part, double luminance);
Life life_fit(const GArray *points, const LifeTerms *terms);

typedef enum {
    LIFE_MET,
    LIFE_NOT_MET,
    LIFE_NOT_YET_KNOWN
} LifeVerdict;

extern const char *const life_verdict_names[];
LifeVerdict life_verdict(const Life *life, double required_hours);

#endif
