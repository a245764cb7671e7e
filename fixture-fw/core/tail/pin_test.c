#include "fixture-fw/core/tail/pin_test.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/core/display/bus.h"
#include "fixture-fw/core/rails.h"
#include "fixture-fw/core/tail/bus_trials.h"
#include "fixture-fw/core/tail/input_probe.h"
#include "fixture-fw/core/tail/line_scan.h"

/* The level shifters' gates are charged through 200 k. This is ten time constants with 50 pF. */
#define SHIFTER_ENABLE_US 100

static void wait_since(uint32_t start_ms, uint16_t ms)
{
    while (ms > 0 && board_millis() - start_ms <= ms)
        timing_wait_ms(0);
}

/* Returns the pins that could have stopped the buses that failed. Those are all that no working bus
 * needs. */
static PinSet unproven_pins(PinSet pins, uint8_t buses, uint8_t working_buses)
{
    for (uint8_t bus = 0; bus < (uint8_t)WIRE_BUSES; bus++) {
        if (working_buses & 1U << bus)
            pins &= ~tail_pins_of_bus(bus, buses);
    }
    return pins;
}

/* Narrows the report's suspects down by the currents of their inputs. RES# cannot be toggled fast
 * enough for that, so it stays a suspect only if all other pins respond. */
static bool narrow_suspects(PinSet pins, PinReport *report)
{
    const PinSet probed = pins & ~PIN_SET(TAIL_RES);
    PinSet responding = 0;
    if (!input_probe_run(probed, &responding))
        return false;
    /* If most inputs draw nothing, this chip does not show its pins in that way. */
    if (2 * pin_set_count(responding) < pin_set_count(probed))
        return true;
    report->open = report->suspects & probed & ~responding;
    report->suspects &= report->open ? 0 : PIN_SET(TAIL_RES);
    return true;
}

static bool find_open_pins(const Setup *setup, uint8_t buses, PinSet pins, PinReport *report)
{
    if (!bus_trials_run(setup, buses, report))
        return false;
    if (report->open || !report->failed_buses)
        return true;
    report->suspects = unproven_pins(pins, buses, report->working_buses);
    return !report->suspects || narrow_suspects(pins, report);
}

/* Holds the controller in reset for long enough, and sets the straps low. */
static void park(const Setup *setup)
{
    bus_hold_reset();
    rails_aux(AUX_STRAPS, false);
    timing_wait_us(setup->reset_us);
}

bool pin_test_run(const Setup *setup, uint8_t buses, uint32_t logic_on_ms, PinReport *report)
{
    const PinSet pins = tail_pins(setup_controller(setup), buses);
    *report = (PinReport){.checked = true};
    if (rails_closed(SWITCH_LINES))
        park(setup);
    bus_release();
    wait_since(logic_on_ms, setup->reset_after_ms);
    rails_switch(SWITCH_LINES, true);
    timing_wait_us(SHIFTER_ENABLE_US);
    line_scan_run(pins, setup->reset_us, report);
    if (pin_report_has_fault(report))
        return true;
    wait_since(logic_on_ms, setup->command_after_ms);
    const bool measured = find_open_pins(setup, buses, pins, report);
    park(setup);
    return measured;
}
