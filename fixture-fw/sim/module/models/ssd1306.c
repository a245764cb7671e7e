/* The model of the SSD1306. Its waits are those that the datasheets of the modules require. */
#include "fixture-fw/sim/module/models/paged.h"

static const CommandModel own_commands[] = {
    {0x18, 0x1F, .apply = paged_set_column_high},
    {0x23, 0x23, .arguments = 1}, /* fade and blink */
    {0x8D, 0x8D, .arguments = 1, .apply = solomon_set_pump},
    {0xD6, 0xD6, .arguments = 1}, /* zoom */
    END_OF_COMMANDS,
};

// clang-format off
const ControllerModel ssd1306_model = {
    .name = "SSD1306", .segments = 128, .commons = 64, .iref_drop_v = 2.5,
    .absolute_max_v = {[WIRE_VDD] = 4, [WIRE_VBAT] = 5, [WIRE_VCC] = 16},
    .buses = {
        [WIRE_I2C] = {.straps = 2, I2C_FAST_MODE},
        [WIRE_SPI4] = {.straps = 0, .cycle = 100, .before = 20, .after = 20, .setup = 15,
                       .hold = 15, .select_setup = 20, .select_hold = 15},
        [WIRE_SPI3] = {.straps = 1, .cycle = 100, .before = 20, .after = 20, .setup = 15,
                       .hold = 15, .select_setup = 20, .select_hold = 10},
        [WIRE_8080] = {.straps = 6, .cycle = 300, .before = 60, .after = 60, .setup = 40,
                       .hold = 7, .select_setup = 10, .select_hold = 1, .access = 140},
        [WIRE_6800] = {.straps = 4, .cycle = 300, .before = 60, .after = 60, .setup = 40,
                       .hold = 7, .select_setup = 5, .select_hold = 1, .access = 140},
    },
    .power = {
        .reset_low = {3 * US_NS, "RES# low too briefly"},
        .panel_to_display_on = {100 * MS_NS, "display on within 100 ms of the panel supply"},
        .pump_off_to_vbat_off = {100 * MS_NS,
                                 "VBAT off within 100 ms of disabling the charge pump"},
        .panel_off_to_logic_off = {100 * MS_NS, "VDD off within 100 ms of the panel supply"},
    },
    .reset = paged_reset, .take_command = paged_take_command, .take_data = paged_take_data,
    .commands = {own_commands, solomon_commands, paged_commands},
    .unknown_command = "an SSD1306 command that is forbidden or not modelled",
};
// clang-format on
