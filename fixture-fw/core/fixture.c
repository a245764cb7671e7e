/* The fixture's end of the link: sessions, and each request acting once however often it comes. */
#include "fixture-fw/core/fixture.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/core/commands.h"
#include "fixture-fw/core/power.h"
#include "fixture-fw/core/rack/rack.h"
#include "fixture-fw/core/rack/switches.h"
#include "fixture-fw/core/rails.h"

#include <string.h>

static FrameDecoder decoder;
static Frame request;
static Frame reply; /* the last one sent; a repeat of its request gets it again */
static bool in_session;
static uint32_t heard_ms;

static void answer(void)
{
    reply.sequence = request.sequence;
    reply.type = request.type | PROTOCOL_REPLY;
    reply.length = PROTOCOL_REPLY_HEAD;
    in_session = in_session || request.type == MSG_HELLO;
    /* Without a session, a host in mid-test learns that the fixture has restarted. */
    const Outcome outcome = in_session ? commands_run(&request, &reply) : OUTCOME_NO_SESSION;
    const uint8_t length = outcome == OUTCOME_OK ? reply.length : PROTOCOL_REPLY_HEAD;
    reply.length = 0;
    frame_put(&reply, outcome, 1);
    frame_put(&reply, board_millis(), 4);
    reply.length = length;
}

static void serve(void)
{
    static uint8_t wire[FRAME_MAX_WIRE];
    /* A new host may start on any sequence number, so MSG_HELLO is never taken for a repeat. */
    const bool repeat = request.type != MSG_HELLO && request.sequence == reply.sequence &&
                        (request.type | PROTOCOL_REPLY) == reply.type;
    if (!repeat)
        answer();
    board_send(wire, frame_encode(&reply, wire));
    heard_ms = board_millis();
}

void fixture_start(void)
{
    memset(&decoder, 0, sizeof decoder);
    memset(&reply, 0, sizeof reply);
    in_session = false;
    power_start();
    rack_start();
}

void fixture_tick(void)
{
    if (switches_logic())
        switches_tick(rails_hung());
    else
        rails_tick();
}

void fixture_poll(void)
{
    uint8_t byte;
    /* Bounded, so that a stream of noise cannot keep the checks below from running. */
    for (uint8_t i = 0; i < 64 && board_receive(&byte); i++) {
        if (frame_decode(&decoder, byte, &request) && !(request.type & PROTOCOL_REPLY))
            serve();
    }
    power_watch();
    rack_watch();
    if (power_is_on() && board_millis() - heard_ms > PROTOCOL_SILENCE_MS)
        power_fail(OUTCOME_HOST_SILENT, WIRE_VDD);
}
