/* The shipped image's currents against the bench's true ones, under simavr. */
#include "fixture-fw/sim/bench.h"
#include "station/core/steps.h"

#include <math.h>

static Processor processor;
static GByteArray *heard;

static bool send_bytes(void *port G_GNUC_UNUSED, const uint8_t *bytes, size_t count,
                       GError **error G_GNUC_UNUSED)
{
    for (size_t i = 0; i < count; i++)
        processor.receive(bytes[i]);
    return true;
}

static int await_byte(void *port G_GNUC_UNUSED, uint8_t *bytes, size_t count G_GNUC_UNUSED,
                      int timeout_ms, GError **error G_GNUC_UNUSED)
{
    for (; heard->len == 0 && timeout_ms > 0; timeout_ms--)
        processor.run(heard);
    if (heard->len == 0)
        return 0;
    bytes[0] = heard->data[0];
    g_byte_array_remove_index(heard, 0);
    return 1;
}

/* Each seed is another fixture, with other offsets, gains and noise. Returns the error as a share
 * of what is allowed. */
static double measure(Rig *rig, WireRail rail, double truth, uint32_t seed)
{
    static const char *const names[] = {"idd", "ibat", "icc"};
    g_autofree char *fault = g_strdup_printf("%s=%g", names[rail], truth);
    bench_start(&rig->part, seed);
    g_assert_true(bench_load((const char *const[]){fault, NULL}, seed, NULL));
    Unit unit = {0};
    Steps steps = steps_start(rig, &unit);
    Setup setup = steps_setup(&rig->part, rail == WIRE_VBAT ? MODE_PUMP : MODE_EXTERNAL, WIRE_I2C);
    setup.rails[rail].trip_ma = SETUP_MAX_TRIP_MA;
    steps_light_up(&steps, setup);
    const double amps = step_amps(&steps, rail);
    steps_finish(&steps);
    g_assert_no_error(steps.failure);
    return fabs(amps - truth) / (0.01 * truth + 1e-7);
}

static void test_accuracy(void)
{
    static const double currents[] = {1e-6, 3e-6, 1e-5, 1e-4, 1.1e-3, 1.2e-3, 1.3e-3, 1e-2, 0.1};
    Rig rig = {.open = true,
               .calibration = calibration_none(),
               .fixture.link = {.transport = {.write = send_bytes, .read = await_byte},
                                .retry_ms = 60000,
                                .give_up_ms = 60000}};
    g_autofree char *folder = g_path_get_dirname(g_getenv("OLEDQC_SIM"));
    g_autofree char *image = g_build_filename(folder, "oledqc-fixture.hex", NULL);
    heard = g_byte_array_new();
    g_assert_true(part_find("GDOA0069W", &rig.part, NULL));
    bench_start(&rig.part, 0);
    g_assert_true(emulator_start(image, &processor));
    processor.run(heard);
    g_assert_true(fixture_do(&rig.fixture, MSG_HELLO, -1, NULL));
    double worst = 0;
    for (uint32_t seed = 0; seed < G_N_ELEMENTS(currents) * WIRE_RAILS * 4; seed++)
        worst = fmax(worst, measure(&rig, seed % WIRE_RAILS,
                                    currents[seed / WIRE_RAILS % G_N_ELEMENTS(currents)], seed));
    g_test_message("the worst error is %.0f %% of 1 %% + 0.1 uA", 100 * worst);
    g_assert_cmpfloat(worst, <=, 1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/meter/accuracy", test_accuracy);
    return g_test_run();
}
