#include "tests/support/wire.h"

#include "fixture-fw/protocol/messages.h"
#include "fixture-fw/sim/mega/mega.h"
#include "fixture-fw/sim/module/module.h"
#include "fixture-fw/sim/requests.h"
#include "station/sim/bench_process.h"

#include <string.h>

#define MS UINT64_C(1000000)
#define OUTAGE_MS (PROTOCOL_SILENCE_MS + 1000)

const char *const mishap_names[MISHAPS] = {
    [MISHAP_DROP_IN_REQUEST] = "a byte dropped from the request",
    [MISHAP_FLIP_IN_REQUEST] = "a bit flipped in the request",
    [MISHAP_REPEAT_IN_REQUEST] = "a byte repeated in the request",
    [MISHAP_REQUEST_TWICE] = "the request twice",
    [MISHAP_DROP_IN_REPLY] = "a byte dropped from the reply",
    [MISHAP_FLIP_IN_REPLY] = "a bit flipped in the reply",
    [MISHAP_REPEAT_IN_REPLY] = "a byte repeated in the reply",
    [MISHAP_REPLY_TWICE] = "the reply twice",
    [MISHAP_OUTAGE] = "an outage",
    [MISHAP_RESET_BEFORE] = "a reset before the request",
    [MISHAP_RESET_DURING] = "a reset during the request",
    [MISHAP_RESET_AFTER] = "a reset after the reply",
    [MISHAP_UNPLUG_BEFORE] = "unplugged before the request",
    [MISHAP_UNPLUG_DURING] = "unplugged during the request",
    [MISHAP_UNPLUG_AFTER] = "unplugged, with its power, after the reply",
};

typedef enum {
    NOISE_NONE,
    NOISE_DROP_BYTE,
    NOISE_FLIP_BIT,
    NOISE_REPEAT_BYTE,
    NOISE_REPEAT_FRAME,
} Noise;

static const struct {
    Noise in_request, in_reply;
} noises[MISHAPS] = {
    [MISHAP_DROP_IN_REQUEST] = {.in_request = NOISE_DROP_BYTE},
    [MISHAP_FLIP_IN_REQUEST] = {.in_request = NOISE_FLIP_BIT},
    [MISHAP_REPEAT_IN_REQUEST] = {.in_request = NOISE_REPEAT_BYTE},
    [MISHAP_REQUEST_TWICE] = {.in_request = NOISE_REPEAT_FRAME},
    [MISHAP_DROP_IN_REPLY] = {.in_reply = NOISE_DROP_BYTE},
    [MISHAP_FLIP_IN_REPLY] = {.in_reply = NOISE_FLIP_BIT},
    [MISHAP_REPEAT_IN_REPLY] = {.in_reply = NOISE_REPEAT_BYTE},
    [MISHAP_REPLY_TWICE] = {.in_reply = NOISE_REPEAT_FRAME},
};

static Processor processor;
static GByteArray *to_host;
static GRand *rng;
static WireLog history;
static Mishap planned;
static int planned_step, last_sequence;
static bool unplugged, pending; /* The planned step has begun, and its mishap has yet to happen. */
static uint64_t dead_until_ns;
/* How long each step took when nothing went wrong. */
static uint64_t step_ns[1024], asked_ns;

/* Runs until the firmware has sent something and fallen quiet, or for `ns`. */
static void run_for(uint64_t ns, GByteArray *sent)
{
    const uint64_t end_ns = processor.now_ns() + ns;
    guint before = 0;
    do {
        before = sent->len;
        processor.run(sent);
    } while (sent->len > 0 ? sent->len > before : processor.now_ns() < end_ns);
}

static void run_unheard(uint64_t ns)
{
    g_autoptr(GByteArray) lost = g_byte_array_new();
    for (const uint64_t end_ns = processor.now_ns() + ns; processor.now_ns() < end_ns;)
        processor.run(lost);
}

static void reset(void)
{
    history.cut_live |= module_logic_on();
    wire_ask("reset");
}

bool mishap_is_noise(Mishap mishap)
{
    return noises[mishap].in_request != NOISE_NONE || noises[mishap].in_reply != NOISE_NONE;
}

static void damage(GByteArray *frame, Noise noise)
{
    const guint size = frame->len, at = g_rand_int_range(rng, 0, (gint32)size);
    switch (noise) {
    case NOISE_DROP_BYTE:
        g_byte_array_remove_index(frame, at);
        break;
    case NOISE_FLIP_BIT:
        frame->data[at] ^= 1U << g_rand_int_range(rng, 0, 8);
        break;
    case NOISE_REPEAT_BYTE:
        g_byte_array_set_size(frame, size + 1);
        memmove(frame->data + at + 1, frame->data + at, size - at);
        break;
    case NOISE_REPEAT_FRAME:
        g_byte_array_set_size(frame, 2 * size);
        memcpy(frame->data + size, frame->data, size);
        break;
    case NOISE_NONE:
        break;
    }
}

