/* The fixture's end of the link. It keeps the session, and makes sure that a request acts once,
 * however often the host repeats it. */
#include "fixture-fw/core/fixture.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/core/commands.h"
#include "fixture-fw/core/power.h"
#include "fixture-fw/core/rack/rack.h"
#include "fixture-fw/core/rack/switches.h"
#include "fixture-fw/core/rails.h"
#include "fixture-fw/core/side_light.h"

#include <string.h>

enum {
    /* With this limit, a stream of noise cannot keep the safety checks from running. */
    MAX_BYTES_PER_POLL = 64,
};

static FrameDecoder decoder;
static Frame request;
static Frame reply; /* The last reply. A repeat of its request gets it again. */
static bool in_session;
static uint32_t last_request_ms;

static void run_request(void)
{
    reply.sequence = request.sequence;
    reply.type = request.type | PROTOCOL_REPLY;
    reply.length = PROTOCOL_REPLY_HEAD;
    if (request.type == MSG_HELLO)
        in_session = true;
    /* A host that is in the middle of a test learns from OUTCOME_NO_SESSION that the fixture has
     * restarted. */
    const Outcome outcome = in_session ? commands_run(&request, &reply) : OUTCOME_NO_SESSION;
    /* The head is filled in last. Only a success keeps the results that follow it. */
    const uint8_t length = outcome == OUTCOME_OK ? reply.length : PROTOCOL_REPLY_HEAD;
    reply.length = 0;
    frame_put(&reply, outcome, 1);
    frame_put(&reply, board_millis(), 4);
    reply.length = length;
}

static void serve_request(void)
{
    static uint8_t wire[FRAME_MAX_WIRE];
    /* A new host may start on any sequence number, so MSG_HELLO is never taken for a repeat. */
    const bool repeat = request.type != MSG_HELLO && request.sequence == reply.sequence &&
                        (request.type | PROTOCOL_REPLY) == reply.type;
    if (!repeat)
        run_request();
    board_send(wire, frame_encode(&reply, wire));
    commands_finish();
    last_request_ms = board_millis();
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
    /* A rack uses the same pins as the test fixture, so only one of the two may drive them. */
    if (switches_logic())
        switches_tick(timing_tick_is_hung());
    else
        rails_tick();
}

void fixture_poll(void)
{
    uint8_t byte;
    for (uint8_t i = 0; i < (uint8_t)MAX_BYTES_PER_POLL && board_receive(&byte); i++) {
        if (frame_decode(&decoder, byte, &request) && !(request.type & PROTOCOL_REPLY))
            serve_request();
    }
    power_poll();
    rack_poll();
    if (board_millis() - last_request_ms <= PROTOCOL_SILENCE_MS)
        return;
    side_light_off();
    if (power_is_on())
        power_fail(OUTCOME_HOST_SILENT, WIRE_VDD);
}
