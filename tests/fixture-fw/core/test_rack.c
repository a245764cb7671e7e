/* The shipped image on a rack, under simavr, through its protocol. */
#include "station/core/steps.h"
#include "station/devices/rack.h"
#include "tests/support/run.h"

static Settings settings;
static Rack rack;
static RackFixture *const f = rack.fixtures;

static const char *ask(const char *request)
{
    g_autofree char *words = g_strdelimit(g_strdup(request), " ", '\n');
    g_auto(GStrv) lines = rack_bench_ask(rack.bench, NULL, "%s", words);
    if (!lines)
        g_error("the bench refused %s", request);
    return g_intern_string(lines[0] ? lines[0] : "");
}

/* Seats a module for each of `faults`, and lights it. */
static void start(const char *kind, const char *name, const char *const *faults)
{
    Part part;
    g_assert_true(settings_load(NULL, &settings, NULL) && part_find(name, &part, NULL));
    settings_override(&settings, kind, NULL, scratch_path("rack.db"));
    rack_init(&rack, &settings);
    const Setup setup = steps_setup(&part, MODE_EXTERNAL, part.default_bus);
    g_assert_true(rack_lease(&rack, f, 30, NULL) && rack_setup(f, &setup, NULL));
    for (uint8_t i = 0; faults[i]; i++) {
        g_autofree char *make = g_strdup_printf("make %d %s%s", i, name, faults[i]),
                        *seat = g_strdup_printf("seat %d 0 %d", i, i);
        ask(make);
        ask(seat);
        g_assert_true(rack_socket_up(f, i, NULL) && rack_socket_show(f, i, WIRE_ALL_ON, 0, NULL));
    }
}

static void expect_on(uint8_t sockets)
{
    g_assert_true(rack_lease(&rack, f, 30, NULL));
    g_assert_cmphex(f->on, ==, sockets);
}

static void finish(int modules)
{
    g_assert_true(rack_sockets_down(f, 0xFF, NULL));
    for (int i = 0; i < modules; i++) {
        g_autofree char *request = g_strdup_printf("referee %d", i);
        g_assert_cmpstr(ask(request), ==, "");
    }
    rack_clear(&rack);
}

static SocketReading read_socket(uint8_t socket)
{
    SocketReading reading = {0};
    g_assert_true(rack_socket_read(f, socket, &reading, NULL));
    return reading;
}

static void test_eight_sockets(void)
{
    start("sim-avr", "GDOA0069W",
          (const char *[]){" icc=0.002 idd=0.0001", " icc=0.005 idd=0.0002", "", " vcc-short@0.003",
                           "", " open-data@0.003", "", " idd=0.02@0.003", NULL});
    expect_on(0xFF);
    for (uint8_t i = 0; i < 2; i++) {
        const SocketReading reading = read_socket(i);
        g_assert_cmpfloat_with_epsilon(reading.icc / (i ? 0.005 : 0.002), 1, 0.01);
        g_assert_cmpfloat_with_epsilon(reading.idd / (i ? 0.0002 : 0.0001), 1, 0.01);
    }
    const double whole = read_socket(2).counts;
    g_assert_true(rack_socket_show(f, 2, WIRE_CHECKER, 0, NULL));
    g_assert_cmpfloat_with_epsilon(read_socket(2).counts / whole, 0.5, 0.01);
    g_assert_true(rack_socket_show(f, 2, WIRE_CHECKER_INVERSE, 0xAF / 2, NULL));
    g_assert_cmpfloat_with_epsilon(read_socket(2).counts / whole, 0.25, 0.01);

    const uint32_t before_ms = f->fixture.clock_ms;
    ask("wait 11");
    expect_on(0x77);
    g_assert_true(f->faults[3] == OUTCOME_OVER_CURRENT && f->faults[7] == OUTCOME_OVER_CURRENT &&
                  !f->faults[2]);
    g_assert_true(f->fault_ms[3] > before_ms && f->fault_ms[3] <= f->clock_ms);
    g_assert_false(rack_socket_show(f, 5, WIRE_ALL_ON, 0, NULL));
    g_assert_false(rack_socket_up(f, 3, NULL));
    expect_on(0x57);
    g_assert_true(f->faults[5] == OUTCOME_NO_ACK && f->faults[3] == OUTCOME_OVER_CURRENT);
    g_assert_cmpfloat_with_epsilon(read_socket(1).icc / 0.005, 1, 0.01);
    finish(RACK_SOCKETS);
}

static void test_lease(void)
{
    start("sim-avr", "VGM256064A1B01", (const char *[]){"", "", NULL});
    settings.rack.lease_s = 5;
    expect_on(3);
    /* A new host finds them lit, and the single socket's requests leave them alone. */
    ask("wait 4");
    g_assert_true(fixture_greet(&f->fixture, NULL));
    g_assert_false(fixture_do(&f->fixture, MSG_POWER_DOWN, -1, NULL));
    expect_on(3);
    g_assert_cmpfloat(read_socket(1).icc, >, 0.03);
    ask("wait 5.2");
    g_assert_false(rack_socket_up(f, 0, NULL));
    expect_on(0);
    g_assert_true(f->faults[0] == OUTCOME_HOST_SILENT && f->faults[1] == OUTCOME_HOST_SILENT);
    finish(2);
}

/* After a year a double no longer holds the bench's time to the nanosecond. */
static void test_a_year_on(void)
{
    start("sim", "GDOA0069W", (const char *[]){" icc=0.005", "", "", NULL});
    g_assert_true(rack_sockets_down(f, 0xFF, NULL));
    ask("wait 32000000");
    expect_on(0);
    for (uint8_t i = 0; i < 3; i++)
        g_assert_true(rack_socket_up(f, i, NULL) && rack_socket_show(f, i, WIRE_ALL_ON, 0, NULL));
    for (int look = 0; look < 200; look++) {
        ask("wait 1.0001");
        expect_on(7);
        g_assert_cmpfloat_with_epsilon(f->icc[0] / 0.005, 1, 0.05);
    }
    finish(3);
}

static void test_too_hot_without_a_host(void)
{
    start("sim-avr", "GDOA0069W", (const char *[]){"", NULL});
    g_assert_true(rack_lease(&rack, f, 23.5, NULL) && f->on == 1);
    ask("set 70 nan");
    ask("wait 20");
    ask("wait 1");
    ask("wait 5");
    g_assert_false(rack_socket_read(f, 0, &(SocketReading){0}, NULL));
    g_assert_cmpint(f->fixture.outcome, ==, OUTCOME_TOO_HOT);
    finish(1);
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
        {"from a live socket", {"take 0"}},
        {"before its rest", {"set 50 nan", "wait 700", "set 23 nan", "wait 3600", "take 0"}}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        start("sim", "GDOA0069W", (const char *[]){"", NULL});
        g_assert_true(rack_lease(&rack, f, 200, NULL));
        for (size_t n = 0; n < 6 && cases[i].requests[n]; n++)
            ask(cases[i].requests[n]);
        assert_holds(ask("referee 0"), cases[i].complaint);
        rack_clear(&rack);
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
