#include "fixture-fw/core/rack/socket.h"

#include "fixture-fw/core/display/bus.h"
#include "fixture-fw/core/display/draw.h"
#include "fixture-fw/core/display/panel.h"
#include "fixture-fw/core/rack/regulators.h"
#include "fixture-fw/core/rack/switches.h"
#include "fixture-fw/core/rails.h"

/* Each is twice the typical time of that switch's soft start. */
enum {
    VDD_RISE_MS = 75,
    VCC_RISE_MS = 25,
};

/* Resistors hold the lines of a socket idle while it is not connected. */
static void connect_bus(const Setup *setup, uint8_t socket)
{
    bus_open(setup->bus, setup->i2c_address);
    switches_select(socket);
}

static void disconnect_bus(void)
{
    switches_select(NO_SOCKET);
}

/* Measures the socket, and checks that VDD reaches it. With `panel_on`, it checks VCC too. */
static Outcome check_levels(uint8_t socket, bool panel_on, SocketLevels *levels)
{
    if (!readings_levels(socket, levels))
        return OUTCOME_INSTRUMENT;
    if (!regulators_reach_socket(FEED_VDD, levels))
        return OUTCOME_SUPPLY;
    if (panel_on && !regulators_reach_socket(FEED_VCC, levels))
        return OUTCOME_SUPPLY;
    return OUTCOME_OK;
}

static Outcome start_controller(const Setup *setup, uint8_t socket)
{
    connect_bus(setup, socket);
    bus_reset_pulse(setup->reset_us);
    timing_wait_ms(setup->command_after_ms);
    Outcome outcome = panel_initialise(setup);
    if (!outcome)
        outcome = draw_picture(setup, PICTURE_ALL_OFF);
    disconnect_bus();
    return outcome;
}

Outcome socket_up(const Setup *setup, uint8_t socket)
{
    SocketLevels levels;
    if (!readings_arm(setup, socket))
        return OUTCOME_INSTRUMENT;
    switches_set_logic(1U << socket, true);
    timing_wait_ms(VDD_RISE_MS + setup->reset_after_ms);
    Outcome outcome = check_levels(socket, false, &levels);
    if (!outcome)
        outcome = start_controller(setup, socket);
    if (outcome)
        return outcome;
    switches_set_panel(1U << socket, true);
    timing_wait_ms(VCC_RISE_MS + setup->panel_wait_ms);
    return check_levels(socket, true, &levels);
}

Outcome socket_show(const Setup *setup, uint8_t socket, WireLoad load, uint8_t contrast)
{
    connect_bus(setup, socket);
    Outcome outcome = panel_switch(false);
    if (!outcome)
        outcome = panel_initialise(setup);
    if (!outcome && contrast)
        outcome = panel_contrast(setup, contrast);
    if (!outcome)
        outcome = load == WIRE_ALL_ON ? draw_picture(setup, PICTURE_ALL_ON)
                                      : draw_checkerboard(setup, load == WIRE_CHECKER_INVERSE);
    if (!outcome)
        outcome = panel_switch(true);
    disconnect_bus();
    if (!outcome)
        timing_wait_ms(setup->light_wait_ms);
    return outcome;
}

Outcome socket_read(const Setup *setup, uint8_t socket, Frame *reply)
{
    SocketLevels levels;
    const Outcome outcome = check_levels(socket, true, &levels);
    if (outcome)
        return outcome;
    if (!regulators_compensate_drop(setup, &levels))
        return OUTCOME_SUPPLY;
    return readings_full(socket, reply) ? OUTCOME_OK : OUTCOME_INSTRUMENT;
}

void socket_display_off(const Setup *setup, uint8_t socket)
{
    connect_bus(setup, socket);
    panel_switch(false);
    disconnect_bus();
}
