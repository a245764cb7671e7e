#include "fixture-fw/sim/rack/socket_circuit.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/sim/module/module.h"
#include "fixture-fw/sim/optics/sensor.h"
#include "fixture-fw/sim/referee.h"

#include <math.h>

#define STEP_S (SOCKET_STEP_NS * 1e-9)
#define CABLE_OHMS 0.25
#define BLEEDER_OHMS 2200
#define BLEEDER_DELAY_NS 10000000 /* the slowest that its relay closes */
#define MONITOR_INPUT_OHMS 1e6
#define PRELOAD_OHMS 1000 /* on each regulator */
#define EMPTY_V 0.01
/* The capacitor on the input of VDD's switch empties through the pin, or else through its resistor.
 */
#define VDD_CUT_NS 260000
#define VDD_HOLD_NS 120000000

static const struct Switch {
    WireRail rail;
    double series_ohms, shunt_ohms; /* ahead of the monitor's voltage input, and after it */
    double delay_s, volts_a_second; /* the soft start */
    double limit_a;
    bool blocks_reverse;
} switches[SOCKET_FEEDS] = {
    {WIRE_VDD, 56.1, 4.7, 20e-3, 200, INFINITY, false}, /* TPS22917, with 10 nF */
    {WIRE_VCC, 0.15, 0.5, 1.7e-3, 1160, 0.15, true},    /* TPS26600, with 100 nF */
};

void socket_circuit_init(SocketCircuit *s, uint8_t index, Instruments *shared, GRand *rng)
{
    *s = (SocketCircuit){index, .circuit = {.instruments = shared, .rng = rng}};
    for (int i = 0; i < SOCKET_FEEDS; i++)
        ina228_model_init(&s->monitors[i], rng);
    socket_circuit_draw(s, (Tolerance){.rng = rng});
}

void socket_circuit_draw(SocketCircuit *s, Tolerance tolerance)
{
    for (int i = 0; i < SOCKET_FEEDS; i++)
        ina228_model_draw(&s->monitors[i], tolerance);
    for (int rail = 0; rail < WIRE_RAILS; rail++)
        capacitor_draw(&s->circuit.capacitors[rail], tolerance);
}

void socket_circuit_take_complaint(const SocketCircuit *s)
{
    if (*referee_complaint() && s->module)
        rack_module_require(s->module, false, referee_complaint());
    referee_reset();
}

static bool is_on(const SocketCircuit *s, WireRail rail)
{
    return s->circuit.switches & SWITCH_OUTPUT(rail);
}

/* An AND gate keeps VCC off without VDD. The buffer of the signal lines runs on the socket's VDD.
 */
static void follow_gates(SocketCircuit *s, uint64_t now_ns)
{
    const bool vdd = s->control.vdd || now_ns < s->vdd_held_until_ns;
    const uint8_t before = s->circuit.switches,
                  after = vdd * SWITCH_OUTPUT(WIRE_VDD) |
                          (vdd && s->control.vcc) * SWITCH_OUTPUT(WIRE_VCC) |
                          (vdd && s->control.selected) * SWITCH_LINES;
    if (after == before)
        return;
    for (int i = 0; i < SOCKET_FEEDS; i++) {
        if ((before ^ after) & SWITCH_OUTPUT(switches[i].rail))
            s->switched_ns[i] = now_ns;
    }
    s->circuit.switches = after;
    if (!s->module)
        return;
    /* A module that hears nothing cannot be told to go dark first. */
    s->ratings.resetting = vdd && (s->control.excused || module_has(FAULT_OPEN_DATA));
    ratings_switch(&s->ratings, before, after, now_ns);
}

static bool has_been_off_for(const SocketCircuit *s, int feed, uint64_t ns)
{
    return !is_on(s, switches[feed].rail) && s->now_ns >= s->switched_ns[feed] + ns;
}

/* With both switches off, each rail is bled to ground. While VDD is on, a PNP follower bleeds VCC
 * only down to VDD, so that no current flows through the module's diode. */
static void add_bleeder(const SocketCircuit *s, int feed, Feed *to)
{
    if (!has_been_off_for(s, feed, BLEEDER_DELAY_NS) || module_has(FAULT_OPEN_BLEEDER))
        return;
    if (has_been_off_for(s, 0, BLEEDER_DELAY_NS)) {
        to->load_siemens += 1.0 / BLEEDER_OHMS;
    } else if (to->siemens == 0) {
        to->source_v = s->circuit.node_v[WIRE_VDD];
        to->siemens = 1.0 / BLEEDER_OHMS;
        to->max_sink_a = INFINITY;
    }
}