/* Returns whether the bytes are a new request, and not a repeat of the last. */
static bool is_new(const uint8_t *bytes, size_t count)
{
    FrameDecoder decoder = {0};
    Frame request = {0};
    for (size_t i = 0; i < count; i++)
        frame_decode(&decoder, bytes[i], &request);
    const bool fresh = request.sequence != last_sequence;
    last_sequence = request.sequence;
    if (fresh && request.type == MSG_DRAW)
        history.last_drawing = history.steps;
    return fresh;
}

static void strike_before(GByteArray *request)
{
    if (noises[planned].in_request != NOISE_NONE)
        damage(request, noises[planned].in_request);
    else if (planned == MISHAP_OUTAGE)
        dead_until_ns = processor.now_ns() + OUTAGE_MS * MS;
    else if (planned == MISHAP_RESET_BEFORE)
        reset();
    else if (planned == MISHAP_UNPLUG_BEFORE)
        unplugged = true;
    else
        pending = true;
    history.struck = !pending;
}

static void strike_during(void)
{
    if (planned == MISHAP_RESET_DURING) {
        run_unheard(1 + (uint64_t)(g_rand_double(rng) * (double)step_ns[planned_step]));
        reset();
    } else if (planned == MISHAP_UNPLUG_DURING) {
        unplugged = true;
    } else {
        return;
    }
    pending = false;
    history.struck = true;
}

static void strike_after(void)
{
    if (noises[planned].in_reply != NOISE_NONE)
        damage(to_host, noises[planned].in_reply);
    else
        reset();
    unplugged = planned == MISHAP_UNPLUG_AFTER;
    pending = false;
    history.struck = true;
}

static bool line_write(void *port G_GNUC_UNUSED, const uint8_t *bytes, size_t count, GError **error)
{
    g_autoptr(GByteArray) request = g_byte_array_append(g_byte_array_new(), bytes, count);
    const bool due = is_new(bytes, count) && history.steps++ == planned_step;
    g_assert_cmpint(history.steps, <=, G_N_ELEMENTS(step_ns));
    asked_ns = processor.now_ns();
    if (due)
        strike_before(request);
    if (unplugged)
        return device_fail(error, "the cable is out");
    for (guint i = 0; i < request->len && processor.now_ns() >= dead_until_ns; i++)
        processor.receive(request->data[i]);
    if (pending)
        strike_during();
    return true;
}

static int line_read(void *port G_GNUC_UNUSED, uint8_t *bytes, size_t count, int timeout_ms,
                     GError **error)
{
    if (to_host->len == 0 && unplugged) {
        device_fail(error, "the cable is out");
        return -1;
    }
    if (to_host->len == 0)
        run_for(timeout_ms * MS, to_host);
    if (planned_step < 0 && history.steps > 0)
        step_ns[history.steps - 1] = processor.now_ns() - asked_ns;
    if (pending && to_host->len > 0)
        strike_after();
    const guint got = MIN(count, to_host->len);
    if (got > 0)
        memcpy(bytes, to_host->data, got);
    g_byte_array_remove_range(to_host, 0, got);
    return (int)got;
}

void wire_start(const Part *part, bool image)
{
    bench_start(part, 1);
    if (to_host) {
        processor.reset();
        return;
    }
    to_host = g_byte_array_new();
    rng = g_rand_new();
    g_autofree char *program = bench_program(), *folder = g_path_get_dirname(program),
                    *hex = g_build_filename(folder, "oledqc-fixture.hex", NULL);
    if (image)
        g_assert_true(mega_start(&(MegaOptions){.image = hex}, &processor, NULL));
    else
        processor = native_start();
    run_unheard(5 * MS);
}

bool wire_open(bool reset_board, Transport *transport, GError **error)
{
    if (unplugged)
        return device_fail(error, "the cable is out");
    if (reset_board)
        reset();
    last_sequence = -1;
    g_byte_array_set_size(to_host, 0);
    *transport = (Transport){.write = line_write, .read = line_read};
    return true;
}

void wire_plan(Mishap mishap, int step, uint32_t seed)
{
    planned = mishap;
    planned_step = step;
    history = (WireLog){0};
    g_rand_set_seed(rng, seed);
}

WireLog wire_log(void)
{
    return history;
}

void wire_replug(void)
{
    if (unplugged)
        run_unheard(OUTAGE_MS * MS);
    unplugged = false;
}

const char *wire_ask(const char *request)
{
    g_autoptr(GString) answer = requests_answer(&processor, request);
    return g_intern_string(answer->str);
}

static bool shoot(void *exposure_us, Photo *photo, GError **error)
{
    g_autofree char *request = g_strdup_printf("photo\n%d", GPOINTER_TO_INT(exposure_us));
    g_autoptr(GString) image = requests_answer(&processor, request);
    return photo_decode((const uint8_t *)image->str, image->len, photo, error);
}

Camera wire_camera(double exposure_s)
{
    return (Camera){.shoot = shoot,
                    .device = GINT_TO_POINTER((int)(1e6 * exposure_s)),
                    .exposure_s = exposure_s};
}
