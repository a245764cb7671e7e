/* Fits the half-life of a module's light to ageing readings. docs/lifetime.md gives the model. */
#ifndef STATION_BURNIN_LIFE_LIFE_H
#define STATION_BURNIN_LIFE_LIFE_H

#include "config/src/part.h"
#include "station/burnin/life/ageing.h"

/* What a fit is asked for. A number is NAN where it is not given. */
typedef struct {
    double celsius, luminance; /* The conditions of use, for which the half-life is wanted. */
    double ea_ev;              /* The activation energy, for data at only one temperature. */
    double exponent;           /* The luminance exponent, for data at only one luminance. */
} LifeTerms;

/* The result of a fit. A number is NAN where the data cannot tell it. */
typedef struct {
    double beta; /* The shape of the stretched exponential. */
    double ea_ev, exponent;
    double lt50_hours, lt50_low, lt50_high; /* The half-life, and its 95 % interval. */
    uint32_t units;
    bool spread_known; /* There are enough units for the interval to cover their differences. */
    uint32_t failed;   /* How many units failed in the run. The caller sets this. */
    const char *cause; /* A constant text that says why there is no half-life, or NULL. */
} Life;

typedef enum {
    LIFE_MET,
    LIFE_NOT_MET,
    LIFE_NOT_YET_KNOWN
} LifeVerdict;

/* The name of each LifeVerdict, followed by NULL. */
extern const char *const life_verdict_names[];

/* Returns the geometric mean of the units' first readings, or NAN if the readings are relative.
 * `points` is an array of AgePoint that is not empty. */
double life_start_luminance(const GArray *points);

/* Returns the part's life rating whose luminance is nearest by ratio, or NULL if it has none. The
 * result points into the part. */
const LifeRating *life_nearest_rating(const Part *part, double luminance);

/* Fits the model to an array of AgePoint, which is sorted by unit and then by time. If the data
 * gives no half-life, the result's `cause` says why. */
Life life_fit(const GArray *points, const LifeTerms *terms);

/* Compares a fit with the required half-life. The life is met only if the whole interval reaches it
 * and no unit has failed. It is not met only if the whole interval is below it. */
LifeVerdict life_verdict(const Life *life, double required_hours);

#endif
