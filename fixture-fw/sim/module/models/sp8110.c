/* The model of the SP8110. No manual is at hand, so it follows the SSD1322, whose commands it
 * shares. A command's arguments arrive with D/C# high, like the data for the RAM. */
#include "fixture-fw/sim/module/controller.h"

#include <string.h>

enum {
    SET_COLUMNS = 0x15,
    WRITE_RAM = 0x5C,
    READ_RAM = 0x5D,
    SET_ROWS = 0x75,
    SET_REMAP = 0xA0,
    SET_START_LINE = 0xA1,
    SET_OFFSET = 0xA2,
    ALL_OFF = 0xA4,
    ALL_ON = 0xA5,
    NORMAL = 0xA6,
    INVERSE = 0xA7,
    DISPLAY_OFF = 0xAE,
    DISPLAY_ON = 0xAF,
    SET_GREY_TABLE = 0xB8,
    DEFAULT_GREY_TABLE = 0xB9,
    SET_CONTRAST = 0xC1,
    SET_MASTER_CURRENT = 0xC7,
    SET_MULTIPLEX = 0xCA,
    IGNORED = 0xE3, /* It stands for any command that arrives while the chip is locked. */
    SET_LOCK = 0xFD,
};

static void set_default_grey_table(Controller *chip)
{
    for (int level = 1; level < GREY_LEVELS; level++)
        chip->pulses[level] = 8 * (level - 1);
}

static void reset(Controller *chip)
{
    chip->stepping = STEP_ALONG;
    chip->last_column = chip->model->segments / 2 - 1;
    chip->last_line = chip->model->commons - 1;
    chip->rows = chip->model->commons;
    chip->contrast = 0x7F;
    chip->master = 15;
    chip->read_disabled = true;
    set_default_grey_table(chip);
}

static void set_mode(Controller *chip, Show show, bool inverse)
{
    chip->show = show;
    chip->inverse = inverse;
}

static void take_command(Controller *chip, uint8_t byte)
{
    /* These act when their arguments arrive, or have no effect that the bench shows. */
    static const uint8_t others[] = {0x00, 0x15, 0x5C, 0x5D, 0x75, 0xA0, 0xA1, 0xA2,
                                     0xA9, 0xAB, 0xB1, 0xB3, 0xB4, 0xB5, 0xB6, 0xB8,
                                     0xBB, 0xBE, 0xC1, 0xC7, 0xCA, 0xD1, 0xFD};
    chip->command = chip->locked && byte != SET_LOCK ? IGNORED : byte;
    chip->argument_count = 0;
    chip->read_disabled = chip->command != READ_RAM;
    if (chip->locked)
        return;
    switch (byte) {
    case DISPLAY_OFF:
    case DISPLAY_ON:
        chip->on = byte == DISPLAY_ON;
        break;
    case ALL_OFF:
        set_mode(chip, SHOW_ALL_OFF, false);
        break;
    case ALL_ON:
        set_mode(chip, SHOW_ALL_ON, false);
        break;
    case NORMAL:
    case INVERSE:
        set_mode(chip, SHOW_RAM, byte == INVERSE);
        break;
    case DEFAULT_GREY_TABLE:
        set_default_grey_table(chip);
        break;
    default:
        if (!memchr(others, byte, sizeof others))
            controller_reject_command(chip);
        break;
    }
}

static void apply_first_argument(Controller *chip, uint8_t byte)
{
    switch (chip->command) {
    case SET_REMAP:
        chip->stepping = byte & 0x01 ? STEP_DOWN : STEP_ALONG;
        chip->mirror = byte & 0x02;
        chip->nibbles_in_order = byte & 0x04;
        chip->scan_reversed = byte & 0x10;
        chip->com_split = byte & 0x20;
        break;
    case SET_START_LINE:
        chip->start_line = byte & 127;
        break;
    case SET_OFFSET:
        chip->offset = byte & 127;
        break;
    case SET_CONTRAST:
        chip->contrast = byte;
        break;
    case SET_MASTER_CURRENT:
        chip->master = byte & 15;
        break;
    case SET_MULTIPLEX:
        chip->rows = (byte & 127) + 1;
        break;
    case SET_LOCK:
        chip->locked = byte & 0x04;
        break;
    default:
        break;
    }
}

static void apply_second_argument(Controller *chip, uint8_t byte)
{
    if (chip->command == SET_COLUMNS) {
        /* A column address covers two bytes. */
        chip->column = chip->first_column = 2 * chip->arguments[0];
        chip->last_column = 2 * byte + 1;
    } else if (chip->command == SET_ROWS) {
        chip->line = chip->first_line = chip->arguments[0] & 127;
        chip->last_line = byte & 127;
    }
}

static void take_data(Controller *chip, uint8_t byte)
{
    if (chip->command == WRITE_RAM) {
        controller_write_ram(chip, byte);
        return;
    }
    chip->arguments[chip->argument_count++ % sizeof chip->arguments] = byte;
    if (chip->command == SET_GREY_TABLE && chip->argument_count < GREY_LEVELS)
        chip->pulses[chip->argument_count] = byte;
    else if (chip->argument_count == 1)
        apply_first_argument(chip, byte);
    else if (chip->argument_count == 2)
        apply_second_argument(chip, byte);
}

// clang-format off
const ControllerModel sp8110_model = {
    .name = "SP8110", .segments = 480, .commons = 128, .grey = true, .iref_drop_v = 6,
    .absolute_max_v = {[WIRE_VDD] = 4, [WIRE_VCC] = 21},
    .buses = {
        [WIRE_SPI4] = {.straps = 0, .cycle = 300, .before = 25, .after = 40, .setup = 15,
                       .hold = 20, .select_setup = 20, .select_hold = 25},
        [WIRE_SPI3] = {.straps = 1, .cycle = 300, .before = 25, .after = 25, .setup = 15,
                       .hold = 20, .select_setup = 20, .select_hold = 25},
        [WIRE_8080] = {.straps = 2, .cycle = 100, .before = 60, .after = 60, .setup = 40,
                       .hold = 10, .select_setup = 10, .select_hold = 1, .access = 140},
        [WIRE_6800] = {.straps = 3, .cycle = 100, .before = 60, .after = 60, .setup = 40,
                       .hold = 10, .select_setup = 15, .select_hold = 1, .access = 140},
    },
    .power = {
        .logic_to_reset = {1 * MS_NS, "RES# within 1 ms of VCI"},
        .reset_low = {100 * US_NS, "RES# low too briefly"},
        .logic_to_command = {300 * MS_NS, "a command within 300 ms of VCI"},
    },
    .reset = reset, .take_command = take_command, .take_data = take_data,
    .unknown_command = "an SP8110 command that is unknown or not modelled",
};
// clang-format on
