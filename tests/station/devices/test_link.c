/* Both ends of the link over a line that drops, damages and repeats. The firmware's commands are
 * replaced by a counter, so that a request acting twice shows. */
#include "fixture-fw/core/board.h"
#include "fixture-fw/core/commands.h"
#include "fixture-fw/core/fixture.h"
#include "fixture-fw/core/power.h"
#include "fixture-fw/core/rack/rack.h"
#include "fixture-fw/core/rack/switches.h"
#include "fixture-fw/core/rails.h"
#include "station/devices/fixture/link.h"

static GQueue to_fixture = G_QUEUE_INIT;
static GQueue to_host = G_QUEUE_INIT;
static GRand *chance;
static int bad_percent;
static uint32_t actions;
static uint32_t sendings;
static uint32_t clock_ms;
static Outcome failure;

static void carry(GQueue *queue, const uint8_t *bytes, size_t count)
{
    const bool bad = g_rand_int_range(chance, 0, 100) < bad_percent;
    const int harm = bad ? g_rand_int_range(chance, 0, 4) : -1;
    const size_t victim = (size_t)g_rand_int_range(chance, 0, (int)count);
    const int copies = harm == 0 ? 0 : 1 + (harm == 1);
    for (size_t n = 0; n < copies * count; n++) {
        if (harm != 2 || n != victim)
            g_queue_push_tail(queue,
                              GUINT_TO_POINTER(bytes[n % count] ^ (harm == 3 && n == victim)));
    }
}

bool board_receive(uint8_t *byte)
{
    const bool waiting = to_fixture.length > 0;
    *byte = (uint8_t)GPOINTER_TO_UINT(g_queue_pop_head(&to_fixture));
    return waiting;
}

void board_send(const uint8_t *bytes, uint16_t count)
{
    carry(&to_host, bytes, count);
}

uint32_t board_millis(void)
{
    return clock_ms;
}

Outcome commands_run(const Frame *request G_GNUC_UNUSED, Frame *reply)
{
    frame_put(reply, ++actions, 4);
    return OUTCOME_OK;
}

void power_start(void)
{
    failure = OUTCOME_OK;
}

bool power_is_on(void)
{
    return failure == OUTCOME_OK;
}

Outcome power_watch(void)
{
    return failure;
}

Outcome power_fail(Outcome reason, WireRail rail G_GNUC_UNUSED)
{
    return failure = reason;
}

/* Without these the linker brings in the rest of the firmware. */
void rack_start(void)
{
}

void rack_watch(void)
{
}

uint8_t switches_logic(void)
{
    return 0;
}

void switches_tick(bool hung G_GNUC_UNUSED)
{
}

bool rails_hung(void)
{
    return false;
}

void rails_tick(void)
{
}

static bool line_write(void *port G_GNUC_UNUSED, const uint8_t *bytes, size_t count,
                       GError **error G_GNUC_UNUSED)
{
    sendings++;
    carry(&to_fixture, bytes, count);
    while (to_fixture.length > 0)
        fixture_poll();
    return true;
}

static int line_read(void *port G_GNUC_UNUSED, uint8_t *bytes, size_t count,
                     int timeout_ms G_GNUC_UNUSED, GError **error G_GNUC_UNUSED)
{
    size_t got = 0;
    while (got < count && to_host.length > 0)
        bytes[got++] = (uint8_t)GPOINTER_TO_UINT(g_queue_pop_head(&to_host));
    return (int)got;
}

static Link open_link(int percent)
{
    bad_percent = percent;
    actions = sendings = 0;
    g_queue_clear(&to_host);
    fixture_start();
    return (Link){.transport = {.write = line_write, .read = line_read},
                  .retry_ms = 1000,
                  .give_up_ms = 100000};
}

static Frame call(Link *link, MessageType type)
{
    g_autoptr(GError) error = NULL;
    Frame request = {.type = type};
    Frame reply = {0};
    link_call(link, &request, &reply, &error);
    g_assert_no_error(error);
    return reply;
}

static void test_acts_once(void)
{
    Link link = open_link(0);
    call(&link, MSG_HELLO);
    bad_percent = 40;
    for (uint32_t expected = 2; expected <= 5000; expected++) {
        const Frame reply = call(&link, MSG_POWER_UP);
        uint8_t at = PROTOCOL_REPLY_HEAD;
        g_assert_cmpuint(frame_get(&reply, &at, 4), ==, expected);
    }
    g_assert_cmpuint(actions, ==, 5000);
    g_assert_cmpuint(sendings, >, 7500);
}

static void test_restart_is_noticed(void)
{
    Link link = open_link(0);
    g_assert_cmpint(call(&link, MSG_HELLO).payload[0], ==, OUTCOME_OK);
    fixture_start();
    g_assert_cmpint(call(&link, MSG_POWER_UP).payload[0], ==, OUTCOME_NO_SESSION);
    g_assert_cmpuint(actions, ==, 1);
}

static void test_silence(void)
{
    Link link = open_link(0);
    call(&link, MSG_HELLO);
    clock_ms += PROTOCOL_SILENCE_MS;
    fixture_poll();
    g_assert_cmpint(failure, ==, OUTCOME_OK);
    clock_ms++;
    fixture_poll();
    g_assert_cmpint(failure, ==, OUTCOME_HOST_SILENT);
}

static void test_gives_up(void)
{
    Link link = open_link(0);
    g_autoptr(GError) error = NULL;
    /* The fixture answers no frame that is marked as a reply. */
    Frame request = {.type = MSG_HELLO | PROTOCOL_REPLY};
    Frame reply;
    g_assert_false(link_call(&link, &request, &reply, &error));
    g_assert_error(error, DEVICE_ERROR, DEVICE_ERROR_IO);
    g_assert_cmpuint(sendings, ==, 100);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    chance = g_rand_new_with_seed(1);
    g_test_add_func("/link/acts-once", test_acts_once);
    g_test_add_func("/link/restart-is-noticed", test_restart_is_noticed);
    g_test_add_func("/link/silence", test_silence);
    g_test_add_func("/link/gives-up", test_gives_up);
    return g_test_run();
}
