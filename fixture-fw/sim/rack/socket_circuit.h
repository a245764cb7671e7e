/* The circuit of one socket of a rack: its two soft-start switches, its bleeders, its monitors and
 * its light sensor. docs/rack.md has the schematic. The functions that simulate it call
 * module_select_socket() for the socket's module. */
#ifndef FIXTURE_FW_SIM_RACK_SOCKET_CIRCUIT_H
#define FIXTURE_FW_SIM_RACK_SOCKET_CIRCUIT_H

#include "fixture-fw/sim/rack/world.h"
#include "fixture-fw/sim/ratings.h"

#define SOCKET_STEP_NS 280000
/* After this time nothing changes in a socket that is left alone. */
#define SOCKET_SETTLE_NS 12000000

/* A socket is fed with VDD and VCC, in the order of their monitors' addresses. */
#define SOCKET_FEEDS 2

/* What the processor's pins ask of a socket. */
typedef struct {
    bool vdd, vcc;
    bool vdd_floats; /* Its pin is not driven. */
    bool selected;   /* The decoder's output for it is active. */
    bool excused;    /* A reset or a hang cuts VCC, so the display cannot be told first. */
} SocketControl;

typedef struct {
    uint8_t index;
    RackModule *module; /* It is NULL while the socket is empty. */
    Circuit circuit;
    Ratings ratings;
    Ina228 monitors[SOCKET_FEEDS];
    Opt4048 light;
    SocketControl control;
    uint64_t now_ns, awake_until_ns;
    /* The capacitor on the input of VDD's switch holds it on until then. */
    uint64_t vdd_held_until_ns;
    uint64_t switched_ns[SOCKET_FEEDS]; /* The time at which each switch last closed or opened. */
} SocketCircuit;

/* Builds an empty, discharged socket that the regulators of `shared` feed. `shared` and `rng` must
 * outlive it. */
void socket_circuit_init(SocketCircuit *socket, uint8_t index, Instruments *shared, GRand *rng);

/* Draws new tolerances for its monitors and capacitors. */
void socket_circuit_draw(SocketCircuit *socket, Tolerance tolerance);

/* Keeps the socket awake for at least `ns` from `now_ns`. A socket that has settled is not
 * simulated, and skips the time for which it slept. */
void socket_circuit_wake(SocketCircuit *socket, uint64_t now_ns, uint64_t ns);

/* Simulates the socket up to `now_ns`, if it is awake. */
void socket_circuit_advance(SocketCircuit *socket, uint64_t now_ns);

/* Applies the processor's pins from `now_ns` on. */
void socket_circuit_control(SocketCircuit *socket, uint64_t now_ns, SocketControl control);

/* Moves the referee's complaint, if there is one, to the socket's module, and resets
 * the referee. */
void socket_circuit_take_complaint(const SocketCircuit *socket);

#endif
