#include "fixture-fw/core/tail/line_scan.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/core/timing.h"

/* A released line rises through 10 k into 25 pF, and a bridge doubles the capacitance at most. This
 * is ten such time constants. */
#define SETTLE_US 5

/* Pulls the pins in `low` low, and releases all others. The rest of PORT_AUX keeps its levels. */
static void pull_low(PinSet low)
{
    const uint8_t straps = (uint8_t)(low >> TAIL_BS0 << AUX_STRAPS_SHIFT);
    board_write(PORT_CONTROL, 0, low >> TAIL_CS & LINE_ALL);
    board_write(PORT_DATA, 0, (uint8_t)low);
    board_write(PORT_AUX, board_read(PORT_AUX) & ~AUX_STRAPS, (uint8_t)~AUX_STRAPS | straps);
}

static PinSet read_low(void)
{
    timing_wait_us(SETTLE_US);
    const PinSet data = board_read(PORT_DATA);
    const PinSet control = board_read(PORT_CONTROL) & LINE_ALL;
    const PinSet straps = (board_read(PORT_AUX) & AUX_STRAPS) >> AUX_STRAPS_SHIFT;
    return (PinSet) ~(data | control << TAIL_CS | straps << TAIL_BS0);
}

static void add_bridge(PinReport *report, PinSet joined)
{
    uint8_t at = 0;
    while (at < TAIL_MAX_BRIDGES - 1 && report->bridges[at])
        at++;
    report->bridges[at] |= joined;
}

/* Pulls RES# low, and sorts out the pins that are then low too. Returns those pins, with RES#. */
static PinSet scan_reset(PinSet pins, uint16_t reset_us, PinReport *report)
{
    const PinSet reset = PIN_SET(TAIL_RES);
    const PinSet low_before = read_low() & pins;
    pull_low(reset | PIN_SET_STRAPS);
    timing_wait_us(reset_us);
    pull_low(reset);
    const PinSet low = read_low() & pins;
    /* The straps were low before, and so was RES# if it is bridged to one of them. */
    const bool joins_strap = (low_before & reset) && (low & PIN_SET_STRAPS);
    report->grounded = joins_strap ? 0 : low & low_before;
    if (low & ~report->grounded & ~reset)
        add_bridge(report, (low & ~report->grounded) | reset);
    return low | reset;
}

void line_scan_run(PinSet pins, uint16_t reset_us, PinReport *report)
{
    const PinSet reset = PIN_SET(TAIL_RES);
    PinSet left = pins & ~scan_reset(pins, reset_us, report);
    for (PinSet pin = 1; left; pin <<= 1) {
        if (!(left & pin))
            continue;
        pull_low(reset | pin);
        const PinSet joined = read_low() & left;
        if (joined & ~pin)
            add_bridge(report, joined | pin);
        left &= ~(joined | pin);
    }
    pull_low(reset | PIN_SET_STRAPS);
}
