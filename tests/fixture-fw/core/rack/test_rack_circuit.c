/* The firmware against the rack's analogue parts and its instrument bus. */
#include "tests/support/racked.h"
#include "tests/support/run.h"

#include <math.h>

#define SMALL "GDOA0069W"
#define LARGE "QG-2864KSWEG01"
#define GREY "VGM256064A1B01"
#define BOARDS 200

static void expect_dead(Racked *r, uint8_t socket)
{
    const TrueVolts volts = racked_volts(r, socket);
    g_assert_cmpfloat(fmax(volts.vdd, volts.vcc), <, 0.2);
}

/* VCC's amplifier makes 80 mV of the DAC's offset. */
static void expect_regulators_at_zero(Racked *r)
{
    const TrueVolts volts = racked_volts(r, 0);
    g_assert_cmpfloat(fmax(volts.vdd_regulator, volts.vcc_regulator), <, 0.1);
}

static void expect_refused(Racked *r, uint8_t socket, Outcome outcome)
{
    g_assert_false(rack_socket_up(r->fixture, socket, NULL));
    g_assert_cmpint(r->fixture->fixture.outcome, ==, outcome);
}

/* Reads the socket, and returns the larger of the errors of its two voltages, as a share. */
static double supply_error(Racked *r, uint8_t socket)
{
    racked_read(r, socket);
    const TrueVolts volts = racked_volts(r, socket);
    return fmax(fabs(1e3 * volts.vdd / r->setup.rails[WIRE_VDD].set_mv - 1),
                fabs(1e3 * volts.vcc / r->setup.rails[WIRE_VCC].set_mv - 1));
}

/* Every other board has each tolerance at one of its ends. */
static void test_across_tolerances(void)
{
    g_autoptr(GArray) parts = parts_load_all(NULL);
    g_autoptr(Racked) r = racked_new("sim", SMALL);
    double worst = 0;
    for (guint board = 0; board < BOARDS; board++) {
        static const int diode_ohms[] = {10, 30, 100};
        g_autofree char *faults = g_strdup_printf(
            "%s=%u diode-ohms=%d", board % 2 ? "corner" : "fixture", board, diode_ohms[board % 3]);
        racked_set_up(r, g_array_index(parts, Part, board * parts->len / BOARDS).name);
        racked_light(r, 0, faults);
        worst = fmax(worst, supply_error(r, 0));
        racked_finish(r);
        expect_dead(r, 0);
        expect_regulators_at_zero(r);
    }
    g_test_message("the worst supply was %.2f %% off", 100 * worst);
    g_assert_cmpfloat(worst, <, 0.003);
}

static void test_dac_within_its_datasheet(void)
{
    static const char *const faults[] = {"dac-gain=1.033 dac-offset=0.02",
                                         "dac-gain=0.967 dac-offset=-0.02"};
    g_autoptr(Racked) r = racked_new("sim-avr", GREY);
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
        racked_light(r, 0, faults[i]);
        g_assert_cmpfloat(supply_error(r, 0), <, 0.003);
        racked_finish(r);
    }
}

static void test_broken_dac(void)
{
    static const char *const faults[] = {"dac-gain=1.3", "dac-gain=0.8", "dac-offset=0.5"};
    g_autoptr(Racked) r = racked_new("sim", SMALL);
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
        racked_seat(r, 0, faults[i]);
        expect_refused(r, 0, OUTCOME_SUPPLY);
        expect_dead(r, 0);
        racked_finish(r);
    }
}

static void test_dac_that_changes(void)
{
    g_autoptr(Racked) r = racked_new("sim", LARGE);
    racked_light(r, 0, "dac-gain=1 dac-gain=1.02@0.002 dac-gain=1.1@0.01");
    racked_light(r, 1, "");
    racked_ask(r, "wait 10");
    racked_ask(r, "wait 10");
    g_assert_cmpfloat_with_epsilon(racked_volts(r, 1).vcc, 12, 0.03);
    racked_ask(r, "wait 20");
    racked_ask(r, "wait 6");
    racked_expect_on(r, 0);
    g_assert_true(r->fixture->faults[0] == OUTCOME_SUPPLY &&
                  r->fixture->faults[1] == OUTCOME_SUPPLY);
    racked_finish(r);
}

