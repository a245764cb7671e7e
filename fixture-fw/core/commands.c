#include "fixture-fw/core/commands.h"

#include "fixture-fw/core/display/panel.h"
#include "fixture-fw/core/fixture.h"
#include "fixture-fw/core/meter.h"
#include "fixture-fw/core/power.h"
#include "fixture-fw/core/rails.h"
#include "fixture-fw/core/room.h"
#include "patterns/pictures.h"

static uint8_t picture_byte(const Setup *setup, Picture picture, uint8_t line, uint8_t at)
{
    if (setup->controller == WIRE_SP8110)
        return picture_lit(picture, line, 2 * at) * 0xF0 |
               picture_lit(picture, line, 2 * at + 1) * 0x0F;
    uint8_t byte = 0;
    for (uint8_t bit = 0; bit < 8; bit++)
        byte |= picture_lit(picture, 8 * line + bit, at) << bit;
    return byte;
}

static Outcome draw(const Setup *setup, Picture picture)
{
    Outcome outcome = OUTCOME_OK;
    for (uint8_t line = 0; !outcome && line < setup_lines(setup); line++) {
        uint8_t bytes[PROTOCOL_CHUNK];
        for (uint8_t at = 0; at < setup_line_bytes(setup); at++)
            bytes[at] = picture_byte(setup, picture, line, at);
        rails_alive();
        outcome = panel_write_line(setup, line, bytes);
    }
    return outcome;
}

static Outcome measure(bool (*meter)(WireRail, int32_t *), uint8_t rail, Frame *reply)
{
    int32_t value = 0;
    if (rail >= WIRE_RAILS)
        return OUTCOME_MALFORMED;
    if (!meter(rail, &value))
        return OUTCOME_INSTRUMENT;
    frame_put(reply, (uint32_t)value, 4);
    return OUTCOME_OK;
}

static Outcome read_room(Frame *reply)
{
    int16_t celsius = 0;
    uint16_t humidity = 0;
    if (!room_read(&celsius, &humidity))
        return power_fail(OUTCOME_INSTRUMENT, WIRE_VDD);
    frame_put(reply, (uint16_t)celsius, 2);
    frame_put(reply, humidity, 2);
    return OUTCOME_OK;
}

/* The requests that need a powered module. Each starts with one byte of argument. */
static Outcome run_powered(const Frame *request, Frame *reply)
{
    const Setup *setup = power_setup();
    const uint8_t argument = request->payload[0];
    const bool by_line = request->type == MSG_WRITE || request->type == MSG_READ;
    if (request->length != 1 + (request->type == MSG_WRITE ? setup_line_bytes(setup) : 0) ||
        (by_line && argument >= setup_lines(setup)))
        return OUTCOME_MALFORMED;
    switch (request->type) {
    case MSG_DISPLAY:
        return power_display(argument != 0);
    case MSG_DRAW:
        return argument < PICTURE_COUNT ? draw(setup, argument) : OUTCOME_MALFORMED;
    case MSG_WRITE:
        return panel_write_line(setup, argument, request->payload + 1);
    case MSG_READ:
        reply->length += setup_line_bytes(setup);
        return panel_read_line(setup, argument, reply->payload + PROTOCOL_REPLY_HEAD);
    default:
        return measure(request->type == MSG_CURRENT ? meter_current_na : meter_module_mv, argument,
                       reply);
    }
}

Outcome commands_run(const Frame *request, Frame *reply)
{
    Setup setup;
    uint8_t rail = 0;
    const Outcome fault = power_watch();
    switch (request->type) {
    case MSG_HELLO:
        power_down();
        frame_put(reply, PROTOCOL_VERSION, 1);
        for (const char *c = FIRMWARE_VERSION; *c; c++)
            frame_put(reply, (uint8_t)*c, 1);
        return OUTCOME_OK;
    case MSG_STATUS:
        frame_put(reply, power_is_on(), 1);
        frame_put(reply, power_fault(&rail), 1);
        frame_put(reply, rail, 1);
        return OUTCOME_OK;
    case MSG_CLEAR:
        power_clear_fault();
        return OUTCOME_OK;
    case MSG_ROOM:
        return read_room(reply);
    case MSG_SETUP:
        return setup_decode(request, &setup) ? power_configure(&setup) : OUTCOME_MALFORMED;
    case MSG_POWER_UP:
        return fault ? fault : power_up();
    case MSG_POWER_DOWN:
        power_down();
        return power_watch();
    default:
        break;
    }
    if (request->type < MSG_DISPLAY || request->type > MSG_VOLTAGE)
        return OUTCOME_UNKNOWN_MESSAGE;
    if (fault || !power_is_on())
        return fault ? fault : OUTCOME_WRONG_STATE;
    const Outcome outcome = run_powered(request, reply);
    if (outcome >= OUTCOME_FIRST_FAULT)
        return power_fail(outcome, WIRE_VDD);
    /* A reading taken across a trip is no reading. */
    return outcome ? outcome : power_watch();
}
