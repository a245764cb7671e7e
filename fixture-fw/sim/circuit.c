#include "fixture-fw/sim/circuit.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/sim/module/module.h"

#define STEP_S (CIRCUIT_STEP_NS * 1e-9)
#define COARSE_OHMS 1.5
#define FINE_OHMS (1 / (1 / 100.0 + 1 / 92e3))
#define BLEEDER_OHMS 1e3
#define OPEN_OHMS 1e12
#define SOURCE_LIMIT_A 0.175
/* A regulator sinks through the diode across its transistor and the base resistor, and through its
 * resistor to ground. */
#define SINK_DIODE_V 0.7
#define BASE_OHMS 1e3
#define GROUND_OHMS 10e3

void circuit_draw(Circuit *c, Tolerance tolerance)
{
    instruments_draw(c->instruments, tolerance);
    for (int rail = 0; rail < WIRE_RAILS; rail++) {
        for (Relay *relay = c->relays[rail]; relay < c->relays[rail] + RELAYS; relay++) {
            relay->ohms = tolerance_draw(tolerance, 0.6, 1.25);
            relay->closing_ns = (uint32_t)tolerance_draw(tolerance, 50e3, 500e3);
            relay->opening_ns = (uint32_t)tolerance_draw(tolerance, 30e3, 200e3);
        }
        capacitor_draw(&c->capacitors[rail], tolerance);
        c->contact_ohms[rail] = tolerance_draw(tolerance, 0.05, 0.3);
        c->sense_ohms[rail] = tolerance_draw(tolerance, 0.8e6, 1.2e6);
        c->test_load_ohms[rail] = 1200 * tolerance_factor(tolerance, 0.001);
    }
}

static void move_relays(Circuit *c, WireRail rail)
{
    const bool wanted[RELAYS] = {
        [RELAY_OUTPUT] = (c->switches & SWITCH_OUTPUT(rail)) ||
                         (rail == WIRE_VCC && module_has(FAULT_WELDED_OUTPUT)),
        [RELAY_BYPASS] = (c->switches & SWITCH_BYPASS(rail)) || module_has(FAULT_WELDED_BYPASS),
        [RELAY_SENSE] = c->aux & AUX_SENSE(rail),
        [RELAY_BLEEDER] = (c->bleeders & BLEEDER(rail)) && !module_has(FAULT_OPEN_BLEEDER),
        [RELAY_TEST_LOAD] = c->aux & AUX_TEST_LOADS};
    for (int role = 0; role < RELAYS; role++) {
        Relay *relay = &c->relays[rail][role];
        relay->moving_ns = relay->closed == wanted[role] ? 0 : relay->moving_ns + CIRCUIT_STEP_NS;
        if (relay->moving_ns >= (relay->closed ? relay->opening_ns : relay->closing_ns))
            relay->closed = wanted[role];
    }
}

static double fine_ohms(const Circuit *c, WireRail rail)
{
    const Relay *bypass = &c->relays[rail][RELAY_BYPASS];
    if (bypass->closed)
        return bypass->ohms;
    return module_has(FAULT_OPEN_SHUNT) ? OPEN_OHMS : FINE_OHMS;
}

static Feed feed_of(Circuit *c, WireRail rail)
{
    const Relay *relays = c->relays[rail];
    const double fault_ohms = module_specimen()->load_ohms[rail], volts = c->node_v[rail];
    Feed feed = {.load_siemens = (relays[RELAY_SENSE].closed ? 1 / c->sense_ohms[rail] : 0) +
                                 (relays[RELAY_BLEEDER].closed ? 1 / BLEEDER_OHMS : 0) +
                                 (fault_ohms > 0 ? 1 / fault_ohms : 0)};
    if (!relays[RELAY_OUTPUT].closed)
        return feed;
    feed.source_v =
        c->instruments->source_v[rail] + instruments_noise_v(c->instruments, rail, STEP_S);
    feed.siemens =
        1 / (COARSE_OHMS + fine_ohms(c, rail) + relays[RELAY_OUTPUT].ohms + c->contact_ohms[rail]);
    feed.max_source_a = SOURCE_LIMIT_A;
    feed.max_sink_a = MAX(0, volts - SINK_DIODE_V) / BASE_OHMS + volts / GROUND_OHMS;
    return feed;
}

static void step_monitors(Circuit *c, WireRail rail)
{
    const Specimen *specimen = module_specimen();
    const Relay *relays = c->relays[rail];
    const double source_v = c->instruments->source_v[rail], ohms = fine_ohms(c, rail);
    double amps = c->amps[rail];
    if (relays[RELAY_TEST_LOAD].closed)
        amps += source_v /
                (COARSE_OHMS + ohms + relays[RELAY_TEST_LOAD].ohms + c->test_load_ohms[rail]);
    ina228_model_step(&c->instruments->coarse[rail], CIRCUIT_STEP_NS,
                      amps * COARSE_OHMS * specimen->shunt_gain[0], source_v, c->rng);
    ina228_model_step(
        &c->instruments->fine[rail], CIRCUIT_STEP_NS, amps * ohms * specimen->shunt_gain[1],
        relays[RELAY_SENSE].closed ? c->node_v[rail] * specimen->sense_gain : 0, c->rng);
    c->instruments->coarse[rail].alert &= !module_has(FAULT_DEAD_ALERT);
}

void circuit_step(Circuit *c, uint64_t now_ns)
{
    const double stuck_pin_v = module_specimen()->pin_supply_v;
    Feed feeds[WIRE_RAILS];
    bool fed[WIRE_RAILS];
    for (int rail = 0; rail < WIRE_RAILS; rail++) {
        move_relays(c, rail);
        feeds[rail] = feed_of(c, rail);
        fed[rail] = c->relays[rail][RELAY_OUTPUT].closed;
    }
    nodes_step(c->capacitors, feeds, c->pin_v, !module_has(FAULT_EMPTY), STEP_S, c->node_v,
               c->amps);
    /* The level shifters and their pull-ups are fed from a buffer of the socket's VDD. */
    c->pin_v = stuck_pin_v > 0 ? stuck_pin_v : c->node_v[WIRE_VDD];
    for (int rail = 0; rail < WIRE_RAILS; rail++)
        step_monitors(c, rail);
    module_supply(now_ns, c->node_v, fed);
}
