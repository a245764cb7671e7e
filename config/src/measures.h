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
    MEASURE_UNIFORMITY,
    MEASURE_WORST_LINE,
    MEASURE_WORST_MURA,
    MEASURE_SEMU,
    MEASURE_ROW_LOADING,
    MEASURE_CONTRAST,
    MEASURES
} Measure;

/* What a measurement is physically. This decides its guard band and its other tolerances. */
typedef enum {
    QUANTITY_CURRENT,
    QUANTITY_VOLTAGE,
    QUANTITY_POWER,
    QUANTITY_LUMINANCE,
    QUANTITY_CHROMATICITY,
    QUANTITY_RATIO /* of two lights of the same panel */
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
    /* It says how good the glass is. It is taken once, in the supply mode of the pictures, and also
     * if the part file does not name it. See station/unit/glass_record.h. */
    bool is_of_glass;
    /* The true value is at least the reading, unless the reading failed. A reading below the
     * minimum that did not fail means that the instruments could not resolve that minimum. */
    bool is_lower_bound;
    /* The instruments alone scatter its readings by about `noise`, in its SI unit, plus
     * `noise_share` of the reading. The drift warning takes no spread as smaller than that. */
    double noise, noise_share;
} MeasureInfo;

extern const MeasureInfo measure_table[MEASURES];

/* Returns the names of all measurements, indexed by Measure and followed by NULL. The list is
 * constant, and any thread may ask for it. */
const char *const *measure_names(void);

/* Returns the row's `is_supply`, or false for a number that is no Measure, such as -1. */
bool measure_is_supply(int measure);

/* Returns the row's `is_of_glass`, or false for a number that is no Measure. */
bool measure_is_of_glass(int measure);

#endif
