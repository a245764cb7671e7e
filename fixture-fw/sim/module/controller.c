#include "fixture-fw/sim/module/controller.h"

#include <stddef.h>
#include <string.h>

void controller_reset(Controller *c)
{
    memset(&c->on, 0, offsetof(Controller, ram) - offsetof(Controller, on));
    c->changes++;
    c->pump = c->sh1106;
    c->com_split = !c->grey;
    c->stepping = c->grey ? STEP_ALONG : STEP_IN_PAGE;
    c->last_column = c->grey ? 239 : c->sh1106 ? 131 : 127;
    c->last_line = c->grey ? 127 : 7;
    c->rows = c->grey ? 128 : 64;
    c->contrast = 0x7F;
    c->master = 15;
    if (c->grey)
        sp8110_command(c, 0xB9);
}

int32_t controller_segment(const Controller *c, int32_t pixel)
{
    const int32_t count = c->grey ? 480 : c->sh1106 ? 132 : 128;
    if (c->grey && !c->nibbles_in_order)
        pixel ^= 3;
    return c->mirror ? count - 1 - pixel % count : pixel % count;
}

static bool advance(uint8_t *at, uint8_t first, uint8_t last)
{
    const bool wraps = *at == last;
    *at = wraps ? first : *at + 1;
    return wraps;
}

static void step(Controller *c)
{
    if (c->stepping == STEP_IN_PAGE) {
        advance(&c->column, 0, c->sh1106 ? 131 : 127);
    } else if (c->stepping == STEP_ALONG) {
        if (advance(&c->column, c->first_column, c->last_column))
            advance(&c->line, c->first_line, c->last_line);
    } else if (c->grey && c->column % 2 == 0) {
        c->column++;
    } else if (advance(&c->line, c->first_line, c->last_line)) {
        advance(&c->column, c->first_column, c->last_column);
    } else {
        c->column -= c->grey;
    }
}

/* Writes the byte at the pointer unless `byte` is negative, and returns what was there. */
static uint8_t access_ram(Controller *c, int byte)
{
    uint8_t old = 0;
    for (int k = 0; k < (c->grey ? 2 : 8); k++) {
        uint8_t *level = c->grey ? &c->ram[c->line % 128][controller_segment(c, 2 * c->column + k)]
                                 : &c->ram[c->line % 8 * 8 + k][controller_segment(c, c->column)];
        const int shift = c->grey ? 4 - 4 * k : k, mask = c->grey ? 15 : 1;
        old |= (*level & mask) << shift;
        if (byte >= 0)
            *level = (byte >> shift & mask) * (15 / mask);
    }
    step(c);
    return old;
}

void controller_write(Controller *c, bool is_data, uint8_t byte)
{
    c->dummy_read = true;
    c->changes++;
    if (is_data && (!c->grey || c->command == 0x5C))
        access_ram(c, byte);
    else if (is_data)
        sp8110_argument(c, byte);
    else if (c->grey)
        sp8110_command(c, byte);
    else
        ssd1306_command(c, byte);
}

uint8_t controller_read(Controller *c)
{
    const bool dummy = c->dummy_read || (c->grey && c->command != 0x5D);
    c->dummy_read = false;
    return dummy ? 0xA5 : access_ram(c, -1);
}

int32_t controller_row_on(const Controller *c, int32_t com)
{
    const int32_t pins = c->grey ? 128 : 64, half = pins / 2;
    int32_t turn = c->com_swapped ? com ^ half : com;
    if (c->com_split)
        turn = turn % half * 2 + turn / half;
    turn = (turn + c->offset) % pins;
    if (com < 0 || com >= pins || turn >= c->rows)
        return -1;
    return ((c->scan_reversed ? c->rows - 1 - turn : turn) + c->start_line) % pins;
}

void controller_duties(const Controller *c, float duties[16])
{
    for (int level = 0; level < 16; level++) {
        const int shown = c->show == SHOW_ALL_ON ? 15 : c->inverse ? 15 - level : level;
        duties[level] = c->show == SHOW_ALL_OFF || shown == 0 ? 0
                        : c->grey
                            ? (float)c->pulses[shown] / (float)(c->pulses[15] + !c->pulses[15])
                            : 1;
    }
}

double controller_drive(const Controller *c)
{
    return c->contrast / 256.0 * (c->master + 1) / 16;
}
