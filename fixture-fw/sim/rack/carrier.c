#include "fixture-fw/sim/rack/carrier.h"

#include "fixture-fw/sim/bench.h"
#include "fixture-fw/sim/module/module.h"
#include "fixture-fw/sim/module/pins.h"
#include "fixture-fw/sim/rack/rack_chips.h"

#include <string.h>

/* The 74HC138's inputs, on port H. */
#define DECODER_ADDRESS_SHIFT 3
#define DECODER_G1 0x40
#define ANSWER_PIN 0x04 /* D2 */
/* The levels of the module's bus-select pins. */
#define STRAPS_I2C 2
#define STRAPS_SPI4 0
#define DISCHARGED_V 0.05

static struct {
    int fixture;
    SocketCircuit sockets[RACK_SOCKETS];
    struct {
        uint32_t seed, revision;
        Part part;
    } modules[RACK_SOCKETS]; /* What each socket's model was last loaded with. */
    uint8_t levels[PORTS], driven[PORTS];
    uint8_t enabled; /* A bit for each socket whose buffer has its OE# low. */
    bool hung;
    uint64_t now_ns, next_step_ns;
} carrier;

static void advance(uint64_t now_ns)
{
    carrier.now_ns = now_ns;
    if (now_ns < carrier.next_step_ns)
        return;
    carrier.next_step_ns = now_ns + SOCKET_STEP_NS;
    for (int i = 0; i < RACK_SOCKETS; i++)
        socket_circuit_advance(&carrier.sockets[i], now_ns);
}

/* Returns the levels of a port whose pins have pull-downs. */
static uint8_t pulled_down(Port port)
{
    return carrier.levels[port] & carrier.driven[port];
}

/* Returns the levels of a port whose pins have pull-ups. */
static uint8_t pulled_up(Port port)
{
    return carrier.levels[port] | ~carrier.driven[port];
}

/* The 74HC138: while G1 is high, the addressed output is low. All other outputs are high. */
static uint8_t decoder_outputs(uint8_t inputs)
{
    return inputs & DECODER_G1 ? ~(1U << (inputs >> DECODER_ADDRESS_SHIFT & 7)) : 0xFF;
}

/* Chooses the socket's module, and returns whether it listens to its signal pins. */
static bool listens(int socket)
{
    module_select_socket(socket);
    return carrier.sockets[socket].module && module_logic_on() && !module_has(FAULT_OPEN_DATA);
}

/* A 74LVC541A passes the lines while its OE# is low. Otherwise resistors hold them idle. The
 * carrier straps a part for I2C, or where it has none for 4-wire SPI. */
static void drive_module(int socket)
{
    if (!listens(socket))
        return;
    const bool i2c = module_specimen()->part->buses >> WIRE_I2C & 1;
    const bool passing = carrier.enabled >> socket & 1;
    const uint8_t idle_control = i2c ? LINE_RES : LINE_RES | LINE_CS;
    const uint8_t idle_data = i2c ? PIN_SCL | PIN_SDA : 0;
    pins_set(carrier.now_ns, i2c ? STRAPS_I2C : STRAPS_SPI4,
             passing ? pulled_up(PORT_CONTROL) & (LINE_CS | LINE_RES | LINE_DC) : idle_control,
             (passing ? pulled_up(PORT_DATA) & (PIN_SCL | PIN_SDA) : idle_data) | ANSWER_PIN);
    socket_circuit_take_complaint(&carrier.sockets[socket]);
}

static void follow_switches(void)
{
    const uint8_t was_enabled = carrier.enabled;
    carrier.enabled = ~decoder_outputs(pulled_down(PORT_SELECT));
    for (int i = 0; i < RACK_SOCKETS; i++) {
        const SocketControl control = {
            .vdd = pulled_down(PORT_LOGICS) >> i & 1,
            .vcc = pulled_down(PORT_PANELS) >> i & 1,
            .vdd_floats = !(carrier.driven[PORT_LOGICS] >> i & 1),
            .selected = carrier.enabled >> i & 1,
            .excused = carrier.hung || !(carrier.driven[PORT_PANELS] >> i & 1),
        };
        socket_circuit_control(&carrier.sockets[i], carrier.now_ns, control);
        if ((was_enabled ^ carrier.enabled) >> i & 1)
            drive_module(i);
    }
    /* The pins float when the firmware restarts, and that ends its hang. */
    if (!carrier.driven[PORT_PANELS])
        carrier.hung = false;
}

static void write_port(uint64_t now_ns, Port port, uint8_t levels, uint8_t driven)
{
    advance(now_ns);
    if (carrier.levels[port] == levels && carrier.driven[port] == driven)
        return;
    carrier.levels[port] = levels;
    carrier.driven[port] = driven;
    if (port == PORT_METERS) {
        rack_chips_drive(now_ns, pulled_up(port));
    } else if (port == PORT_DATA || port == PORT_CONTROL) {
        for (uint8_t left = carrier.enabled; left; left &= left - 1)
            drive_module(__builtin_ctz(left));
    } else {
        follow_switches();
    }
}

