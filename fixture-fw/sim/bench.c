/* Joins the processor's ports to the circuit, the instruments and the module, and keeps the time.
 */
#include "fixture-fw/sim/bench.h"

#include "fixture-fw/sim/module/module.h"
#include "fixture-fw/sim/module/pins.h"
#include "fixture-fw/sim/optics/sensor.h"
#include "fixture-fw/sim/ratings.h"
#include "fixture-fw/sim/referee.h"

static struct Bench {
    const Part *part;
    Circuit circuit;
    Ratings ratings;
    uint32_t seed;
    uint8_t levels[PORTS], driven[PORTS];
    uint64_t now_ns;
    void (*write)(uint64_t now_ns, Port port, uint8_t levels, uint8_t driven);
    uint8_t (*read)(uint64_t now_ns, Port port);
} b;

void bench_start(const Part *part, uint32_t seed)
{
    static const char *const empty[] = {"empty", NULL};
    if (b.circuit.rng)
        g_rand_free(b.circuit.rng);
    /* Time runs on, since the processor's does. */
    b = (struct Bench){
        .part = part, .seed = seed, .circuit.rng = g_rand_new_with_seed(seed), .now_ns = b.now_ns};
    b.circuit.instruments = instruments_start(b.circuit.rng);
    bench_load(empty, seed, NULL);
}

/* The bench has one fixture, unless a fault names another. */
static void draw_fixture(void)
{
    const bool corner = module_has(FAULT_CORNER);
    const bool named = corner || module_has(FAULT_FIXTURE);
    g_autoptr(GRand) rng =
        g_rand_new_with_seed(named ? (uint32_t)module_specimen()->fixture_number : b.seed);
    circuit_draw(&b.circuit, (Tolerance){rng, corner});
}

bool bench_load(const char *const *faults, uint32_t seed, GError **error)
{
    referee_reset();
    const bool loaded = module_load(b.part, faults, seed, error);
    draw_fixture();
    if (!module_has(FAULT_EMPTY))
        ratings_seat(&b.circuit);
    return loaded;
}

uint64_t bench_now_ns(void)
{
    return b.now_ns;
}

void bench_rewire(void (*write)(uint64_t now_ns, Port port, uint8_t levels, uint8_t driven),
                  uint8_t (*read)(uint64_t now_ns, Port port))
{
    b.write = write;
    b.read = read;
}

static void advance(uint64_t now_ns)
{
    for (; b.now_ns + CIRCUIT_STEP_NS <= now_ns; b.now_ns += CIRCUIT_STEP_NS) {
        circuit_step(&b.circuit, b.now_ns);
        ratings_watch(&b.ratings, &b.circuit, b.now_ns + CIRCUIT_STEP_NS, CIRCUIT_STEP_NS);
        sensor_step(&b.circuit.instruments->light, CIRCUIT_STEP_NS, true);
    }
}

static uint8_t pulled_up(Port port)
{
    return b.levels[port] | ~b.driven[port];
}

static bool lines_reach_module(void)
{
    return module_logic_on() && (b.circuit.switches & SWITCH_LINES);
}

void bench_write(uint64_t now_ns, Port port, uint8_t levels, uint8_t driven)
{
    if (b.write) {
        b.write(now_ns, port, levels, driven);
        return;
    }
    advance(now_ns);
    if (b.levels[port] == levels && b.driven[port] == driven)
        return;
    b.levels[port] = levels;
    b.driven[port] = driven;
    if (port == PORT_METERS) {
        i2c_target_pins(&b.circuit.instruments->bus, !(pulled_up(port) & PIN_SCL),
                        !(pulled_up(port) & PIN_SDA));
        return;
    }
    if (port == PORT_SWITCH) {
        ratings_switch(&b.ratings, b.circuit.switches, levels & driven, now_ns);
        b.circuit.switches = levels & driven;
    } else if (port == PORT_AUX) {
        b.circuit.aux = levels & driven;
    } else if (port == PORT_BLEEDERS) {
        b.circuit.bleeders = levels & driven;
    }
    if (lines_reach_module())
        pins_set(now_ns, b.circuit.aux >> AUX_STRAPS_SHIFT, pulled_up(PORT_CONTROL),
                 pulled_up(PORT_DATA) | (module_has(FAULT_OPEN_DATA) ? PIN_SCL | PIN_SDA : 0));
}

/* The switches go first, so that the module sees no order among the other pins. */
void bench_float(uint64_t now_ns)
{
    b.ratings.resetting = true;
    bench_write(now_ns, PORT_SWITCH, 0, 0);
    b.ratings.resetting = false;
    for (int port = 0; port < PORTS; port++)
        bench_write(now_ns, port, 0, 0);
}

uint8_t bench_read(uint64_t now_ns, Port port)
{
    if (b.read)
        return b.read(now_ns, port);
    advance(now_ns);
    if (port == PORT_DATA && lines_reach_module())
        return pins_read(now_ns);
    uint8_t levels = pulled_up(port);
    if (port != PORT_METERS)
        return levels;
    const Instruments *instruments = b.circuit.instruments;
    for (int rail = 0; rail < WIRE_RAILS; rail++)
        levels &= instruments->coarse[rail].alert ? ~METERS_ALERT(rail) : 0xFF;
    return instruments->bus.holding ? levels & ~PIN_SDA : levels;
}
