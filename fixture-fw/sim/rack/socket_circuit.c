#include "fixture-fw/sim/rack/socket_circuit.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/sim/module/module.h"
#include "fixture-fw/sim/optics/sensor.h"
#include "fixture-fw/sim/referee.h"

#include <math.h>

#define STEP_S (SOCKET_STEP_NS * 1e-9)
#define CABLE_OHMS 0.25
#define BLEEDER_OHMS 2200
#define BLEEDER_DELAY_NS 10000000 /* Its relay takes this long to close, at worst. */
#define MONITOR_INPUT_OHMS 1e6
#define PRELOAD_OHMS 1000 /* Each regulator has this load. */
#define EMPTY_V 0.01
/* The capacitor on the input of VDD's switch empties quickly through a pin that is driven low. If
 * the pin floats, it empties slowly through its resistor. */
#define VDD_CUT_NS 260000
#define VDD_HOLD_NS 120000000

/* Both switches have finished their soft start after this time. */
#define SOFT_START_NS 45000000

static const struct Switch {
    WireRail rail;
    double series_ohms,
        shunt_ohms;              /* These are ahead of the monitor's voltage input, and after it. */
    double delay_s, volts_per_s; /* The soft start is a delay and then a ramp. */
    double limit_a;
    bool blocks_reverse;
} switches[SOCKET_FEEDS] = {
    /* A TPS22917, with 10 nF. */
    {.rail = WIRE_VDD,
     .series_ohms = 56.1,
     .shunt_ohms = 4.7,
     .delay_s = 20e-3,
     .volts_per_s = 200,
     .limit_a = INFINITY},
    /* A TPS26600, with 100 nF. */
    {.rail = WIRE_VCC,
     .series_ohms = 0.15,
     .shunt_ohms = 0.5,
     .delay_s = 1.7e-3,
     .volts_per_s = 1160,
     .limit_a = 0.15,
     .blocks_reverse = true},
};

void socket_circuit_init(SocketCircuit *socket, uint8_t index, Instruments *shared, GRand *rng)
{
    *socket = (SocketCircuit){.index = index, .circuit = {.instruments = shared, .rng = rng}};
    for (int i = 0; i < SOCKET_FEEDS; i++)
        ina228_model_init(&socket->monitors[i], rng);
    socket_circuit_draw(socket, (Tolerance){.rng = rng});
}

void socket_circuit_draw(SocketCircuit *socket, Tolerance tolerance)
{
    for (int i = 0; i < SOCKET_FEEDS; i++)
        ina228_model_draw(&socket->monitors[i], tolerance);
    for (int rail = 0; rail < WIRE_RAILS; rail++)
        capacitor_draw(&socket->circuit.capacitors[rail], tolerance);
}

void socket_circuit_take_complaint(const SocketCircuit *socket)
{
    if (*referee_complaint() && socket->module)
        rack_module_require(socket->module, false, referee_complaint());
    referee_reset();
}

static bool is_on(const SocketCircuit *socket, WireRail rail)
{
    return socket->circuit.switches & SWITCH_OUTPUT(rail);
}

/* An AND gate keeps VCC off without VDD. The buffer of the signal lines runs on the
 * socket's VDD. */
static void follow_gates(SocketCircuit *socket, uint64_t now_ns)
{
    const bool vdd = socket->control.vdd || now_ns < socket->vdd_held_until_ns;
    const uint8_t before = socket->circuit.switches;
    uint8_t after = vdd ? SWITCH_OUTPUT(WIRE_VDD) : 0;
    if (vdd && socket->control.vcc)
        after |= SWITCH_OUTPUT(WIRE_VCC);
    if (vdd && socket->control.selected)
        after |= SWITCH_LINES;
    if (after == before)
        return;
    for (int i = 0; i < SOCKET_FEEDS; i++) {
        if ((before ^ after) & SWITCH_OUTPUT(switches[i].rail))
            socket->switched_ns[i] = now_ns;
    }
    socket->circuit.switches = after;
    if (!socket->module)
        return;
    /* A module whose data line is open cannot be told to go dark first. */
    socket->ratings.resetting = vdd && (socket->control.excused || module_has(FAULT_OPEN_DATA));
    ratings_check_switching(&socket->ratings, before, after, now_ns);
}

static bool has_been_off_for(const SocketCircuit *socket, int feed, uint64_t ns)
{
    return !is_on(socket, switches[feed].rail) && socket->now_ns >= socket->switched_ns[feed] + ns;
}

/* With both switches off, each rail is bled to ground. While VDD is on, a PNP follower bleeds VCC
 * only down to VDD, so that no current flows through the module's diode. */
static void add_bleeder(const SocketCircuit *socket, int feed, Feed *to)
{
    if (!has_been_off_for(socket, feed, BLEEDER_DELAY_NS) || module_has(FAULT_OPEN_BLEEDER))
        return;
    if (has_been_off_for(socket, 0, BLEEDER_DELAY_NS)) {
        to->load_siemens += 1.0 / BLEEDER_OHMS;
    } else if (to->siemens == 0) {
        to->source_v = socket->circuit.node_v[WIRE_VDD];
        to->siemens = 1.0 / BLEEDER_OHMS;
        to->max_sink_a = INFINITY;
    }
}

