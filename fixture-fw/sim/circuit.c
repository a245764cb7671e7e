#include "fixture-fw/sim/circuit.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/sim/module/module.h"

#include <math.h>

#define FARADS 4.7e-6
#define COARSE_OHMS 1.5
#define FINE_OHMS (1 / (1 / 100.0 + 1 / 92e3))
#define SWITCH_OHMS 0.2
#define VBUS_OHMS 1e6
#define SOURCE_LIMIT_A 0.15
#define DIODE_V 0.6

/* One implicit Euler step of the rail's capacitor. The regulators only source current. */
static void step_rail(Circuit *c, WireRail rail)
{
    const Specimen *specimen = module_specimen();
    double *node_v = &c->node_v[rail];
    const double source_v = c->instruments->source_v[rail];
    const bool sensed = c->aux & AUX_SENSE(rail);
    const bool bypassed = (c->switches & SWITCH_BYPASS(rail)) || module_has(FAULT_WELDED_BYPASS);
    const bool connected =
        (c->switches & SWITCH_OUTPUT(rail)) && (bypassed || !module_has(FAULT_OPEN_SHUNT));
    const double fine_ohms = bypassed ? SWITCH_OHMS : FINE_OHMS;
    const double ohms = COARSE_OHMS + fine_ohms + SWITCH_OHMS;
    const double siemens = FARADS / (CIRCUIT_STEP_NS * 1e-9);
    const double load_a = (*node_v < MODULE_LOGIC_ON_V ? 0 : module_load_a(rail)) +
                          (sensed ? *node_v / VBUS_OHMS : 0) +
                          (specimen->load_ohms[rail] > 0 ? *node_v / specimen->load_ohms[rail] : 0);
    const double unfed_v = *node_v - load_a / siemens;
    const bool clamped =
        module_has(FAULT_VCC_SHORT) && rail == WIRE_VDD && unfed_v >= DIODE_V - 1e-3;
    const double pull_a = (source_v - unfed_v) / (ohms + (clamped ? 0 : 1 / siemens));
    const double amps = c->amps[rail] = connected ? CLAMP(pull_a, 0, SOURCE_LIMIT_A) : 0;
    *node_v = clamped ? DIODE_V : MAX(0, unfed_v + amps / siemens);
    if (!connected && !(rail == WIRE_VCC && module_pumping()))
        *node_v = *node_v > 1e-6 ? 0.99 * *node_v : 0; /* the module drains a floating rail */
    ina228_step(&c->instruments->coarse[rail], CIRCUIT_STEP_NS,
                amps * COARSE_OHMS * specimen->shunt_gain[0], source_v, c->chance);
    ina228_step(&c->instruments->fine[rail], CIRCUIT_STEP_NS,
                amps * fine_ohms * specimen->shunt_gain[1], sensed ? *node_v : 0, c->chance);
    c->instruments->coarse[rail].alert &= !module_has(FAULT_DEAD_ALERT);
}

void circuit_step(Circuit *c, uint64_t now_ns)
{
    bool fed[WIRE_RAILS];
    for (int rail = 0; rail < WIRE_RAILS; rail++) {
        step_rail(c, rail);
        fed[rail] = c->switches & SWITCH_OUTPUT(rail);
    }
    if (module_has(FAULT_VCC_SHORT))
        c->node_v[WIRE_VCC] = 0;
    else if (module_pumping())
        c->node_v[WIRE_VCC] = module_specimen()->truth[MEASURE_VCC_PUMP];
    else if (!module_has(FAULT_EMPTY))
        c->node_v[WIRE_VCC] = fmax(c->node_v[WIRE_VCC], c->node_v[WIRE_VDD] - DIODE_V);
    module_supply(now_ns, c->node_v, fed);
}
