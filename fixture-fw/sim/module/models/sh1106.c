/* The model of the SH1106, from its datasheet of version 2.2. It has 132 columns and page
 * addressing only, and its charge pump is enabled after a reset. The bus timing is that for a VDD
 * of 2.4 V or more. The voltage that its pump is set to is not modelled. */
#include "fixture-fw/sim/module/models/paged.h"

static void reset(Controller *chip)
{
    paged_reset(chip);
    chip->contrast = 0x80;
    chip->pump = true;
}

static void set_pump(Controller *chip)
{
    controller_require(chip, !chip->on || controller_is_substitute(chip),
                       "the SH1106's pump switched while its display is on");
    chip->pump = chip->arguments[0] & 0x01;
}

static void set_com_pins(Controller *chip)
{
    chip->com_split = chip->arguments[0] & 0x10;
}

static const CommandModel own_commands[] = {
    {0x18, 0x1F, .apply = paged_set_column_high},
    {0x30, 0x33, .arguments = 0}, /* pump voltage */
    {0xAD, 0xAD, .arguments = 1, .apply = set_pump},
    {0xDA, 0xDA, .arguments = 1, .apply = set_com_pins},
    END_OF_COMMANDS,
};

// clang-format off
const ControllerModel sh1106_model = {
    .name = "SH1106", .segments = 132, .commons = 64, .reads_ram_on_i2c = true,
    .iref_drop_v = 2.5, /* This is assumed to be as on the SSD1306. */
    .absolute_max_v = {[WIRE_VDD] = 3.6, [WIRE_VBAT] = 4.3, [WIRE_VCC] = 14.5},
    .buses = {
        [WIRE_I2C] = {.straps = 2, I2C_FAST_MODE},
        [WIRE_SPI4] = {.straps = 0, .cycle = 250, .before = 100, .after = 100, .setup = 100,
                       .hold = 100, .select_setup = 150, .select_hold = 150},
        [WIRE_SPI3] = {.straps = 1, .cycle = 250, .before = 100, .after = 100, .setup = 100,
                       .hold = 100, .select_setup = 120, .select_hold = 60},
        [WIRE_8080] = {.straps = 6, .cycle = 300, .before = 100, .after = 100, .setup = 40,
                       .hold = 15, .select_setup = 1, .select_hold = 1, .access = 140},
        [WIRE_6800] = {.straps = 4, .cycle = 300, .before = 100, .after = 100, .setup = 40,
                       .hold = 15, .select_setup = 1, .select_hold = 1, .access = 140},
    },
    .power = {
        .reset_low = {10 * US_NS, "RES# low too briefly"},
        .panel_to_display_on = {100 * MS_NS, "display on within 100 ms of the panel supply"},
        .panel_off_to_logic_off = {100 * MS_NS, "VDD off within 100 ms of the panel supply"},
    },
    .reset = reset, .take_command = paged_take_command, .take_data = paged_take_data,
    .commands = {own_commands, paged_commands},
    .unknown_command = "an SH1106 command that is forbidden or not modelled",
};
// clang-format on
