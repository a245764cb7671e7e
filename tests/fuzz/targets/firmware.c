/* Fuzzes the firmware's core with requests, on the single socket's bench and on a rack. An input is
 * a series of steps: a type, a length and that many bytes. A type with its top bit set is noise on
 * the line if it is even, and otherwise a silence of as many seconds as the length. */
#include "fixture-fw/core/power.h"
#include "fixture-fw/core/rack/switches.h"
#include "fixture-fw/sim/bench.h"
#include "fixture-fw/sim/module/module.h"
#include "fixture-fw/sim/rack/carrier.h"
#include "fixture-fw/sim/rack/rack_module.h"
#include "fixture-fw/sim/rack/world.h"
#include "station/unit/steps.h"
#include "tests/fuzz/target.h"

#include <string.h>

#define SECOND_NS UINT64_C(1000000000)
#define HOST_TIMEOUT_NS (6 * SECOND_NS)
#define MAX_STEPS 24
#define NOISE 0x80
#define SILENCE 0x81

static Processor processor;
static const char *const no_faults[] = {NULL};

static const Part *test_part(void)
{
    static Part part;
    if (!*part.name)
        g_assert_true(part_find("QG-2864KSWEG01", &part, NULL));
    return &part;
}

static GByteArray *send_bytes(const uint8_t *bytes, size_t count)
{
    GByteArray *sent = g_byte_array_new();
    for (size_t i = 0; i < count; i++)
        processor.receive(bytes[i]);
    for (size_t polls = 1 + count / 32; polls > 0; polls--)
        processor.run(sent);
    return sent;
}

static void keep_silent(uint64_t seconds)
{
    processor.skip(seconds * SECOND_NS);
    g_autoptr(GByteArray) sent = send_bytes(NULL, 0);
    g_assert_cmpuint(sent->len, ==, 0);
}

/* Exactly one valid reply must come before the host would time out. A repeated request must get the
 * same reply. */
static Outcome ask(const Frame *request)
{
    uint8_t wire[FRAME_MAX_WIRE];
    const uint16_t size = frame_encode(request, wire);
    const uint64_t start_ns = processor.now_ns();
    g_autoptr(GByteArray) sent = send_bytes(wire, size);
    g_assert_cmpuint(processor.now_ns() - start_ns, <, HOST_TIMEOUT_NS);
    FrameDecoder decoder = {0};
    Frame reply = {0};
    int replies = 0;
    for (guint i = 0; i < sent->len; i++)
        replies += frame_decode(&decoder, sent->data[i], &reply);
    g_assert_cmpint(replies, ==, 1);
    g_assert_cmpint(reply.sequence, ==, request->sequence);
    g_assert_cmpint(reply.type, ==, (request->type | PROTOCOL_REPLY));
    const Outcome outcome = reply.payload[0];
    if (outcome == OUTCOME_OK)
        g_assert_cmpint(reply.length, >=, PROTOCOL_REPLY_HEAD);
    else
        g_assert_cmpint(reply.length, ==, PROTOCOL_REPLY_HEAD);
    if (outcome >= OUTCOME_FIRST_FAULT)
        g_assert_false(power_is_on());
    if (request->type != MSG_HELLO) {
        g_autoptr(GByteArray) again = send_bytes(wire, size);
        g_assert_cmpmem(again->data, again->len, sent->data, sent->len);
    }
    return outcome;
}

/* The noise is followed by a flag byte. Otherwise the next request's flag could complete a frame
 * that the noise has started. */
static void make_noise(const uint8_t *bytes, size_t count)
{
    g_byte_array_unref(send_bytes(bytes, count));
    g_byte_array_unref(send_bytes((const uint8_t[]){0x7E}, 1));
}

static bool take_steps(const uint8_t *bytes, size_t size)
{
    bool accepted = true;
    processor = native_start();
    for (uint8_t step = 1; size >= 2 && step <= MAX_STEPS; step++) {
        const bool silence = (bytes[0] & SILENCE) == SILENCE;
        const size_t length = silence ? 0 : MIN(MIN(bytes[1], FRAME_MAX_PAYLOAD), size - 2);
        Frame request = {step, bytes[0], (uint8_t)length, {0}};
        memcpy(request.payload, bytes + 2, length);
        if (silence)
            keep_silent(bytes[1] % 8);
        else if (bytes[0] & NOISE)
            make_noise(request.payload, length);
        else
            accepted &= ask(&request) == OUTCOME_OK;
        bytes += 2 + length;
        size -= 2 + length;
    }
    return accepted;
}

static bool run_socket(const uint8_t *bytes, size_t size)
{
    module_select_socket(0);
    bench_start(test_part(), 1);
    g_assert_true(bench_load(no_faults, 1, NULL));
    const bool accepted = take_steps(bytes, size);
    if (power_is_on())
        keep_silent(PROTOCOL_SILENCE_MS / 1000 + 1);
    g_assert_false(power_is_on());
    g_assert_false(module_logic_on());
    return accepted;
}

