/* The shipped image on a rack, under simavr, through its protocol. */
#include "tests/support/racked.h"
#include "tests/support/run.h"

/* Seats a module for each of `faults`, and lights it. */
static Racked *start(const char *kind, const char *part, const char *const *faults)
{
    Racked *racked = racked_new(kind, part);
    for (uint8_t i = 0; faults[i]; i++)
        racked_light(racked, i, faults[i]);
    return racked;
}

static void test_each_socket_reads_its_own_currents(void)
{
    g_autoptr(Racked) racked =
        start("sim-avr", "GDOA0069W",
              (const char *[]){"icc=0.002 idd=0.0001", "icc=0.005 idd=0.0002", NULL});
    static const SocketReading truths[] = {{.idd = 0.0001, .icc = 0.002},
                                           {.idd = 0.0002, .icc = 0.005}};
    for (uint8_t i = 0; i < 2; i++) {
        const SocketReading reading = racked_read(racked, i);
        g_assert_cmpfloat_with_epsilon(reading.icc / truths[i].icc, 1, 0.01);
        g_assert_cmpfloat_with_epsilon(reading.idd / truths[i].idd, 1, 0.01);
    }
    racked_finish(racked);
}

/* Without row loading, half of the pixels give half of the light. */
static void test_light_follows_picture_and_contrast(void)
{
    g_autoptr(Racked) racked =
        start("sim-avr", "GDOA0069W", (const char *[]){"row-loading=0", NULL});
    const double whole = racked_read(racked, 0).counts;
    g_assert_true(rack_socket_show(racked->fixture, 0, WIRE_CHECKER, 0, NULL));
    g_assert_cmpfloat_with_epsilon(racked_read(racked, 0).counts / whole, 0.5, 0.01);
    g_assert_true(rack_socket_show(racked->fixture, 0, WIRE_CHECKER_INVERSE, 0xAF / 2, NULL));
    g_assert_cmpfloat_with_epsilon(racked_read(racked, 0).counts / whole, 0.25, 0.01);
    racked_finish(racked);
}

/* Three of eight modules fail after 0.003 h, which is 10.8 s. */
static void test_fault_costs_only_its_own_socket(void)
{
    g_autoptr(Racked) racked = start(
        "sim-avr", "GDOA0069W",
        (const char *[]){"icc=0.002 idd=0.0001", "icc=0.005 idd=0.0002", "", "vcc-short@0.003", "",
                         "open-data@0.003", "", "idd=0.02@0.003", NULL});
    RackFixture *fixture = racked->fixture;
    racked_expect_on(racked, 0xFF);
    const uint32_t before_ms = fixture->fixture.clock_ms;
    racked_ask(racked, "wait 11");
    racked_expect_on(racked, 0x77);
    g_assert_cmpint(fixture->faults[3], ==, OUTCOME_OVER_CURRENT);
    g_assert_cmpint(fixture->faults[7], ==, OUTCOME_OVER_CURRENT);
    g_assert_cmpint(fixture->faults[2], ==, OUTCOME_OK);
    g_assert_cmpint(fixture->fault_ms[3], >, before_ms);
    g_assert_cmpint(fixture->fault_ms[3], <=, fixture->clock_ms);
    g_assert_false(rack_socket_show(fixture, 5, WIRE_ALL_ON, 0, NULL));
    g_assert_false(rack_socket_up(fixture, 3, NULL));
    racked_expect_on(racked, 0x57);
    g_assert_cmpint(fixture->faults[5], ==, OUTCOME_NO_ACK);
    g_assert_cmpint(fixture->faults[3], ==, OUTCOME_OVER_CURRENT);
    g_assert_cmpfloat_with_epsilon(racked_read(racked, 1).icc / 0.005, 1, 0.01);
    racked_finish(racked);
}

static void test_sockets_stay_lit_until_the_lease_ends(void)
{
    g_autoptr(Racked) racked = start("sim-avr", "VGM256064A1B01", (const char *[]){"", "", NULL});
    RackFixture *fixture = racked->fixture;
    racked->settings.rack.lease_s = 5;
    racked_expect_on(racked, 3);
    /* A new host finds them lit, and the single socket's requests leave them alone. */
    racked_ask(racked, "wait 4");
    g_assert_true(fixture_start_session(&fixture->fixture, NULL));
    g_assert_false(fixture_call_simple(&fixture->fixture, MSG_POWER_DOWN, -1, NULL));
    racked_expect_on(racked, 3);
    g_assert_cmpfloat(racked_read(racked, 1).icc, >, 0.03);
    racked_ask(racked, "wait 5.2");
    g_assert_false(rack_socket_up(fixture, 0, NULL));
    racked_expect_on(racked, 0);
    g_assert_cmpint(fixture->faults[0], ==, OUTCOME_HOST_SILENT);
    g_assert_cmpint(fixture->faults[1], ==, OUTCOME_HOST_SILENT);
    racked_finish(racked);
}

