/* The model of the SSD1315, from its datasheet of revision 1.1. It needs a long wait before its
 * reset, and is slower to read than the SSD1306. The voltage that its pump is set to is not
 * modelled. */
#include "fixture-fw/sim/module/models/paged.h"

static const CommandModel own_commands[] = {
    {0x23, 0x23, .arguments = 1}, /* fade and blink */
    {0x8D, 0x8D, .arguments = 1, .apply = solomon_set_pump},
    {0xAD, 0xAD, .arguments = 1}, /* internal reference current */
    {0xD6, 0xD6, .arguments = 1}, /* zoom */
    END_OF_COMMANDS,
};

// clang-format off
const ControllerModel ssd1315_model = {
    .name = "SSD1315", .segments = 128, .commons = 64, .iref_drop_v = 3,
    .absolute_max_v = {[WIRE_VDD] = 4, [WIRE_VBAT] = 6, [WIRE_VCC] = 18},
    .buses = {
        [WIRE_I2C] = {.straps = 2, I2C_FAST_MODE},
        [WIRE_SPI4] = {.straps = 0, .cycle = 100, .before = 30, .after = 30, .setup = 15,
                       .hold = 25, .select_setup = 20, .select_hold = 20},
        [WIRE_SPI3] = {.straps = 1, .cycle = 100, .before = 30, .after = 30, .setup = 15,
                       .hold = 25, .select_setup = 20, .select_hold = 20},
        [WIRE_8080] = {.straps = 6, .cycle = 300, .before = 60, .after = 60, .setup = 40,
                       .hold = 20, .select_setup = 10, .select_hold = 20, .access = 180},
        [WIRE_6800] = {.straps = 4, .cycle = 300, .before = 60, .after = 60, .setup = 40,
                       .hold = 20, .select_setup = 5, .select_hold = 1, .access = 180},
    },
    .power = {
        .logic_to_reset = {20 * MS_NS, "RES# within 20 ms of VDD"},
        .reset_low = {3 * US_NS, "RES# low too briefly"},
        .pump_off_to_vbat_off = {100 * MS_NS,
                                 "VBAT off within 100 ms of disabling the charge pump"},
    },
    .reset = paged_reset, .take_command = paged_take_command, .take_data = paged_take_data,
    .commands = {own_commands, solomon_commands, paged_commands},
    .unknown_command = "an SSD1315 command that is forbidden or not modelled",
};
// clang-format on
