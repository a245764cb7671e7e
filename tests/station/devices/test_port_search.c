/* The search for a rack's fixtures, on ports that are the bench's lines. A gate takes the place of
 * the clock: a port behind it stays in its first silence until the test opens the gate. */
#include "station/devices/fixture/port_search.h"
#include "station/devices/fixture/serial.h"
#include "station/sim/bench.h"
#include "tests/support/run.h"

#define PORTS 8

typedef struct {
    BenchProcess *bench; /* NULL on a port where nothing answers */
    int openings, closings;
    bool gated;
} FakePort;

static const char *const paths[] = {"0", "1", "2", "3", "4", "5", "6", "7", NULL};
static const uint32_t serials[PORTS] = {100, 101, 102, 103, 104, 105, 106, 107};
static FakePort ports[PORTS];
static int ports_opened, gate_opens_at;

static bool write_port(void *user, const uint8_t *bytes, size_t count, GError **error)
{
    const FakePort *port = user;
    return !port->bench || bench_process_line(port->bench).write(port->bench, bytes, count, error);
}

static int read_port(void *user, uint8_t *bytes, size_t count, int timeout_ms, GError **error)
{
    const FakePort *port = user;
    for (int naps = 0;
         port->gated && g_atomic_int_get(&ports_opened) < g_atomic_int_get(&gate_opens_at);
         naps++) {
        if (naps == 60000)
            g_error("the search waits for one port before it goes on");
        g_usleep(1000);
    }
    return port->bench
               ? bench_process_line(port->bench).read(port->bench, bytes, count, timeout_ms, error)
               : 0;
}

static void close_port(void *user)
{
    g_atomic_int_inc(&((FakePort *)user)->closings);
}

bool serial_open(const char *device, bool reset G_GNUC_UNUSED, Transport *transport,
                 GError **error G_GNUC_UNUSED)
{
    FakePort *port = &ports[*device - '0'];
    g_atomic_int_inc(&port->openings);
    g_atomic_int_inc(&ports_opened);
    *transport = (Transport){write_port, read_port, close_port, port};
    return true;
}

static void plug(int port, uint32_t serial)
{
    Frame number = {.type = MSG_SERIAL};
    BenchProcess *bench = bench_process_start((const char *[]){"sim", "GDOA0069W", NULL}, NULL);
    Fixture fixture = fixture_on_line(bench_process_line(bench));
    frame_put(&number, serial, 4);
    g_assert_true(fixture_greet(&fixture, NULL) && fixture_call(&fixture, &number, NULL));
    ports[port].bench = bench;
}

static void unplug_all(void)
{
    for (FakePort *port = ports; port < ports + PORTS; port++) {
        g_assert_cmpint(port->closings, ==, port->openings);
        if (port->bench)
            bench_process_stop(port->bench);
        *port = (FakePort){0};
    }
    ports_opened = gate_opens_at = 0;
}

static void expect_found(PortSearch *search, const char *const *where, uint32_t serial,
                         const char *path)
{
    g_autoptr(GString) refusals = g_string_new("");
    Fixture fixture;
    g_assert_cmpstr(port_search_find(search, where, serial, &fixture, refusals), ==, path);
    g_assert_true(fixture_do(&fixture, MSG_STATUS, -1, NULL));
    fixture_close(&fixture);
}

static void plug_eight_behind_the_gate(void)
{
    gate_opens_at = PORTS;
    for (int i = 0; i < PORTS; i++) {
        plug(i, serials[i]);
        ports[i].gated = true;
    }
}

static void test_eight_share_one_wait(void)
{
    PortSearch *search = port_search_new(serials, PORTS);
    plug_eight_behind_the_gate();
    for (int i = 0; i < PORTS; i++)
        expect_found(search, paths + i, serials[i], paths[i]);
    g_assert_cmpint(ports_opened, ==, PORTS);
    port_search_free(search);
    unplug_all();
}

static void test_listing_shares_one_wait(void)
{
    Fixture fixtures[PORTS];
    GError *errors[PORTS] = {0};
    plug_eight_behind_the_gate();
    port_search_open_all(paths, fixtures, errors);
    for (int i = 0; i < PORTS; i++) {
        g_assert_no_error(errors[i]);
        fixture_close(&fixtures[i]);
    }
    unplug_all();
}

static void test_silent_port_holds_up_nothing(void)
{
    PortSearch *search = port_search_new(serials, PORTS);
    plug(7, serials[7]);
    ports[6].gated = true;
    gate_opens_at = G_MAXINT;
    expect_found(search, paths + 6, serials[7], "7");
    g_atomic_int_set(&gate_opens_at, 0);
    port_search_free(search);
    unplug_all();
}

static void test_failed_port_is_not_awaited_again(void)
{
    PortSearch *search = port_search_new(serials, PORTS);
    g_autoptr(GString) refusals = g_string_new("");
    Fixture fixture;
    g_assert_null(port_search_find(search, paths + 7, serials[7], &fixture, refusals));
    assert_holds(refusals->str, "did not answer");

    plug(7, serials[7]);
    ports[7].gated = true;
    gate_opens_at = G_MAXINT;
    g_assert_null(port_search_find(search, paths + 7, serials[7], &fixture, refusals));
    g_atomic_int_set(&gate_opens_at, 0);
    for (int naps = 0; !port_search_find(search, paths + 7, serials[7], &fixture, refusals);
         naps++) {
        g_assert_cmpint(naps, <, 60000);
        g_usleep(1000);
    }
    fixture_close(&fixture);
    port_search_free(search);
    unplug_all();
}

static void test_other_fixture_is_released(void)
{
    PortSearch *search = port_search_new(serials, PORTS);
    g_autoptr(GString) refusals = g_string_new("");
    plug(7, 999);
    g_assert_null(port_search_find(search, paths + 7, serials[0], &(Fixture){0}, refusals));
    g_assert_cmpint(ports[7].closings, ==, 1);
    port_search_free(search);
    unplug_all();
}

static void test_restart_before_it_is_wanted(void)
{
    PortSearch *search = port_search_new(serials, PORTS);
    g_autoptr(GString) refusals = g_string_new("");
    plug(7, serials[7]);
    g_assert_null(port_search_find(search, paths + 7, serials[0], &(Fixture){0}, refusals));
    g_bytes_unref(bench_process_ask(ports[7].bench, "reset", NULL));
    expect_found(search, paths + 7, serials[7], "7");
    g_assert_cmpint(ports[7].openings, ==, 2);
    port_search_free(search);
    unplug_all();
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/port-search/eight-share-one-wait", test_eight_share_one_wait);
    g_test_add_func("/port-search/listing-shares-one-wait", test_listing_shares_one_wait);
    g_test_add_func("/port-search/silent-port", test_silent_port_holds_up_nothing);
    g_test_add_func("/port-search/failed-port", test_failed_port_is_not_awaited_again);
    g_test_add_func("/port-search/other-fixture", test_other_fixture_is_released);
    g_test_add_func("/port-search/restart", test_restart_before_it_is_wanted);
    return g_test_run();
}
