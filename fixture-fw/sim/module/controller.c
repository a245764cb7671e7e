#include "fixture-fw/sim/module/controller.h"

#include "fixture-fw/sim/referee.h"

#include <string.h>

void controller_reset(Controller *c)
{
    c->on = c->pump = false;
    c->command = c->arguments_due = c->column = c->line = c->first_column = c->first_line = 0;
    c->last_column = c->grey ? 239 : 127;
    c->last_line = 127;
}

static uint8_t *next_cell(Controller *c)
{
    uint8_t *cell = &c->ram[c->line % 128][c->column % 240];
    if (c->column++ == c->last_column) {
        c->column = c->first_column;
        if (c->grey)
            c->line = c->line == c->last_line ? c->first_line : c->line + 1;
    }
    return cell;
}

static void ssd1306_command(Controller *c, uint8_t byte)
{
    static const uint8_t take_one[] = {0x20, 0x23, 0x81, 0x8D, 0xA8, 0xD3,
                                       0xD5, 0xD6, 0xD9, 0xDA, 0xDB};
    if (c->arguments_due > 0) {
        c->arguments_due--;
        c->pump = c->command == 0x8D ? byte == 0x14 : c->pump;
        return;
    }
    c->command = byte;
    if (memchr(take_one, byte, sizeof take_one))
        c->arguments_due = 1;
    else if (byte == 0x21 || byte == 0x22 || byte == 0xA3)
        c->arguments_due = 2;
    else if (byte < 0x20)
        c->column = byte < 0x10 ? (c->column & 0x70) | byte : (c->column & 0x0F) | (byte & 7) << 4;
    else if ((byte & 0xF8) == 0xB0)
        c->line = byte & 7;
    else if ((byte & 0xFE) == 0xAE)
        c->on = byte & 1;
    else
        referee_require((byte & 0xC0) == 0x40 || (byte & 0xF8) == 0xA0 || (byte & 0xF7) == 0xC0 ||
                            byte == 0x2E || byte == 0xE3,
                        "an SSD1306 command that is forbidden or not modelled");
}

static void sp8110_argument(Controller *c, uint8_t byte)
{
    c->arguments[c->argument_count++ % 16] = byte;
    if (c->argument_count == 2 && c->command == 0x15) {
        c->column = c->first_column = 2 * c->arguments[0];
        c->last_column = 2 * byte + 1;
    } else if (c->argument_count == 2 && c->command == 0x75) {
        c->line = c->first_line = c->arguments[0];
        c->last_line = byte;
    }
}

void controller_write(Controller *c, bool is_data, uint8_t byte)
{
    c->dummy_read = true;
    if (is_data && (!c->grey || c->command == 0x5C)) {
        *next_cell(c) = byte;
    } else if (is_data) {
        sp8110_argument(c, byte);
    } else if (!c->grey) {
        ssd1306_command(c, byte);
    } else {
        c->command = byte;
        c->argument_count = 0;
        c->on = (byte & 0xFE) == 0xAE ? byte & 1 : c->on;
    }
}

uint8_t controller_read(Controller *c)
{
    const bool dummy = c->dummy_read || (c->grey && c->command != 0x5D);
    c->dummy_read = false;
    return dummy ? 0xA5 : *next_cell(c);
}

double controller_lit_share(const Controller *c, int first_column, int width, int height)
{
    const int lines = c->grey ? height : height / 8;
    const int bytes = c->grey ? width / 2 : width;
    int sum = 0;
    for (int line = 0; line < lines; line++) {
        for (int at = 0; at < bytes; at++) {
            const uint8_t byte = c->ram[line][first_column * (c->grey ? 2 : 1) + at];
            sum += c->grey ? byte / 16 + byte % 16 : __builtin_popcount(byte);
        }
    }
    return sum / ((c->grey ? 15.0 : 1.0) * width * height);
}
