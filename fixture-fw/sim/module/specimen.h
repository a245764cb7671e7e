/* One module's truth: its part's typical figures, a seeded spread, and the injected faults. */
#ifndef FIXTURE_FW_SIM_MODULE_SPECIMEN_H
#define FIXTURE_FW_SIM_MODULE_SPECIMEN_H

#include "config/src/part.h"

/* Those that take no place. docs/bench.md says what each does. */
typedef enum {
    FAULT_EMPTY,
    FAULT_OPEN_DATA,
    FAULT_DEAD,
    FAULT_VCC_SHORT,
    FAULT_SH1106,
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
    /* These come with a figure, which takes the place of the one that was drawn. */
    FAULT_DAC_GAIN,
    FAULT_DAC_OFFSET,
    FAULT_FIXTURE,
    FAULT_CORNER,
    FAULTS
} Fault;

typedef struct {
    float glow; /* its light for its current; 1 is typical */
    float blue; /* and a further factor on the blue in it */
    bool open;  /* it takes no current */
    bool stuck; /* it is lit whatever it is sent */
} Pixel;

typedef struct {
    const Part *part;
    double truth[MEASURES]; /* with every pixel lit; luminance on external VCC */
    double pump_luminance;
    double light_left;  /* of the first, by age */
    double half_life_h; /* at its part's first rating */
    double diode_ohms;  /* in series with its diode from VDD to VCC */
    bool has[FAULTS];
    /* The fixture's faults, while this module is in it. */
    double load_ohms[WIRE_RAILS], shunt_gain[2], sense_gain, dac_gain, dac_offset_v, pin_supply_v;
    double fixture_number;
    Pixel pixels[PART_MAX_HEIGHT][PART_MAX_WIDTH];
    float segment_gain[PART_MAX_WIDTH];
    bool row_bridged[PART_MAX_HEIGHT], col_bridged[PART_MAX_WIDTH]; /* to the next */
    char blemishes[256]; /* what an operator would see, in the words that one types */
} Specimen;

/* `faults` ends in NULL. */
bool specimen_make(Specimen *specimen, const Part *part, const char *const *faults, GRand *chance,
                   GError **error);

/* The part's own colour, as CIE x and y. */
void specimen_nominal_colour(const Part *part, double xy[2]);

/* faults.c */
bool specimen_inject(Specimen *specimen, const char *fault, GError **error);

#endif
