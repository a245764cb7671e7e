#include "fixture-fw/core/tail/memory_test.h"

#include "fixture-fw/core/controllers/drivers.h"
#include "fixture-fw/core/display/bus.h"
#include "fixture-fw/core/display/panel.h"
#include "fixture-fw/core/tail/markers.h"
#include "fixture-fw/core/timing.h"

#include <string.h>

enum {
    /* The pattern of a line starts this much higher than that of the line before. It is odd, so no
     * two lines have the same pattern. */
    LINE_STEP = 37,
    PLAIN = 0x00,
    INVERTED = 0xFF,
};

/* Returns the fastest of those buses on which the controller can be read, or WIRE_BUSES. */
static WireBus choose_bus(const Setup *setup, uint8_t buses)
{
    if (buses & 1U << WIRE_8080)
        return WIRE_8080;
    if (buses & 1U << WIRE_6800)
        return WIRE_6800;
    if ((buses & 1U << WIRE_I2C) && setup_controller(setup)->reads_ram_over_i2c)
        return WIRE_I2C;
    return WIRE_BUSES;
}

/* A write that fails shows as wrong bytes in the next read. */
static void write_line(const Setup *setup, uint8_t line, uint8_t inversion)
{
    const uint8_t count = setup_line_bytes(setup);
    uint8_t bytes[PROTOCOL_CHUNK];
    uint8_t pattern = line * LINE_STEP;
    timing_keep_alive();
    for (uint8_t at = 0; at < count; at++)
        bytes[at] = pattern++ ^ inversion;
    panel_write_line(setup, line, bytes);
}

static void check_line(const Setup *setup, uint8_t line, uint8_t inversion, MemoryReport *report)
{
    const uint8_t count = setup_line_bytes(setup);
    uint8_t bytes[PROTOCOL_CHUNK];
    uint8_t pattern = line * LINE_STEP;
    timing_keep_alive();
    if (driver_for(setup)->seek(setup, line, RAM_READ) || !bus_try_read(bytes, count))
        memset(bytes, 0, count);
    for (uint8_t at = 0; at < count; at++) {
        const uint8_t wrong = bytes[at] ^ pattern++ ^ inversion;
        if (wrong && report->errors++ == 0) {
            report->line = line;
            report->byte = at;
            report->bits = wrong;
        }
    }
}

static void march(const Setup *setup, MemoryReport *report)
{
    const uint8_t lines = setup_lines(setup);
    for (uint8_t line = 0; line < lines; line++)
        write_line(setup, line, PLAIN);
    for (uint8_t line = 0; line < lines; line++) {
        check_line(setup, line, PLAIN, report);
        write_line(setup, line, INVERTED);
    }
    for (uint8_t line = lines; line-- > 0;)
        check_line(setup, line, INVERTED, report);
}

void memory_test_run(const Setup *setup, uint8_t buses, MemoryReport *report)
{
    const WireBus bus = choose_bus(setup, buses);
    *report = (MemoryReport){.state = MEMORY_UNREADABLE};
    if (bus == WIRE_BUSES)
        return;
    panel_change_bus(setup, bus);
    /* On I2C, a substituted controller may have no way to be read. That is no fault of its RAM. */
    if (bus == WIRE_I2C && marker_round_trip(setup) != 0)
        return;
    report->state = MEMORY_TESTED;
    /* The initialisation decides which cells the picture's addresses reach. */
    panel_initialise(setup);
    march(setup, report);
    bus_reset_pulse(setup->reset_us);
}
