#include "fixture-fw/core/tail/input_probe.h"

#include "fixture-fw/core/chips/ina228.h"
#include "fixture-fw/core/display/bus.h"
#include "fixture-fw/core/rails.h"

enum {
    /* This is six time constants of the fine shunt and the rail's 4.7 uF. */
    SETTLE_MS = 3,
    /* This is 1 uA on the fine range. An input of 0.2 pF draws that much at 2.8 V and 2 MHz, and
     * the noise of a quick reading is a third of it. */
    MIN_RISE_COUNTS = 320,
    CYCLES_PER_BURST = 250,
};

/* The chip is in reset and not selected. The straps are low, and the data lines are released. */
#define RESTING_CONTROL (LINE_CS | LINE_RW | LINE_E)

static BOARD_INLINE void burst_on_port(Port port, uint8_t resting, uint8_t driven, uint8_t toggled)
{
    const uint8_t flipped = resting ^ toggled;
    for (uint8_t i = CYCLES_PER_BURST; i > 0; i--) {
        board_write(port, flipped, driven);
        board_write(port, resting, driven);
    }
}

static void burst(PinSet pin)
{
    if (pin & PIN_SET_DATA)
        burst_on_port(PORT_DATA, (uint8_t)pin, (uint8_t)pin, (uint8_t)pin);
    else if (pin & PIN_SET_STRAPS)
        burst_on_port(PORT_AUX, board_read(PORT_AUX), 0xFF,
                      (uint8_t)(pin >> TAIL_BS0 << AUX_STRAPS_SHIFT));
    else
        burst_on_port(PORT_CONTROL, RESTING_CONTROL, LINE_ALL, (uint8_t)(pin >> TAIL_CS));
}

/* Toggles `pin` for at least `ms`. With no pin, it only waits. */
static void toggle(PinSet pin, uint8_t ms)
{
    const uint32_t start_ms = board_millis();
    if (!pin)
        timing_wait_ms(ms);
    while (board_millis() - start_ms <= ms) {
        timing_keep_alive();
        burst(pin);
    }
}

static bool read_while_toggling(PinSet pin, int32_t *counts)
{
    toggle(pin, SETTLE_MS);
    if (!ina228_start_conversion(MONITOR_FINE(WIRE_VDD), INA228_SHUNT_X16))
        return false;
    toggle(pin, INA228_X16_MS);
    board_write(PORT_DATA, 0, 0);
    return ina228_read_shunt(MONITOR_FINE(WIRE_VDD), counts);
}

/* The resting current drifts while VDD charges VCC's capacitor, so it is read before and after each
 * pin. */
static bool probe_pins(PinSet pins, PinSet *responding)
{
    int32_t before = 0;
    if (!read_while_toggling(0, &before))
        return false;
    for (PinSet pin = 1; pin; pin <<= 1) {
        int32_t toggled = 0;
        int32_t after = 0;
        if (!(pins & pin))
            continue;
        if (!read_while_toggling(pin, &toggled) || !read_while_toggling(0, &after))
            return false;
        if (toggled - (before + after) / 2 >= MIN_RISE_COUNTS)
            *responding |= pin;
        before = after;
    }
    return true;
}

bool input_probe_run(PinSet pins, PinSet *responding)
{
    *responding = 0;
    bus_hold_reset();
    board_write(PORT_CONTROL, RESTING_CONTROL, LINE_ALL);
    rails_aux(AUX_STRAPS, false);
    rails_switch(SWITCH_BYPASS(WIRE_VDD), false);
    /* A garbled command may have woken the chip. */
    timing_wait_ms(PROTOCOL_STOP_MS);
    const bool measured = probe_pins(pins, responding);
    rails_switch(SWITCH_BYPASS(WIRE_VDD), true);
    timing_wait_us(RAILS_RELAY_US);
    return measured;
}
