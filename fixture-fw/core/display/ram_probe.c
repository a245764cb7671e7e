#include "fixture-fw/core/display/ram_probe.h"

#include "fixture-fw/core/controllers/paged.h"
#include "fixture-fw/core/display/bus.h"
#include "fixture-fw/protocol/controllers.h"

#include <string.h>

enum {
    PAGE = 0,
    NARROW_COLUMNS = 128,
    WIDE_COLUMNS = 132,
    EXTRA_COLUMNS = WIDE_COLUMNS - NARROW_COLUMNS,
    /* The right marker starts here. Its second half lies beyond the end of a narrow RAM. */
    RIGHT_COLUMN = NARROW_COLUMNS - EXTRA_COLUMNS,
};

/* All these bytes differ, so a chip that repeats one byte cannot pass for one that reads its RAM.
 * Each marker sets and clears every bit, so a stuck data line spoils it. */
static const uint8_t left_marker[EXTRA_COLUMNS] = {0xA5, 0x5A, 0xC3, 0x3C};
static const uint8_t right_marker[2 * EXTRA_COLUMNS] = {0x96, 0x69, 0x1E, 0xE1,
                                                        0x2D, 0xD2, 0x78, 0x87};

static Outcome write_at(uint8_t column, const uint8_t *bytes, uint8_t count)
{
    const Outcome outcome = paged_set_address(PAGE, column);
    return outcome ? outcome : bus_write(BUS_DATA, bytes, count);
}

static bool reads_back(uint8_t column, const uint8_t *expected, uint8_t count)
{
    uint8_t bytes[sizeof right_marker];
    if (paged_set_address(PAGE, column) != OUTCOME_OK || !bus_try_read(bytes, count))
        return false;
    return memcmp(bytes, expected, count) == 0;
}

/* Finds where the second half of the right marker went, and returns the width that this proves, or
 * 0. At the end of a narrow RAM, the address returns to the "column start address". The datasheets
 * leave open whether that is column 0 or the column that was set last. */
static uint16_t find_columns(void)
{
    const uint8_t *second_half = right_marker + EXTRA_COLUMNS;
    if (reads_back(0, second_half, EXTRA_COLUMNS))
        return NARROW_COLUMNS;
    if (reads_back(RIGHT_COLUMN, second_half, EXTRA_COLUMNS))
        return NARROW_COLUMNS;
    if (!reads_back(0, left_marker, sizeof left_marker))
        return 0;
    return reads_back(RIGHT_COLUMN, right_marker, sizeof right_marker) ? WIDE_COLUMNS : 0;
}

Outcome ram_probe_run(const Setup *setup, RamProbe *probe)
{
    *probe = (RamProbe){.readable = false, .columns = 0};
    if (setup_controller(setup)->layout != LAYOUT_PAGES)
        return OUTCOME_NOT_FITTED;
    Outcome outcome = write_at(0, left_marker, sizeof left_marker);
    if (outcome)
        return outcome;
    probe->readable = reads_back(0, left_marker, sizeof left_marker);
    if (probe->readable) {
        outcome = write_at(RIGHT_COLUMN, right_marker, sizeof right_marker);
        if (outcome)
            return outcome;
        probe->columns = find_columns();
    }
    /* A read may have left a chip holding SDA low. This write frees the bus, or reports it. */
    return paged_set_address(PAGE, 0);
}
