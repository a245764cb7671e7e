/* The host and the shipped image on a stock Mega, with Arduino's real bootloader, in virtual time.
 */
#include "station/sim/fixture_bench.h"
#include "tests/support/run.h"

#include <string.h>

static Fixture fixture;

static const char *ask(const char *request)
{
    g_autoptr(GBytes) answer = bench_process_ask(fixture.bench, request, NULL);
    g_assert_nonnull(answer);
    return g_intern_string(g_bytes_get_data(answer, NULL));
}

/* Gives a board its power. `option` is one of oledqc-sim's, or NULL. */
static void power_on(const char *option)
{
    BenchProcess *bench =
        bench_process_start((const char *const[]){"sim-avr", "GDOA0069W", option, NULL}, NULL);
    g_assert_nonnull(bench);
    fixture = fixture_on_bench(bench);
}

static void keep_silent(int ms)
{
    g_assert_true(link_keep_silent(&fixture.link, ms, NULL));
}

static void expect_session(void)
{
    g_autoptr(GError) error = NULL;
    fixture_await_firmware(&fixture, NULL, &error);
    g_assert_no_error(error);
    g_assert_cmpstr(fixture.firmware, ==, FIRMWARE_VERSION);
}

static Outcome latched_fault(void)
{
    g_assert_true(fixture_do(&fixture, MSG_STATUS, -1, NULL));
    return fixture.reply.payload[PROTOCOL_REPLY_HEAD + 1];
}

/* As ModemManager asks whether a new port is a modem. */
static void probe_as_modem(void)
{
    const Transport *line = &fixture.link.transport;
    ask("baud\n115200");
    g_assert_true(line->write(line->port, (const uint8_t *)"AT\r", 3, NULL));
    keep_silent(1500);
    g_assert_cmpstr(ask("running"), ==, "bootloader");
    ask("baud\n1000000");
}

static void test_silence_starts_the_firmware(void)
{
    power_on(NULL);
    keep_silent(700);
    g_assert_cmpstr(ask("running"), ==, "bootloader");
    keep_silent(300);
    g_assert_cmpstr(ask("running"), ==, "firmware");
    ask("dtr");
    g_assert_cmpstr(ask("running"), ==, "bootloader");
    fixture_close(&fixture);
}

static void test_hello_holds_the_bootloader(void)
{
    power_on(NULL);
    fixture.link.give_up_ms = 2000;
    g_assert_false(fixture_greet(&fixture, NULL));
    keep_silent(1500);
    g_assert_cmpstr(ask("running"), ==, "bootloader");
    fixture_close(&fixture);
}

static void test_first_opening(void)
{
    g_assert_true(fixture_open(&fixture, "sim-avr", "GDOA0069W", NULL));
    g_assert_cmpint(latched_fault(), ==, OUTCOME_OK);
    fixture_close(&fixture);
}

static void test_after_a_modem_probe(const void *option)
{
    power_on(option);
    probe_as_modem();
    expect_session();
    fixture_close(&fixture);
}

/* The second opening finds it running, and must leave it so. */
static void test_rack_just_powered(void)
{
    power_on("reset-cut");
    expect_session();
    const uint32_t first_ms = fixture.clock_ms;
    ask("dtr");
    expect_session();
    g_assert_cmpuint(fixture.clock_ms, >=, first_ms + 1500);
    ask("power-cycle");
    expect_session();
    g_assert_cmpuint(fixture.clock_ms, <, first_ms + 1500);
    fixture_close(&fixture);
}

static void test_hang(const void *option)
{
    power_on(option);
    expect_session();
    ask("hang");
    g_assert_false(fixture_do(&fixture, MSG_STATUS, -1, NULL));
    g_assert_cmpint(fixture.outcome, ==, OUTCOME_NO_SESSION);
    expect_session();
    g_assert_cmpint(latched_fault(), ==, OUTCOME_WATCHDOG);
    ask("dtr");
    expect_session();
    g_assert_cmpint(latched_fault(), ==, OUTCOME_OK);
    fixture_close(&fixture);
}

/* The host's repeats reach the bootloader, and hold it. */
static void test_watchdog_reset(void)
{
    g_autoptr(GError) error = NULL;
    power_on(NULL);
    expect_session();
    ask("freeze");
    g_assert_false(fixture_do(&fixture, MSG_STATUS, -1, &error));
    assert_holds(error->message, "restarted into its bootloader");
    g_assert_cmpstr(ask("running"), ==, "bootloader");
    expect_session();
    fixture_close(&fixture);
}

