#include "fixture-fw/core/rack/socket.h"

#include "fixture-fw/core/display/bus.h"
#include "fixture-fw/core/display/draw.h"
#include "fixture-fw/core/display/panel.h"
#include "fixture-fw/core/i2c.h"
#include "fixture-fw/core/light.h"
#include "fixture-fw/core/monitor.h"
#include "fixture-fw/core/rack/switches.h"
#include "fixture-fw/core/rails.h"

#include <stddef.h>

enum {
    MULTIPLEXER = 0x70,
    RISE_MS = 10, /* twice the switches' soft start */
    SETTLE_MS = 5,
};

/* The shunts are 10 and 1.5 ohm. */
static const struct {
    uint8_t chip, rail;
    uint16_t steps_a_ma;
    float na_a_count;
} monitors[] = {{0x4C, WIRE_VDD, 2000, 31.25F}, {0x4D, WIRE_VCC, 300, 312.5F / 1.5F}};

static bool route(uint8_t sockets)
{
    return i2c_send(PORT_METERS, MULTIPLEXER, sockets, NULL, 0) == OUTCOME_OK;
}

bool socket_probe(void)
{
    return route(0);
}

/* A socket that is not joined holds its own lines idle. */
static void join(const Setup *setup, uint8_t socket)
{
    bus_open(setup->bus, setup->i2c_address);
    switches_select(socket);
}

static Outcome part(Outcome outcome)
{
    switches_select(NO_SOCKET);
    return outcome;
}

/* Proves each regulator at its setting, and arms the alert, before either can reach the module. */
static Outcome guard(const Setup *setup, uint8_t socket)
{
    if (!route(1U << socket))
        return OUTCOME_INSTRUMENT;
    for (uint8_t i = 0; i < 2; i++) {
        const uint8_t rail = monitors[i].rail;
        const uint32_t limit = (uint32_t)setup->rails[rail].trip_ma * monitors[i].steps_a_ma;
        int32_t mv = 0;
        if (!rails_set_mv(rail, setup->rails[rail].set_mv))
            return OUTCOME_INSTRUMENT;
        rails_wait_ms(SETTLE_MS);
        if (!monitor_prepare(monitors[i].chip, limit < 0x7F00 ? limit : 0x7F00) ||
            !monitor_bus_mv(monitors[i].chip, &mv))
            return OUTCOME_INSTRUMENT;
        if (!rails_near(mv, setup->rails[rail].set_mv))
            return OUTCOME_SUPPLY;
    }
    return OUTCOME_OK;
}

Outcome socket_up(const Setup *setup, uint8_t socket)
{
    Outcome outcome = guard(setup, socket);
    if (outcome)
        return outcome;
    switches_set_logic(1U << socket, true);
    rails_wait_ms(RISE_MS + setup->reset_after_ms);
    join(setup, socket);
    bus_reset_pulse(setup->reset_us);
    rails_wait_ms(setup->command_after_ms);
    outcome = panel_initialise(setup);
    if (!outcome)
        outcome = draw_picture(setup, PICTURE_ALL_OFF);
    if (part(outcome))
        return outcome;
    switches_set_panel(1U << socket, true);
    rails_wait_ms(RISE_MS + setup->panel_wait_ms);
    return OUTCOME_OK;
}

Outcome socket_show(const Setup *setup, uint8_t socket, WireLoad load, uint8_t contrast)
{
    join(setup, socket);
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
    if (!part(outcome))
        rails_wait_ms(setup->light_wait_ms);
    return outcome;
}

/* The currents are converted while the light is. */
Outcome socket_read(uint8_t socket, Frame *reply)
{
    uint32_t light[3] = {0};
    if (!route(1U << socket) || !monitor_convert(monitors[0].chip, ADC_LONG) ||
        !monitor_convert(monitors[1].chip, ADC_LONG) || light_read(light))
        return OUTCOME_INSTRUMENT;
    for (uint8_t i = 0; i < 2; i++) {
        int32_t counts = 0;
        if (!monitor_shunt(monitors[i].chip, &counts))
            return OUTCOME_INSTRUMENT;
        frame_put(reply, (uint32_t)(int32_t)((float)counts * monitors[i].na_a_count), 4);
    }
    frame_put(reply, light[1], 4);
    return OUTCOME_OK;
}

void sockets_glance(uint8_t sockets, Frame *reply)
{
    uint8_t started = 0;
    for (uint8_t socket = 0; socket < RACK_SOCKETS; socket++) {
        if ((sockets >> socket & 1) && route(1U << socket) &&
            monitor_convert(monitors[1].chip, ADC_GLANCE))
            started |= 1U << socket;
    }
    if (started)
        rails_wait_ms(GLANCE_MS);
    for (uint8_t socket = 0; socket < RACK_SOCKETS; socket++) {
        int32_t counts = 0;
        const bool read = (started >> socket & 1) && route(1U << socket) &&
                          monitor_shunt(monitors[1].chip, &counts);
        const int32_t na = counts > 0 ? (int32_t)((float)counts * monitors[1].na_a_count) : 0;
        frame_put(reply, (uint32_t)(read || !(sockets >> socket & 1) ? na : -1), 4);
    }
}

void sockets_down(const Setup *setup, uint8_t sockets)
{
    sockets &= switches_logic();
    if (!sockets)
        return;
    for (uint8_t socket = 0; socket < RACK_SOCKETS; socket++) {
        if (sockets >> socket & 1) {
            join(setup, socket);
            part(panel_switch(false));
        }
    }
    switches_set_panel(sockets, false);
    rails_wait_ms(setup->off_wait_ms);
    switches_set_logic(sockets, false);
}
