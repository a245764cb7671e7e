#include "fixture-fw/core/rack/shutdown.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/core/rack/regulators.h"
#include "fixture-fw/core/rack/socket.h"
#include "fixture-fw/core/rack/switches.h"
#include "fixture-fw/core/rails.h"

enum {
    NEAR_VDD_MV = 300, /* VDD may go off once VCC is no further above it than this. */
    BLEED_MS = 100,    /* A socket that cannot be measured gets twice what a bleeder needs. */
    TIMEOUT_MS = 200,
    POLL_MS = 10,
    SLOW_POLL_MS = 500,
};

/* In these sockets VCC is off, and VDD stays on until VCC has fallen to it. */
static uint8_t draining;
static uint32_t panel_off_ms, polled_ms;

void shutdown_reset(void)
{
    draining = 0;
}

uint8_t shutdown_running(void)
{
    return switches_logic() & ~draining;
}

static void stop_idle_regulators(void)
{
    if (!shutdown_running())
        regulators_stop(FEED_VCC);
    if (!switches_logic())
        regulators_stop(FEED_VDD);
}

static bool has_drained(uint8_t socket)
{
    SocketLevels levels;
    if (!readings_levels(socket, &levels))
        return board_millis() - panel_off_ms >= BLEED_MS;
    return levels.mv[FEED_VCC] <= levels.mv[FEED_VDD] + NEAR_VDD_MV;
}

static void release_drained(void)
{
    for (uint8_t socket = 0; socket < RACK_SOCKETS; socket++) {
        if ((draining >> socket & 1) && has_drained(socket))
            switches_set_logic(1U << socket, false);
    }
    draining &= switches_logic();
    polled_ms = board_millis();
}

static void switch_panels_off(const Setup *setup, uint8_t sockets)
{
    for (uint8_t socket = 0; socket < RACK_SOCKETS; socket++) {
        if (sockets >> socket & 1)
            socket_display_off(setup, socket);
    }
    switches_set_panel(sockets, false);
    draining |= sockets;
    panel_off_ms = board_millis();
}

static void wait_until_drained(uint8_t sockets)
{
    const uint32_t start_ms = board_millis();
    release_drained();
    while ((draining & sockets) && board_millis() - start_ms < TIMEOUT_MS) {
        timing_wait_ms(POLL_MS);
        release_drained();
    }
}

void shutdown_sockets(const Setup *setup, uint8_t sockets)
{
    sockets &= shutdown_running();
    if (sockets) {
        switch_panels_off(setup, sockets);
        stop_idle_regulators();
        timing_wait_ms(setup->off_wait_ms);
        wait_until_drained(sockets);
    }
    stop_idle_regulators();
}

void shutdown_poll(void)
{
    draining &= switches_logic();
    if (draining && board_millis() - polled_ms >= SLOW_POLL_MS)
        release_drained();
    stop_idle_regulators();
}

static int16_t highest_mv(uint8_t socket)
{
    SocketLevels levels;
    if (!readings_levels(socket, &levels))
        return -1;
    const int32_t mv =
        levels.mv[FEED_VCC] > levels.mv[FEED_VDD] ? levels.mv[FEED_VCC] : levels.mv[FEED_VDD];
    return (int16_t)(mv < INT16_MAX ? mv : INT16_MAX);
}

/* A socket that cannot be measured is waited for as long as its bleeders need. */
void shutdown_measure_discharge(uint8_t sockets, int16_t mv[RACK_SOCKETS])
{
    const uint32_t start_ms = board_millis();
    for (uint8_t socket = 0; socket < RACK_SOCKETS; socket++)
        mv[socket] = -1;
    for (bool last = false; sockets && !last;) {
        last = board_millis() - start_ms >= TIMEOUT_MS;
        for (uint8_t socket = 0; socket < RACK_SOCKETS; socket++) {
            if (!(sockets >> socket & 1))
                continue;
            mv[socket] = highest_mv(socket);
            if (mv[socket] >= 0 && mv[socket] < SHUTDOWN_DISCHARGED_MV)
                sockets &= ~(1U << socket);
        }
        if (sockets)
            timing_wait_ms(POLL_MS);
    }
}
