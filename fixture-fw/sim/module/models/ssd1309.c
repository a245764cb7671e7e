/* The model of the SSD1309, from its datasheet of revision 1.1. It has no charge pump, and it has a
 * command lock. */
#include "fixture-fw/sim/module/models/paged.h"

static void set_lock(Controller *chip)
{
    chip->locked = chip->arguments[0] & 0x04;
}

static const CommandModel own_commands[] = {
    {0x18, 0x1F, .apply = paged_set_column_high},
    {0xDC, 0xDC, .arguments = 1}, /* GPIO */
    {0xFD, 0xFD, .arguments = 1, .apply = set_lock},
    END_OF_COMMANDS,
};

// clang-format off
const ControllerModel ssd1309_model = {
    .name = "SSD1309", .segments = 128, .commons = 64, .iref_drop_v = 3,
    .absolute_max_v = {[WIRE_VDD] = 4, [WIRE_VCC] = 17},
    .buses = {
        [WIRE_I2C] = {.straps = 2, I2C_FAST_MODE},
        [WIRE_SPI4] = {.straps = 0, .cycle = 100, .before = 50, .after = 50, .setup = 15,
                       .hold = 15, .select_setup = 20, .select_hold = 50},
        [WIRE_SPI3] = {.straps = 1, .cycle = 100, .before = 50, .after = 50, .setup = 15,
                       .hold = 15, .select_setup = 20, .select_hold = 50},
        [WIRE_8080] = {.straps = 6, .cycle = 300, .before = 70, .after = 60, .setup = 40,
                       .hold = 15, .select_setup = 20, .select_hold = 20, .access = 140},
        [WIRE_6800] = {.straps = 4, .cycle = 300, .before = 80, .after = 60, .setup = 40,
                       .hold = 20, .select_setup = 20, .select_hold = 1, .access = 140},
    },
    .power = {
        .reset_low = {3 * US_NS, "RES# low too briefly"},
    },
    .reset = paged_reset, .take_command = paged_take_command, .take_data = paged_take_data,
    .commands = {own_commands, solomon_commands, paged_commands},
    .unknown_command = "an SSD1309 command that is forbidden or not modelled",
};
// clang-format on
