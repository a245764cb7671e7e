#include "fixture-fw/core/display/draw.h"

#include "fixture-fw/core/display/panel.h"
#include "fixture-fw/core/rails.h"
#include "fixture-fw/protocol/controllers.h"

#include <string.h>

/* Holds one page of the picture, with a byte for each column and the top row in bit 0. For a
 * picture whose lines are all alike, it holds one line as the controller stores it. */
static uint8_t strips[GREY_PIXELS_PER_BYTE * PROTOCOL_CHUNK];

static Outcome send_page_as_grey_rows(const Setup *setup, uint8_t page)
{
    const uint8_t count = setup_line_bytes(setup);
    Outcome outcome = OUTCOME_OK;
    for (uint8_t row = PAGE_ROWS * page, mask = 1; mask && !outcome && row < setup->height;
         row++, mask <<= 1) {
        uint8_t bytes[PROTOCOL_CHUNK];
        const uint8_t *strip = strips;
        for (uint8_t at = 0; at < count; at++, strip += GREY_PIXELS_PER_BYTE)
            bytes[at] = (strip[0] & mask ? 0xF0 : 0) | (strip[1] & mask ? 0x0F : 0);
        outcome = panel_write_line(setup, row, bytes);
    }
    return outcome;
}

static Outcome send_page(const Setup *setup, uint8_t page)
{
    timing_keep_alive();
    switch (setup_controller(setup)->layout) {
    case LAYOUT_PAGES:
        return panel_write_line(setup, page, strips);
    case LAYOUT_GREY_ROWS:
        return send_page_as_grey_rows(setup, page);
    }
    return OUTCOME_MALFORMED;
}

static Outcome send_to_every_line(const Setup *setup)
{
    const uint8_t lines = setup_lines(setup);
    Outcome outcome = OUTCOME_OK;
    for (uint8_t line = 0; !outcome && line < lines; line++) {
        timing_keep_alive();
        outcome = panel_write_line(setup, line, strips);
    }
    return outcome;
}

static Outcome draw_grey_bars(const Setup *setup)
{
    if (setup_controller(setup)->layout != LAYOUT_GREY_ROWS)
        return OUTCOME_MALFORMED;
    const uint8_t count = setup_line_bytes(setup);
    for (uint8_t at = 0; at < count; at++)
        strips[at] = picture_level(PICTURE_GREY, setup->width, 0, 2 * at) << 4 |
                     picture_level(PICTURE_GREY, setup->width, 0, 2 * at + 1);
    return send_to_every_line(setup);
}

static Outcome draw_scatter(const Setup *setup, Picture picture)
{
    Outcome outcome = OUTCOME_OK;
    for (uint8_t page = 0; !outcome && PAGE_ROWS * page < setup->height; page++) {
        for (uint16_t col = 0; col < setup->width; col++)
            strips[col] = picture_strip(picture, page, col);
        outcome = send_page(setup, page);
    }
    return outcome;
}

Outcome draw_picture(const Setup *setup, Picture picture)
{
    switch (picture) {
    case PICTURE_ALL_OFF:
    case PICTURE_ALL_ON:
        memset(strips, picture_strip(picture, 0, 0), sizeof strips);
        return send_to_every_line(setup);
    case PICTURE_SCATTER:
    case PICTURE_INVERSE:
        return draw_scatter(setup, picture);
    case PICTURE_GREY:
        return draw_grey_bars(setup);
    default:
        return OUTCOME_MALFORMED;
    }
}

Outcome draw_checkerboard(const Setup *setup, bool inverse)
{
    const uint8_t even_column = inverse ? 0xAA : 0x55;
    Outcome outcome = OUTCOME_OK;
    for (uint16_t col = 0; col < setup->width; col++)
        strips[col] = col % 2 == 0 ? even_column : (uint8_t)~even_column;
    for (uint8_t page = 0; !outcome && PAGE_ROWS * page < setup->height; page++)
        outcome = send_page(setup, page);
    return outcome;
}

static void fill_page_with_rows(uint8_t page, uint8_t first, uint16_t stride)
{
    uint8_t strip = 0;
    for (uint16_t row = first; row / PAGE_ROWS <= page; row += stride) {
        if (row / PAGE_ROWS == page)
            strip |= 1U << row % PAGE_ROWS;
    }
    memset(strips, strip, sizeof strips);
}

static void fill_page_with_columns(uint16_t width, uint8_t first, uint16_t stride)
{
    memset(strips, 0, sizeof strips);
    for (uint16_t col = first; col < width; col += stride)
        strips[col] = 0xFF;
}

Outcome draw_lines(const Setup *setup, bool rows, uint8_t first, uint8_t step)
{
    /* A stride that is longer than any panel lights the first line alone. */
    const uint16_t stride = step ? step : sizeof strips;
    Outcome outcome = OUTCOME_OK;
    for (uint8_t page = 0; !outcome && PAGE_ROWS * page < setup->height; page++) {
        if (rows)
            fill_page_with_rows(page, first, stride);
        else
            fill_page_with_columns(setup->width, first, stride);
        outcome = send_page(setup, page);
    }
    return outcome;
}
