#include "fixture-fw/sim/module/tail_lines.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/sim/module/pins.h"
#include "fixture-fw/sim/referee.h"

/* No datasheet gives the capacitance that an input's buffer switches. This range is a guess, at the
 * low end of what small CMOS gates have. */
#define MIN_INPUT_PF 0.5
#define MAX_INPUT_PF 3.0

static struct Lines {
    TailFaults faults;
    PinSet open, bridged;
    PinSet floating; /* The levels of the open inputs. */
    bool keeps_last;
    double input_farads[TAIL_PINS], switched_farads;
    bool connected;        /* The fixture has driven the lines since power-on. */
    PinSet levels, driven; /* The fixture's outputs. `levels` is high for a released line. */
    PinSet at_socket, at_chip;
} lines;

bool tail_lines_power_on(const TailFaults *faults, uint32_t seed)
{
    g_autoptr(GRand) generator = g_rand_new_with_seed(seed);
    Floating floating = g_rand_int_range(generator, FLOATS_LOW, FLOATS_LAST + 1);
    if (faults->floating != FLOATS_BY_SEED)
        floating = faults->floating;
    lines = (struct Lines){.faults = *faults,
                           .open = faults->open | faults->loose,
                           .floating = floating == FLOATS_HIGH ? UINT16_MAX : 0,
                           .keeps_last = floating == FLOATS_LAST,
                           .at_socket = UINT16_MAX};
    if (lines.keeps_last)
        lines.floating = (PinSet)g_rand_int(generator);
    for (int pin = 0; pin < TAIL_PINS; pin++) {
        const double typical_pf = g_rand_double_range(generator, MIN_INPUT_PF, MAX_INPUT_PF);
        lines.input_farads[pin] = 1e-12 * (faults->input_pf_given ? faults->input_pf : typical_pf);
        lines.bridged |= faults->joined[pin];
    }
    return (lines.open | lines.bridged | faults->grounded) != 0;
}

/* Returns the lines' levels when those drivers are on. */
static PinSet resolve(PinSet driven_low, PinSet driven_high)
{
    const PinSet low = driven_low | lines.faults.grounded;
    PinSet levels = ~low;
    bool fight = low & driven_high;
    for (unsigned bridged = lines.bridged; bridged; bridged &= bridged - 1) {
        const PinSet net = lines.faults.joined[__builtin_ctz(bridged)];
        if (!(net & low))
            continue;
        fight |= (net & driven_high) != 0;
        const bool high = (net & driven_high) && lines.faults.high_wins;
        levels = high ? levels | net : levels & ~net;
    }
    referee_require(!fight, "two drivers fight over a signal line");
    return levels;
}

static PinSet resolve_with_chip(void)
{
    uint8_t chip_low = 0, chip_high = 0;
    pins_get_drive(&chip_low, &chip_high);
    if (lines.keeps_last)
        lines.floating = (lines.floating | chip_high) & ~chip_low;
    return resolve((PinSet)~lines.levels | (chip_low & ~lines.open),
                   (lines.levels & lines.driven) | (chip_high & ~lines.open));
}

static void count_rising_edges(PinSet at_chip)
{
    for (unsigned rose = at_chip & ~lines.at_chip; rose; rose &= rose - 1)
        lines.switched_farads += lines.input_farads[__builtin_ctz(rose)];
    lines.at_chip = at_chip;
}

void tail_lines_drive(uint64_t now_ns, PinSet levels, PinSet driven)
{
    levels |= ~driven;
    /* Only a reset of the processor releases the straps while RES# is high, and it switches the
     * level shifters off within the same microsecond. */
    if (!(driven & PIN_SET_STRAPS) && (levels & PIN_SET(TAIL_RES)))
        return;
    /* The datasheets tie the straps to a supply. A chip that is held in reset ignores them. */
    if (lines.connected && ((levels ^ lines.levels) & PIN_SET_STRAPS))
        referee_require(!(levels & PIN_SET(TAIL_RES)), "a strap changed while RES# was high");
    lines.connected = true;
    lines.levels = levels;
    lines.driven = driven;
    const PinSet at_socket = resolve(~levels, levels & driven);
    const PinSet at_chip = (at_socket & ~lines.open) | (lines.floating & lines.open);
    count_rising_edges(at_chip);
    pins_set(now_ns, at_chip >> TAIL_BS0, at_chip >> TAIL_CS & LINE_ALL, (uint8_t)at_chip);
    lines.at_socket = resolve_with_chip();
}

PinSet tail_lines_read(uint64_t now_ns)
{
    /* This checks the access time of a read. */
    pins_read(now_ns);
    return lines.at_socket;
}

double tail_lines_take_switched_farads(void)
{
    const double farads = lines.switched_farads;
    lines.switched_farads = 0;
    return farads;
}
