/* The fixture's circuit: regulators, shunts, switches and monitors around one module. */
#include "fixture-fw/sim/bench.h"

#include "fixture-fw/sim/i2c_target.h"
#include "fixture-fw/sim/ina228.h"
#include "fixture-fw/sim/module/pins.h"
#include "fixture-fw/sim/module/specimen.h"
#include "fixture-fw/sim/referee.h"
#include "fixture-fw/sim/sht31.h"

#include <math.h>
#include <string.h>

#define STEP_NS 70000
#define FARADS 4.7e-6
#define COARSE_OHMS 1.5
#define FINE_OHMS (1 / (1 / 100.0 + 1 / 92e3))
#define SWITCH_OHMS 0.2
#define SOURCE_LIMIT_A 0.15
#define DIODE_V 0.6
#define LOGIC_ON_V 1.65

static struct {
    const Part *part;
    Specimen specimen;
    Controller controller;
    GRand *chance;
    Ina228 coarse[WIRE_RAILS], fine[WIRE_RAILS];
    I2cTarget instruments;
    uint8_t levels[PORTS], driven[PORTS], dac[3];
    double source_v[WIRE_RAILS], node_v[WIRE_RAILS], lit_share;
    uint64_t now_ns, panel_on_ns, overload_ns;
    bool logic_on, picture_changed, overloaded;
} b;

static Ina228 *monitor_at(uint8_t address)
{
    if ((address & 0x74) != 0x40 || (address & 3) == 3 ||
        (b.specimen.dead_monitor && address == 0x42))
        return NULL;
    return address & 8 ? &b.fine[address & 3] : &b.coarse[address & 3];
}

static bool instrument_write(uint8_t address, uint32_t index, uint8_t byte)
{
    if (address == SHT31_ADDRESS)
        return sht31_write(b.now_ns, index, byte);
    Ina228 *monitor = monitor_at(address);
    if (monitor && index > 0)
        ina228_write(monitor, index, byte);
    if (address == 0x60 && index >= 1 && index <= 3)
        b.dac[index - 1] = byte;
    const int channel = b.dac[0] >> 1 & 3;
    if (address == 0x60 && index == 3 && channel < WIRE_RAILS) {
        const double full_v = b.dac[1] & 0x80 ? (b.dac[1] & 0x10 ? 4.096 : 2.048) : 5;
        b.source_v[channel] = full_v * ((b.dac[1] & 15) * 256 + byte) / 4096 * (1 << channel);
    }
    return monitor || address == 0x60;
}

static uint8_t instrument_read(uint8_t address, uint32_t index)
{
    if (address == SHT31_ADDRESS)
        return sht31_read(index);
    return monitor_at(address) ? ina228_read(monitor_at(address), index) : 0xFF;
}

bool bench_load(const Part *part, const char *const *faults, uint32_t seed, GError **error)
{
    g_clear_pointer(&b.chance, g_rand_free);
    memset(&b, 0, sizeof b);
    referee_reset();
    b.part = part;
    b.chance = g_rand_new_with_seed(seed);
    b.controller.grey = part->controller == WIRE_SP8110;
    b.instruments = (I2cTarget){.write = instrument_write, .read = instrument_read};
    for (int rail = 0; rail < WIRE_RAILS; rail++) {
        ina228_init(&b.coarse[rail], b.chance);
        ina228_init(&b.fine[rail], b.chance);
    }
    return specimen_make(&b.specimen, part, faults, b.chance, error);
}

static bool closed(unsigned bits)
{
    return b.levels[PORT_SWITCH] & b.driven[PORT_SWITCH] & bits;
}

static double module_load_a(WireRail rail)
{
    const double *truth = b.specimen.truth;
    const bool running = b.logic_on && b.controller.on;
    if (b.specimen.empty || b.node_v[rail] < LOGIC_ON_V)
        return 0;
    if (rail == WIRE_VDD)
        return truth[running ? MEASURE_IDD : MEASURE_IDD_SLEEP];
    if (!running || b.controller.pump != (rail == WIRE_VBAT))
        return truth[rail == WIRE_VBAT ? MEASURE_IBAT_SLEEP : MEASURE_ICC_SLEEP];
    if (b.picture_changed)
        b.lit_share = controller_lit_share(&b.controller, b.part->first_column, b.part->width,
                                           b.part->height);
    b.picture_changed = false;
    /* A black picture still takes about 5 % for scanning. */
    return truth[rail == WIRE_VBAT ? MEASURE_IBAT : MEASURE_ICC] *
           (0.05 + (b.specimen.dead ? 0 : 0.95 * b.lit_share));
}

