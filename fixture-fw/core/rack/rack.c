#include "fixture-fw/core/rack/rack.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/core/chips/sht31.h"
#include "fixture-fw/core/i2c.h"
#include "fixture-fw/core/power.h"
#include "fixture-fw/core/rack/channels.h"
#include "fixture-fw/core/rack/regulators.h"
#include "fixture-fw/core/rack/shutdown.h"
#include "fixture-fw/core/rack/socket.h"
#include "fixture-fw/core/rack/switches.h"

#include <string.h>

enum {
    CHECK_EVERY_MS = 5000,
    MAX_FAILED_READINGS = 3, /* So many failed temperature readings in a row stop the rack. */
};

typedef enum {
    BOARD_UNKNOWN, /* Its bus has been stuck since the start. */
    BOARD_RACK,
    BOARD_OTHER,
} BoardKind;

static struct {
    BoardKind board;
    uint8_t faults[RACK_SOCKETS];
    uint32_t fault_ms[RACK_SOCKETS];
    uint32_t leased_ms;           /* When the lease was last renewed. */
    uint32_t lease_ms;            /* How long it lasts from then, or 0 if there is none. */
    uint32_t temperature_ms;      /* When the temperature was last read. */
    uint32_t trimmed_ms;          /* When the regulators were last trimmed. */
    int16_t celsius, max_celsius; /* In hundredths of a degree. */
    uint16_t humidity;            /* In hundredths of a percent. */
    uint8_t failed_readings;
} rack;

void rack_start(void)
{
    memset(&rack, 0, sizeof rack);
    switches_reset();
    shutdown_reset();
    regulators_reset();
    if (rack_is_fitted())
        shutdown_poll();
}

/* A rack's cable needs the slow bus. So the bus is fast only on a board that is known not to be a
 * rack. */
bool rack_is_fitted(void)
{
    i2c_set_meters_fast(false);
    const Outcome outcome = channels_probe();
    if (outcome == OUTCOME_OK)
        rack.board = BOARD_RACK;
    else if (outcome == OUTCOME_NO_ACK && rack.board == BOARD_UNKNOWN)
        rack.board = BOARD_OTHER;
    i2c_set_meters_fast(rack.board == BOARD_OTHER);
    return outcome == OUTCOME_OK;
}

static void fail_sockets(uint8_t sockets, Outcome reason)
{
    for (uint8_t socket = 0; socket < RACK_SOCKETS; socket++) {
        if ((sockets >> socket & 1) && !rack.faults[socket]) {
            rack.faults[socket] = reason;
            rack.fault_ms[socket] = board_millis();
        }
    }
    shutdown_sockets(power_setup(), sockets);
}

static void latch_cuts(void)
{
    uint8_t over = 0;
    uint8_t stalled = 0;
    switches_take_cuts(&over, &stalled);
    if (over || stalled) {
        fail_sockets(over, OUTCOME_OVER_CURRENT);
        fail_sockets(stalled, OUTCOME_WATCHDOG);
    }
}

static bool lease_is_valid(void)
{
    return board_millis() - rack.leased_ms < rack.lease_ms;
}

static void check_temperature(void)
{
    rack.temperature_ms = board_millis();
    if (sht31_measure(&rack.celsius, &rack.humidity))
        rack.failed_readings = 0;
    else if (rack.failed_readings < (uint8_t)MAX_FAILED_READINGS)
        rack.failed_readings++;
    if (rack.failed_readings == MAX_FAILED_READINGS)
        fail_sockets(shutdown_running(), OUTCOME_INSTRUMENT);
    else if (rack.celsius > rack.max_celsius)
        fail_sockets(shutdown_running(), OUTCOME_TOO_HOT);
}

static void hold_supplies(void)
{
    rack.trimmed_ms = board_millis();
    if (shutdown_running() && !regulators_hold(power_setup()))
        fail_sockets(shutdown_running(), OUTCOME_SUPPLY);
}

void rack_poll(void)
{
    if (rack.board == BOARD_UNKNOWN)
        rack_is_fitted();
    if (rack.board != BOARD_RACK)
        return;
    latch_cuts();
    shutdown_poll();
    if (rack.lease_ms && !lease_is_valid()) {
        rack.lease_ms = 0;
        fail_sockets(shutdown_running(), OUTCOME_HOST_SILENT);
    }
    if (switches_logic() && board_millis() - rack.temperature_ms >= CHECK_EVERY_MS)
        check_temperature();
    if (board_millis() - rack.trimmed_ms >= CHECK_EVERY_MS)
        hold_supplies();
}

