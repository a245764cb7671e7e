/* The firmware against the rack's analogue parts and its instrument bus. */
#include "tests/support/racked.h"
#include "tests/support/run.h"

#include <math.h>

#define SMALL "GDOA0069W"
#define LARGE "QG-2864KSWEG01"
#define GREY "VGM256064A1B01"
#define BOARDS 200

static void expect_dead(Racked *racked, uint8_t socket)
{
    const TrueVolts volts = racked_volts(racked, socket);
    g_assert_cmpfloat(fmax(volts.vdd, volts.vcc), <, 0.2);
}

/* VCC's amplifier makes 80 mV of the DAC's offset. */
static void expect_regulators_at_zero(Racked *racked)
{
    const TrueVolts volts = racked_volts(racked, 0);
    g_assert_cmpfloat(fmax(volts.vdd_regulator, volts.vcc_regulator), <, 0.1);
}

static void expect_refused(Racked *racked, uint8_t socket, Outcome outcome)
{
    g_assert_false(rack_socket_up(racked->fixture, socket, NULL));
    g_assert_cmpint(racked->fixture->fixture.outcome, ==, outcome);
}

/* Reads the socket, and returns the larger of the errors of its two voltages, as a share. */
static double supply_error(Racked *racked, uint8_t socket)
{
    racked_read(racked, socket);
    const TrueVolts volts = racked_volts(racked, socket);
    return fmax(fabs(1e3 * volts.vdd / racked->setup.rails[WIRE_VDD].set_mv - 1),
                fabs(1e3 * volts.vcc / racked->setup.rails[WIRE_VCC].set_mv - 1));
}

/* Every other board has each tolerance at one of its ends. */
static void test_supplies_hold_across_tolerances(void)
{
    g_autoptr(GArray) parts = parts_load_all(NULL);
    g_autoptr(Racked) racked = racked_new("sim", SMALL);
    double worst = 0;
    for (guint board = 0; board < BOARDS; board++) {
        static const int diode_ohms[] = {10, 30, 100};
        g_autofree char *faults = g_strdup_printf(
            "%s=%u diode-ohms=%d", board % 2 ? "corner" : "fixture", board, diode_ohms[board % 3]);
        racked_set_up(racked, g_array_index(parts, Part, board * parts->len / BOARDS).name);
        racked_light(racked, 0, faults);
        worst = fmax(worst, supply_error(racked, 0));
        racked_finish(racked);
        expect_dead(racked, 0);
        expect_regulators_at_zero(racked);
    }
    g_test_message("the worst supply was %.2f %% off", 100 * worst);
    g_assert_cmpfloat(worst, <, 0.003);
}

static void test_dac_within_its_datasheet(void)
{
    static const char *const faults[] = {"dac-gain=1.033 dac-offset=0.02",
                                         "dac-gain=0.967 dac-offset=-0.02"};
    g_autoptr(Racked) racked = racked_new("sim-avr", GREY);
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
        racked_light(racked, 0, faults[i]);
        g_assert_cmpfloat(supply_error(racked, 0), <, 0.003);
        racked_finish(racked);
    }
}

static void test_broken_dac_is_refused(void)
{
    static const char *const faults[] = {"dac-gain=1.3", "dac-gain=0.8", "dac-offset=0.5"};
    g_autoptr(Racked) racked = racked_new("sim", SMALL);
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
        racked_seat(racked, 0, faults[i]);
        expect_refused(racked, 0, OUTCOME_SUPPLY);
        expect_dead(racked, 0);
        racked_finish(racked);
    }
}

static void test_dac_that_changes(void)
{
    g_autoptr(Racked) racked = racked_new("sim", LARGE);
    racked_light(racked, 0, "dac-gain=1 dac-gain=1.02@0.002 dac-gain=1.1@0.01");
    racked_light(racked, 1, "");
    racked_ask(racked, "wait 10");
    racked_ask(racked, "wait 10");
    g_assert_cmpfloat_with_epsilon(racked_volts(racked, 1).vcc, 12, 0.03);
    racked_ask(racked, "wait 20");
    racked_ask(racked, "wait 6");
    racked_expect_on(racked, 0);
    g_assert_cmpint(racked->fixture->faults[0], ==, OUTCOME_SUPPLY);
    g_assert_cmpint(racked->fixture->faults[1], ==, OUTCOME_SUPPLY);
    racked_finish(racked);
}