/* Two of the eight sockets hold a module, and one of those is shorted. */
static bool run_rack(const uint8_t *bytes, size_t size)
{
    if (!world) {
        world = g_new0(World, 1);
        world->chamber = climate_of_room();
        g_assert_true(rack_module_make("good", test_part()->name, no_faults, NULL));
        g_assert_true(
            rack_module_make("bad", test_part()->name, (const char *[]){"vcc-short", NULL}, NULL));
        world->seated[0][0] = 1;
        world->seated[0][1] = 2;
        carrier_wire(0);
        carrier_refresh();
    }
    const bool accepted = take_steps(bytes, size);
    keep_silent(RACK_MAX_LEASE_S + 1);
    carrier_publish();
    g_assert_false(power_is_on());
    g_assert_false(switches_logic());
    g_assert_false(world->modules[0].powered);
    return accepted;
}

/* Adds a seed of HELLO, SETUP and then `steps`. Short waits and a small panel make it quick. */
static void add_session(GPtrArray *seeds, SupplyMode mode, WireBus bus, const uint8_t *steps,
                        guint size)
{
    Setup setup = steps_setup(test_part(), mode, bus);
    Frame frame = {0};
    setup.panel_wait_ms = setup.light_wait_ms = setup.off_wait_ms = 1;
    setup.width = 4;
    setup.height = 16;
    setup_encode(&setup, &frame);
    GByteArray *input = g_byte_array_new();
    g_byte_array_append(input, (const uint8_t[]){MSG_HELLO, 0, MSG_SETUP, frame.length}, 4);
    g_byte_array_append(input, frame.payload, frame.length);
    g_ptr_array_add(seeds, g_byte_array_free_to_bytes(g_byte_array_append(input, steps, size)));
}

#define STEPS(...)                                                                                 \
    (const uint8_t[]){__VA_ARGS__}, sizeof(const uint8_t[])                                        \
    {                                                                                              \
        __VA_ARGS__                                                                                \
    }
#define UP MSG_POWER_UP, 0

static void seed_socket(GPtrArray *seeds)
{
    add_session(seeds, MODE_PUMP, WIRE_I2C,
                STEPS(UP, MSG_DISPLAY, 1, 1, MSG_DRAW, 1, 2, MSG_VOLTAGE, 1, WIRE_VCC, MSG_LINES, 3,
                      1, 0, 2, MSG_POWER_DOWN, 0));
    add_session(seeds, MODE_EXTERNAL, WIRE_8080,
                STEPS(UP, MSG_WRITE, 5, 0, 1, 2, 3, 4, MSG_READ, 1, 0, MSG_CURRENT, 1, WIRE_VDD));
    add_session(seeds, MODE_PUMP, WIRE_I2C,
                STEPS(MSG_ARM_TAIL_CHECK, 1, 0x1F, UP, MSG_POWER_DOWN, 0, MSG_TAIL_REPORT, 0));
    add_session(seeds, MODE_EXTERNAL, WIRE_SPI3,
                STEPS(NOISE, 3, 0x7E, 0x7D, 1, MSG_STATUS, 0, MSG_ROOM, 0, MSG_SERIAL, 4, 1, 2, 3,
                      4, SILENCE, 1, MSG_CLEAR, 0));
    add_session(
        seeds, MODE_EXTERNAL, WIRE_I2C,
        STEPS(MSG_EEPROM_WRITE, 4, 0, 1, 7, 8, MSG_EEPROM_READ, 3, 0, 1, 2, MSG_SELF_TEST, 0));
}

/* The lease lasts 600 s, and allows up to 40.96 C. */
#define LEASE MSG_LEASE, 4, 0x58, 0x02, 0x00, 0x10

static void seed_rack(GPtrArray *seeds)
{
    add_session(seeds, MODE_EXTERNAL, WIRE_SPI4,
                STEPS(LEASE, MSG_SOCKET_UP, 1, 0, MSG_SOCKET_SHOW, 3, 0, WIRE_CHECKER, 9,
                      MSG_SOCKET_READ, 1, 0, MSG_SOCKETS_DOWN, 1, 0xFF));
    add_session(seeds, MODE_EXTERNAL, WIRE_I2C,
                STEPS(MSG_SERIAL, 0, LEASE, MSG_SOCKET_UP, 1, 0, SILENCE, 6, MSG_HELLO, 0, LEASE));
}

const Target target_firmware = {
    .name = "firmware", .run = run_socket, .seed = seed_socket, .rounds = 60};
const Target target_rack = {.name = "rack", .run = run_rack, .seed = seed_rack, .rounds = 30};
