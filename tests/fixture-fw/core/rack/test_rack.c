/* The shipped image on a rack, under simavr, through its protocol. */
#include "tests/support/racked.h"
#include "tests/support/run.h"

/* Seats a module for each of `faults`, and lights it. */
static Racked *start(const char *kind, const char *part, const char *const *faults)
{
    Racked *r = racked_new(kind, part);
    for (uint8_t i = 0; faults[i]; i++)
        racked_light(r, i, faults[i]);
    return r;
}

static void test_eight_sockets(void)
{
    g_autoptr(Racked) r = start("sim-avr", "GDOA0069W",
                                (const char *[]){"icc=0.002 idd=0.0001", "icc=0.005 idd=0.0002", "",
                                                 "vcc-short@0.003", "", "open-data@0.003", "",
                                                 "idd=0.02@0.003", NULL});
    RackFixture *f = r->fixture;
    racked_expect_on(r, 0xFF);
    for (uint8_t i = 0; i < 2; i++) {
        const SocketReading reading = racked_read(r, i);
        g_assert_cmpfloat_with_epsilon(reading.icc / (i ? 0.005 : 0.002), 1, 0.01);
        g_assert_cmpfloat_with_epsilon(reading.idd / (i ? 0.0002 : 0.0001), 1, 0.01);
    }
    const double whole = racked_read(r, 2).counts;
    g_assert_true(rack_socket_show(f, 2, WIRE_CHECKER, 0, NULL));
    g_assert_cmpfloat_with_epsilon(racked_read(r, 2).counts / whole, 0.5, 0.01);
    g_assert_true(rack_socket_show(f, 2, WIRE_CHECKER_INVERSE, 0xAF / 2, NULL));
    g_assert_cmpfloat_with_epsilon(racked_read(r, 2).counts / whole, 0.25, 0.01);

    const uint32_t before_ms = f->fixture.clock_ms;
    racked_ask(r, "wait 11");
    racked_expect_on(r, 0x77);
    g_assert_true(f->faults[3] == OUTCOME_OVER_CURRENT && f->faults[7] == OUTCOME_OVER_CURRENT &&
                  !f->faults[2]);
    g_assert_true(f->fault_ms[3] > before_ms && f->fault_ms[3] <= f->clock_ms);
    g_assert_false(rack_socket_show(f, 5, WIRE_ALL_ON, 0, NULL));
    g_assert_false(rack_socket_up(f, 3, NULL));
    racked_expect_on(r, 0x57);
    g_assert_true(f->faults[5] == OUTCOME_NO_ACK && f->faults[3] == OUTCOME_OVER_CURRENT);
    g_assert_cmpfloat_with_epsilon(racked_read(r, 1).icc / 0.005, 1, 0.01);
    racked_finish(r);
}

static void test_lease(void)
{
    g_autoptr(Racked) r = start("sim-avr", "VGM256064A1B01", (const char *[]){"", "", NULL});
    RackFixture *f = r->fixture;
    r->settings.rack.lease_s = 5;
    racked_expect_on(r, 3);
    /* A new host finds them lit, and the single socket's requests leave them alone. */
    racked_ask(r, "wait 4");
    g_assert_true(fixture_greet(&f->fixture, NULL));
    g_assert_false(fixture_do(&f->fixture, MSG_POWER_DOWN, -1, NULL));
    racked_expect_on(r, 3);
    g_assert_cmpfloat(racked_read(r, 1).icc, >, 0.03);
    racked_ask(r, "wait 5.2");
    g_assert_false(rack_socket_up(f, 0, NULL));
    racked_expect_on(r, 0);
    g_assert_true(f->faults[0] == OUTCOME_HOST_SILENT && f->faults[1] == OUTCOME_HOST_SILENT);
    racked_finish(r);
}

/* After a year a double no longer holds the bench's time to the nanosecond. */
static void test_a_year_on(void)
{
    g_autoptr(Racked) r = start("sim", "GDOA0069W", (const char *[]){"icc=0.005", "", "", NULL});
    RackFixture *f = r->fixture;
    g_assert_true(rack_sockets_down(f, 0xFF, NULL));
    racked_ask(r, "wait 32000000");
    racked_expect_on(r, 0);
    for (uint8_t i = 0; i < 3; i++)
        g_assert_true(rack_socket_up(f, i, NULL) && rack_socket_show(f, i, WIRE_ALL_ON, 0, NULL));
    for (int look = 0; look < 200; look++) {
        racked_ask(r, "wait 1.0001");
        racked_expect_on(r, 7);
        g_assert_cmpfloat_with_epsilon(f->icc[0] / 0.005, 1, 0.05);
    }
    racked_finish(r);
}

static void test_too_hot_without_a_host(void)
{
    g_autoptr(Racked) r = start("sim-avr", "GDOA0069W", (const char *[]){"", NULL});
    RackFixture *f = r->fixture;
    g_assert_true(rack_lease(&r->rack, f, 23.5, NULL) && f->on == 1);
    racked_ask(r, "set 70 nan");
    racked_ask(r, "wait 20");
    racked_ask(r, "wait 1");
    racked_ask(r, "wait 5");
    g_assert_false(rack_socket_read(f, 0, &(SocketReading){0}, NULL));
    g_assert_cmpint(f->fixture.outcome, ==, OUTCOME_TOO_HOT);
    racked_finish(r);
}

static void test_serial_number(void)
{
    Fixture single;
    uint32_t serial = 0, sockets = 9;
    g_assert_true(fixture_open(&single, "sim-avr", "GDOA0069W", NULL) &&
                  rack_identify(&single, &serial, &sockets, NULL));
    g_assert_true(serial == 0 && sockets == 0);
    g_assert_true(rack_identify(&single, &(uint32_t){0x12345678}, &sockets, NULL) &&
                  rack_identify(&single, &serial, &sockets, NULL));
    g_assert_cmphex(serial, ==, 0x12345678);
    g_assert_false(
        fixture_call(&single, &(Frame){.type = MSG_LEASE, .length = 4, .payload = {60}}, NULL));
    g_assert_cmpint(single.outcome, ==, OUTCOME_NOT_FITTED);
    fixture_close(&single);
}

static void test_referee_of_the_climate(void)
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
        g_autoptr(Racked) r = start("sim", "GDOA0069W", (const char *[]){"", NULL});
        RackFixture *f = r->fixture;
        g_assert_true(rack_lease(&r->rack, f, 200, NULL));
        for (size_t n = 0; n < 6 && cases[i].requests[n]; n++)
            racked_ask(r, "%s", cases[i].requests[n]);
        assert_holds(racked_complaint(r, 0), cases[i].complaint);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/rack/eight-sockets", test_eight_sockets);
    g_test_add_func("/rack/lease", test_lease);
    g_test_add_func("/rack/a-year-on", test_a_year_on);
    g_test_add_func("/rack/too-hot-without-a-host", test_too_hot_without_a_host);
    g_test_add_func("/rack/serial-number", test_serial_number);
    g_test_add_func("/rack/referee-of-the-climate", test_referee_of_the_climate);
    return g_test_run();
}