static void test_setting_at_the_maximum(void)
{
    g_autoptr(Racked) racked = racked_new("sim", SMALL);
    racked->setup.rails[WIRE_VDD].set_mv = racked->setup.rails[WIRE_VDD].max_mv;
    racked->setup.rails[WIRE_VCC].set_mv = racked->setup.rails[WIRE_VCC].max_mv;
    g_assert_true(rack_setup(racked->fixture, &racked->setup, NULL));
    racked_light(racked, 0, "dac-gain=1.03 icc=0.02");
    g_assert_cmpfloat(supply_error(racked, 0), <, 0.01);
    racked_finish(racked);
}

/* A full board, with one module that takes twice as much as the others. */
static void test_supplies_hold_on_a_full_board(void)
{
    g_autoptr(Racked) racked = racked_new("sim", GREY);
    for (uint8_t socket = 0; socket < RACK_SOCKETS; socket++)
        racked_light(racked, socket, socket == 6 ? "power=1.1" : "");
    for (uint8_t socket = 0; socket < RACK_SOCKETS; socket++) {
        g_assert_cmpfloat(supply_error(racked, socket), <, 0.003);
        g_assert_cmpfloat_with_epsilon(racked_volts(racked, 0).vcc, 12, 0.07);
    }
    racked_finish(racked);
}

static void test_off_socket_beside_lit_ones(void)
{
    g_autoptr(Racked) racked = racked_new("sim-avr", LARGE);
    racked_seat(racked, 1, "");
    racked_light(racked, 0, "");
    racked_light(racked, 6, "");
    expect_dead(racked, 1);
    g_assert_true(rack_sockets_down(racked->fixture, 1U << 6, NULL));
    expect_dead(racked, 6);
    g_assert_cmpfloat(racked->fixture->left_v[6], <, 0.2);
    g_assert_true(isnan(racked->fixture->left_v[0]));
    g_assert_cmpfloat(supply_error(racked, 0), <, 0.003);
    racked_ask(racked, "take %d", racked->modules[6]);
    racked_finish(racked);
}

/* With no host to help, the socket is dead and the DAC is zero after each mishap. */
static void test_discharged_after(gconstpointer mishap)
{
    g_autoptr(Racked) racked = racked_new("sim-avr", LARGE);
    const bool trip = g_str_equal(mishap, "trip"), lease = g_str_equal(mishap, "lease");
    racked_light(racked, 3, trip ? "icc=0.06@0.0002" : "");
    racked->settings.rack.lease_s = lease ? 1 : 600;
    racked_expect_on(racked, 1U << 3);
    if (!trip && !lease)
        racked_ask(racked, "%s 0", (const char *)mishap);
    racked_ask(racked, "wait 1");
    racked_ask(racked, "wait 1");
    expect_dead(racked, 3);
    expect_regulators_at_zero(racked);
    racked_ask(racked, "take %d", racked->modules[3]);
    g_assert_cmpstr(racked_complaint(racked, 3), ==, "");
}

static void test_open_bleeder_leaves_socket_refused(void)
{
    g_autoptr(Racked) racked = racked_new("sim", LARGE);
    racked_light(racked, 0, "open-bleeder");
    racked_light(racked, 1, "");
    g_assert_true(rack_sockets_down(racked->fixture, 1, NULL));
    g_assert_cmpfloat(racked->fixture->left_v[0], >, 8);
    g_assert_cmpfloat_with_epsilon(racked_volts(racked, 0).vdd, 2.8, 0.03);
    racked_expect_on(racked, 2);
    expect_refused(racked, 0, OUTCOME_CHARGED);
    for (int i = 0; i < 6; i++)
        racked_ask(racked, "wait 10");
    expect_dead(racked, 0);
    racked_expect_on(racked, 2);
    racked_finish(racked);
}

