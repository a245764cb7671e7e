/* A slice of `make bench ONLY=line_mishaps`, and what a reset does on the bench. */
#include "fixture-fw/sim/bench.h"
#include "station/devices/fixture/serial.h"
#include "station/sim/bench_process.h"
#include "station/sim/sim_rig.h"
#include "station/unit/steps.h"
#include "tests/support/line_sweep.h"
#include "tests/support/run.h"

bool serial_open(const char *device G_GNUC_UNUSED, bool reset, Transport *transport, GError **error)
{
    return wire_open(reset, transport, error);
}

static void test_slice(const void *subject)
{
    const LineTally tally = line_sweep(subject, EVERY_MISHAP, 1000, 8);
    g_assert_cmpint(tally.trials, ==, MISHAPS);
    g_assert_cmpint(tally.retests, >, 0);
    g_assert_cmpint(tally.cut_live, >, 0);
}

/* The module goes dark unnoticed until the next request. */
static void test_dark_picture(const void *subject)
{
    line_sweep_pictures(subject);
}

static Steps light_up(Rig *rig, Unit *unit)
{
    Steps steps = steps_start(rig, unit);
    steps_light_up(&steps, steps_setup(&rig->part, part_last_mode(&rig->part), rig->bus));
    g_assert_no_error(steps.failure);
    return steps;
}

static void test_reset_request(const void *fixture)
{
    Part part;
    Unit unit = {0};
    g_auto(Rig) rig = {0};
    g_assert_true(part_find("GDOA0069W", &part, NULL));
    g_assert_true(
        rig_init(&rig, &(Settings){.fixture = fixture, .camera = "none"}, &part, NULL, NULL));
    g_assert_true(sim_load_module(&rig, 1, NULL, NULL));
    Steps steps = light_up(&rig, &unit);
    g_bytes_unref(bench_process_ask(rig.fixture.bench, "reset", NULL));
    step_keep_alive(&steps);
    steps_finish(&steps);
    assert_holds(steps.failure->message, "restarted");
    g_error_free(steps.failure);
    g_assert_true(sim_load_module(&rig, 1, NULL, NULL));
    steps = light_up(&rig, &unit);
    steps_finish(&steps);
    g_assert_no_error(steps.failure);
}

/* The referee excuses a supply that a reset cuts, but not one that the firmware cuts. */
static void test_waiver_is_for_the_reset_alone(void)
{
    static Part part;
    Unit unit = {0};
    g_auto(Rig) rig = {0};
    g_assert_true(part_find("GDOA0069W", &part, NULL));
    g_assert_true(
        rig_init(&rig, &(Settings){.fixture = "wire", .camera = "none"}, &part, NULL, NULL));
    wire_start(&part, false);
    wire_plan(0, -1, 0);
    wire_ask("load\n1");
    for (int by_firmware = 0; by_firmware < 2; by_firmware++) {
        light_up(&rig, &unit);
        if (by_firmware)
            bench_write(bench_now_ns(), PORT_SWITCH, 0, 0);
        wire_ask("reset");
        g_assert_cmpstr(wire_ask("referee"), ==,
                        by_firmware ? "panel supply off before display off" : "");
        rig_close(&rig);
    }
}

int main(int argc, char **argv)
{
    static const Subject good = {.part = "GDOA0069W"},
                         bad = {.part = "GDOA0069W", .fault = "missing-row=2"},
                         seen = {.part = "GDOA0069W", .by_eye = true};
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/mishaps/good-module-is-never-failed", &good, test_slice);
    g_test_add_data_func("/mishaps/bad-module-is-never-passed", &bad, test_slice);
    g_test_add_data_func("/mishaps/dark-photograph-is-no-defect", &good, test_dark_picture);
    g_test_add_data_func("/mishaps/dark-to-the-eye-is-no-defect", &seen, test_dark_picture);
    g_test_add_data_func("/mishaps/reset-is-reported-on-sim", "sim", test_reset_request);
    g_test_add_data_func("/mishaps/reset-is-reported-on-sim-avr", "sim-avr", test_reset_request);
    g_test_add_func("/mishaps/waiver-is-for-the-reset-alone", test_waiver_is_for_the_reset_alone);
    return g_test_run();
}
