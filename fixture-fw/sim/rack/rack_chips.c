#include "fixture-fw/sim/rack/rack_chips.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/sim/instruments/sht31.h"
#include "fixture-fw/sim/module/module.h"
#include "fixture-fw/sim/rack/i2c_cable.h"

#include <string.h>

#define CONVERT_NS 80000000 /* for a conversion of more than 16 samples */
#define RESET_PIN 0x20      /* PL5 */

/* Addresses. The lowest bit tells VDD's monitor from VCC's, and one multiplexer from the other. */
enum {
    SOCKET_MONITORS = 0x4C,
    REGULATOR_MONITORS = 0x4E,
    MULTIPLEXERS = 0x70,
};

enum {
    MONITORS_MULTIPLEXER,
    LIGHT_MULTIPLEXER,
};

static struct {
    int fixture;
    SocketCircuit *sockets;
    Instruments *shared; /* for its DAC */
    I2cCable cable;
    uint8_t pins;
    uint8_t written[2], joined[2]; /* A multiplexer joins its channels only at the next STOP. */
    uint8_t stuck[2];              /* the channels on which a chip holds SDA low */
    uint8_t dac_socket;            /* whose module brings the DAC's faults */
    Ina228 regulators[SOCKET_FEEDS];
    uint64_t now_ns, regulators_ns;
} c;

static bool has_carrier(void)
{
    return world->fixtures[c.fixture].plug != PLUG_TRAY_PROBE;
}

static void follow_channels(void)
{
    i2c_cable_jam(&c.cable, c.now_ns, (c.joined[0] & c.stuck[0]) || (c.joined[1] & c.stuck[1]));
}

static void on_stop(void)
{
    memcpy(c.joined, c.written, sizeof c.joined);
    follow_channels();
}

/* Their inputs are steady between two changes of the DAC, so one long step is enough. */
static void step_regulator_monitors(void)
{
    const uint32_t ns = MIN(c.now_ns - c.regulators_ns, 1000000000);
    for (int i = 0; i < SOCKET_FEEDS; i++)
        ina228_model_step(&c.regulators[i], ns, 0, c.shared->source_v[i ? WIRE_VCC : WIRE_VDD],
                          c.sockets->circuit.rng);
    c.regulators_ns = c.now_ns;
}

static void follow_dac(void)
{
    const double vdd_v = c.shared->source_v[WIRE_VDD], vcc_v = c.shared->source_v[WIRE_VCC];
    step_regulator_monitors();
    module_choose(c.dac_socket);
    instruments_set_sources(c.shared);
    if (c.shared->source_v[WIRE_VDD] == vdd_v && c.shared->source_v[WIRE_VCC] == vcc_v)
        return;
    for (int i = 0; i < RACK_SOCKETS; i++) {
        module_choose(i);
        if (c.sockets[i].circuit.switches || module_has(FAULT_WELDED_OUTPUT))
            socket_circuit_wake(&c.sockets[i], c.now_ns, SOCKET_SETTLE_NS / 4);
    }
}

static SocketCircuit *behind(int multiplexer)
{
    return c.joined[multiplexer] ? &c.sockets[__builtin_ctz(c.joined[multiplexer])] : NULL;
}

static bool write_socket_monitor(int feed, uint32_t index, uint8_t byte)
{
    SocketCircuit *s = behind(MONITORS_MULTIPLEXER);
    if (!s)
        return false;
    Ina228 *chip = &s->monitors[feed];
    ina228_model_write(chip, index, byte);
    module_choose(s->index);
    if (index == 3)
        socket_circuit_wake(s, c.now_ns, (chip->adc & 7) > 2 ? CONVERT_NS : SOCKET_SETTLE_NS);
    return !module_has(FAULT_DEAD_MONITOR);
}

static bool write_light_sensor(uint32_t index, uint8_t byte)
{
    SocketCircuit *s = behind(LIGHT_MULTIPLEXER);
    if (!s)
        return false;
    socket_circuit_wake(s, c.now_ns, 0);
    opt4048_model_write(&s->light, index, byte);
    return !module_has(FAULT_NO_LIGHT_SENSOR);
}