static Feed feed_of(const SocketCircuit *s, int feed)
{
    const struct Switch *kind = &switches[feed];
    const double regulator_v = s->circuit.instruments->source_v[kind->rail],
                 fault_ohms = s->module ? module_specimen()->load_ohms[kind->rail] : 0;
    const bool welded = kind->rail == WIRE_VCC && module_has(FAULT_WELDED_OUTPUT);
    Feed result = {.load_siemens = fault_ohms > 0 ? 1 / fault_ohms : 0};
    if (is_on(s, kind->rail) || welded) {
        const double on_s = (double)(int64_t)(s->now_ns - s->switched_ns[feed]) * 1e-9;
        const double ramp_v = fmax(0, (on_s - kind->delay_s) * kind->volts_a_second);
        const bool sinks = welded || (!kind->blocks_reverse && ramp_v >= regulator_v);
        result.source_v = welded ? regulator_v : fmin(regulator_v, ramp_v);
        result.siemens = 1 / (kind->series_ohms + kind->shunt_ohms + CABLE_OHMS);
        result.max_source_a = kind->limit_a;
        result.max_sink_a = sinks ? s->circuit.node_v[kind->rail] / PRELOAD_OHMS : 0;
    }
    /* While the switch conducts, the monitor's input takes its current ahead of the shunt. */
    if (s->circuit.amps[kind->rail] <= 0)
        result.load_siemens += 1 / MONITOR_INPUT_OHMS;
    add_bleeder(s, feed, &result);
    return result;
}

static void step(SocketCircuit *s)
{
    Circuit *c = &s->circuit;
    Feed feeds[WIRE_RAILS] = {{0}};
    bool fed[WIRE_RAILS] = {false};
    double before_v[SOCKET_FEEDS];
    s->now_ns += SOCKET_STEP_NS;
    follow_gates(s, s->now_ns);
    for (int i = 0; i < SOCKET_FEEDS; i++) {
        feeds[switches[i].rail] = feed_of(s, i);
        fed[switches[i].rail] = is_on(s, switches[i].rail);
        before_v[i] = c->node_v[switches[i].rail];
    }
    nodes_step(c->capacitors, feeds, c->pin_v, s->module != NULL, STEP_S, c->node_v, c->amps);
    for (int i = 0; i < SOCKET_FEEDS; i++) {
        const WireRail rail = switches[i].rail;
        const double amps = c->amps[rail], volts = c->node_v[rail],
                     monitor_v = volts + amps * (switches[i].shunt_ohms + CABLE_OHMS);
        ina228_model_step(&s->monitors[i], SOCKET_STEP_NS, amps * switches[i].shunt_ohms, monitor_v,
                          c->rng);
        if (rail == WIRE_VDD)
            c->pin_v = monitor_v;
        if (!fed[rail] && volts > EMPTY_V && fabs(volts - before_v[i]) > 1e-8)
            s->awake_until_ns = MAX(s->awake_until_ns, s->now_ns + SOCKET_SETTLE_NS);
    }
    if (s->module) {
        module_supply(s->now_ns, c->node_v, fed);
        ratings_watch(&s->ratings, c, s->now_ns, SOCKET_STEP_NS);
        sensor_step(&s->light, SOCKET_STEP_NS, false);
    } else if (s->light.converting) {
        opt4048_model_step(&s->light, SOCKET_STEP_NS, (const double[3]){0});
    }
}

static bool is_awake(const SocketCircuit *s)
{
    return s->now_ns < s->awake_until_ns || s->light.converting;
}

void socket_circuit_advance(SocketCircuit *s, uint64_t now_ns)
{
    if (!is_awake(s))
        return;
    module_choose(s->index);
    while (s->now_ns + SOCKET_STEP_NS <= now_ns && is_awake(s))
        step(s);
    socket_circuit_take_complaint(s);
}

void socket_circuit_wake(SocketCircuit *s, uint64_t now_ns, uint64_t ns)
{
    module_choose(s->index);
    if (s->now_ns + 2 * SOCKET_STEP_NS < now_ns && !is_awake(s)) {
        s->now_ns = now_ns;
        module_skip_to(now_ns);
    }
    s->awake_until_ns = MAX(s->awake_until_ns, now_ns + ns);
}

/* Returns the time in which the switches' soft start or the hold of VDD is over. */
static uint64_t switching_ns(const SocketControl *before, const SocketControl *after)
{
    if (before->vdd && !after->vdd && after->vdd_floats)
        return VDD_HOLD_NS;
    return before->vdd != after->vdd || before->vcc != after->vcc ? 45000000 : 0;
}

void socket_circuit_control(SocketCircuit *s, uint64_t now_ns, SocketControl control)
{
    const SocketControl before = s->control;
    s->control = control;
    if (before.vdd == control.vdd && before.vcc == control.vcc &&
        before.selected == control.selected && before.vdd_floats == control.vdd_floats)
        return;
    socket_circuit_wake(s, now_ns, switching_ns(&before, &control) + SOCKET_SETTLE_NS);
    if (before.vdd && !control.vdd)
        s->vdd_held_until_ns = now_ns + VDD_HOLD_NS;
    if (!control.vdd && !control.vdd_floats)
        s->vdd_held_until_ns = MIN(s->vdd_held_until_ns, now_ns + VDD_CUT_NS);
    follow_gates(s, now_ns);
    socket_circuit_take_complaint(s);
}
