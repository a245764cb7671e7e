#include "fixture-fw/core/display/panel.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/core/controllers/drivers.h"
#include "fixture-fw/core/display/bus.h"
#include "fixture-fw/core/rails.h"
#include "fixture-fw/protocol/controllers.h"

/* Every controller has these commands. */
enum {
    DISPLAY_RESUME = 0xA4,
    DISPLAY_ALL_ON = 0xA5,
    DISPLAY_NORMAL = 0xA6,
    DISPLAY_INVERSE = 0xA7,
    DISPLAY_OFF = 0xAE,
    DISPLAY_ON = 0xAF,
};

uint8_t panel_straps(const Setup *setup)
{
    return setup_controller(setup)->buses[setup->bus].straps;
}

bool panel_change_bus(const Setup *setup, WireBus bus)
{
    bus_hold_reset();
    rails_aux(AUX_STRAPS, false);
    rails_aux(setup_controller(setup)->buses[bus].straps << AUX_STRAPS_SHIFT, true);
    return bus_open_from_reset(bus, setup->i2c_address, setup->reset_us);
}

/* Sends the command in bytes[0], and its arguments. */
static Outcome send_command(const Setup *setup, const uint8_t *bytes, uint8_t count)
{
    if (!setup_controller(setup)->arguments_are_data || count == 1)
        return bus_write(BUS_COMMAND, bytes, count);
    const Outcome outcome = bus_write(BUS_COMMAND, bytes, 1);
    return outcome ? outcome : bus_write(BUS_DATA, bytes + 1, count - 1);
}

Outcome panel_initialise(const Setup *setup)
{
    const ControllerDriver *driver = driver_for(setup);
    Outcome outcome = OUTCOME_OK;
    if (driver->before_init)
        outcome = driver->before_init();
    for (uint8_t at = 0; !outcome && at < setup->init_length; at += 1 + setup->init[at])
        outcome = send_command(setup, setup->init + at + 1, setup->init[at]);
    if (!outcome && driver->after_init)
        outcome = driver->after_init();
    return outcome;
}

Outcome panel_switch(bool on)
{
    const uint8_t command = on ? DISPLAY_ON : DISPLAY_OFF;
    return bus_write(BUS_COMMAND, &command, 1);
}

bool panel_uses_pump(const Setup *setup)
{
    return controller_runs_pump(setup_controller(setup), setup->init, setup->init_length);
}

Outcome panel_pump(const Setup *setup, bool on)
{
    const ControllerInfo *controller = setup_controller(setup);
    uint8_t bytes[] = {controller->pump.command, controller->pump.off_argument};
    if (on)
        bytes[1] = controller_pump_argument(controller, setup->init, setup->init_length);
    return send_command(setup, bytes, sizeof bytes);
}

Outcome panel_contrast(const Setup *setup, uint8_t contrast)
{
    const uint8_t bytes[] = {setup_controller(setup)->contrast_command, contrast};
    return send_command(setup, bytes, sizeof bytes);
}

/* A paged controller needs DISPLAY_RESUME to leave DISPLAY_ALL_ON. The SP8110 takes that command
 * for all pixels off, which the next one ends at once. */
Outcome panel_show(WireShow show)
{
    static const uint8_t commands[WIRE_SHOWS][2] = {
        [WIRE_SHOW_RAM] = {DISPLAY_RESUME, DISPLAY_NORMAL},
        [WIRE_SHOW_INVERSE] = {DISPLAY_RESUME, DISPLAY_INVERSE},
        [WIRE_SHOW_ALL_ON] = {DISPLAY_NORMAL, DISPLAY_ALL_ON}};
    return bus_write(BUS_COMMAND, commands[show], sizeof commands[show]);
}

Outcome panel_write_line(const Setup *setup, uint8_t line, const uint8_t *bytes)
{
    const Outcome outcome = driver_for(setup)->seek(setup, line, RAM_WRITE);
    return outcome ? outcome : bus_write(BUS_DATA, bytes, setup_line_bytes(setup));
}

Outcome panel_read_line(const Setup *setup, uint8_t line, uint8_t *bytes)
{
    if (!bus_is_parallel())
        return OUTCOME_NOT_FITTED;
    const Outcome outcome = driver_for(setup)->seek(setup, line, RAM_READ);
    if (!outcome)
        bus_read(bytes, setup_line_bytes(setup));
    return outcome;
}
