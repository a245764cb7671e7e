/* The shipped image, under simavr, through its protocol. */
#include "patterns/analysis.h"
#include "station/sim/bench_process.h"
#include "station/sim/sim_rig.h"
#include "station/unit/steps.h"

static Rig rig;
static Fixture *const fixture = &rig.fixture;

static Setup start(const char *name, WireBus bus, const char *fault)
{
    static uint32_t seed;
    const Settings settings = {.fixture = "sim-avr", .exposure_scans = 10};
    Part part;
    g_assert_true(part_find(name, &part, NULL));
    g_assert_true(rig_init(&rig, &settings, &part, NULL, NULL));
    g_assert_true(sim_load_module(&rig, ++seed, (const char *const[]){fault, NULL}, NULL));
    return steps_setup(&part, MODE_EXTERNAL, bus);
}

static void finish(void)
{
    g_autoptr(GError) error = NULL;
    fixture_call_simple(fixture, MSG_POWER_DOWN, -1, NULL);
    fixture_ask_referee(fixture, &error);
    g_assert_no_error(error);
    rig_clear(&rig);
}

static bool power_up(const Setup *setup)
{
    Frame request = {.type = MSG_SETUP};
    setup_encode(setup, &request);
    return fixture_call(fixture, &request, NULL) &&
           fixture_call_simple(fixture, MSG_POWER_UP, -1, NULL);
}

/* The host streams the test pictures with one pixel left out, and the camera sees just that. */
static void test_streamed_picture_shows(void)
{
    const Setup setup = start("GDOA0069W", WIRE_I2C, NULL);
    g_assert_true(power_up(&setup));
    g_assert_true(fixture_call_simple(fixture, MSG_DISPLAY, 1, NULL));
    Photo photos[PICTURE_COUNT] = {0};
    for (int picture = 0; picture < PICTURE_GREY; picture++) {
        for (uint8_t page = 0; page < 2; page++) {
            Frame line = {.type = MSG_WRITE, .length = 1, .payload = {page}};
            for (uint8_t col = 0; col < 96; col++)
                frame_put(&line,
                          page == 1 && col == 70 ? picture_strip(picture, page, col) & ~4
                                                 : picture_strip(picture, page, col),
                          1);
            g_assert_true(fixture_call(fixture, &line, NULL));
        }
        g_assert_true(rig.camera.shoot(rig.camera.device, &photos[picture], NULL));
    }
    g_auto(Analysis) analysis;
    analysis_run(&rig.part, photos, (Plane){0}, &analysis);
    g_assert_cmpuint(analysis.findings.count, ==, 1);
    g_assert_cmpint(analysis.findings.at[0].row, ==, 10);
    g_assert_cmpint(analysis.findings.at[0].col, ==, 70);
    for (int picture = 0; picture < PICTURE_COUNT; picture++)
        photo_clear(&photos[picture]);
    finish();
}

static void test_hang_latches_the_watchdog(void)
{
    const Setup setup = start("GDOA0069W", WIRE_I2C, NULL);
    g_assert_true(power_up(&setup));
    g_assert_true(fixture_call_simple(fixture, MSG_DISPLAY, 1, NULL));
    g_bytes_unref(bench_process_ask(fixture->bench, "hang", NULL));
    g_bytes_unref(bench_process_ask(fixture->bench, "photo\n1500000", NULL));
    g_assert_false(fixture_call_simple(fixture, MSG_DISPLAY, 0, NULL));
    g_assert_cmpint(fixture->outcome, ==, OUTCOME_NO_SESSION);
    g_assert_true(fixture_call_simple(fixture, MSG_HELLO, -1, NULL));
    g_assert_true(fixture_call_simple(fixture, MSG_STATUS, -1, NULL));
    const uint8_t status[] = {0, OUTCOME_WATCHDOG};
    g_assert_cmpmem(fixture->reply.payload + PROTOCOL_REPLY_HEAD, 2, status, 2);
    rig_clear(&rig);
}

static void test_parallel_buses_read_back(void)
{
    static const struct {
        const char *part;
        WireBus bus;
    } cases[] = {{"QG-2864KSWEG01", WIRE_6800},
                 {"QG-2864KSWEG01", WIRE_8080},
                 {"VGM256064A1B01", WIRE_6800},
                 {"VGM256064A1B01", WIRE_8080}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const Setup setup = start(cases[i].part, cases[i].bus, NULL);
        Frame line = {.type = MSG_WRITE, .length = 1, .payload = {5}};
        for (uint32_t at = 0; at < 128; at++)
            frame_put(&line, at * 37 + 1, 1);
        g_assert_true(power_up(&setup));
        g_assert_true(fixture_call(fixture, &line, NULL));
        g_assert_true(fixture_call_simple(fixture, MSG_READ, 5, NULL));
        g_assert_cmpmem(fixture->reply.payload + PROTOCOL_REPLY_HEAD,
                        fixture->reply.length - PROTOCOL_REPLY_HEAD, line.payload + 1, 128);
        finish();
    }
}

static void test_supply_above_maximum_is_refused(void)
{
    Setup setup = start("GDOA0069W", WIRE_I2C, NULL);
    setup.rails[WIRE_VCC].set_mv = 11001;
    g_assert_false(power_up(&setup));
    g_assert_cmpint(fixture->outcome, ==, OUTCOME_ABOVE_MAXIMUM);
    g_assert_false(fixture_call_simple(fixture, MSG_POWER_UP, -1, NULL));
    finish();
}

static void test_fault_is_latched(void)
{
    const Setup setup = start("GDOA0069W", WIRE_I2C, "vcc-short");
    g_assert_false(power_up(&setup));
    g_assert_false(fixture_call_simple(fixture, MSG_DISPLAY, 1, NULL));
    g_assert_true(fixture_call_simple(fixture, MSG_STATUS, -1, NULL));
    const uint8_t status[] = {0, OUTCOME_SHORT, WIRE_VCC};
    g_assert_cmpmem(fixture->reply.payload + PROTOCOL_REPLY_HEAD, 3, status, 3);
    finish();
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/image/streamed-picture-shows", test_streamed_picture_shows);
    g_test_add_func("/image/hang-latches-the-watchdog", test_hang_latches_the_watchdog);
    g_test_add_func("/image/parallel-buses-read-back", test_parallel_buses_read_back);
    g_test_add_func("/image/supply-above-maximum-is-refused", test_supply_above_maximum_is_refused);
    g_test_add_func("/image/fault-is-latched", test_fault_is_latched);
    return g_test_run();
}
