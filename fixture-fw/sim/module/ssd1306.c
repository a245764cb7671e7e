/* The SSD1306's commands, and the SH1106's where they differ. */
#include "fixture-fw/sim/module/controller.h"
#include "fixture-fw/sim/referee.h"

#include <string.h>

static uint8_t arguments_of(const Controller *c, uint8_t command)
{
    static const uint8_t both[] = {0x81, 0xA8, 0xD3, 0xD5, 0xD9, 0xDA, 0xDB};
    if (memchr(both, command, sizeof both))
        return 1;
    if (c->sh1106)
        return command == 0xAD;
    if (command == 0x20 || command == 0x23 || command == 0x8D || command == 0xD6)
        return 1;
    return command == 0x21 || command == 0x22 || command == 0xA3 ? 2 : 0;
}

static void apply(Controller *c, uint8_t last)
{
    switch (c->command) {
    case 0x20:
        referee_require((last & 3) != 3, "an invalid addressing mode");
        c->stepping = (last & 3) % 3;
        break;
    case 0x21:
        c->column = c->first_column = c->arguments[0] & 127;
        c->last_column = last & 127;
        break;
    case 0x22:
        c->line = c->first_line = c->arguments[0] & 7;
        c->last_line = last & 7;
        break;
    case 0x81:
        c->contrast = last;
        break;
    case 0x8D:
    case 0xAD:
        c->pump = last & (c->sh1106 ? 1 : 4);
        break;
    case 0xA8:
        c->rows = (last & 63) + 1;
        break;
    case 0xD3:
        c->offset = last & 63;
        break;
    case 0xDA:
        c->com_split = last & 0x10;
        c->com_swapped = !c->sh1106 && (last & 0x20);
        break;
    default:
        break;
    }
}

static void apply_alone(Controller *c, uint8_t byte)
{
    if (byte < 0x10)
        c->column = (c->column & 0xF0) | byte;
    else if (byte < 0x20)
        c->column = (c->column & 0x0F) | (byte & (c->sh1106 ? 15 : 7)) << 4;
    else if ((byte & 0xC0) == 0x40)
        c->start_line = byte & 63;
    else if ((byte & 0xFE) == 0xA0)
        c->mirror = byte & 1;
    else if ((byte & 0xFE) == 0xA4)
        c->show = byte & 1 ? SHOW_ALL_ON : SHOW_RAM;
    else if ((byte & 0xFE) == 0xA6)
        c->inverse = byte & 1;
    else if ((byte & 0xFE) == 0xAE)
        c->on = byte & 1;
    else if ((byte & 0xF8) == 0xB0)
        c->line = byte & 7;
    else if ((byte & 0xF7) == 0xC0)
        c->scan_reversed = byte & 8;
    else /* The firmware cannot know that it is talking to an impostor. */
        referee_require(c->sh1106 || byte == 0x2E || byte == 0xE3,
                        "an SSD1306 command that is forbidden or not modelled");
}

void ssd1306_command(Controller *c, uint8_t byte)
{
    if (c->arguments_due > 0) {
        c->arguments[c->argument_count++] = byte;
        if (--c->arguments_due == 0)
            apply(c, byte);
        return;
    }
    c->command = byte;
    c->argument_count = 0;
    c->arguments_due = arguments_of(c, byte);
    if (c->arguments_due == 0)
        apply_alone(c, byte);
}