/* One implicit Euler step of the rail's capacitor. The regulators only source current. */
static void step_rail(WireRail rail)
{
    const bool sensed = b.levels[PORT_AUX] & AUX_SENSE(rail);
    const bool connected = closed(SWITCH_OUTPUT(rail));
    const double fine_ohms = closed(SWITCH_BYPASS(rail)) ? SWITCH_OHMS : FINE_OHMS;
    const double ohms = COARSE_OHMS + fine_ohms + SWITCH_OHMS;
    const double siemens = FARADS / (STEP_NS * 1e-9);
    const double load_a = module_load_a(rail) + (sensed ? b.node_v[rail] / 1e6 : 0);
    const double unfed_v = b.node_v[rail] - load_a / siemens;
    const bool clamped = b.specimen.vcc_short && rail == WIRE_VDD && unfed_v >= DIODE_V - 1e-3;
    const double pull_a = (b.source_v[rail] - unfed_v) / (ohms + (clamped ? 0 : 1 / siemens));
    const double amps = connected ? CLAMP(pull_a, 0, SOURCE_LIMIT_A) : 0;
    b.node_v[rail] = clamped ? DIODE_V : fmax(0, unfed_v + amps / siemens);
    if (!connected || clamped)
        b.node_v[rail] *= clamped && connected ? 1 : 0.99; /* the module drains a floating rail */
    ina228_step(&b.coarse[rail], STEP_NS, amps * COARSE_OHMS, b.source_v[rail], b.chance);
    ina228_step(&b.fine[rail], STEP_NS, amps * fine_ohms, sensed ? b.node_v[rail] : 0, b.chance);
    const Figures *rating =
        rail == WIRE_VDD ? &b.part->vdd
                         : &b.part->modes[rail == WIRE_VBAT ? MODE_PUMP : MODE_EXTERNAL].supply;
    referee_require(!connected || b.source_v[rail] <= rating->absolute,
                    "a supply above its absolute maximum");
    if (amps > 1.02 * rating->trip) {
        b.overloaded = true;
        b.overload_ns += STEP_NS;
    }
}

static void step(void)
{
    const uint64_t overload_before_ns = b.overload_ns;
    for (int rail = 0; rail < WIRE_RAILS; rail++)
        step_rail(rail);
    b.overload_ns = b.overload_ns == overload_before_ns ? 0 : b.overload_ns;
    referee_require(b.overload_ns <= 2000000, "an over-current for more than 2 ms");
    if (b.specimen.vcc_short)
        b.node_v[WIRE_VCC] = 0;
    else if (b.logic_on && b.controller.on && b.controller.pump && closed(SWITCH_OUTPUT(WIRE_VBAT)))
        b.node_v[WIRE_VCC] = b.specimen.truth[MEASURE_VCC_PUMP];
    else if (!b.specimen.empty)
        b.node_v[WIRE_VCC] = fmax(b.node_v[WIRE_VCC], b.node_v[WIRE_VDD] - DIODE_V);
    const bool logic_on =
        !b.specimen.empty && closed(SWITCH_OUTPUT(WIRE_VDD)) && b.node_v[WIRE_VDD] >= LOGIC_ON_V;
    if (logic_on && !b.logic_on)
        pins_power_on(&b.controller, b.part->i2c_address, b.now_ns);
    b.logic_on = logic_on;
}

static void advance(uint64_t now_ns)
{
    for (; b.now_ns + STEP_NS <= now_ns; b.now_ns += STEP_NS)
        step();
}

/* Cutting an over-current comes before the order of going down. */
static void judge_order(uint8_t before, uint8_t after, uint64_t now_ns)
{
    const unsigned vdd = SWITCH_OUTPUT(WIRE_VDD);
    const unsigned panel = SWITCH_OUTPUT(WIRE_VBAT) | SWITCH_OUTPUT(WIRE_VCC);
    referee_require(!(after & panel) || (after & vdd), "VCC or VBAT on without the logic supply");
    referee_require(!(after & SWITCH_LINES) || (after & vdd),
                    "signals driven without the logic supply");
    if (before & panel)
        b.panel_on_ns = now_ns;
    if (before & ~after & panel)
        referee_require(b.overloaded || !b.controller.on, "panel supply off before display off");
    if (before & ~after & vdd) {
        referee_require(b.overloaded || b.controller.grey || !b.panel_on_ns ||
                            now_ns - b.panel_on_ns >= 100000000,
                        "VDD off within 100 ms of the panel supply");
        b.overloaded = false;
    }
}

static uint8_t pulled_up(Port port)
{
    return b.levels[port] | ~b.driven[port];
}

void bench_write(uint64_t now_ns, Port port, uint8_t levels, uint8_t driven)
{
    advance(now_ns);
    if (port == PORT_SWITCH)
        judge_order(b.levels[port] & b.driven[port], levels & driven, now_ns);
    b.levels[port] = levels;
    b.driven[port] = driven;
    if (port == PORT_METERS) {
        i2c_target_pins(&b.instruments, !(pulled_up(port) & PIN_SCL), !(pulled_up(port) & PIN_SDA));
    } else if (b.logic_on && closed(SWITCH_LINES)) {
        pins_set(now_ns, b.levels[PORT_AUX] >> AUX_STRAPS_SHIFT, pulled_up(PORT_CONTROL),
                 pulled_up(PORT_DATA));
        b.picture_changed = true;
    }
}

uint8_t bench_read(uint64_t now_ns, Port port)
{
    advance(now_ns);
    if (port == PORT_DATA && b.logic_on && closed(SWITCH_LINES))
        return pins_read(now_ns);
    uint8_t levels = pulled_up(port);
    if (port != PORT_METERS)
        return levels;
    for (int rail = 0; rail < WIRE_RAILS; rail++)
        levels &= b.coarse[rail].alert ? ~METERS_ALERT(rail) : 0xFF;
    return b.instruments.holding ? levels & ~PIN_SDA : levels;
}
