#include "fixture-fw/sim/circuit.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/sim/module/module.h"

#define STEP_S (CIRCUIT_STEP_NS * 1e-9)
#define COARSE_OHMS 1.5
/* The fine shunt of 100 ohm is in parallel with its monitor's input. */
#define FINE_OHMS (1 / (1 / 100.0 + 1 / 92e3))
#define BLEEDER_OHMS 1e3
#define TEST_LOAD_OHMS 1200
#define TEST_LOAD_SHARE 0.001
#define RELAY_MIN_OHMS 0.6
#define RELAY_MAX_OHMS 1.25
#define OPEN_OHMS 1e12
#define SOURCE_LIMIT_A 0.175
/* A regulator sinks through the diode across its transistor and the base resistor, and through its
 * resistor to ground. */
#define SINK_DIODE_V 0.7
#define BASE_OHMS 1e3
#define GROUND_OHMS 10e3

void circuit_draw(Circuit *circuit, Tolerance tolerance)
{
    instruments_draw(circuit->instruments, tolerance);
    for (int rail = 0; rail < WIRE_RAILS; rail++) {
        for (Relay *relay = circuit->relays[rail]; relay < circuit->relays[rail] + RELAYS;
             relay++) {
            relay->ohms = tolerance_draw(tolerance, RELAY_MIN_OHMS, RELAY_MAX_OHMS);
            relay->closing_ns = (uint32_t)tolerance_draw(tolerance, 50e3, 500e3);
            relay->opening_ns = (uint32_t)tolerance_draw(tolerance, 30e3, 200e3);
        }
        capacitor_draw(&circuit->capacitors[rail], tolerance);
        circuit->contact_ohms[rail] = tolerance_draw(tolerance, 0.05, 0.3);
        circuit->sense_ohms[rail] = tolerance_draw(tolerance, 0.8e6, 1.2e6);
        circuit->test_load_ohms[rail] =
            TEST_LOAD_OHMS * tolerance_factor(tolerance, TEST_LOAD_SHARE);
    }
}

static void move_relays(Circuit *circuit, WireRail rail)
{
    const bool wanted[RELAYS] = {
        [RELAY_OUTPUT] = (circuit->switches & SWITCH_OUTPUT(rail)) ||
                         (rail == WIRE_VCC && module_has(FAULT_WELDED_OUTPUT)),
        [RELAY_BYPASS] =
            (circuit->switches & SWITCH_BYPASS(rail)) || module_has(FAULT_WELDED_BYPASS),
        [RELAY_SENSE] = circuit->aux & AUX_SENSE(rail),
        [RELAY_BLEEDER] = (circuit->bleeders & BLEEDER(rail)) && !module_has(FAULT_OPEN_BLEEDER),
        [RELAY_TEST_LOAD] = circuit->aux & AUX_TEST_LOADS};
    for (int role = 0; role < RELAYS; role++) {
        Relay *relay = &circuit->relays[rail][role];
        relay->moving_ns = relay->closed == wanted[role] ? 0 : relay->moving_ns + CIRCUIT_STEP_NS;
        if (relay->moving_ns >= (relay->closed ? relay->opening_ns : relay->closing_ns))
            relay->closed = wanted[role];
    }
}

static double fine_ohms(const Circuit *circuit, WireRail rail)
{
    const Relay *bypass = &circuit->relays[rail][RELAY_BYPASS];
    if (bypass->closed)
        return bypass->ohms;
    return module_has(FAULT_OPEN_SHUNT) ? OPEN_OHMS : FINE_OHMS;
}

static Feed feed_of(Circuit *circuit, WireRail rail)
{
    const Relay *relays = circuit->relays[rail];
    const double fault_ohms = module_specimen()->load_ohms[rail], volts = circuit->node_v[rail];
    Feed feed = {0};
    if (relays[RELAY_SENSE].closed)
        feed.load_siemens += 1 / circuit->sense_ohms[rail];
    if (relays[RELAY_BLEEDER].closed)
        feed.load_siemens += 1 / BLEEDER_OHMS;
    if (fault_ohms > 0)
        feed.load_siemens += 1 / fault_ohms;
    if (!relays[RELAY_OUTPUT].closed)
        return feed;
    feed.source_v = circuit->instruments->source_v[rail] +
                    instruments_noise_v(circuit->instruments, rail, STEP_S);
    feed.siemens = 1 / (COARSE_OHMS + fine_ohms(circuit, rail) + relays[RELAY_OUTPUT].ohms +
                        circuit->contact_ohms[rail]);
    feed.max_source_a = SOURCE_LIMIT_A;
    feed.max_sink_a = MAX(0, volts - SINK_DIODE_V) / BASE_OHMS + volts / GROUND_OHMS;
    return feed;
}

static void step_monitors(Circuit *circuit, WireRail rail)
{
    const Specimen *specimen = module_specimen();
    const Relay *relays = circuit->relays[rail];
    const double source_v = circuit->instruments->source_v[rail], ohms = fine_ohms(circuit, rail);
    double amps = circuit->amps[rail];
    if (relays[RELAY_TEST_LOAD].closed)
        amps += source_v /
                (COARSE_OHMS + ohms + relays[RELAY_TEST_LOAD].ohms + circuit->test_load_ohms[rail]);
    ina228_model_step(&circuit->instruments->coarse[rail], CIRCUIT_STEP_NS,
                      amps * COARSE_OHMS * specimen->shunt_gain[0], source_v, circuit->rng);
    ina228_model_step(&circuit->instruments->fine[rail], CIRCUIT_STEP_NS,
                      amps * ohms * specimen->shunt_gain[1],
                      relays[RELAY_SENSE].closed ? circuit->node_v[rail] * specimen->sense_gain : 0,
                      circuit->rng);
    if (module_has(FAULT_DEAD_ALERT))
        circuit->instruments->coarse[rail].alert = false;
}

void circuit_step(Circuit *circuit, uint64_t now_ns)
{
    const double stuck_pin_v = module_specimen()->pin_supply_v;
    Feed feeds[WIRE_RAILS];
    bool fed[WIRE_RAILS];
    for (int rail = 0; rail < WIRE_RAILS; rail++) {
        move_relays(circuit, rail);
        feeds[rail] = feed_of(circuit, rail);
        fed[rail] = circuit->relays[rail][RELAY_OUTPUT].closed;
    }
    nodes_step(circuit->capacitors, feeds, circuit->pin_v, !module_has(FAULT_EMPTY), STEP_S,
               circuit->node_v, circuit->amps);
    /* The level shifters and their pull-ups are fed from a buffer of the socket's VDD. */
    circuit->pin_v = stuck_pin_v > 0 ? stuck_pin_v : circuit->node_v[WIRE_VDD];
    for (int rail = 0; rail < WIRE_RAILS; rail++)
        step_monitors(circuit, rail);
    module_supply(now_ns, circuit->node_v, fed);
}