static Feed feed_of(const SocketCircuit *socket, int feed)
{
    const struct Switch *kind = &switches[feed];
    const double regulator_v = socket->circuit.instruments->source_v[kind->rail],
                 fault_ohms = socket->module ? module_specimen()->load_ohms[kind->rail] : 0;
    const bool welded = kind->rail == WIRE_VCC && module_has(FAULT_WELDED_OUTPUT);
    Feed result = {.load_siemens = fault_ohms > 0 ? 1 / fault_ohms : 0};
    if (is_on(socket, kind->rail) || welded) {
        const double on_s = (double)(int64_t)(socket->now_ns - socket->switched_ns[feed]) * 1e-9;
        const double ramp_v = fmax(0, (on_s - kind->delay_s) * kind->volts_per_s);
        const bool sinks = welded || (!kind->blocks_reverse && ramp_v >= regulator_v);
        result.source_v = welded ? regulator_v : fmin(regulator_v, ramp_v);
        result.siemens = 1 / (kind->series_ohms + kind->shunt_ohms + CABLE_OHMS);
        result.max_source_a = kind->limit_a;
        result.max_sink_a = sinks ? socket->circuit.node_v[kind->rail] / PRELOAD_OHMS : 0;
    }
    /* While the switch conducts, the monitor's input takes its current ahead of the shunt. */
    if (socket->circuit.amps[kind->rail] <= 0)
        result.load_siemens += 1 / MONITOR_INPUT_OHMS;
    add_bleeder(socket, feed, &result);
    return result;
}

static void step(SocketCircuit *socket)
{
    Circuit *circuit = &socket->circuit;
    Feed feeds[WIRE_RAILS] = {{0}};
    bool fed[WIRE_RAILS] = {false};
    double before_v[SOCKET_FEEDS];
    socket->now_ns += SOCKET_STEP_NS;
    follow_gates(socket, socket->now_ns);
    for (int i = 0; i < SOCKET_FEEDS; i++) {
        feeds[switches[i].rail] = feed_of(socket, i);
        fed[switches[i].rail] = is_on(socket, switches[i].rail);
        before_v[i] = circuit->node_v[switches[i].rail];
    }
    nodes_step(circuit->capacitors, feeds, circuit->pin_v, socket->module != NULL, STEP_S,
               circuit->node_v, circuit->amps);
    for (int i = 0; i < SOCKET_FEEDS; i++) {
        const WireRail rail = switches[i].rail;
        const double amps = circuit->amps[rail], volts = circuit->node_v[rail],
                     monitor_v = volts + amps * (switches[i].shunt_ohms + CABLE_OHMS);
        ina228_model_step(&socket->monitors[i], SOCKET_STEP_NS, amps * switches[i].shunt_ohms,
                          monitor_v, circuit->rng);
        if (rail == WIRE_VDD)
            circuit->pin_v = monitor_v;
        if (!fed[rail] && volts > EMPTY_V && fabs(volts - before_v[i]) > 1e-8)
            socket->awake_until_ns = MAX(socket->awake_until_ns, socket->now_ns + SOCKET_SETTLE_NS);
    }
    if (socket->module) {
        module_supply(socket->now_ns, circuit->node_v, fed);
        ratings_check_step(&socket->ratings, circuit, socket->now_ns, SOCKET_STEP_NS);
        sensor_step(&socket->light, SOCKET_STEP_NS, false);
    } else if (socket->light.converting) {
        opt4048_model_step(&socket->light, SOCKET_STEP_NS, (const double[3]){0});
    }
}

static bool is_awake(const SocketCircuit *socket)
{
    return socket->now_ns < socket->awake_until_ns || socket->light.converting;
}

void socket_circuit_advance(SocketCircuit *socket, uint64_t now_ns)
{
    if (!is_awake(socket))
        return;
    module_select_socket(socket->index);
    while (socket->now_ns + SOCKET_STEP_NS <= now_ns && is_awake(socket))
        step(socket);
    socket_circuit_take_complaint(socket);
}

void socket_circuit_wake(SocketCircuit *socket, uint64_t now_ns, uint64_t ns)
{
    module_select_socket(socket->index);
    if (socket->now_ns + 2 * SOCKET_STEP_NS < now_ns && !is_awake(socket)) {
        socket->now_ns = now_ns;
        module_skip_to(now_ns);
    }
    socket->awake_until_ns = MAX(socket->awake_until_ns, now_ns + ns);
}

/* Returns the time in which the switches' soft start or the hold of VDD is over. */
static uint64_t switching_ns(const SocketControl *before, const SocketControl *after)
{
    if (before->vdd && !after->vdd && after->vdd_floats)
        return VDD_HOLD_NS;
    return before->vdd != after->vdd || before->vcc != after->vcc ? SOFT_START_NS : 0;
}

void socket_circuit_control(SocketCircuit *socket, uint64_t now_ns, SocketControl control)
{
    const SocketControl before = socket->control;
    socket->control = control;
    if (before.vdd == control.vdd && before.vcc == control.vcc &&
        before.selected == control.selected && before.vdd_floats == control.vdd_floats)
        return;
    socket_circuit_wake(socket, now_ns, switching_ns(&before, &control) + SOCKET_SETTLE_NS);
    if (before.vdd && !control.vdd)
        socket->vdd_held_until_ns = now_ns + VDD_HOLD_NS;
    if (!control.vdd && !control.vdd_floats)
        socket->vdd_held_until_ns = MIN(socket->vdd_held_until_ns, now_ns + VDD_CUT_NS);
    follow_gates(socket, now_ns);
    socket_circuit_take_complaint(socket);
}
