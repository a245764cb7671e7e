#include "fixture-fw/sim/nodes.h"

#include "fixture-fw/sim/module/module.h"

#include <math.h>

#define FARADS 4.7e-6
#define FARADS_SHARE 0.1
#define MAX_LEAK_SIEMENS 5e-9
#define MAX_ABSORPTION 2e-4 /* This is for polypropylene. X7R has 3e-3 to 1e-2. */

/* The module's diode from VDD to VCC drops 0.6 V at 1 mA. */
#define DIODE_SATURATION_A 2e-12
#define DIODE_SLOPE_V 0.03
#define DIODE_OFF_V 0.1
/* The sixteen pull-ups of 47 k, and the diodes from their pins to VDD. */
#define PULL_UP_OHMS 2940
#define PIN_DIODE_V 0.5
#define SHORT_SIEMENS 1
/* A pump that starts charges VCC with this current, and takes four times as much from VBAT. */
#define PUMP_START_A 0.025
#define PUMP_RATIO 4

/* One implicit Euler step of a capacitor and its loads: with no feed it would end at `open_v`, and
 * each ampere into it adds `ohms` to that. */
typedef struct {
    double open_v, ohms;
    Feed feed;
} Node;

/* The voltage of a node at the end of the step, and the current of its feed. */
typedef struct {
    double volts, feed_a;
    double ohms; /* How `volts` moves with the current that is put in. */
} Solution;

void capacitor_draw(Capacitor *capacitor, Tolerance tolerance)
{
    capacitor->farads = FARADS * tolerance_factor(tolerance, FARADS_SHARE);
    capacitor->leak_siemens = tolerance_draw(tolerance, 0, MAX_LEAK_SIEMENS);
    capacitor->absorption = tolerance_draw(tolerance, 0, MAX_ABSORPTION);
}

/* Returns the current into the dielectric. Equal branches a decade apart give the law of 1/t. */
static double absorb(Capacitor *capacitor, double volts, double step_s)
{
    static const double rates_hz[ABSORPTION_BANDS] = {1 / 0.03, 1 / 0.3, 1 / 3.0};
    double sum = 0;
    for (int band = 0; band < ABSORPTION_BANDS; band++) {
        const double volts_per_s = (volts - capacitor->absorbed_v[band]) * rates_hz[band];
        capacitor->absorbed_v[band] += volts_per_s * step_s;
        if (fabs(volts_per_s) < 1e-9)
            capacitor->absorbed_v[band] = volts;
        sum += volts_per_s;
    }
    return sum * capacitor->absorption * G_LN10 * capacitor->farads;
}

static Solution solve(const Node *node, double in_a)
{
    const Feed *feed = &node->feed;
    const double open_v = node->open_v + in_a * node->ohms;
    const double share = 1 / (1 + feed->siemens * node->ohms);
    const double wanted_a = (feed->source_v - open_v) * feed->siemens * share;
    const double feed_a = CLAMP(wanted_a, -feed->max_sink_a, feed->max_source_a);
    return (Solution){open_v + feed_a * node->ohms, feed_a,
                      feed_a == wanted_a ? node->ohms * share : node->ohms};
}

/* Returns the current of the diode in series with `ohms`. It solves w + ln w = x. */
static double diode_a(double volts, double ohms)
{
    const double x = volts / DIODE_SLOPE_V + log(DIODE_SATURATION_A * ohms / DIODE_SLOPE_V);
    double w = x > 1 ? x : exp(x);
    for (int i = 0; i < 4 && w > 1e-4; i++)
        w *= (1 + x - log(w)) / (1 + w);
    return w * DIODE_SLOPE_V / ohms;
}

/* The diode's current can move a feed into or out of its limit, so the solution takes a
 * few rounds. */
static void join_by_diode(const Node nodes[WIRE_RAILS], Solution solutions[WIRE_RAILS])
{
    Solution *vdd = &solutions[WIRE_VDD], *vcc = &solutions[WIRE_VCC];
    double amps = 0, ohms = 0;
    for (int round = 0; round < 3 && ohms != vdd->ohms + vcc->ohms; round++) {
        ohms = vdd->ohms + vcc->ohms;
        amps = diode_a(vdd->volts - vcc->volts + amps * ohms, ohms + module_specimen()->diode_ohms);
        *vdd = solve(&nodes[WIRE_VDD], -amps);
        *vcc = solve(&nodes[WIRE_VCC], amps);
    }
}

static double module_siemens(WireRail rail, double volts)
{
    const double shorted = rail == WIRE_VCC && module_has(FAULT_VCC_SHORT) ? SHORT_SIEMENS : 0;
    return shorted + (volts > 1e-3 ? module_load_a(rail) / volts : 0);
}

/* Feeds VCC from the pump. While the pump is starting, that is all of VBAT's load. */
static void run_pump(Node nodes[WIRE_RAILS], Solution solutions[WIRE_RAILS])
{
    nodes[WIRE_VCC].feed = (Feed){.source_v = module_specimen()->truth[MEASURE_VCC_PUMP],
                                  .siemens = 1,
                                  .max_source_a = PUMP_START_A};
    solutions[WIRE_VCC] = solve(&nodes[WIRE_VCC], 0);
    const double more_a = PUMP_RATIO * PUMP_START_A - module_load_a(WIRE_VBAT);
    if (solutions[WIRE_VCC].feed_a == PUMP_START_A && more_a > 0)
        solutions[WIRE_VBAT] = solve(&nodes[WIRE_VBAT], -more_a);
}

void nodes_step(Capacitor capacitors[WIRE_RAILS], const Feed feeds[WIRE_RAILS], double pin_v,
                bool occupied, double step_s, double volts[WIRE_RAILS], double amps[WIRE_RAILS])
{
    Node nodes[WIRE_RAILS];
    Solution solutions[WIRE_RAILS];
    for (int rail = 0; rail < WIRE_RAILS; rail++) {
        Capacitor *capacitor = &capacitors[rail];
        const double holding = capacitor->farads / step_s;
        const double ohms = 1 / (holding + capacitor->leak_siemens + feeds[rail].load_siemens +
                                 (occupied ? module_siemens(rail, volts[rail]) : 0));
        double in_a = holding * volts[rail] - absorb(capacitor, volts[rail], step_s);
        if (occupied && rail == WIRE_VDD && pin_v > volts[rail] + PIN_DIODE_V)
            in_a += (pin_v - PIN_DIODE_V - volts[rail]) / PULL_UP_OHMS;
        nodes[rail] = (Node){.open_v = in_a * ohms, .ohms = ohms, .feed = feeds[rail]};
        solutions[rail] = solve(&nodes[rail], 0);
    }
    if (occupied && module_pumping())
        run_pump(nodes, solutions);
    if (occupied && solutions[WIRE_VDD].volts - solutions[WIRE_VCC].volts > DIODE_OFF_V)
        join_by_diode(nodes, solutions);
    for (int rail = 0; rail < WIRE_RAILS; rail++) {
        volts[rail] = solutions[rail].volts > 1e-9 ? solutions[rail].volts : 0;
        amps[rail] = feeds[rail].siemens > 0 ? solutions[rail].feed_a : 0;
    }
}
