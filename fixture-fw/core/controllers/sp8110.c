/* The driver of the SP8110, which is addressed through a window of columns and rows. */
#include "fixture-fw/core/controllers/drivers.h"
#include "fixture-fw/core/display/bus.h"
#include "fixture-fw/protocol/controllers.h"

enum {
    SET_COLUMNS = 0x15,
    WRITE_RAM = 0x5C,
    READ_RAM = 0x5D,
    SET_ROWS = 0x75,
};

/* The SP8110 has no I2C, so these writes cannot fail. */
static void set_range(uint8_t command, uint8_t first, uint8_t last)
{
    const uint8_t arguments[] = {first, last};
    bus_write(BUS_COMMAND, &command, 1);
    bus_write(BUS_DATA, arguments, sizeof arguments);
}

static Outcome seek(const Setup *setup, uint8_t row, RamAccess access)
{
    const uint8_t addresses = setup->width / GREY_PIXELS_PER_ADDRESS;
    const uint8_t command = access == RAM_READ ? READ_RAM : WRITE_RAM;
    set_range(SET_COLUMNS, setup->first_column, setup->first_column + addresses - 1);
    set_range(SET_ROWS, row, row);
    return bus_write(BUS_COMMAND, &command, 1);
}

const ControllerDriver sp8110_driver = {.seek = seek};