static bool on_write(uint8_t address, uint32_t index, uint8_t byte)
{
    switch (address) {
    case SHT31_ADDRESS:
        return sht31_model_write(c.now_ns, index, byte);
    case OPT4048_ADDRESS:
        return write_light_sensor(index, byte);
    case SOCKET_MONITORS:
    case SOCKET_MONITORS + 1:
        return write_socket_monitor(address & 1, index, byte);
    case REGULATOR_MONITORS:
    case REGULATOR_MONITORS + 1:
        step_regulator_monitors();
        ina228_model_write(&c.regulators[address & 1], index, byte);
        return true;
    case DAC_ADDRESS:
        mcp4728_model_write(&c.shared->dac, index, byte);
        follow_dac();
        return true;
    case MULTIPLEXERS + MONITORS_MULTIPLEXER:
    case MULTIPLEXERS + LIGHT_MULTIPLEXER:
        if (!(c.pins & RESET_PIN) || ((address & 1) == LIGHT_MULTIPLEXER && !has_carrier()))
            return false;
        c.written[address & 1] = index > 0 ? byte : c.written[address & 1];
        return true;
    default:
        return false;
    }
}

/* Only a chip that has acknowledged its address is read. */
static uint8_t on_read(uint8_t address, uint32_t index)
{
    const double celsius = world_climate(c.fixture)->load_celsius;
    switch (address & ~1) {
    case SHT31_ADDRESS:
        if (address == OPT4048_ADDRESS)
            return opt4048_model_read(&behind(LIGHT_MULTIPLEXER)->light, index);
        return sht31_model_read(index, CLAMP(celsius, -45, 125), world_sensed_humidity(c.fixture));
    case SOCKET_MONITORS:
        return ina228_model_read(&behind(MONITORS_MULTIPLEXER)->monitors[address & 1], index);
    case REGULATOR_MONITORS:
        return ina228_model_read(&c.regulators[address & 1], index);
    default:
        return 0xFF;
    }
}

void rack_chips_start(int fixture, SocketCircuit *sockets)
{
    memset(&c, 0, sizeof c);
    c.fixture = fixture;
    c.sockets = sockets;
    c.shared = sockets->circuit.instruments;
    c.cable = (I2cCable){.target = {.write = on_write, .read = on_read}, .on_stop = on_stop};
    c.pins = 0xFF;
    for (int i = 0; i < SOCKET_FEEDS; i++)
        ina228_model_init(&c.regulators[i], sockets->circuit.rng);
}

/* The faults fixture=N and corner=N choose the tolerances of the whole board. */
static void draw_board(void)
{
    g_autoptr(GRand) rng = g_rand_new_with_seed((uint32_t)module_specimen()->fixture_number);
    const Tolerance tolerance = {rng, module_has(FAULT_CORNER)};
    instruments_draw(c.shared, tolerance);
    for (int i = 0; i < SOCKET_FEEDS; i++)
        ina228_model_draw(&c.regulators[i], tolerance);
    for (int i = 0; i < RACK_SOCKETS; i++)
        socket_circuit_draw(&c.sockets[i], tolerance);
}

void rack_chips_refresh(uint64_t now_ns)
{
    c.now_ns = now_ns;
    c.stuck[0] = c.stuck[1] = 0;
    for (int i = RACK_SOCKETS - 1; i >= 0; i--) {
        module_choose(i);
        c.stuck[MONITORS_MULTIPLEXER] |= module_has(FAULT_STUCK_MONITOR) << i;
        c.stuck[LIGHT_MULTIPLEXER] |= module_has(FAULT_STUCK_LIGHT_SENSOR) << i;
        if (module_has(FAULT_DAC_GAIN) || module_has(FAULT_DAC_OFFSET))
            c.dac_socket = i;
        if (module_has(FAULT_FIXTURE) || module_has(FAULT_CORNER))
            draw_board();
    }
    follow_channels();
    follow_dac();
}

void rack_chips_drive(uint64_t now_ns, uint8_t pins)
{
    c.now_ns = now_ns;
    i2c_cable_drive(&c.cable, now_ns, !(pins & PIN_SCL), !(pins & PIN_SDA));
    c.pins = pins;
    if (!(pins & RESET_PIN)) {
        c.written[0] = c.written[1] = 0;
        on_stop();
    }
}

uint8_t rack_chips_read(uint64_t now_ns)
{
    c.now_ns = now_ns;
    i2c_cable_settle(&c.cable, now_ns);
    return c.pins & ~(c.cable.scl.low * PIN_SCL | c.cable.sda.low * PIN_SDA);
}

const char *rack_chips_breach(void)
{
    return c.cable.breach;
}
