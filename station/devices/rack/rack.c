#include "station/devices/rack/rack.h"

#include "station/devices/drivers.h"

#include <glob.h>
#include <math.h>
#include <stdlib.h>

/* MSG_LEASE carries hundredths of a degree in 16 signed bits. */
#define MAX_LEASE_CELSIUS 300

void rack_add_fixture(Rack *rack, uint32_t serial, Site site)
{
    rack->fixtures[rack->count++] = (RackFixture){.serial = serial, .site = site};
}

void rack_init(Rack *rack, const Settings *settings)
{
    *rack = (Rack){.settings = settings, .driver = drivers_choose_rack(settings)};
    for (int site = 0; site < SITES; site++) {
        for (uint32_t i = 0; i < settings->rack.counts[site]; i++)
            rack_add_fixture(rack, settings->rack.serials[site][i], site);
    }
    if (rack->driver->init)
        rack->driver->init(rack);
}

static void close_fixture(RackFixture *fixture)
{
    if (fixture->open)
        fixture_close(&fixture->fixture);
    fixture->open = false;
    fixture->on = 0;
}

void rack_clear(Rack *rack)
{
    for (uint32_t i = 0; i < rack->count; i++)
        close_fixture(&rack->fixtures[i]);
    if (rack->driver)
        rack->driver->clear(rack);
}

RackFixture *rack_find(Rack *rack, uint32_t serial)
{
    for (uint32_t i = 0; i < rack->count; i++) {
        if (rack->fixtures[i].serial == serial)
            return &rack->fixtures[i];
    }
    return NULL;
}

uint32_t rack_sockets_at(const Rack *rack, Site site)
{
    uint32_t sockets = 0;
    for (uint32_t i = 0; i < rack->count; i++)
        sockets += rack->fixtures[i].site == site ? RACK_SOCKETS : 0;
    return sockets;
}

GStrv rack_ports(const Settings *settings)
{
    g_autoptr(GStrvBuilder) ports = g_strv_builder_new();
    g_autofree char *test_fixture = realpath(settings->fixture, NULL);
    glob_t found = {0};
    if (glob(settings->rack.ports, 0, NULL, &found) == 0) {
        for (size_t i = 0; i < found.gl_pathc; i++) {
            g_autofree char *real = realpath(found.gl_pathv[i], NULL);
            if (real && g_strcmp0(real, test_fixture) != 0)
                g_strv_builder_add(ports, real);
        }
        globfree(&found);
    }
    return g_strv_builder_end(ports);
}

/* Fails if `bytes_read` went past the end of the last reply. */
static bool check_reply_length(const Fixture *fixture, uint8_t bytes_read, GError **error)
{
    if (bytes_read > fixture->reply.length)
        return device_fail(error, "%s", fixture_explain(OUTCOME_MALFORMED));
    return true;
}

bool rack_identify(Fixture *fixture, uint32_t *serial, uint32_t *sockets, GError **error)
{
    Frame request = {.type = MSG_SERIAL};
    uint8_t at = PROTOCOL_REPLY_HEAD;
    if (*serial)
        frame_put(&request, *serial, 4);
    if (!fixture_call(fixture, &request, error))
        return false;
    *serial = frame_get(&fixture->reply, &at, 4);
    *sockets = frame_get(&fixture->reply, &at, 1);
    return check_reply_length(fixture, at, error);
}

bool rack_connect(Rack *rack, RackFixture *fixture, GError **error)
{
    if (!fixture->open)
        fixture->open = rack->driver->connect(rack, fixture, error);
    return fixture->open;
}

static bool call(RackFixture *fixture, Frame request, GError **error)
{
    if (!fixture->open)
        return device_fail(error, "it is not connected");
    const bool done = fixture_call(&fixture->fixture, &request, error);
    if (fixture->fixture.line_down || fixture->fixture.outcome == OUTCOME_NO_SESSION)
        close_fixture(fixture);
    return done;
}

