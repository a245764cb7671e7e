#include "station/devices/fixture.h"

#include "station/devices/serial.h"

#include <string.h>

static const char *explain(Outcome outcome)
{
    switch (outcome) {
    case OUTCOME_NO_SESSION:
        return "the fixture restarted during the test; check its power";
    case OUTCOME_ABOVE_MAXIMUM:
        return "the fixture refused a supply above the module's maximum or its own";
    case OUTCOME_NO_CONTACT:
        return "the socket is empty or has no contact; seat the module";
    case OUTCOME_SHORT:
        return "a supply pin is shorted";
    case OUTCOME_OVER_CURRENT:
        return "the fixture cut a supply for over-current";
    case OUTCOME_NO_ACK:
    case OUTCOME_BUS_STUCK:
        return "the module does not answer on I2C; seat it again";
    case OUTCOME_INSTRUMENT:
        return "a current monitor, the DAC or the room sensor has failed; have the fixture "
               "repaired";
    case OUTCOME_SUPPLY:
        return "a supply is off its setting; check the fixture's power";
    case OUTCOME_HOST_SILENT:
        return "the fixture powered down because the station fell silent";
    case OUTCOME_WATCHDOG:
        return "the fixture's firmware hung and was stopped";
    default:
        return "the fixture refused a request; run 'make flash' to update its firmware";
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
    if (!link_call(&fixture->link, request, &fixture->reply, error))
        return false;
    fixture->outcome = frame_get(&fixture->reply, &at, 1);
    fixture->clock_ms = frame_get(&fixture->reply, &at, 4);
    return (fixture->outcome == OUTCOME_OK && at <= fixture->reply.length) ||
           refuse(explain(fixture->outcome), error);
}

bool fixture_do(Fixture *fixture, MessageType type, int argument, GError **error)
{
    Frame request = {.type = type, .length = argument >= 0, .payload = {(uint8_t)argument}};
    return fixture_call(fixture, &request, error);
}

bool fixture_measure(Fixture *fixture, MessageType type, WireRail rail, double *value,
                     GError **error)
{
    uint8_t at = PROTOCOL_REPLY_HEAD;
    if (!fixture_do(fixture, type, rail, error))
        return false;
    *value = (int32_t)frame_get(&fixture->reply, &at, 4) / (type == MSG_CURRENT ? 1e9 : 1e3);
    return at <= fixture->reply.length || refuse(explain(OUTCOME_MALFORMED), error);
}

bool fixture_room(Fixture *fixture, double *celsius, double *humidity, GError **error)
{
    uint8_t at = PROTOCOL_REPLY_HEAD;
    if (!fixture_do(fixture, MSG_ROOM, -1, error))
        return false;
    *celsius = (int16_t)frame_get(&fixture->reply, &at, 2) / 1e2;
    *humidity = frame_get(&fixture->reply, &at, 2) / 1e4;
    return at <= fixture->reply.length || refuse(explain(OUTCOME_MALFORMED), error);
}

static bool attach(Fixture *fixture, const char *name, const char *part, const char *const *faults,
                   GError **error)
{
    if (strcmp(name, "sim") != 0 && strcmp(name, "sim-avr") != 0) {
        if (!faults)
            return serial_open(name, &fixture->link.transport, error);
        g_set_error(error, DEVICE_ERROR, DEVICE_ERROR_INPUT, "faults need a simulated fixture");
        return false;
    }
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, name, part, NULL);
    if (faults)
        g_strv_builder_addv(builder, (const char **)faults);
    g_auto(GStrv) arguments = g_strv_builder_end(builder);
    fixture->bench = bench_process_start((const char *const *)arguments, error);
    if (!fixture->bench)
        return false;
    /* Virtual time may run slower than the clock. */
    fixture->link = (Link){
        .transport = bench_process_line(fixture->bench), .retry_ms = 20000, .give_up_ms = 60000};
    return true;
}

bool fixture_open(Fixture *fixture, const char *name, const char *part, const char *const *faults,
                  GError **error)
{
    *fixture = (Fixture){.link = {.retry_ms = 500, .give_up_ms = 6000}};
    if (!attach(fixture, name, part, faults, error) || !fixture_do(fixture, MSG_HELLO, -1, error))
        return false;
    const uint8_t *hello = fixture->reply.payload + PROTOCOL_REPLY_HEAD;
    const int length = fixture->reply.length - PROTOCOL_REPLY_HEAD - 1;
    if (length < 0 || hello[0] != PROTOCOL_VERSION)
        return refuse("the fixture speaks another protocol version; run 'make flash'", error);
    g_snprintf(fixture->firmware, sizeof fixture->firmware, "%.*s", length, hello + 1);
    g_strcanon(fixture->firmware, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS ".-+", '?');
    return true;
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
