/* The truth about one simulated module: its part's typical figures, a seeded spread, and the faults
 * that were injected. The station never sees any of this. */
#ifndef FIXTURE_FW_SIM_MODULE_SPECIMEN_H
#define FIXTURE_FW_SIM_MODULE_SPECIMEN_H

#include "config/src/part.h"
#include "fixture-fw/sim/module/controller.h"
#include "fixture-fw/sim/module/film.h"
#include "fixture-fw/sim/module/tail_faults.h"

/* The faults that are either present or absent. docs/bench.md says what each one does. */
typedef enum {
    FAULT_EMPTY,
    FAULT_OPEN_DATA,
    FAULT_DEAD,
    FAULT_VCC_SHORT,
    FAULT_WRAP_TO_START,
    FAULT_MIRRORED,
    FAULT_FLIPPED,
    FAULT_SHIFTED,
    FAULT_INTERLEAVED,
    FAULT_INVERTED,
    FAULT_FLICKER,
    FAULT_GREY_BIT,
    FAULT_DEAD_MONITOR,
    FAULT_WELDED_BYPASS,
    FAULT_OPEN_SHUNT,
    FAULT_NO_LIGHT_SENSOR,
    FAULT_HOT_ROOM,
    FAULT_UNPLUGGED,
    FAULT_LENS_CAP,
    FAULT_DEFOCUS,
    FAULT_OVEREXPOSED,
    FAULT_UNPLUGGED_LATE,
    FAULT_LOOSE_CABLE,
    FAULT_DEAD_ALERT,
    FAULT_BLANK,
    FAULT_OPEN_BLEEDER,
    FAULT_WELDED_OUTPUT,
    FAULT_STUCK_LIGHT_SENSOR, /* On a rack, these two hold SDA low. */
    FAULT_STUCK_MONITOR,
    /* Each of these says that a figure was given, in place of the one that is drawn at random. */
    FAULT_DAC_GAIN,
    FAULT_DAC_OFFSET,
    FAULT_FIXTURE,
    FAULT_CORNER,
    FAULTS
} Fault;

typedef struct {
    float glow;        /* Its efficiency, which is 1 for a typical pixel. */
    float blue;        /* A further factor for the blue in its light. */
    float unlit_light; /* The share of a typical pixel's light that it gives when it is unlit. */
    float leak;        /* The share of the rated current that flows past it, and gives no light. */
    float pump_loss;   /* The share of its light that it loses at the pump's lower voltage. */
    bool open;         /* It takes no current, and gives no light. */
    bool stuck;        /* It is lit whatever it is sent. */
} Pixel;

/* A path from one line to the next. A zeroed Bridge is none. */
typedef struct {
    float share; /* Each line shows this share of the other's data. */
    bool mixes;  /* Each line also loses that share of its own data. */
} Bridge;

typedef struct {
    const Part *part;
    /* The true values with every pixel lit. The luminance is that on external VCC. */
    double truth[MEASURES];
    double pump_luminance;
    double retained_luminance; /* The share of its first luminance that it still has. */
    double half_life_h;        /* It holds under the conditions of the part's first life rating. */
    double diode_ohms;         /* The resistance in series with its diode from VDD to VCC. */
    const ControllerModel *substitute; /* The chip that it has in place of its part's, or NULL. */
    I2cRead i2c_read;
    TailFaults tail;
    bool has[FAULTS];
    /* These are faults of the fixture, which it has while this module is in it. */
    double load_ohms[WIRE_RAILS]; /* A leak from each rail to ground, or 0 for none. */
    double shunt_gain[2];         /* The gains of the coarse and the fine range. */
    double sense_gain, dac_gain, dac_offset_v, pin_supply_v;
    double fixture_number; /* The seed from which the fixture's tolerances are drawn. */
    Pixel pixels[PART_MAX_HEIGHT][PART_MAX_WIDTH];
    /* Each line's place in the spread between lines, from about -0.5 to 0.5. */
    float row_deviations[PART_MAX_HEIGHT], col_deviations[PART_MAX_WIDTH];
    double row_spread, col_spread; /* The brightest line is this share above the dimmest. */
    double odd_even;               /* The odd rows are this share brighter than the even ones. */
    double row_loading;            /* A full row is this share dimmer than a sparse one. */
    /* A full row loses this share from its left end to its right. If it is negative, the row is fed
     * from the right. */
    double row_fall;
    double crosstalk; /* The unlit pixels of a lit row give this share of the lit ones' light. */
    double contrast;  /* A lit pixel's light over that of a black picture's, or INFINITY. */
    Bridge row_bridges[PART_MAX_HEIGHT], col_bridges[PART_MAX_WIDTH];
    int32_t row_offsets[PART_MAX_HEIGHT]; /* Each row shows the data from this many rows below. */
    char blemishes[256]; /* What an operator would see and type. Each one ends in ';'. */
    Film film;           /* Its dust and scratches as it arrives. */
} Specimen;

/* Draws a module of that part at random, and injects `faults`, which ends in NULL. `part` must
 * outlive the specimen. Returns false with an INPUT_ERROR at the first fault that is not valid. */
bool specimen_make(Specimen *specimen, const Part *part, const char *const *faults,
                   GRand *generator, GError **error);

/* Fills in the CIE x and y of a typical module of that part. */
void specimen_nominal_colour(const Part *part, double xy[2]);

#endif
