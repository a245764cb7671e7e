#include "fixture-fw/core/display/draw.h"

#include "fixture-fw/core/display/panel.h"
#include "fixture-fw/core/rails.h"

#include <string.h>

/* One page of eight rows, a byte a column. */
static uint8_t strips[2 * PROTOCOL_CHUNK];

static Outcome send_page(const Setup *setup, uint8_t page)
{
    rails_alive();
    if (setup->controller == WIRE_SSD1306)
        return panel_write_line(setup, page, strips);
    const uint8_t count = setup_line_bytes(setup);
    Outcome outcome = OUTCOME_OK;
    for (uint8_t row = 8 * page, mask = 1; mask && !outcome && row < setup->height;
         row++, mask <<= 1) {
        uint8_t bytes[PROTOCOL_CHUNK];
        const uint8_t *strip = strips;
        for (uint8_t at = 0; at < count; at++, strip += 2)
            bytes[at] = (strip[0] & mask ? 0xF0 : 0) | (strip[1] & mask ? 0x0F : 0);
        outcome = panel_write_line(setup, row, bytes);
    }
    return outcome;
}

/* For a picture whose lines are all alike. */
static Outcome repeat_line(const Setup *setup, Picture picture)
{
    if (picture != PICTURE_GREY)
        memset(strips, picture_strip(picture, 0, 0), sizeof strips);
    for (uint8_t at = 0; picture == PICTURE_GREY && at < setup_line_bytes(setup); at++)
        strips[at] = picture_level(picture, setup->width, 0, 2 * at) << 4 |
                     picture_level(picture, setup->width, 0, 2 * at + 1);
    Outcome outcome = OUTCOME_OK;
    for (uint8_t line = 0; !outcome && line < setup_lines(setup); line++) {
        rails_alive();
        outcome = panel_write_line(setup, line, strips);
    }
    return outcome;
}

Outcome draw_picture(const Setup *setup, Picture picture)
{
    if (picture >= PICTURE_COUNT || (picture == PICTURE_GREY && setup->controller != WIRE_SP8110))
        return OUTCOME_MALFORMED;
    if (picture != PICTURE_SCATTER)
        return repeat_line(setup, picture);
    Outcome outcome = OUTCOME_OK;
    for (uint8_t page = 0; !outcome && 8 * page < setup->height; page++) {
        for (uint16_t col = 0; col < setup->width; col++)
            strips[col] = picture_strip(picture, page, col);
        outcome = send_page(setup, page);
    }
    return outcome;
}

Outcome draw_checkerboard(const Setup *setup, bool inverse)
{
    Outcome outcome = OUTCOME_OK;
    for (uint16_t col = 0; col < setup->width; col++)
        strips[col] = col % 2 == inverse ? 0x55 : 0xAA;
    for (uint8_t page = 0; !outcome && 8 * page < setup->height; page++)
        outcome = send_page(setup, page);
    return outcome;
}

Outcome draw_lines(const Setup *setup, bool rows, uint8_t first, uint8_t step)
{
    const uint16_t stride = step ? step : sizeof strips;
    Outcome outcome = OUTCOME_OK;
    for (uint8_t page = 0; !outcome && 8 * page < setup->height; page++) {
        uint8_t strip = 0;
        for (uint16_t row = first; rows && row < 8U * page + 8; row += stride)
            strip |= row / 8 == page ? 1U << row % 8 : 0;
        memset(strips, strip, sizeof strips);
        for (uint16_t col = first; !rows && col < setup->width; col += stride)
            strips[col] = 0xFF;
        outcome = send_page(setup, page);
    }
    return outcome;
}
