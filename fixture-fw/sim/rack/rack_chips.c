#include "fixture-fw/sim/rack/rack_chips.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/sim/instruments/sht31.h"
#include "fixture-fw/sim/module/module.h"
#include "fixture-fw/sim/rack/i2c_cable.h"

#include <string.h>

/* A socket stays awake this long for a conversion of more than 16 samples. */
#define CONVERT_NS 80000000
#define RESET_PIN 0x20 /* PL5 */

/* The I2C addresses. The lowest bit tells VDD's monitor from VCC's, and one multiplexer from the
 * other. */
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
    Instruments *shared; /* Only its DAC and its regulators are used. */
    I2cCable cable;
    uint8_t pins;
    uint8_t written[2], joined[2]; /* A multiplexer joins its channels only at the next STOP. */
    uint8_t stuck[2];              /* The channels on which a chip holds SDA low. */
    uint8_t dac_socket;            /* The socket whose module carries the DAC's faults. */
    Ina228 regulators[SOCKET_FEEDS];
    uint64_t now_ns, regulators_ns;
} chips;

static bool has_carrier(void)
{
    return world->fixtures[chips.fixture].plug != PLUG_TRAY_PROBE;
}

static void follow_channels(void)
{
    i2c_cable_jam(&chips.cable, chips.now_ns,
                  (chips.joined[0] & chips.stuck[0]) || (chips.joined[1] & chips.stuck[1]));
}

static void on_stop(void)
{
    memcpy(chips.joined, chips.written, sizeof chips.joined);
    follow_channels();
}

/* The inputs of the regulators' monitors are steady between two changes of the DAC, so one long
 * step is enough. */
static void step_regulator_monitors(void)
{
    const uint32_t ns = MIN(chips.now_ns - chips.regulators_ns, 1000000000);
    for (int i = 0; i < SOCKET_FEEDS; i++)
        ina228_model_step(&chips.regulators[i], ns, 0,
                          chips.shared->source_v[i ? WIRE_VCC : WIRE_VDD],
                          chips.sockets->circuit.rng);
    chips.regulators_ns = chips.now_ns;
}

static void follow_dac(void)
{
    const double vdd_v = chips.shared->source_v[WIRE_VDD], vcc_v = chips.shared->source_v[WIRE_VCC];
    step_regulator_monitors();
    module_select_socket(chips.dac_socket);
    instruments_set_sources(chips.shared);
    if (chips.shared->source_v[WIRE_VDD] == vdd_v && chips.shared->source_v[WIRE_VCC] == vcc_v)
        return;
    for (int i = 0; i < RACK_SOCKETS; i++) {
        module_select_socket(i);
        if (chips.sockets[i].circuit.switches || module_has(FAULT_WELDED_OUTPUT))
            socket_circuit_wake(&chips.sockets[i], chips.now_ns, SOCKET_SETTLE_NS / 4);
    }
}

/* Returns the socket of the multiplexer's lowest connected channel, or NULL if none
 * is connected. */
static SocketCircuit *socket_behind(int multiplexer)
{
    return chips.joined[multiplexer] ? &chips.sockets[__builtin_ctz(chips.joined[multiplexer])]
                                     : NULL;
}

static bool write_socket_monitor(int feed, uint32_t index, uint8_t byte)
{
    SocketCircuit *socket = socket_behind(MONITORS_MULTIPLEXER);
    if (!socket)
        return false;
    Ina228 *chip = &socket->monitors[feed];
    ina228_model_write(chip, index, byte);
    module_select_socket(socket->index);
    if (index == 3)
        socket_circuit_wake(socket, chips.now_ns,
                            (chip->adc & 7) > 2 ? CONVERT_NS : SOCKET_SETTLE_NS);
    return !module_has(FAULT_DEAD_MONITOR);
}

static bool write_light_sensor(uint32_t index, uint8_t byte)
{
    SocketCircuit *socket = socket_behind(LIGHT_MULTIPLEXER);
    if (!socket)
        return false;
    socket_circuit_wake(socket, chips.now_ns, 0);
    opt4048_model_write(&socket->light, index, byte);
    return !module_has(FAULT_NO_LIGHT_SENSOR);
}

