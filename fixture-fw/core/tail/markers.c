#include "fixture-fw/core/tail/markers.h"

#include "fixture-fw/core/controllers/drivers.h"
#include "fixture-fw/core/display/bus.h"

#include <string.h>

enum {
    LINES = 2,
    EVEN_BITS = 0x55,
    ODD_BITS = 0xAA,
    BEFORE_RESET = 0x1E,
    AFTER_RESET = 0xE1,
};

static bool seek(const Setup *setup, uint8_t which, RamAccess access)
{
    /* Every RAM has these lines, and one bad address bit cannot turn both into line 0. That is
     * where a write lands after a reset. */
    static const uint8_t lines[LINES] = {6, 1};
    return driver_for(setup)->seek(setup, lines[which], access) == OUTCOME_OK;
}

static bool send(uint8_t value)
{
    uint8_t bytes[MARKER_BYTES];
    memset(bytes, value, sizeof bytes);
    return bus_write(BUS_DATA, bytes, sizeof bytes) == OUTCOME_OK;
}

static bool all_are(const uint8_t *bytes, uint8_t value)
{
    for (uint8_t i = 0; i < MARKER_BYTES; i++) {
        if (bytes[i] != value)
            return false;
    }
    return true;
}

static bool fetch(const Setup *setup, uint8_t which, uint8_t *bytes, uint8_t count)
{
    return seek(setup, which, RAM_READ) && bus_try_read(bytes, count);
}

bool marker_write(const Setup *setup, uint8_t value)
{
    for (uint8_t which = 0; which < (uint8_t)LINES; which++) {
        if (!seek(setup, which, RAM_WRITE) || !send(value))
            return false;
    }
    return true;
}

void marker_write_deselected(const Setup *setup, uint8_t value)
{
    bus_set_selecting(false);
    marker_write(setup, value);
    bus_set_selecting(true);
}

bool marker_is_there(const Setup *setup, uint8_t value)
{
    for (uint8_t which = 0; which < (uint8_t)LINES; which++) {
        uint8_t bytes[MARKER_BYTES];
        if (fetch(setup, which, bytes, sizeof bytes) && all_are(bytes, value))
            return true;
    }
    return false;
}

static uint8_t round_trip_in_line(const Setup *setup, uint8_t which)
{
    uint8_t even[MARKER_BYTES];
    uint8_t odd[MARKER_BYTES];
    if (!seek(setup, which, RAM_WRITE) || !send(EVEN_BITS) ||
        !fetch(setup, which, even, sizeof even))
        return MARKER_GARBLED;
    if (!seek(setup, which, RAM_WRITE) || !send(ODD_BITS) || !fetch(setup, which, odd, sizeof odd))
        return MARKER_GARBLED;
    const uint8_t high = even[0] & odd[0];
    return all_are(even, EVEN_BITS | high) && all_are(odd, ODD_BITS | high) ? high : MARKER_GARBLED;
}

uint8_t marker_round_trip(const Setup *setup)
{
    const uint8_t first = round_trip_in_line(setup, 0);
    if (first == 0)
        return 0;
    const uint8_t second = round_trip_in_line(setup, 1);
    return second == 0 || second == first ? second : MARKER_GARBLED;
}

static ResetEffect try_reset_in_line(const Setup *setup, uint8_t which)
{
    uint8_t bytes[2 * MARKER_BYTES];
    seek(setup, which, RAM_WRITE);
    send(BEFORE_RESET);
    send(BEFORE_RESET);
    seek(setup, which, RAM_WRITE);
    send(BEFORE_RESET);
    bus_reset_pulse(setup->reset_us);
    send(AFTER_RESET);
    if (!fetch(setup, which, bytes, sizeof bytes))
        return RESET_LOSES_RAM;
    if (all_are(bytes + MARKER_BYTES, AFTER_RESET))
        return RESET_IGNORED;
    return all_are(bytes + MARKER_BYTES, BEFORE_RESET) ? RESET_KEEPS_RAM : RESET_LOSES_RAM;
}

ResetEffect marker_try_reset(const Setup *setup)
{
    const ResetEffect effect = try_reset_in_line(setup, 0);
    return effect == RESET_LOSES_RAM ? try_reset_in_line(setup, 1) : effect;
}
