#include "fixture-fw/core/controllers/paged.h"

#include "fixture-fw/core/display/bus.h"

enum {
    SET_COLUMN_LOW = 0x00,
    SET_COLUMN_HIGH = 0x10,
    SET_ADDRESSING = 0x20,
    ADDRESSING_BY_PAGE = 0x02,
    SET_PAGE = 0xB0,
};

Outcome paged_select_mode(void)
{
    static const uint8_t bytes[] = {SET_ADDRESSING, ADDRESSING_BY_PAGE};
    return bus_write(BUS_COMMAND, bytes, sizeof bytes);
}

Outcome paged_set_address(uint8_t page, uint8_t column)
{
    const uint8_t bytes[] = {SET_PAGE | page, SET_COLUMN_LOW | (column & 0x0F),
                             SET_COLUMN_HIGH | column >> 4};
    return bus_write(BUS_COMMAND, bytes, sizeof bytes);
}

Outcome paged_seek(const Setup *setup, uint8_t page, RamAccess access)
{
    (void)access; /* Reading and writing use the same address. */
    return paged_set_address(page, setup->first_column);
}
