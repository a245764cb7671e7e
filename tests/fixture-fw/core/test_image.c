/* The shipped image, under simavr, through its protocol. */
#include "patterns/pictures.h"
#include "station/core/electrical.h"

#include <math.h>

static Fixture fixture;

static Setup start(const char *name, WireBus bus, const char *fault)
{
    Part part;
    const char *const faults[] = {fault, NULL};
    g_assert_true(part_find(name, &part, NULL));
    g_assert_true(fixture_open(&fixture, "sim-avr", name, faults, NULL));
    return electrical_setup(&part, MODE_EXTERNAL, bus);
}

static void finish(void)
{
    g_autoptr(GError) error = NULL;
    fixture_do(&fixture, MSG_POWER_DOWN, -1, NULL);
    fixture_ask_referee(&fixture, &error);
    g_assert_no_error(error);
    fixture_close(&fixture);
}

static bool power_up(const Setup *setup)
{
    Frame request = {.type = MSG_SETUP};
    setup_encode(setup, &request);
    return fixture_call(&fixture, &request, NULL) && fixture_do(&fixture, MSG_POWER_UP, -1, NULL);
}

static void test_accuracy(void)
{
    static const double currents[] = {1e-6, 3e-6, 1e-5, 1e-4, 1.1e-3, 1.3e-3, 1e-2, 0.1};
    for (size_t i = 0; i < G_N_ELEMENTS(currents); i++) {
        g_autofree char *fault = g_strdup_printf("icc=%g", currents[i]);
        Setup setup = start("GDOA0069W", WIRE_I2C, fault);
        /* The referee holds the part file's trip, so it is not asked here. */
        setup.rails[WIRE_VCC].trip_ma = 105;
        double amps = 0;
        g_assert_true(power_up(&setup) && fixture_do(&fixture, MSG_DRAW, PICTURE_ALL_ON, NULL) &&
                      fixture_do(&fixture, MSG_DISPLAY, 1, NULL) &&
                      fixture_measure(&fixture, MSG_CURRENT, WIRE_VCC, &amps, NULL));
        const double allowed = 0.01 * currents[i] + 1e-7;
        g_test_message("%g A: %.0f %% of the allowed error", currents[i],
                       100 * fabs(amps - currents[i]) / allowed);
        g_assert_cmpfloat_with_epsilon(amps, currents[i], allowed);
        fixture_close(&fixture);
    }
}

static void test_read_back(void)
{
    for (int i = 0; i < 4; i++) {
        const Setup setup =
            start(i < 2 ? "QG-2864KSWEG01" : "VGM256064A1B01", i % 2 ? WIRE_8080 : WIRE_6800, NULL);
        Frame line = {.type = MSG_WRITE, .length = 1, .payload = {5}};
        for (uint32_t at = 0; at < 128; at++)
            frame_put(&line, at * 37 + 1, 1);
        g_assert_true(power_up(&setup) && fixture_call(&fixture, &line, NULL) &&
                      fixture_do(&fixture, MSG_READ, 5, NULL));
        g_assert_cmpmem(fixture.reply.payload + PROTOCOL_REPLY_HEAD,
                        fixture.reply.length - PROTOCOL_REPLY_HEAD, line.payload + 1, 128);
        finish();
    }
}

static void test_above_maximum(void)
{
    Setup setup = start("GDOA0069W", WIRE_I2C, NULL);
    setup.rails[WIRE_VCC].set_mv = 11001;
    g_assert_false(power_up(&setup));
    g_assert_cmpint(fixture.outcome, ==, OUTCOME_ABOVE_MAXIMUM);
    g_assert_false(fixture_do(&fixture, MSG_POWER_UP, -1, NULL));
    finish();
}

static void test_fault_is_latched(void)
{
    const Setup setup = start("GDOA0069W", WIRE_I2C, "vcc-short");
    g_assert_false(power_up(&setup));
    g_assert_false(fixture_do(&fixture, MSG_DISPLAY, 1, NULL));
    g_assert_true(fixture_do(&fixture, MSG_STATUS, -1, NULL));
    const uint8_t status[] = {0, OUTCOME_SHORT, WIRE_VCC};
    g_assert_cmpmem(fixture.reply.payload + PROTOCOL_REPLY_HEAD, 3, status, 3);
    finish();
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/image/accuracy", test_accuracy);
    g_test_add_func("/image/read-back", test_read_back);
    g_test_add_func("/image/above-maximum", test_above_maximum);
    g_test_add_func("/image/fault-is-latched", test_fault_is_latched);
    return g_test_run();
}
