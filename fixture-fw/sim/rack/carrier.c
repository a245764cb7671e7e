#include "fixture-fw/sim/rack/carrier.h"

#include "fixture-fw/sim/bench.h"
#include "fixture-fw/sim/instruments/sht31.h"
#include "fixture-fw/sim/module/module.h"
#include "fixture-fw/sim/module/pins.h"
#include "fixture-fw/sim/optics/sensor.h"
#include "fixture-fw/sim/rack/world.h"
#include "fixture-fw/sim/ratings.h"
#include "fixture-fw/sim/referee.h"

#include <math.h>
#include <string.h>

#define STEP_NS 280000
#define SETTLE_NS 12000000  /* after which nothing changes in a socket that is left alone */
#define CONVERT_NS 80000000 /* for a conversion of more than 16 samples */
#define RISE_S 5e-3
#define FARADS 4.7e-6
#define LIMIT_A 0.15
#define DIODE_V 0.6
#define MULTIPLEXER 0x70
#define MONITORS 0x4C

static const struct {
    WireRail rail;
    double ohms;
} feeds[] = {{WIRE_VDD, 10}, {WIRE_VCC, 1.5}};

typedef struct {
    Piece *piece;
    uint32_t seed, revision;
    Part part;
    Circuit circuit;
    Ratings ratings;
    Ina228 monitors[2];
    Opt4048 light;
    uint64_t now_ns, awake_until_ns, rose_ns[2];
} Socket;

static struct {
    int fixture, joined; /* a socket, or -1 */
    Socket sockets[RACK_SOCKETS];
    Instruments *shared; /* for its DAC */
    GRand *chance;
    I2cTarget bus;
    uint8_t routes, levels[PORTS], driven[PORTS];
    uint64_t now_ns, next_step_ns;
} c;

static void hear_referee(const Socket *s)
{
    if (*referee_complaint() && s->piece)
        piece_require(s->piece, false, referee_complaint());
    referee_reset();
}

static void step(Socket *s)
{
    double volts[WIRE_RAILS] = {0};
    bool fed[WIRE_RAILS] = {false};
    for (int i = 0; i < 2; i++) {
        const WireRail rail = feeds[i].rail;
        const double source_v = c.shared->source_v[rail],
                     risen = s->now_ns < s->rose_ns[i]
                                 ? 0
                                 : fmin(1, (double)(s->now_ns - s->rose_ns[i]) / 1e9 / RISE_S);
        double amps = 0;
        fed[rail] = s->circuit.switches & SWITCH_OUTPUT(rail);
        volts[rail] = fed[rail] ? risen * source_v : 0;
        if (s->piece && module_has(FAULT_VCC_SHORT))
            amps = fmin(LIMIT_A, fmax(0, volts[rail] - (i ? 0 : DIODE_V)) / feeds[i].ohms);
        else if (s->piece && fed[rail])
            amps = risen < 1 ? FARADS * source_v / RISE_S : fmin(LIMIT_A, module_load_a(rail));
        s->circuit.amps[rail] = amps;
        ina228_step(&s->monitors[i], STEP_NS, amps * feeds[i].ohms, source_v, c.chance);
    }
    s->now_ns += STEP_NS;
    if (s->piece) {
        module_supply(s->now_ns, volts, fed);
        ratings_watch(&s->ratings, &s->circuit, s->now_ns, STEP_NS);
        sensor_step(&s->light, STEP_NS, false);
    } else if (s->light.converting) {
        opt4048_step(&s->light, STEP_NS, (const double[3]){0});
    }
}

static void advance(uint64_t now_ns)
{
    c.now_ns = now_ns;
    if (now_ns < c.next_step_ns)
        return;
    c.next_step_ns = now_ns + STEP_NS;
    for (int i = 0; i < RACK_SOCKETS; i++) {
        Socket *s = &c.sockets[i];
        module_choose(i);
        while (s->now_ns + STEP_NS <= now_ns &&
               (s->now_ns < s->awake_until_ns || s->light.converting))
            step(s);
        hear_referee(s);
    }
    module_choose(MAX(c.joined, 0));
}

/* A socket is stepped only while something can change in it. */
static void wake(Socket *s, uint64_t ns)
{
    if (s->now_ns + 2 * STEP_NS < c.now_ns && s->now_ns >= s->awake_until_ns) {
        s->now_ns = c.now_ns;
        module_choose(s - c.sockets);
        module_skip_to(c.now_ns);
        module_choose(MAX(c.joined, 0));
    }
    s->awake_until_ns = MAX(s->awake_until_ns, c.now_ns + ns);
}

static bool on_write(uint8_t address, uint32_t index, uint8_t byte)
{
    Socket *s = c.routes ? &c.sockets[__builtin_ctz(c.routes)] : NULL;
    if (address == SHT31_ADDRESS)
        return sht31_write(c.now_ns, index, byte);
    if (address == DAC_ADDRESS)
        return c.shared->bus.write(address, index, byte);
    if (address == MULTIPLEXER) {
        c.routes = index == 1 ? byte : c.routes;
        return true;
    }
    if (!s || (address != OPT4048_ADDRESS && (address & ~1) != MONITORS))
        return false;
    wake(s, SETTLE_NS);
    module_choose(s - c.sockets);
    if (address == OPT4048_ADDRESS)
        opt4048_write(&s->light, index, byte);
    else
        ina228_write(&s->monitors[address & 1], index, byte);
    if (address != OPT4048_ADDRESS && index == 3 && (s->monitors[address & 1].adc & 7) > 2)
        wake(s, CONVERT_NS);
    return !s->piece ||
           !module_has(address == OPT4048_ADDRESS ? FAULT_NO_LIGHT_SENSOR : FAULT_DEAD_MONITOR);
}

