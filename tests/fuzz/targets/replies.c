/* Fuzzes the host's end of the serial line. An input is used twice: as raw bytes on the line, and
 * as the payload of the reply to each request. */
#include "station/devices/rack/rack.h"
#include "tests/fuzz/target.h"

#include <string.h>

typedef struct {
    Frame reply;
    GByteArray *waiting;
} Line;

/* Counts the frames that are equal to `wanted`, or all frames if it is NULL. */
static int count_frames(const uint8_t *bytes, size_t size, const Frame *wanted, Frame *last)
{
    FrameDecoder decoder = {0};
    int count = 0;
    for (size_t i = 0; i < size; i++) {
        if (frame_decode(&decoder, bytes[i], last))
            count += !wanted || memcmp(last, wanted, offsetof(Frame, payload) + last->length) == 0;
    }
    return count;
}

/* A frame must be received after any noise, and must be refused if one bit of its body is wrong. */
static void check_framing(const uint8_t *noise, size_t size, const Frame *frame)
{
    uint8_t wire[FRAME_MAX_WIRE];
    Frame got;
    const uint16_t length = frame_encode(frame, wire);
    g_autoptr(GByteArray) line = g_byte_array_append(g_byte_array_new(), noise, size);
    g_byte_array_append(line, wire, length);
    g_assert_cmpint(count_frames(line->data, line->len, frame, &got), >=, 1);
    wire[1 + size % (length - 2)] ^= 1U << size % 8;
    g_assert_cmpint(count_frames(wire, length, frame, &got), ==, 0);
}

static void check_setup(const Frame *frame)
{
    Setup setup;
    Frame again = {0};
    if (!setup_decode(frame, &setup))
        return;
    setup_encode(&setup, &again);
    g_assert_cmpmem(again.payload, again.length, frame->payload, frame->length);
    g_assert_cmpint(setup_lines(&setup), >, 0);
    g_assert_cmpint(setup_line_bytes(&setup), >, 0);
    g_assert_cmpint(setup_line_bytes(&setup), <=, PROTOCOL_CHUNK);
}

/* It first sends a stale reply that reports success, which the host must ignore. */
static bool answer(void *port, const uint8_t *bytes, size_t count, GError **error G_GNUC_UNUSED)
{
    Line *line = port;
    Frame request;
    uint8_t wire[FRAME_MAX_WIRE];
    g_assert_cmpint(count_frames(bytes, count, NULL, &request), ==, 1);
    line->reply.sequence = request.sequence;
    line->reply.type = request.type | PROTOCOL_REPLY;
    const Frame stale = {(uint8_t)(request.sequence - 1), line->reply.type, 100, {0}};
    g_byte_array_append(line->waiting, wire, frame_encode(&stale, wire));
    g_byte_array_append(line->waiting, wire, frame_encode(&line->reply, wire));
    return true;
}

static int deliver(void *port, uint8_t *bytes, size_t count, int timeout_ms G_GNUC_UNUSED,
                   GError **error G_GNUC_UNUSED)
{
    GByteArray *waiting = ((Line *)port)->waiting;
    count = MIN(MIN(count, 61), waiting->len);
    memcpy(bytes, waiting->data, count);
    g_byte_array_remove_range(waiting, 0, count);
    return (int)count;
}

/* The host may accept a reply only if it says OK and has at least `results` bytes of results. */
static bool check_call(bool taken, const Frame *reply, int results, GError **error)
{
    accepted_or_explained(taken, error);
    if (taken) {
        g_assert_cmpint(reply->payload[0], ==, OUTCOME_OK);
        g_assert_cmpint(reply->length, >=, PROTOCOL_REPLY_HEAD + results);
    }
    return taken;
}

static bool run(const uint8_t *bytes, size_t size)
{
    static Settings settings = {.rack.lease_s = 600};
    g_autoptr(GByteArray) waiting = g_byte_array_new();
    Line line = {{.length = MIN(size, FRAME_MAX_PAYLOAD)}, waiting};
    const Frame *reply = &line.reply;
    memcpy(line.reply.payload, bytes, reply->length);
    check_framing(bytes, size, reply);
    check_setup(reply);

    GError *error = NULL;
    static Rack rack = {.settings = &settings};
    RackFixture board = {
        .open = true,
        .fixture.link = {{answer, deliver, NULL, &line}, .retry_ms = 9000, .give_up_ms = 9000}};
    SocketReading reading;
    if (check_call(fixture_start_session(&board.fixture, &error), reply, 1, &error)) {
        g_assert_true(g_str_is_ascii(board.fixture.firmware));
        g_assert_false(strpbrk(board.fixture.firmware, "\n\33"));
    }
    check_call(rack_identify(&board.fixture, &(uint32_t){0}, &(uint32_t){0}, &error), reply, 5,
               &error);
    const bool leased =
        check_call(rack_lease(&rack, &board, 50, &error), reply, 5 + 5 * RACK_SOCKETS, &error);
    if (leased)
        g_assert_cmpint(board.on, ==, reply->payload[PROTOCOL_REPLY_HEAD + 4]);
    const bool read = check_call(rack_socket_read(&board, 0, &reading, &error), reply, 12, &error);
    if (read)
        g_assert_cmpint(reading.counts, ==, (int32_t)frame_get(reply, &(uint8_t){13}, 4));
    return read;
}

static void seed(GPtrArray *seeds)
{
    static const uint8_t hello[] = {
        0, 1, 2, 3, 4, PROTOCOL_VERSION, '0', '.', '3', '.', '0', '-', 'f', 'u', 'z', 'z', 'y'};
    static const uint8_t lease[5 + 5 + 5 * RACK_SOCKETS] = {0, 9, 9, 0, 0, 0x7E, 9, 0x7D, 9, 3};
    const Setup setup = {.width = 128, .height = 64, .init_length = 3, .init = {2, 0x81, 0xCF}};
    Frame frame = {0};
    setup_encode(&setup, &frame);
    g_ptr_array_add(seeds, g_bytes_new(hello, sizeof hello));
    g_ptr_array_add(seeds, g_bytes_new(lease, sizeof lease));
    g_ptr_array_add(seeds, g_bytes_new(frame.payload, frame.length));
}

const Target target_replies = {.name = "replies", .run = run, .seed = seed, .rounds = 3000};