/* Only the firmware discharges the socket, so it must run before the operator sees the retest. */
static void test_firmware_runs_when_the_call_fails(void)
{
    g_autoptr(GError) error = NULL;
    g_assert_true(fixture_open(&fixture, "sim-avr", "GDOA0069W", NULL));
    ask("reset");
    g_assert_false(fixture_do(&fixture, MSG_STATUS, -1, &error));
    assert_holds(error->message, "restarted during the test");
    g_assert_true(fixture.line_down);
    g_assert_cmpstr(ask("running"), ==, "firmware");
    fixture_close(&fixture);
}

static void test_old_bootloader_loops(void)
{
    g_autoptr(GError) error = NULL;
    power_on("old-bootloader");
    expect_session();
    ask("freeze");
    g_assert_false(fixture_await_firmware(&fixture, NULL, &error));
    assert_holds(error->message, "unplug its USB cable and its power");
    ask("power-cycle");
    expect_session();
    fixture_close(&fixture);
}

/* Every byte of this reply is escaped, so it is twice as long as the USB bridge's buffer. */
static void test_longest_reply(void)
{
    uint8_t flags[PROTOCOL_CHUNK];
    memset(flags, 0x7E, sizeof flags);
    power_on(NULL);
    expect_session();
    for (uint32_t at = 0; at < sizeof flags; at += 32) {
        Frame store = {.type = MSG_REMEMBER};
        frame_put(&store, 1024 + at, 2);
        while (store.length < 2 + 32)
            frame_put(&store, flags[0], 1);
        g_assert_true(fixture_call(&fixture, &store, NULL));
    }
    fixture.link.give_up_ms = fixture.link.retry_ms;
    for (int i = 0; i < 20; i++) {
        Frame recall = {.type = MSG_RECALL, .length = 3, .payload = {0, 4, sizeof flags}};
        g_assert_true(fixture_call(&fixture, &recall, NULL));
        g_assert_cmpmem(fixture.reply.payload + PROTOCOL_REPLY_HEAD,
                        fixture.reply.length - PROTOCOL_REPLY_HEAD, flags, sizeof flags);
    }
    fixture_close(&fixture);
}

static void test_cancelled_wait(void)
{
    static const int cancelled = true;
    g_autoptr(GError) error = NULL;
    power_on(NULL);
    fixture.link.cancelled = &cancelled;
    g_assert_false(fixture_await_firmware(&fixture, NULL, &error));
    assert_holds(error->message, "cancelled");
    fixture_close(&fixture);
}

static void test_bad_bootloader_file(void)
{
    const char *const cases[][2] = {
        {scratch_path("absent.hex"), "install arduino-core-avr"},
        {scratch_file("sum.hex", ":020000023000CD\n:00000001FF\n"), "not a sound Intel HEX"},
        {scratch_file("short.hex", ":020000023000CC\n"), "no end record"},
        {scratch_file("far.hex", ":020000040004F6\n:0100000000FF\n"), "does not fit"},
        {scratch_file("empty.hex", ":00000001FF\n"), "not a Mega's bootloader"},
        {"/dev/zero", "not a sound Intel HEX"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_setenv("OLEDQC_BOOTLOADER", cases[i][0], TRUE);
        g_assert_false(fixture_open(&fixture, "sim-avr", "GDOA0069W", &error));
        assert_holds(error->message, cases[i][1]);
        fixture_close(&fixture);
    }
    g_unsetenv("OLEDQC_BOOTLOADER");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/bootloader/silence-starts-the-firmware", test_silence_starts_the_firmware);
    g_test_add_func("/bootloader/hello-holds-it", test_hello_holds_the_bootloader);
    g_test_add_func("/bootloader/first-opening", test_first_opening);
    g_test_add_data_func("/bootloader/after-a-modem-probe", NULL, test_after_a_modem_probe);
    g_test_add_data_func("/bootloader/rack-after-a-modem-probe", "reset-cut",
                         test_after_a_modem_probe);
    g_test_add_func("/bootloader/rack-just-powered", test_rack_just_powered);
    g_test_add_data_func("/bootloader/hang", NULL, test_hang);
    g_test_add_data_func("/bootloader/hang-with-the-old-one", "old-bootloader", test_hang);
    g_test_add_func("/bootloader/watchdog-reset", test_watchdog_reset);
    g_test_add_func("/bootloader/firmware-runs-when-the-call-fails",
                    test_firmware_runs_when_the_call_fails);
    g_test_add_func("/bootloader/old-one-loops", test_old_bootloader_loops);
    g_test_add_func("/bootloader/longest-reply", test_longest_reply);
    g_test_add_func("/bootloader/cancelled-wait", test_cancelled_wait);
    g_test_add_func("/bootloader/bad-file", test_bad_bootloader_file);
    return g_test_run();
}