static uint8_t on_read(uint8_t address, uint32_t index)
{
    const Climate *climate = world_climate(c.fixture);
    if (address == SHT31_ADDRESS)
        return sht31_read(index, CLAMP(climate->load_celsius, -45, 125),
                          climate_humidity(climate, climate->load_celsius));
    if (!c.routes)
        return 0xFF;
    Socket *s = &c.sockets[__builtin_ctz(c.routes)];
    return address == OPT4048_ADDRESS ? opt4048_read(&s->light, index)
                                      : ina228_read(&s->monitors[address & 1], index);
}

static uint8_t high(Port port)
{
    return c.levels[port] & c.driven[port];
}

static uint8_t pulled_up(Port port)
{
    return c.levels[port] | ~c.driven[port];
}

static void follow_switches(void)
{
    c.joined = high(PORT_SELECT) & SELECT_ENABLE ? high(PORT_SELECT) >> SELECT_SHIFT & 7 : -1;
    for (int i = 0; i < RACK_SOCKETS; i++) {
        Socket *s = &c.sockets[i];
        const uint8_t before = s->circuit.switches,
                      after = (high(PORT_LOGICS) >> i & 1) * SWITCH_OUTPUT(WIRE_VDD) |
                              (high(PORT_PANELS) >> i & 1) * SWITCH_OUTPUT(WIRE_VCC) |
                              (c.joined == i) * SWITCH_LINES;
        if (after == before)
            continue;
        wake(s, SETTLE_NS);
        for (int k = 0; k < 2; k++)
            s->rose_ns[k] =
                after & ~before & SWITCH_OUTPUT(feeds[k].rail) ? c.now_ns : s->rose_ns[k];
        s->circuit.switches = after;
        module_choose(i);
        /* A module that hears nothing cannot be told to go dark first. */
        s->ratings.overloaded |= module_has(FAULT_OPEN_DATA);
        ratings_switch(&s->ratings, before, after, c.now_ns);
        hear_referee(s);
    }
}

static bool lines_reach_module(void)
{
    module_choose(MAX(c.joined, 0));
    return c.joined >= 0 && c.sockets[c.joined].piece && module_logic_on() &&
           !module_has(FAULT_OPEN_DATA);
}

static void write_port(uint64_t now_ns, Port port, uint8_t levels, uint8_t driven)
{
    advance(now_ns);
    if (c.levels[port] == levels && c.driven[port] == driven)
        return;
    c.levels[port] = levels;
    c.driven[port] = driven;
    if (port == PORT_METERS) {
        i2c_target_pins(&c.bus, !(pulled_up(port) & PIN_SCL), !(pulled_up(port) & PIN_SDA));
        return;
    }
    if (port > PORT_METERS)
        follow_switches();
    if (lines_reach_module()) {
        /* The carrier straps a part for I2C, or where it has none for 4-wire SPI. */
        const uint8_t straps = module_specimen()->part->buses >> WIRE_I2C & 1 ? 2 : 0;
        pins_set(now_ns, straps, pulled_up(PORT_CONTROL), pulled_up(PORT_DATA));
        hear_referee(&c.sockets[c.joined]);
    }
}

static uint8_t read_port(uint64_t now_ns, Port port)
{
    advance(now_ns);
    uint8_t levels = pulled_up(port);
    if (port == PORT_DATA && lines_reach_module())
        return pins_read(now_ns);
    for (int i = 0; port == PORT_ALERTS && i < RACK_SOCKETS; i++)
        levels &= ~((c.sockets[i].monitors[0].alert || c.sockets[i].monitors[1].alert) << i);
    return port == PORT_METERS && c.bus.holding ? levels & ~PIN_SDA : levels;
}

void carrier_wire(int fixture)
{
    c.fixture = fixture;
    c.joined = -1;
    c.chance = g_rand_new_with_seed(fixture);
    c.shared = instruments_start(c.chance);
    c.bus = (I2cTarget){.write = on_write, .read = on_read};
    for (int i = 0; i < 2 * RACK_SOCKETS; i++) {
        c.sockets[i / 2].circuit.instruments = c.shared;
        ina228_init(&c.sockets[i / 2].monitors[i % 2], c.chance);
    }
    bench_rewire(write_port, read_port);
}

bool carrier_refresh(void)
{
    bool changed = false;
    for (int i = 0; i < RACK_SOCKETS; i++) {
        Socket *s = &c.sockets[i];
        Piece *piece = world_seated(c.fixture, i);
        const bool same = piece && piece == s->piece && piece->seed == s->seed;
        s->piece = piece;
        if (!piece)
            continue;
        module_choose(i);
        if (!same || piece->revision != s->revision) {
            g_auto(GStrv) faults = piece_faults(piece);
            if (same)
                module_alter((const char *const *)faults, piece->seed);
            else if (strcmp(s->part.name, piece->part) == 0 ||
                     part_find(piece->part, &s->part, NULL))
                module_load(&s->part, (const char *const *)faults, piece->seed, NULL);
            else
                s->piece = NULL;
            s->seed = piece->seed;
            s->revision = piece->revision;
            wake(s, SETTLE_NS);
            changed = true;
        }
        module_choose(i);
        module_wear(piece_light_left(piece));
    }
    return changed;
}

void carrier_publish(void)
{
    for (int i = 0; i < RACK_SOCKETS; i++) {
        const Socket *s = &c.sockets[i];
        module_choose(i);
        if (!s->piece)
            continue;
        s->piece->powered = s->circuit.switches != 0;
        s->piece->luminance =
            s->circuit.switches & SWITCH_OUTPUT(WIRE_VCC) ? module_new_luminance() : 0;
    }
}