static Outcome renew_lease(const Frame *request, Frame *reply)
{
    uint8_t at = 0;
    const uint16_t seconds = frame_get(request, &at, 2);
    if (request->length != 4 || seconds > RACK_MAX_LEASE_S)
        return OUTCOME_MALFORMED;
    if (!rack_is_fitted())
        return OUTCOME_NOT_FITTED;
    rack.max_celsius = (int16_t)frame_get(request, &at, 2);
    check_temperature();
    if (rack.failed_readings)
        return OUTCOME_INSTRUMENT;
    rack.leased_ms = board_millis();
    rack.lease_ms = seconds * 1000UL + 1;
    latch_cuts();
    frame_put(reply, (uint16_t)rack.celsius, 2);
    frame_put(reply, rack.humidity, 2);
    frame_put(reply, shutdown_running(), 1);
    for (uint8_t socket = 0; socket < RACK_SOCKETS; socket++) {
        frame_put(reply, rack.faults[socket], 1);
        frame_put(reply, rack.fault_ms[socket], 4);
    }
    readings_quick_icc(shutdown_running(), reply);
    frame_put(reply, channels_have_carrier(), 1);
    return OUTCOME_OK;
}

/* The cable to the carrier has only the serial lines, and a rack has no VBAT. */
static bool rack_can_run(const Setup *setup)
{
    const bool parallel = setup->bus == WIRE_8080 || setup->bus == WIRE_6800;
    return !parallel && setup->rails[WIRE_VCC].set_mv > 0;
}

static Outcome power_up_socket(const Setup *setup, uint8_t socket)
{
    if (!setup || !lease_is_valid() || rack.celsius > rack.max_celsius)
        return OUTCOME_WRONG_STATE;
    if (!rack_can_run(setup))
        return OUTCOME_NOT_FITTED;
    /* The regulators cannot start while a socket still waits for its VCC to fall. */
    const bool first = !shutdown_running();
    if (first && (switches_logic() & ~(1U << socket)))
        return OUTCOME_WRONG_STATE;
    int16_t mv[RACK_SOCKETS];
    rack.faults[socket] = OUTCOME_OK;
    shutdown_measure_discharge(1U << socket, mv);
    if (mv[socket] < 0)
        return OUTCOME_INSTRUMENT;
    if (mv[socket] >= SHUTDOWN_DISCHARGED_MV)
        return OUTCOME_CHARGED;
    if (first && !regulators_start(setup))
        return OUTCOME_SUPPLY;
    return socket_up(setup, socket);
}

static Outcome power_down_sockets(uint8_t sockets, Frame *reply)
{
    int16_t mv[RACK_SOCKETS];
    if (rack.board != BOARD_RACK)
        return OUTCOME_OK;
    shutdown_sockets(power_setup(), sockets);
    shutdown_measure_discharge(sockets, mv);
    for (uint8_t socket = 0; socket < RACK_SOCKETS; socket++) {
        if (sockets >> socket & 1)
            rack.faults[socket] = OUTCOME_OK;
        frame_put(reply, (uint16_t)mv[socket], 2);
    }
    return OUTCOME_OK;
}

static Outcome run_on_socket(const Frame *request, uint8_t socket, Frame *reply)
{
    const bool on = shutdown_running() >> socket & 1;
    if (request->type == MSG_SOCKET_UP)
        return on ? OUTCOME_WRONG_STATE : power_up_socket(power_setup(), socket);
    if (!on)
        return rack.faults[socket] ? rack.faults[socket] : OUTCOME_WRONG_STATE;
    if (request->type == MSG_SOCKET_READ)
        return socket_read(power_setup(), socket, reply);
    return socket_show(power_setup(), socket, request->payload[1], request->payload[2]);
}

static bool is_well_formed(const Frame *request)
{
    if (request->type == MSG_SOCKET_SHOW)
        return request->length == 3 && request->payload[1] < WIRE_LOADS;
    return request->length == 1;
}

Outcome rack_run(const Frame *request, Frame *reply)
{
    const uint8_t argument = request->payload[0];
    rack_poll();
    if (request->type == MSG_LEASE)
        return renew_lease(request, reply);
    if (!is_well_formed(request))
        return OUTCOME_MALFORMED;
    if (request->type == MSG_SOCKETS_DOWN)
        return power_down_sockets(argument, reply);
    if (argument >= RACK_SOCKETS)
        return OUTCOME_MALFORMED;
    const Outcome outcome = run_on_socket(request, argument, reply);
    /* A cut is latched first, because whatever went wrong after it was caused by it. */
    latch_cuts();
    /* If the regulators are to blame, every socket has the fault. */
    if (outcome == OUTCOME_SUPPLY)
        hold_supplies();
    if (outcome_is_fault(outcome))
        fail_sockets(1U << argument, outcome);
    return rack.faults[argument] ? rack.faults[argument] : outcome;
}