static void test_setting_at_the_maximum(void)
{
    g_autoptr(Racked) r = racked_new("sim", SMALL);
    r->setup.rails[WIRE_VDD].set_mv = r->setup.rails[WIRE_VDD].max_mv;
    r->setup.rails[WIRE_VCC].set_mv = r->setup.rails[WIRE_VCC].max_mv;
    g_assert_true(rack_setup(r->fixture, &r->setup, NULL));
    racked_light(r, 0, "dac-gain=1.03 icc=0.02");
    g_assert_cmpfloat(supply_error(r, 0), <, 0.01);
    racked_finish(r);
}

/* A full board, with one module that takes twice as much as the others. */
static void test_burden(void)
{
    g_autoptr(Racked) r = racked_new("sim", GREY);
    for (uint8_t socket = 0; socket < RACK_SOCKETS; socket++)
        racked_light(r, socket, socket == 6 ? "power=1.1" : "");
    for (uint8_t socket = 0; socket < RACK_SOCKETS; socket++) {
        g_assert_cmpfloat(supply_error(r, socket), <, 0.003);
        g_assert_cmpfloat_with_epsilon(racked_volts(r, 0).vcc, 12, 0.07);
    }
    racked_finish(r);
}

static void test_off_socket_beside_lit_ones(void)
{
    g_autoptr(Racked) r = racked_new("sim-avr", LARGE);
    racked_seat(r, 1, "");
    racked_light(r, 0, "");
    racked_light(r, 6, "");
    expect_dead(r, 1);
    g_assert_true(rack_sockets_down(r->fixture, 1U << 6, NULL));
    expect_dead(r, 6);
    g_assert_true(r->fixture->left_v[6] < 0.2 && isnan(r->fixture->left_v[0]));
    g_assert_cmpfloat(supply_error(r, 0), <, 0.003);
    racked_ask(r, "take %d", r->modules[6]);
    racked_finish(r);
}

/* With no host to help, the socket is dead and the DAC is zero after each mishap. */
static void test_discharged_after(gconstpointer mishap)
{
    g_autoptr(Racked) r = racked_new("sim-avr", LARGE);
    const bool trip = g_str_equal(mishap, "trip"), lease = g_str_equal(mishap, "lease");
    racked_light(r, 3, trip ? "icc=0.06@0.0002" : "");
    r->settings.rack.lease_s = lease ? 1 : 600;
    racked_expect_on(r, 1U << 3);
    if (!trip && !lease)
        racked_ask(r, "%s 0", (const char *)mishap);
    racked_ask(r, "wait 1");
    racked_ask(r, "wait 1");
    expect_dead(r, 3);
    expect_regulators_at_zero(r);
    racked_ask(r, "take %d", r->modules[3]);
    g_assert_cmpstr(racked_complaint(r, 3), ==, "");
}

static void test_open_bleeder(void)
{
    g_autoptr(Racked) r = racked_new("sim", LARGE);
    racked_light(r, 0, "open-bleeder");
    racked_light(r, 1, "");
    g_assert_true(rack_sockets_down(r->fixture, 1, NULL));
    g_assert_cmpfloat(r->fixture->left_v[0], >, 8);
    g_assert_cmpfloat_with_epsilon(racked_volts(r, 0).vdd, 2.8, 0.03);
    racked_expect_on(r, 2);
    expect_refused(r, 0, OUTCOME_CHARGED);
    for (int i = 0; i < 6; i++)
        racked_ask(r, "wait 10");
    expect_dead(r, 0);
    racked_expect_on(r, 2);
    racked_finish(r);
}

