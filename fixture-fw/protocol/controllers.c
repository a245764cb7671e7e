#include "fixture-fw/protocol/controllers.h"

/* A byte takes nine clocks at 400 kHz. */
#define I2C_BYTE_NS (9 * 2500)

// clang-format off
const ControllerInfo controller_table[WIRE_CONTROLLERS] = {
    [WIRE_SSD1306] = {
        .name = "SSD1306", .layout = LAYOUT_PAGES, .ram_columns = 128, .ram_rows = 64,
        .buses = {[WIRE_I2C] = {2, I2C_BYTE_NS}, [WIRE_SPI4] = {0, 8 * 100},
                  [WIRE_SPI3] = {1, 9 * 100}, [WIRE_8080] = {6, 300}, [WIRE_6800] = {4, 300}},
        .absolute_max_mv = {[WIRE_VDD] = 4000, [WIRE_VBAT] = 5000, [WIRE_VCC] = 16000},
        .contrast_command = 0x81,
        .pump = {.command = 0x8D, .on_mask = 0x04, .off_argument = 0x10, .reset_argument = 0x10},
        .commands_by_arguments = {[1] = "\x20\x23\x81\x8D\xA8\xAD\xD3\xD5\xD6\xD9\xDA\xDB",
                                  [2] = "\x21\x22\xA3", [5] = "\x29\x2A", [6] = "\x26\x27"}},
    /* No manual of the SP8110 is at hand. Its commands match the SSD1322's. */
    [WIRE_SP8110] = {
        .name = "SP8110", .layout = LAYOUT_GREY_ROWS, .ram_columns = 480, .ram_rows = 128,
        .buses = {[WIRE_SPI4] = {0, 8 * 300}, [WIRE_SPI3] = {1, 9 * 300},
                  [WIRE_8080] = {2, 100}, [WIRE_6800] = {3, 100}},
        .absolute_max_mv = {[WIRE_VDD] = 4000, [WIRE_VCC] = 21000},
        .contrast_command = 0xC1, .arguments_are_data = true},
    [WIRE_SH1106] = {
        .name = "SH1106", .layout = LAYOUT_PAGES, .ram_columns = 132, .ram_rows = 64,
        .buses = {[WIRE_I2C] = {2, I2C_BYTE_NS}, [WIRE_SPI4] = {0, 8 * 250},
                  [WIRE_SPI3] = {1, 9 * 250}, [WIRE_8080] = {6, 300}, [WIRE_6800] = {4, 300}},
        .reads_ram_over_i2c = true, .min_fast_bus_mv = 2400,
        .absolute_max_mv = {[WIRE_VDD] = 3600, [WIRE_VBAT] = 4300, [WIRE_VCC] = 14500},
        .contrast_command = 0x81,
        .pump = {.command = 0xAD, .on_mask = 0x01, .off_argument = 0x8A, .reset_argument = 0x8B},
        .commands_by_arguments = {[1] = "\x81\xA8\xAD\xD3\xD5\xD9\xDA\xDB"}},
    [WIRE_SSD1309] = {
        .name = "SSD1309", .layout = LAYOUT_PAGES, .ram_columns = 128, .ram_rows = 64,
        .buses = {[WIRE_I2C] = {2, I2C_BYTE_NS}, [WIRE_SPI4] = {0, 8 * 100},
                  [WIRE_SPI3] = {1, 9 * 100}, [WIRE_8080] = {6, 300}, [WIRE_6800] = {4, 300}},
        .absolute_max_mv = {[WIRE_VDD] = 4000, [WIRE_VCC] = 17000},
        .contrast_command = 0x81,
        .commands_by_arguments = {[1] = "\x20\x81\xA8\xD3\xD5\xD9\xDA\xDB\xDC\xFD",
                                  [2] = "\x21\x22\xA3", [7] = "\x26\x27\x29\x2A\x2C\x2D"}},
    [WIRE_SSD1315] = {
        .name = "SSD1315", .layout = LAYOUT_PAGES, .ram_columns = 128, .ram_rows = 64,
        .buses = {[WIRE_I2C] = {2, I2C_BYTE_NS}, [WIRE_SPI4] = {0, 8 * 100},
                  [WIRE_SPI3] = {1, 9 * 100}, [WIRE_8080] = {6, 300}, [WIRE_6800] = {4, 300}},
        .absolute_max_mv = {[WIRE_VDD] = 4000, [WIRE_VBAT] = 6000, [WIRE_VCC] = 18000},
        .contrast_command = 0x81,
        .pump = {.command = 0x8D, .on_mask = 0x04, .off_argument = 0x10, .reset_argument = 0x10},
        .commands_by_arguments = {[1] = "\x20\x23\x81\x8D\xA8\xAD\xD3\xD5\xD6\xD9\xDA\xDB",
                                  [2] = "\x21\x22\xA3", [6] = "\x26\x27\x2C\x2D", [7] = "\x29\x2A"}},
};
// clang-format on

bool controller_has_bus(const ControllerInfo *controller, WireBus bus)
{
    return controller->buses[bus].byte_ns != 0;
}

bool controller_has_pump(const ControllerInfo *controller)
{
    return controller->pump.command != 0;
}

bool controller_fits_width(const ControllerInfo *controller, uint16_t first_column, uint16_t width)
{
    switch (controller->layout) {
    case LAYOUT_PAGES:
        return width <= PROTOCOL_CHUNK && first_column + width <= controller->ram_columns;
    case LAYOUT_GREY_ROWS:
        return width <= GREY_PIXELS_PER_BYTE * PROTOCOL_CHUNK &&
               width % GREY_PIXELS_PER_ADDRESS == 0 &&
               first_column * GREY_PIXELS_PER_ADDRESS + width <= controller->ram_columns;
    }
    return false;
}

uint8_t controller_pump_argument(const ControllerInfo *controller, const uint8_t *init,
                                 uint8_t init_length)
{
    uint8_t argument = controller->pump.reset_argument;
    for (uint8_t at = 0; at < init_length; at += 1 + init[at]) {
        if (init[at] == 2 && init[at + 1] == controller->pump.command)
            argument = init[at + 2];
    }
    return argument;
}

bool controller_runs_pump(const ControllerInfo *controller, const uint8_t *init,
                          uint8_t init_length)
{
    if (!controller_has_pump(controller))
        return false;
    return controller_pump_argument(controller, init, init_length) & controller->pump.on_mask;
}

const ControllerInfo *setup_controller(const Setup *setup)
{
    return &controller_table[setup->controller];
}
