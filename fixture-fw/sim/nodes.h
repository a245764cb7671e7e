/* The three supply pins of a socket. Their capacitors are on the adapter, so they keep their charge
 * when the module is taken out. The module that module_select_socket() named loads the pins, and
 * joins them through its diodes. */
#ifndef FIXTURE_FW_SIM_NODES_H
#define FIXTURE_FW_SIM_NODES_H

#include "fixture-fw/protocol/messages.h"
#include "fixture-fw/sim/tolerance.h"

#define ABSORPTION_BANDS 3

typedef struct {
    double farads, leak_siemens;
    /* The dielectric absorption. At a time t after a step of V, the capacitor still takes a current
     * of this times C V / t. */
    double absorption;
    double absorbed_v[ABSORPTION_BANDS];
} Capacitor;

/* What the fixture connects to one pin during a step. If it is zeroed, the pin floats. */
typedef struct {
    double source_v, siemens;        /* The regulator, and the conductance of the path from it. */
    double max_source_a, max_sink_a; /* The most that the regulator can give and take. */
    double load_siemens; /* The conductance to ground, of a bleeder or of a monitor's input. */
} Feed;

/* Draws the tolerances of a film capacitor of 4.7 uF, and the leakage of its rail. Its charge
 * stays. */
void capacitor_draw(Capacitor *capacitor, Tolerance tolerance);

/* Advances `volts` by one step of at most 1 ms, and sets `amps` to the current of each feed.
 * `pin_v` is the supply of the signal pins' pull-ups. `occupied` is false with no module. */
void nodes_step(Capacitor capacitors[WIRE_RAILS], const Feed feeds[WIRE_RAILS], double pin_v,
                bool occupied, double step_s, double volts[WIRE_RAILS], double amps[WIRE_RAILS]);

#endif