static void test_shorted_switch(void)
{
    g_autoptr(Racked) r = racked_new("sim", LARGE);
    racked_seat(r, 5, "welded-output");
    racked_seat(r, 0, "");
    expect_refused(r, 0, OUTCOME_SUPPLY);
    expect_regulators_at_zero(r);
    g_assert_cmpfloat(racked_volts(r, 5).vcc, <, 1.1);
    racked_ask(r, "wait 0.1");
    expect_dead(r, 5);
    racked_finish(r);
}

static void test_stuck_channel(gconstpointer fault)
{
    g_autoptr(Racked) r = racked_new("sim-avr", SMALL);
    g_autofree char *later = g_strconcat(fault, "@0.0005", NULL);
    for (uint8_t socket = 0; socket < 3; socket++)
        racked_light(r, socket, socket == 1 ? later : "");
    racked_ask(r, "wait 2");
    racked_expect_on(r, 7);
    g_assert_false(rack_socket_read(r->fixture, 1, &(SocketReading){0}, NULL));
    g_assert_cmpint(r->fixture->fixture.outcome, ==, OUTCOME_INSTRUMENT);
    racked_expect_on(r, 5);
    g_assert_true(racked_read(r, 0).counts > 300 && racked_read(r, 2).counts > 300);
    racked_finish(r);
    /* Only its monitors can prove the socket dead. */
    g_assert_cmpint(isnan(r->fixture->left_v[1]) != 0, ==, g_str_equal(fault, "stuck-monitor"));
    expect_dead(r, 1);
}

/* The test fixture's switches are on the same pins as a rack's. */
static void test_requests_for_the_test_fixture(void)
{
    static const MessageType types[] = {MSG_CLEAR,    MSG_SELF_TEST, MSG_RANGES, MSG_CLEAR,
                                        MSG_POWER_UP, MSG_CLEAR,     MSG_SOURCE, MSG_POWER_DOWN};
    g_autoptr(Racked) r = racked_new("sim", SMALL);
    for (uint8_t socket = 0; socket < RACK_SOCKETS; socket++)
        racked_seat(r, socket, "");
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++) {
        fixture_do(&r->fixture->fixture, types[i], types[i] == MSG_SOURCE ? WIRE_VCC : -1, NULL);
        for (uint8_t socket = 0; socket < RACK_SOCKETS; socket++)
            expect_dead(r, socket);
        expect_regulators_at_zero(r);
    }
    racked_finish(r);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/rack/across-tolerances", test_across_tolerances);
    g_test_add_func("/rack/dac-within-its-datasheet", test_dac_within_its_datasheet);
    g_test_add_func("/rack/broken-dac", test_broken_dac);
    g_test_add_func("/rack/dac-that-changes", test_dac_that_changes);
    g_test_add_func("/rack/setting-at-the-maximum", test_setting_at_the_maximum);
    g_test_add_func("/rack/burden", test_burden);
    g_test_add_func("/rack/off-socket-beside-lit-ones", test_off_socket_beside_lit_ones);
    g_test_add_data_func("/rack/discharged-after/trip", "trip", test_discharged_after);
    g_test_add_data_func("/rack/discharged-after/lease", "lease", test_discharged_after);
    g_test_add_data_func("/rack/discharged-after/hang", "hang", test_discharged_after);
    g_test_add_data_func("/rack/discharged-after/reset", "reset", test_discharged_after);
    g_test_add_func("/rack/open-bleeder", test_open_bleeder);
    g_test_add_func("/rack/shorted-switch", test_shorted_switch);
    g_test_add_data_func("/rack/stuck-light-sensor", "stuck-light-sensor", test_stuck_channel);
    g_test_add_data_func("/rack/stuck-monitor", "stuck-monitor", test_stuck_channel);
    g_test_add_func("/rack/requests-for-the-test-fixture", test_requests_for_the_test_fixture);
    return g_test_run();
}