static bool on_write(uint8_t address, uint32_t index, uint8_t byte)
{
    switch (address) {
    case SHT31_ADDRESS:
        return sht31_model_write(chips.now_ns, index, byte);
    case OPT4048_ADDRESS:
        return write_light_sensor(index, byte);
    case SOCKET_MONITORS:
    case SOCKET_MONITORS + 1:
        return write_socket_monitor(address & 1, index, byte);
    case REGULATOR_MONITORS:
    case REGULATOR_MONITORS + 1:
        step_regulator_monitors();
        ina228_model_write(&chips.regulators[address & 1], index, byte);
        return true;
    case DAC_ADDRESS:
        mcp4728_model_write(&chips.shared->dac, index, byte);
        follow_dac();
        return true;
    case MULTIPLEXERS + MONITORS_MULTIPLEXER:
    case MULTIPLEXERS + LIGHT_MULTIPLEXER:
        if (!(chips.pins & RESET_PIN) || ((address & 1) == LIGHT_MULTIPLEXER && !has_carrier()))
            return false;
        if (index > 0)
            chips.written[address & 1] = byte;
        return true;
    default:
        return false;
    }
}

/* Only a chip that has acknowledged its address is read. */
static uint8_t on_read(uint8_t address, uint32_t index)
{
    const double celsius = world_climate(chips.fixture)->load_celsius;
    switch (address) {
    case SHT31_ADDRESS:
        return sht31_model_read(index, CLAMP(celsius, -45, 125),
                                world_sensed_humidity(chips.fixture));
    case OPT4048_ADDRESS:
        return opt4048_model_read(&socket_behind(LIGHT_MULTIPLEXER)->light, index);
    case SOCKET_MONITORS:
    case SOCKET_MONITORS + 1:
        return ina228_model_read(&socket_behind(MONITORS_MULTIPLEXER)->monitors[address & 1],
                                 index);
    case REGULATOR_MONITORS:
    case REGULATOR_MONITORS + 1:
        return ina228_model_read(&chips.regulators[address & 1], index);
    default:
        return 0xFF;
    }
}

void rack_chips_start(int fixture, SocketCircuit *sockets)
{
    memset(&chips, 0, sizeof chips);
    chips.fixture = fixture;
    chips.sockets = sockets;
    chips.shared = sockets->circuit.instruments;
    chips.cable = (I2cCable){.target = {.write = on_write, .read = on_read}, .on_stop = on_stop};
    chips.pins = 0xFF;
    for (int i = 0; i < SOCKET_FEEDS; i++)
        ina228_model_init(&chips.regulators[i], sockets->circuit.rng);
}

/* The faults fixture=N and corner=N choose the tolerances of the whole board. */
static void draw_board(void)
{
    g_autoptr(GRand) rng = g_rand_new_with_seed((uint32_t)module_specimen()->fixture_number);
    const Tolerance tolerance = {rng, module_has(FAULT_CORNER)};
    instruments_draw(chips.shared, tolerance);
    for (int i = 0; i < SOCKET_FEEDS; i++)
        ina228_model_draw(&chips.regulators[i], tolerance);
    for (int i = 0; i < RACK_SOCKETS; i++)
        socket_circuit_draw(&chips.sockets[i], tolerance);
}

void rack_chips_refresh(uint64_t now_ns)
{
    chips.now_ns = now_ns;
    chips.stuck[0] = chips.stuck[1] = 0;
    for (int i = RACK_SOCKETS - 1; i >= 0; i--) {
        module_select_socket(i);
        if (module_has(FAULT_STUCK_MONITOR))
            chips.stuck[MONITORS_MULTIPLEXER] |= 1U << i;
        if (module_has(FAULT_STUCK_LIGHT_SENSOR))
            chips.stuck[LIGHT_MULTIPLEXER] |= 1U << i;
        if (module_has(FAULT_DAC_GAIN) || module_has(FAULT_DAC_OFFSET))
            chips.dac_socket = i;
        if (module_has(FAULT_FIXTURE) || module_has(FAULT_CORNER))
            draw_board();
    }
    follow_channels();
    follow_dac();
}

void rack_chips_drive(uint64_t now_ns, uint8_t pins)
{
    chips.now_ns = now_ns;
    i2c_cable_drive(&chips.cable, now_ns, !(pins & PIN_SCL), !(pins & PIN_SDA));
    chips.pins = pins;
    if (!(pins & RESET_PIN)) {
        chips.written[0] = chips.written[1] = 0;
        on_stop();
    }
}

uint8_t rack_chips_read(uint64_t now_ns)
{
    chips.now_ns = now_ns;
    i2c_cable_settle(&chips.cable, now_ns);
    return chips.pins &
           ~((chips.cable.scl.low ? PIN_SCL : 0) | (chips.cable.sda.low ? PIN_SDA : 0));
}

const char *rack_chips_breach(void)
{
    return chips.cable.breach;
}