static void test_shorted_switch_is_refused(void)
{
    g_autoptr(Racked) racked = racked_new("sim", LARGE);
    racked_seat(racked, 5, "welded-output");
    racked_seat(racked, 0, "");
    expect_refused(racked, 0, OUTCOME_SUPPLY);
    expect_regulators_at_zero(racked);
    g_assert_cmpfloat(racked_volts(racked, 5).vcc, <, 1.1);
    racked_ask(racked, "wait 0.1");
    expect_dead(racked, 5);
    racked_finish(racked);
}

static void test_stuck_channel(gconstpointer fault)
{
    g_autoptr(Racked) racked = racked_new("sim-avr", SMALL);
    g_autofree char *later = g_strconcat(fault, "@0.0005", NULL);
    for (uint8_t socket = 0; socket < 3; socket++)
        racked_light(racked, socket, socket == 1 ? later : "");
    racked_ask(racked, "wait 2");
    racked_expect_on(racked, 7);
    g_assert_false(rack_socket_read(racked->fixture, 1, &(SocketReading){0}, NULL));
    g_assert_cmpint(racked->fixture->fixture.outcome, ==, OUTCOME_INSTRUMENT);
    racked_expect_on(racked, 5);
    g_assert_cmpfloat(racked_read(racked, 0).counts, >, 300);
    g_assert_cmpfloat(racked_read(racked, 2).counts, >, 300);
    racked_finish(racked);
    /* Only its monitors can prove the socket dead. */
    g_assert_cmpint(isnan(racked->fixture->left_v[1]) != 0, ==,
                    g_str_equal(fault, "stuck-monitor"));
    expect_dead(racked, 1);
}

/* The test fixture's switches are on the same pins as a rack's. */
static void test_requests_for_the_test_fixture(void)
{
    static const MessageType types[] = {MSG_CLEAR,    MSG_SELF_TEST, MSG_RANGES, MSG_CLEAR,
                                        MSG_POWER_UP, MSG_CLEAR,     MSG_SOURCE, MSG_POWER_DOWN};
    g_autoptr(Racked) racked = racked_new("sim", SMALL);
    for (uint8_t socket = 0; socket < RACK_SOCKETS; socket++)
        racked_seat(racked, socket, "");
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++) {
        fixture_call_simple(&racked->fixture->fixture, types[i],
                            types[i] == MSG_SOURCE ? WIRE_VCC : -1, NULL);
        for (uint8_t socket = 0; socket < RACK_SOCKETS; socket++)
            expect_dead(racked, socket);
        expect_regulators_at_zero(racked);
    }
    racked_finish(racked);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/rack/supplies-hold-across-tolerances", test_supplies_hold_across_tolerances);
    g_test_add_func("/rack/dac-within-its-datasheet", test_dac_within_its_datasheet);
    g_test_add_func("/rack/broken-dac-is-refused", test_broken_dac_is_refused);
    g_test_add_func("/rack/dac-that-changes", test_dac_that_changes);
    g_test_add_func("/rack/setting-at-the-maximum", test_setting_at_the_maximum);
    g_test_add_func("/rack/supplies-hold-on-a-full-board", test_supplies_hold_on_a_full_board);
    g_test_add_func("/rack/off-socket-beside-lit-ones", test_off_socket_beside_lit_ones);
    g_test_add_data_func("/rack/discharged-after/trip", "trip", test_discharged_after);
    g_test_add_data_func("/rack/discharged-after/lease", "lease", test_discharged_after);
    g_test_add_data_func("/rack/discharged-after/hang", "hang", test_discharged_after);
    g_test_add_data_func("/rack/discharged-after/reset", "reset", test_discharged_after);
    g_test_add_func("/rack/open-bleeder-leaves-socket-refused",
                    test_open_bleeder_leaves_socket_refused);
    g_test_add_func("/rack/shorted-switch-is-refused", test_shorted_switch_is_refused);
    g_test_add_data_func("/rack/stuck-light-sensor", "stuck-light-sensor", test_stuck_channel);
    g_test_add_data_func("/rack/stuck-monitor", "stuck-monitor", test_stuck_channel);
    g_test_add_func("/rack/requests-for-the-test-fixture", test_requests_for_the_test_fixture);
    return g_test_run();
}
