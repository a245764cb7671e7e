#include "fixture-fw/sim/bench.h"

#include "fixture-fw/core/side_light.h"
#include "fixture-fw/sim/module/module.h"
#include "fixture-fw/sim/module/tail_lines.h"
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
} bench;

void bench_start(const Part *part, uint32_t seed)
{
    static const char *const empty[] = {"empty", NULL};
    if (bench.circuit.rng)
        g_rand_free(bench.circuit.rng);
    /* The time is kept, because the processor's clock runs on. */
    bench = (struct Bench){.part = part,
                           .seed = seed,
                           .circuit.rng = g_rand_new_with_seed(seed),
                           .now_ns = bench.now_ns};
    bench.circuit.instruments = instruments_start(bench.circuit.rng);
    bench_load(empty, seed, NULL);
}

/* Draws the tolerances of the fixture's parts. They are the same for every module, unless the fault
 * fixture=N or corner=N asks for another fixture. */
static void draw_fixture(void)
{
    const bool corner = module_has(FAULT_CORNER);
    const bool named = corner || module_has(FAULT_FIXTURE);
    g_autoptr(GRand) rng =
        g_rand_new_with_seed(named ? (uint32_t)module_specimen()->fixture_number : bench.seed);
    circuit_draw(&bench.circuit, (Tolerance){rng, corner});
}

bool bench_load(const char *const *faults, uint32_t seed, GError **error)
{
    referee_reset();
    const bool loaded = module_load(bench.part, faults, seed, error);
    draw_fixture();
    if (!module_has(FAULT_EMPTY))
        ratings_check_seating(&bench.circuit);
    return loaded;
}

uint64_t bench_now_ns(void)
{
    return bench.now_ns;
}

bool bench_side_light_is_on(void)
{
    return (bench.circuit.aux & AUX_SIDE_LIGHT) != 0;
}

void bench_rewire(void (*write)(uint64_t now_ns, Port port, uint8_t levels, uint8_t driven),
                  uint8_t (*read)(uint64_t now_ns, Port port))
{
    bench.write = write;
    bench.read = read;
}

static void advance(uint64_t now_ns)
{
    for (; bench.now_ns + CIRCUIT_STEP_NS <= now_ns; bench.now_ns += CIRCUIT_STEP_NS) {
        circuit_step(&bench.circuit, bench.now_ns);
        ratings_check_step(&bench.ratings, &bench.circuit, bench.now_ns + CIRCUIT_STEP_NS,
                           CIRCUIT_STEP_NS);
        sensor_step(&bench.circuit.instruments->light, CIRCUIT_STEP_NS, true);
    }
}

/* Returns the levels that the processor leaves on a port whose pins have pull-ups. */
static uint8_t pulled_up(Port port)
{
    return bench.levels[port] | ~bench.driven[port];
}

static bool lines_reach_module(void)
{
    return module_logic_on() && (bench.circuit.switches & SWITCH_LINES);
}

/* Returns the bits of the module's signal pins, from an array with a byte for each port. */
static PinSet signal_pins(const uint8_t ports[PORTS])
{
    return ports[PORT_DATA] | (ports[PORT_CONTROL] & LINE_ALL) << TAIL_CS |
           (ports[PORT_AUX] & AUX_STRAPS) >> AUX_STRAPS_SHIFT << TAIL_BS0;
}

/* Returns the levels of a port, with those that the module's lines give its signal pins. */
static uint8_t read_signal_port(uint64_t now_ns, Port port)
{
    const PinSet pins = tail_lines_read(now_ns);
    if (port == PORT_CONTROL)
        return (pulled_up(port) & ~LINE_ALL) | (pins >> TAIL_CS & LINE_ALL);
    if (port == PORT_AUX)
        return (pulled_up(port) & ~AUX_STRAPS) | pins >> TAIL_BS0 << AUX_STRAPS_SHIFT;
    return (uint8_t)pins;
}

void bench_write(uint64_t now_ns, Port port, uint8_t levels, uint8_t driven)
{
    if (bench.write) {
        bench.write(now_ns, port, levels, driven);
        return;
    }
    advance(now_ns);
    if (bench.levels[port] == levels && bench.driven[port] == driven)
        return;
    bench.levels[port] = levels;
    bench.driven[port] = driven;
    if (port == PORT_METERS) {
        i2c_target_pins(&bench.circuit.instruments->bus, !(pulled_up(port) & PIN_SCL),
                        !(pulled_up(port) & PIN_SDA));
        return;
    }
    if (port == PORT_SWITCH) {
        ratings_check_switching(&bench.ratings, bench.circuit.switches, levels & driven, now_ns);
        bench.circuit.switches = levels & driven;
    } else if (port == PORT_AUX) {
        bench.circuit.aux = levels & driven;
    } else if (port == PORT_BLEEDERS) {
        bench.circuit.bleeders = levels & driven;
    }
    if (lines_reach_module())
        tail_lines_drive(now_ns, signal_pins(bench.levels), signal_pins(bench.driven));
}

/* The switches go first, so that the module sees no order among the other pins. */
void bench_float(uint64_t now_ns)
{
    bench.ratings.resetting = true;
    bench_write(now_ns, PORT_SWITCH, 0, 0);
    bench.ratings.resetting = false;
    for (int port = 0; port < PORTS; port++)
        bench_write(now_ns, port, 0, 0);
}

uint8_t bench_read(uint64_t now_ns, Port port)
{
    if (bench.read)
        return bench.read(now_ns, port);
    advance(now_ns);
    if ((port == PORT_DATA || port == PORT_CONTROL || port == PORT_AUX) && lines_reach_module())
        return read_signal_port(now_ns, port);
    uint8_t levels = pulled_up(port);
    if (port != PORT_METERS)
        return levels;
    const Instruments *instruments = bench.circuit.instruments;
    for (int rail = 0; rail < WIRE_RAILS; rail++) {
        if (instruments->coarse[rail].alert)
            levels &= ~METERS_ALERT(rail);
    }
    return instruments->bus.holding ? levels & ~PIN_SDA : levels;
}
