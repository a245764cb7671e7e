/* The faults of a simulated module's signal pins and of its display RAM. docs/bench.md says what
 * each one does. */
#ifndef FIXTURE_FW_SIM_MODULE_TAIL_FAULTS_H
#define FIXTURE_FW_SIM_MODULE_TAIL_FAULTS_H

#include "config/src/part.h"
#include "fixture-fw/protocol/tail.h"

/* How these faults are written, for the list of all faults. */
#define TAIL_FAULT_FORMS                                                                           \
    "open-pin=NAME, loose-pin=NAME, bridged-pins=A:B, grounded-pin=NAME, pin-floats=LEVEL, "       \
    "bridge-wins=LEVEL, input-pf=C, stuck-ram=R:C:BIT, ram-address=AXIS:N"

/* The level that the chip sees on an input that has no contact. */
typedef enum {
    FLOATS_BY_SEED, /* The module's seed chooses one of the others. */
    FLOATS_LOW,
    FLOATS_HIGH,
    FLOATS_LAST, /* It keeps the level that the chip itself last drove, or had at power-on. */
} Floating;

/* A zeroed TailFaults has no fault. */
typedef struct {
    PinSet open;
    PinSet loose; /* These are open until the module is seated again. */
    PinSet grounded;
    PinSet joined[TAIL_PINS]; /* Each pin is bridged to the pins of its set. */
    Floating floating;
    bool high_wins; /* Where two drivers fight over a bridge, it is high and not low. */
    bool input_pf_given;
    double input_pf; /* The capacitance that each input switches inside the chip. */
    /* One bit of the RAM is stuck. On a grey controller it is the pixel's lowest bit. */
    bool has_stuck_bit, stuck_high;
    int32_t stuck_row, stuck_col;
    /* These bits of the RAM's line address and column address are stuck at 0. */
    uint8_t dead_line_bits, dead_column_bits;
} TailFaults;

/* Returns whether `name` is the name of one of these faults. */
bool tail_faults_have_name(const char *name);

/* Adds the fault `name`=`text` to a module of that part. tail_faults_have_name() must accept the
 * name. Returns NULL on success, and otherwise the cause, which the caller frees. */
char *tail_faults_inject(TailFaults *faults, const Part *part, const char *name, const char *text);

#endif
