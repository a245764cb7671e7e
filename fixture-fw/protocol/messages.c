#include "fixture-fw/protocol/messages.h"

#include "fixture-fw/protocol/controllers.h"

/* The firmware receives nothing while it waits, so the host would time out on a longer wait. */
#define SETUP_MAX_WAIT_MS 1000

void setup_encode(const Setup *setup, Frame *frame)
{
    frame_put(frame, setup->controller, 1);
    frame_put(frame, setup->bus, 1);
    frame_put(frame, setup->i2c_address, 1);
    frame_put(frame, setup->width, 2);
    frame_put(frame, setup->height, 1);
    frame_put(frame, setup->first_column, 1);
    for (uint8_t rail = 0; rail < (uint8_t)WIRE_RAILS; rail++) {
        frame_put(frame, setup->rails[rail].set_mv, 2);
        frame_put(frame, setup->rails[rail].max_mv, 2);
        frame_put(frame, setup->rails[rail].trip_ma, 2);
    }
    frame_put(frame, setup->vbat_with_vdd, 1);
    frame_put(frame, setup->reset_after_ms, 2);
    frame_put(frame, setup->reset_us, 2);
    frame_put(frame, setup->command_after_ms, 2);
    frame_put(frame, setup->panel_wait_ms, 2);
    frame_put(frame, setup->light_wait_ms, 2);
    frame_put(frame, setup->off_wait_ms, 2);
    frame_put(frame, setup->init_length, 1);
    for (uint8_t i = 0; i < setup->init_length; i++)
        frame_put(frame, setup->init[i], 1);
}

static bool records_are_whole(const Setup *setup)
{
    uint16_t at = 0;
    while (at < setup->init_length && setup->init[at] != 0)
        at += 1 + setup->init[at];
    return at == setup->init_length;
}

static bool fits_controller(const Setup *setup)
{
    if (setup->controller >= WIRE_CONTROLLERS || setup->bus >= WIRE_BUSES)
        return false;
    const ControllerInfo *controller = setup_controller(setup);
    if (!controller_has_bus(controller, setup->bus))
        return false;
    if (setup->height == 0 || setup->height > controller->ram_rows)
        return false;
    if (controller->layout == LAYOUT_PAGES && setup->height % PAGE_ROWS != 0)
        return false;
    return setup->width > 0 && controller_fits_width(controller, setup->first_column, setup->width);
}

static bool waits_are_short(const Setup *setup)
{
    return setup->reset_after_ms <= SETUP_MAX_WAIT_MS &&
           setup->command_after_ms <= SETUP_MAX_WAIT_MS &&
           setup->panel_wait_ms <= SETUP_MAX_WAIT_MS && setup->light_wait_ms <= SETUP_MAX_WAIT_MS &&
           setup->off_wait_ms <= SETUP_MAX_WAIT_MS;
}

bool setup_decode(const Frame *frame, Setup *setup)
{
    uint8_t at = 0;
    setup->controller = frame_get(frame, &at, 1);
    setup->bus = frame_get(frame, &at, 1);
    setup->i2c_address = frame_get(frame, &at, 1);
    setup->width = frame_get(frame, &at, 2);
    setup->height = frame_get(frame, &at, 1);
    setup->first_column = frame_get(frame, &at, 1);
    for (uint8_t rail = 0; rail < (uint8_t)WIRE_RAILS; rail++) {
        setup->rails[rail].set_mv = frame_get(frame, &at, 2);
        setup->rails[rail].max_mv = frame_get(frame, &at, 2);
        setup->rails[rail].trip_ma = frame_get(frame, &at, 2);
    }
    setup->vbat_with_vdd = frame_get(frame, &at, 1);
    setup->reset_after_ms = frame_get(frame, &at, 2);
    setup->reset_us = frame_get(frame, &at, 2);
    setup->command_after_ms = frame_get(frame, &at, 2);
    setup->panel_wait_ms = frame_get(frame, &at, 2);
    setup->light_wait_ms = frame_get(frame, &at, 2);
    setup->off_wait_ms = frame_get(frame, &at, 2);
    setup->init_length = frame_get(frame, &at, 1);
    if (setup->init_length > SETUP_MAX_INIT)
        return false;
    for (uint8_t i = 0; i < setup->init_length; i++)
        setup->init[i] = frame_get(frame, &at, 1);
    return at == frame->length && records_are_whole(setup) && fits_controller(setup) &&
           waits_are_short(setup);
}

uint8_t setup_lines(const Setup *setup)
{
    switch (setup_controller(setup)->layout) {
    case LAYOUT_PAGES:
        return setup->height / PAGE_ROWS;
    case LAYOUT_GREY_ROWS:
        return setup->height;
    }
    return 0;
}

uint8_t setup_line_bytes(const Setup *setup)
{
    switch (setup_controller(setup)->layout) {
    case LAYOUT_PAGES:
        return (uint8_t)setup->width;
    case LAYOUT_GREY_ROWS:
        return (uint8_t)(setup->width / GREY_PIXELS_PER_BYTE);
    }
    return 0;
}
