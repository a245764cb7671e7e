/* The SP8110's commands, which are taken to be the SSD1322's. */
#include "fixture-fw/sim/module/controller.h"
#include "fixture-fw/sim/referee.h"

#include <string.h>

#define IGNORED 0xE3

void sp8110_command(Controller *c, uint8_t byte)
{
    static const uint8_t others[] = {0x00, 0x15, 0x5C, 0x5D, 0x75, 0xA0, 0xA1, 0xA2,
                                     0xA9, 0xAB, 0xB1, 0xB3, 0xB4, 0xB5, 0xB6, 0xB8,
                                     0xBB, 0xBE, 0xC1, 0xC7, 0xCA, 0xD1, 0xFD};
    c->command = c->locked && byte != 0xFD ? IGNORED : byte;
    c->argument_count = 0;
    if (c->locked)
        return;
    if ((byte & 0xFE) == 0xAE) {
        c->on = byte & 1;
    } else if ((byte & 0xFC) == 0xA4) {
        c->show = byte == 0xA4 ? SHOW_ALL_OFF : byte == 0xA5 ? SHOW_ALL_ON : SHOW_RAM;
        c->inverse = byte == 0xA7;
    } else if (byte == 0xB9) {
        for (int level = 1; level < 16; level++)
            c->pulses[level] = 8 * (level - 1);
    } else {
        referee_require(memchr(others, byte, sizeof others),
                        "an SP8110 command that is unknown or not modelled");
    }
}

static void first_argument(Controller *c, uint8_t byte)
{
    switch (c->command) {
    case 0xA0:
        c->stepping = byte & 0x01 ? STEP_DOWN : STEP_ALONG;
        c->mirror = byte & 0x02;
        c->nibbles_in_order = byte & 0x04;
        c->scan_reversed = byte & 0x10;
        c->com_split = byte & 0x20;
        break;
    case 0xA1:
        c->start_line = byte & 127;
        break;
    case 0xA2:
        c->offset = byte & 127;
        break;
    case 0xC1:
        c->contrast = byte;
        break;
    case 0xC7:
        c->master = byte & 15;
        break;
    case 0xCA:
        c->rows = (byte & 127) + 1;
        break;
    case 0xFD:
        c->locked = byte & 0x04;
        break;
    default:
        break;
    }
}

void sp8110_argument(Controller *c, uint8_t byte)
{
    c->arguments[c->argument_count++ % 16] = byte;
    if (c->command == 0xB8 && c->argument_count < 16) {
        c->pulses[c->argument_count] = byte;
    } else if (c->argument_count == 1) {
        first_argument(c, byte);
    } else if (c->argument_count == 2 && c->command == 0x15) {
        c->column = c->first_column = 2 * c->arguments[0];
        c->last_column = 2 * byte + 1;
    } else if (c->argument_count == 2 && c->command == 0x75) {
        c->line = c->first_line = c->arguments[0] & 127;
        c->last_line = byte & 127;
    }
}