bool rack_lease(Rack *rack, RackFixture *fixture, double max_celsius, GError **error)
{
    Frame request = {.type = MSG_LEASE};
    const Frame *reply = &fixture->fixture.reply;
    uint8_t at = PROTOCOL_REPLY_HEAD;
    frame_put(&request, (uint32_t)rack->settings->rack.lease_s, 2);
    frame_put(&request, (uint16_t)lround(100 * fmin(max_celsius, MAX_LEASE_CELSIUS)), 2);
    if (!rack_connect(rack, fixture, error) || !call(fixture, request, error))
        return false;
    fixture->clock_ms = fixture->fixture.clock_ms;
    fixture->celsius = (int16_t)frame_get(reply, &at, 2) / 1e2;
    fixture->humidity = frame_get(reply, &at, 2) / 1e4;
    fixture->on = frame_get(reply, &at, 1);
    for (int socket = 0; socket < RACK_SOCKETS; socket++) {
        fixture->faults[socket] = frame_get(reply, &at, 1);
        fixture->fault_ms[socket] = frame_get(reply, &at, 4);
    }
    for (int socket = 0; socket < RACK_SOCKETS; socket++)
        fixture->icc[socket] = (int32_t)frame_get(reply, &at, 4) / 1e9;
    fixture->plug = RACK_PLUG_UNKNOWN;
    if (at < reply->length)
        fixture->plug = frame_get(reply, &at, 1) ? RACK_PLUG_CARRIER : RACK_PLUG_PROBE;
    return check_reply_length(&fixture->fixture, at, error);
}

bool rack_setup(RackFixture *fixture, const Setup *setup, GError **error)
{
    Frame request = {.type = MSG_SETUP};
    setup_encode(setup, &request);
    return call(fixture, request, error);
}

/* Sends a request whose first byte is a socket. A fault powers that socket down, and a refusal
 * leaves it as it was. */
static bool call_socket(RackFixture *fixture, Frame request, GError **error)
{
    const uint8_t bit = 1U << request.payload[0];
    const bool done = call(fixture, request, error);
    if (done)
        fixture->on |= bit;
    else if (fixture->fixture.outcome >= OUTCOME_FIRST_FAULT)
        fixture->on &= ~bit;
    return done;
}

bool rack_socket_up(RackFixture *fixture, uint8_t socket, GError **error)
{
    return call_socket(fixture, (Frame){.type = MSG_SOCKET_UP, .length = 1, .payload = {socket}},
                       error);
}

bool rack_socket_show(RackFixture *fixture, uint8_t socket, WireLoad load, uint8_t contrast,
                      GError **error)
{
    return call_socket(
        fixture, (Frame){.type = MSG_SOCKET_SHOW, .length = 3, .payload = {socket, load, contrast}},
        error);
}

bool rack_socket_read(RackFixture *fixture, uint8_t socket, SocketReading *reading, GError **error)
{
    double results[3];
    if (!call_socket(fixture, (Frame){.type = MSG_SOCKET_READ, .length = 1, .payload = {socket}},
                     error) ||
        !fixture_results(&fixture->fixture, 4, 3, results, error))
        return false;
    *reading =
        (SocketReading){.idd = results[0] / 1e9, .icc = results[1] / 1e9, .counts = results[2]};
    return true;
}

bool rack_sockets_down(RackFixture *fixture, uint8_t sockets, GError **error)
{
    const bool done =
        call(fixture, (Frame){.type = MSG_SOCKETS_DOWN, .length = 1, .payload = {sockets}}, error);
    double mv[RACK_SOCKETS];
    const bool measured = done && fixture_results(&fixture->fixture, 2, RACK_SOCKETS, mv, NULL);
    for (int socket = 0; socket < RACK_SOCKETS; socket++)
        fixture->left_v[socket] = measured && mv[socket] >= 0 ? mv[socket] / 1e3 : NAN;
    if (done)
        fixture->on &= ~sockets;
    return done;
}
