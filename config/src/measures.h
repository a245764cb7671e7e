/* The measurements of a unit's test. To add one, give it a name in Measure and a row in measures.c,
 * and record it with steps_record(). Nothing but the order of lists depends on its place. */
#ifndef CONFIG_SRC_MEASURES_H
#define CONFIG_SRC_MEASURES_H

#include "config/src/defects.h"

#include <stdint.h>

/* How the panel's VCC is made. */
typedef enum {
    MODE_PUMP,     /* by the controller's charge pump, from VBAT */
    MODE_EXTERNAL, /* by the fixture */
    MODES
} SupplyMode;

/* The name of each SupplyMode, followed by NULL. */
extern const char *const mode_names[MODES + 1];

typedef enum {
    MEASURE_IDD,
    MEASURE_ICC,
    MEASURE_IBAT,
    MEASURE_IDD_SLEEP,
    MEASURE_ICC_SLEEP,
    MEASURE_IBAT_SLEEP,
    MEASURE_VCC_PUMP,
    MEASURE_POWER,
    MEASURE_LUMINANCE,
    MEASURE_CIE_X,
    MEASURE_CIE_Y,
    MEASURE_VDD,
    MEASURE_VBAT,
    MEASURE_VCC,
    MEASURES
} Measure;

/* What a measurement is physically. This decides its guard band and its other tolerances. */
typedef enum {
    QUANTITY_CURRENT,
    QUANTITY_VOLTAGE,
    QUANTITY_POWER,
    QUANTITY_LUMINANCE,
    QUANTITY_CHROMATICITY
} Quantity;

/* A unit of measurement as people read it. */
typedef struct {
    const char *symbol; /* It is "" for a pure number. */
    double per_si;      /* How many of it make one SI unit. */
    int32_t decimals;
} DisplayUnit;

typedef struct {
    const char *name; /* Part files, JSON and the database use this name. It never changes. */
    const char *unit; /* The SI unit in which it is stored, or "" for a pure number. */
    Quantity quantity;
    DisplayUnit shown;
    /* A bit for each SupplyMode in whose section a part file may give it limits. */
    uint32_t modes;
    Check check;       /* The check that takes it. */
    DefectKind defect; /* The defect of a unit whose reading is outside the limits. */
    /* A burn-in run compares it before and after the stress, against `current_within`. */
    bool tracks_current_change;
    /* It is a voltage that the fixture supplied, kept as a condition of the test. It says nothing
     * about the module, so it has no limits, defect or statistics. */
    bool is_supply;
} MeasureInfo;

extern const MeasureInfo measure_table[MEASURES];

/* Returns the names of all measurements, indexed by Measure and followed by NULL. The list is
 * constant, and any thread may ask for it. */
const char *const *measure_names(void);

/* Returns the row's `is_supply`, or false for a number that is no Measure, such as -1. */
bool measure_is_supply(int measure);

#endif