/* The cable's driver is one-way, so a module on I2C is heard only through the answer line. */
static uint8_t read_data(uint64_t now_ns)
{
    uint8_t levels = pulled_up(PORT_DATA);
    for (uint8_t left = carrier.enabled; left; left &= left - 1) {
        if (!listens(__builtin_ctz(left)))
            continue;
        const bool one_sda_pin = module_specimen()->part->buses == 1U << WIRE_I2C;
        if (!(pins_read(now_ns) & (one_sda_pin ? PIN_SDA : ANSWER_PIN)))
            levels &= ~ANSWER_PIN;
    }
    return levels;
}

static uint8_t read_port(uint64_t now_ns, Port port)
{
    advance(now_ns);
    if (port == PORT_DATA)
        return read_data(now_ns);
    if (port == PORT_METERS)
        return rack_chips_read(now_ns);
    uint8_t levels = pulled_up(port);
    if (port != PORT_ALERTS)
        return levels;
    for (int i = 0; i < RACK_SOCKETS; i++) {
        if (carrier.sockets[i].monitors[0].alert || carrier.sockets[i].monitors[1].alert)
            levels &= ~(1U << i);
    }
    return levels;
}

void carrier_wire(int fixture)
{
    GRand *rng = g_rand_new_with_seed(fixture);
    Instruments *shared = instruments_start(rng);
    carrier.fixture = fixture;
    for (int i = 0; i < RACK_SOCKETS; i++)
        socket_circuit_init(&carrier.sockets[i], i, shared, rng);
    rack_chips_start(fixture, carrier.sockets);
    bench_rewire(write_port, read_port);
}

/* Gives the socket's model the faults of the world's module. Returns false if its part file cannot
 * be read. */
static bool load_module(int socket, const RackModule *module, bool already_seated)
{
    g_auto(GStrv) faults = rack_module_faults(module);
    Part *part = &carrier.modules[socket].part;
    carrier.modules[socket].seed = module->seed;
    carrier.modules[socket].revision = module->revision;
    if (already_seated) {
        module_replace_faults((const char *const *)faults, module->seed);
        return true;
    }
    if (strcmp(part->name, module->part) != 0 && !part_find(module->part, part, NULL))
        return false;
    module_load(part, (const char *const *)faults, module->seed, NULL);
    carrier.sockets[socket].ratings = (Ratings){0};
    return true;
}

/* Returns whether the socket's module came, went or was given another fault. */
static bool refresh_socket(int socket)
{
    SocketCircuit *slot = &carrier.sockets[socket];
    const bool plugged = world->fixtures[carrier.fixture].plug != PLUG_TRAY_PROBE;
    RackModule *module = plugged ? world_seated(carrier.fixture, socket) : NULL;
    const bool same =
        module == slot->module && (!module || module->seed == carrier.modules[socket].seed);
    const bool changed = !same || (module && module->revision != carrier.modules[socket].revision);
    module_select_socket(socket);
    /* The fixture's faults leave with the module that brought them. */
    if (!same && slot->module)
        module_replace_faults((const char *const[]){"empty", NULL}, 0);
    if (changed) {
        slot->module = module && load_module(socket, module, same) ? module : NULL;
        socket_circuit_wake(slot, carrier.now_ns, SOCKET_SETTLE_NS);
    }
    if (slot->module)
        module_set_retained_luminance(rack_module_light_left(module));
    return changed;
}

bool carrier_refresh(void)
{
    bool changed = false;
    for (int i = 0; i < RACK_SOCKETS; i++)
        changed |= refresh_socket(i);
    if (changed)
        rack_chips_refresh(carrier.now_ns);
    return changed;
}

void carrier_publish(void)
{
    FixtureState *state = &world->fixtures[carrier.fixture];
    memcpy(state->regulator_v, carrier.sockets->circuit.instruments->source_v,
           sizeof state->regulator_v);
    for (int i = 0; i < RACK_SOCKETS; i++) {
        const SocketCircuit *slot = &carrier.sockets[i];
        memcpy(state->socket_v[i], slot->circuit.node_v, sizeof state->socket_v[i]);
        module_select_socket(i);
        if (!slot->module)
            continue;
        rack_module_require(slot->module, !rack_chips_breach(), rack_chips_breach());
        slot->module->powered = slot->circuit.switches != 0;
        slot->module->luminance =
            slot->circuit.switches & SWITCH_OUTPUT(WIRE_VCC) ? module_new_luminance() : 0;
    }
}

void carrier_excuse_hang(void)
{
    carrier.hung = true;
}

bool carrier_is_discharging(void)
{
    bool discharging = false;
    for (int i = 0; i < RACK_SOCKETS; i++) {
        const SocketCircuit *slot = &carrier.sockets[i];
        discharging |= !slot->control.vdd && slot->circuit.node_v[WIRE_VDD] > DISCHARGED_V;
    }
    return discharging;
}