/* After a year a double no longer holds the bench's time to the nanosecond. */
static void test_readings_hold_after_a_year(void)
{
    g_autoptr(Racked) racked =
        start("sim", "GDOA0069W", (const char *[]){"icc=0.005", "", "", NULL});
    RackFixture *fixture = racked->fixture;
    g_assert_true(rack_sockets_down(fixture, 0xFF, NULL));
    racked_ask(racked, "wait 32000000");
    racked_expect_on(racked, 0);
    for (uint8_t i = 0; i < 3; i++) {
        g_assert_true(rack_socket_up(fixture, i, NULL));
        g_assert_true(rack_socket_show(fixture, i, WIRE_ALL_ON, 0, NULL));
    }
    for (int polls = 0; polls < 200; polls++) {
        racked_ask(racked, "wait 1.0001");
        racked_expect_on(racked, 7);
        g_assert_cmpfloat_with_epsilon(fixture->icc[0] / 0.005, 1, 0.05);
    }
    racked_finish(racked);
}

static void test_too_hot_without_a_host(void)
{
    g_autoptr(Racked) racked = start("sim-avr", "GDOA0069W", (const char *[]){"", NULL});
    RackFixture *fixture = racked->fixture;
    g_assert_true(rack_lease(&racked->rack, fixture, 23.5, NULL));
    g_assert_cmpint(fixture->on, ==, 1);
    racked_ask(racked, "set 70 nan");
    racked_ask(racked, "wait 20");
    racked_ask(racked, "wait 1");
    racked_ask(racked, "wait 5");
    g_assert_false(rack_socket_read(fixture, 0, &(SocketReading){0}, NULL));
    g_assert_cmpint(fixture->fixture.outcome, ==, OUTCOME_TOO_HOT);
    racked_finish(racked);
}

static void test_serial_number_is_kept(void)
{
    Fixture single;
    uint32_t serial = 0, sockets = 9;
    g_assert_true(fixture_open(&single, "sim-avr", "GDOA0069W", NULL));
    g_assert_true(rack_identify(&single, &serial, &sockets, NULL));
    g_assert_cmpint(serial, ==, 0);
    g_assert_cmpint(sockets, ==, 0);
    g_assert_true(rack_identify(&single, &(uint32_t){0x12345678}, &sockets, NULL));
    g_assert_true(rack_identify(&single, &serial, &sockets, NULL));
    g_assert_cmphex(serial, ==, 0x12345678);
    fixture_close(&single);
}

static void test_single_socket_refuses_a_lease(void)
{
    Fixture single;
    g_assert_true(fixture_open(&single, "sim-avr", "GDOA0069W", NULL));
    g_assert_false(
        fixture_call(&single, &(Frame){.type = MSG_LEASE, .length = 4, .payload = {60}}, NULL));
    g_assert_cmpint(single.outcome, ==, OUTCOME_NOT_FITTED);
    fixture_close(&single);
}

static void test_referee_catches_each_breach_of_climate(void)
{
    static const struct {
        const char *complaint, *requests[6];
    } cases[] = {
        {"powered with dew", {"set -20 nan", "wait 500", "door 1", "wait 10", "door 0", "wait 1"}},
        {"powered with dew", {"set 60 0.9", "wait 300"}},
        {"outside its operating", {"set 80 nan", "wait 590"}},
        {"outside its storage", {"set -60 nan", "wait 10"}},
        {"from a live socket", {"take 1"}},
        {"put into a live socket", {"seat 1 0 0"}},
        {"too hot for its light sensors", {"set 85 nan", "wait 1"}},
        {"before its rest", {"set 50 nan", "wait 700", "set 23 nan", "wait 3600", "take 1"}}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Racked) racked = start("sim", "GDOA0069W", (const char *[]){"", NULL});
        RackFixture *fixture = racked->fixture;
        g_assert_true(rack_lease(&racked->rack, fixture, 200, NULL));
        for (size_t n = 0; n < 6 && cases[i].requests[n]; n++)
            racked_ask(racked, "%s", cases[i].requests[n]);
        assert_holds(racked_complaint(racked, 0), cases[i].complaint);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/rack/each-socket-reads-its-own-currents",
                    test_each_socket_reads_its_own_currents);
    g_test_add_func("/rack/light-follows-picture-and-contrast",
                    test_light_follows_picture_and_contrast);
    g_test_add_func("/rack/fault-costs-only-its-own-socket", test_fault_costs_only_its_own_socket);
    g_test_add_func("/rack/sockets-stay-lit-until-the-lease-ends",
                    test_sockets_stay_lit_until_the_lease_ends);
    g_test_add_func("/rack/readings-hold-after-a-year", test_readings_hold_after_a_year);
    g_test_add_func("/rack/too-hot-without-a-host", test_too_hot_without_a_host);
    g_test_add_func("/rack/serial-number-is-kept", test_serial_number_is_kept);
    g_test_add_func("/rack/single-socket-refuses-a-lease", test_single_socket_refuses_a_lease);
    g_test_add_func("/rack/referee-catches-each-breach-of-climate",
                    test_referee_catches_each_breach_of_climate);
    return g_test_run();
}
