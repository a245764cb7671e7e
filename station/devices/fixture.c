#include "station/devices/fixture.h"

#include "config/language.h"
#include "config/names.h"
#include "station/devices/serial.h"

#include <string.h>

const char *fixture_explain(Outcome outcome)
{
    switch (outcome) {
    case OUTCOME_NO_SESSION:
        return N_("the fixture restarted during the test; check its power");
    case OUTCOME_ABOVE_MAXIMUM:
        return N_("the fixture refused a supply above the module's maximum or its own");
    case OUTCOME_NOT_FITTED:
        return N_("the light sensor does not answer; check it, or take its calibration out of "
                  "station.ini and run 'oledqc light --forget'");
    case OUTCOME_OCCUPIED:
        return "a module is in the socket, the last load is still there, or VCC is still charged";
    case OUTCOME_NO_CONTACT:
        return N_("the socket is empty or has no contact; seat the module");
    case OUTCOME_SHORT:
        return N_("a supply pin is shorted");
    case OUTCOME_OVER_CURRENT:
        return N_("the fixture cut a supply for over-current");
    case OUTCOME_NO_ACK:
    case OUTCOME_BUS_STUCK:
        return FIXTURE_NO_ANSWER;
    case OUTCOME_INSTRUMENT:
        return N_("a current monitor, a shunt, the DAC or a sensor has failed; have the fixture "
                  "repaired");
    case OUTCOME_SUPPLY:
        return N_("a supply is off its setting; check the fixture's power");
    case OUTCOME_HOST_SILENT:
        return N_("the fixture powered down because the station fell silent");
    case OUTCOME_WATCHDOG:
        return N_("the fixture's firmware hung and was stopped");
    default:
        return N_("the fixture refused a request; update its firmware as 'man oledqc' says");
    }
}

static bool refuse(const char *cause, GError **error)
{
    g_set_error_literal(error, DEVICE_ERROR, DEVICE_ERROR_IO, cause);
    return false;
}

bool fixture_call(Fixture *fixture, Frame *request, GError **error)
{
    uint8_t at = 0;
    fixture->outcome = OUTCOME_OK;
    fixture->line_down = !link_call(&fixture->link, request, &fixture->reply, error);
    if (fixture->line_down)
        return false;
    fixture->outcome = frame_get(&fixture->reply, &at, 1);
    fixture->clock_ms = frame_get(&fixture->reply, &at, 4);
    return (fixture->outcome == OUTCOME_OK && at <= fixture->reply.length) ||
           refuse(fixture_explain(fixture->outcome), error);
}

bool fixture_do(Fixture *fixture, MessageType type, int argument, GError **error)
{
    Frame request = {.type = type, .length = argument >= 0, .payload = {(uint8_t)argument}};
    return fixture_call(fixture, &request, error);
}

bool fixture_results(const Fixture *fixture, uint8_t size, uint8_t count, double *results,
                     GError **error)
{
    uint8_t at = PROTOCOL_REPLY_HEAD;
    for (uint8_t i = 0; i < count; i++) {
        const uint32_t raw = frame_get(&fixture->reply, &at, size);
        results[i] = size == 2 ? (int16_t)raw : (int32_t)raw;
    }
    return at <= fixture->reply.length || refuse(fixture_explain(OUTCOME_MALFORMED), error);
}

bool fixture_was_fine(const Fixture *fixture)
{
    return frame_get(&fixture->reply, &(uint8_t){PROTOCOL_REPLY_HEAD + 4}, 1) != 0;
}

static bool attach(Fixture *fixture, const char *name, const char *part, GError **error)
{
    if (strcmp(name, "sim") != 0 && strcmp(name, "sim-avr") != 0)
        return serial_open(name, &fixture->link.transport, error);
    fixture->bench = bench_process_start((const char *const[]){name, part, NULL}, error);
    if (!fixture->bench)
        return false;
    /* Virtual time may run slower than the clock. */
    fixture->link = (Link){
        .transport = bench_process_line(fixture->bench), .retry_ms = 20000, .give_up_ms = 60000};
    return true;
}

bool fixture_open(Fixture *fixture, const char *name, const char *part, GError **error)
{
    *fixture = (Fixture){.link = {.retry_ms = 500, .give_up_ms = 6000}};
    return attach(fixture, name, part, error) && fixture_greet(fixture, error);
}

bool fixture_greet(Fixture *fixture, GError **error)
{
    if (!fixture_do(fixture, MSG_HELLO, -1, error))
        return false;
    const uint8_t *hello = fixture->reply.payload + PROTOCOL_REPLY_HEAD;
    const int length = fixture->reply.length - PROTOCOL_REPLY_HEAD - 1;
    if (length < 0 || hello[0] != PROTOCOL_VERSION)
        return refuse(
            "the fixture speaks another protocol version; update its firmware as 'man oledqc' says",
            error);
    g_snprintf(fixture->firmware, sizeof fixture->firmware, "%.*s", length, hello + 1);
    g_strcanon(fixture->firmware, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS ".-+", '?');
    return true;
}

bool fixture_self_test(Fixture *fixture, GError **error)
{
    static const char *const parts[] = {
        "the current monitors",     "VDD's regulator",          "VBAT's regulator",
        "VCC's regulator",          "VDD's over-current alert", "VBAT's over-current alert",
        "VCC's over-current alert", "the room's sensor",        NULL};
    g_autoptr(GError) refusal = NULL;
    if (!fixture_do(fixture, MSG_SELF_TEST, -1, &refusal))
        return fixture->outcome == OUTCOME_UNKNOWN_MESSAGE || refuse(refusal->message, error);
    g_autofree char *failed =
        names_join(parts, frame_get(&fixture->reply, &(uint8_t){PROTOCOL_REPLY_HEAD}, 1));
    return !*failed || device_fail(error, "%s%s; check its 18 V supply, or have it repaired",
                                   N_("the fixture's self-test failed at "), failed);
}

void fixture_close(Fixture *fixture)
{
    if (fixture->bench)
        bench_process_stop(fixture->bench);
    else if (fixture->link.transport.close)
        fixture->link.transport.close(fixture->link.transport.port);
}

bool fixture_ask_referee(Fixture *fixture, GError **error)
{
    if (!fixture->bench)
        return true;
    g_autoptr(GBytes) complaint = bench_process_ask(fixture->bench, "referee", error);
    if (complaint && g_bytes_get_size(complaint) > 0)
        g_set_error(error, DEVICE_ERROR, DEVICE_ERROR_IO, "the bench's referee saw %s",
                    (const char *)g_bytes_get_data(complaint, NULL));
    return complaint && g_bytes_get_size(complaint) == 0;
}
