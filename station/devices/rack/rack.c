#include "station/devices/rack/rack.h"

#include <glob.h>
#include <math.h>
#include <stdlib.h>

#define BENCH_FIXTURES 8

void rack_init(Rack *rack, const Settings *settings)
{
    const Equipment *e = &settings->rack;
    const bool simulated = settings_simulated(settings),
               unnamed = simulated && e->counts[SITE_CHAMBER] + e->counts[SITE_ROOM] == 0;
    *rack = (Rack){
        settings,
        .bench = simulated ? rack_bench_new(settings->fixture, settings_database(settings)) : NULL};
    for (int site = 0; site < SITES; site++) {
        for (uint32_t i = 0; i < (unnamed ? BENCH_FIXTURES : e->counts[site]); i++) {
            const uint32_t serial = unnamed ? rack->count + 1 : e->serials[site][i];
            rack->fixtures[rack->count++] =
                (RackFixture){serial, site, .place = site * RACK_MAX_FIXTURES + i};
        }
    }
}

static void drop(RackFixture *f)
{
    if (f->open)
        fixture_close(&f->fixture);
    f->open = false;
    f->on = 0;
}

void rack_clear(Rack *rack)
{
    for (uint32_t i = 0; i < rack->count; i++)
        drop(&rack->fixtures[i]);
    if (rack->search)
        port_search_free(rack->search);
    if (rack->bench)
        rack_bench_free(rack->bench);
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
    g_autofree char *own = realpath(settings->fixture, NULL);
    glob_t found = {0};
    if (glob(settings->rack.ports, 0, NULL, &found) == 0) {
        for (size_t i = 0; i < found.gl_pathc; i++) {
            g_autofree char *real = realpath(found.gl_pathv[i], NULL);
            if (real && g_strcmp0(real, own) != 0)
                g_strv_builder_add(ports, real);
        }
        globfree(&found);
    }
    return g_strv_builder_end(ports);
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
    return at <= fixture->reply.length ||
           device_fail(error, "%s", fixture_explain(OUTCOME_MALFORMED));
}

static bool is_held(const Rack *rack, const char *path)
{
    bool held = false;
    for (uint32_t i = 0; i < rack->count; i++)
        held |= rack->fixtures[i].open && g_strcmp0(rack->fixtures[i].path, path) == 0;
    return held;
}

static PortSearch *start_search(const Rack *rack)
{
    uint32_t serials[G_N_ELEMENTS(rack->fixtures)];
    for (uint32_t i = 0; i < rack->count; i++)
        serials[i] = rack->fixtures[i].serial;
    return port_search_new(serials, rack->count);
}

static bool search(Rack *rack, RackFixture *f, GError **error)
{
    g_auto(GStrv) ports = rack_ports(rack->settings);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_autoptr(GString) refusals = g_string_new("");
    Fixture fixture;
    for (size_t i = 0; ports[i]; i++) {
        if (!is_held(rack, ports[i]))
            g_strv_builder_add(builder, ports[i]);
    }
    g_auto(GStrv) free_ports = g_strv_builder_end(builder);
    if (!rack->search)
        rack->search = start_search(rack);
    const char *path = port_search_find(rack->search, (const char *const *)free_ports, f->serial,
                                        &fixture, refusals);
    if (!path)
        return device_fail(error, "it is on none of %s%s", rack->settings->rack.ports,
                           refusals->str);
    *f = (RackFixture){f->serial, f->site, .open = true, .path = path, .fixture = fixture};
    return true;
}

bool rack_reach(Rack *rack, RackFixture *f, GError **error)
{
    if (f->open || !rack->bench)
        return f->open || search(rack, f, error);
    f->fixture = fixture_on_line(rack_bench_line(rack->bench, f->place));
    f->open = true;
    if (!fixture_await_firmware(&f->fixture, NULL, error) ||
        !rack_identify(&f->fixture, &(uint32_t){f->serial}, &(uint32_t){0}, error))
        drop(f);
    return f->open;
}

static bool call(RackFixture *f, Frame request, GError **error)
{
    if (!f->open)
        return device_fail(error, "it is not connected");
    const bool done = fixture_call(&f->fixture, &request, error);
    if (f->fixture.line_down || f->fixture.outcome == OUTCOME_NO_SESSION)
        drop(f);
    return done;
}

bool rack_lease(Rack *rack, RackFixture *f, double most_celsius, GError **error)
{
    Frame request = {.type = MSG_LEASE};
    const Frame *reply = &f->fixture.reply;
    uint8_t at = PROTOCOL_REPLY_HEAD;
    frame_put(&request, (uint32_t)rack->settings->rack.lease_s, 2);
    frame_put(&request, (uint16_t)lround(100 * fmin(most_celsius, 300)), 2);
    if (!rack_reach(rack, f, error) || !call(f, request, error))
        return false;
    f->clock_ms = f->fixture.clock_ms;
    f->celsius = (int16_t)frame_get(reply, &at, 2) / 1e2;
    f->humidity = frame_get(reply, &at, 2) / 1e4;
    f->on = frame_get(reply, &at, 1);
    for (int socket = 0; socket < RACK_SOCKETS; socket++) {
        f->faults[socket] = frame_get(reply, &at, 1);
        f->fault_ms[socket] = frame_get(reply, &at, 4);
    }
    for (int socket = 0; socket < RACK_SOCKETS; socket++)
        f->icc[socket] = (int32_t)frame_get(reply, &at, 4) / 1e9;
    f->plug = RACK_PLUG_UNKNOWN;
    if (at < reply->length)
        f->plug = frame_get(reply, &at, 1) ? RACK_PLUG_CARRIER : RACK_PLUG_PROBE;
    return at <= reply->length || device_fail(error, "%s", fixture_explain(OUTCOME_MALFORMED));
}

bool rack_setup(RackFixture *f, const Setup *setup, GError **error)
{
    Frame request = {.type = MSG_SETUP};
    setup_encode(setup, &request);
    return call(f, request, error);
}

static bool call_socket(RackFixture *f, Frame request, GError **error)
{
    const uint8_t bit = 1U << request.payload[0];
    const bool done = call(f, request, error);
    f->on = done ? f->on | bit : f->fixture.outcome >= OUTCOME_FIRST_FAULT ? f->on & ~bit : f->on;
    return done;
}

bool rack_socket_up(RackFixture *f, uint8_t socket, GError **error)
{
    return call_socket(f, (Frame){.type = MSG_SOCKET_UP, .length = 1, .payload = {socket}}, error);
}

bool rack_socket_show(RackFixture *f, uint8_t socket, WireLoad load, uint8_t contrast,
                      GError **error)
{
    return call_socket(
        f, (Frame){.type = MSG_SOCKET_SHOW, .length = 3, .payload = {socket, load, contrast}},
        error);
}

bool rack_socket_read(RackFixture *f, uint8_t socket, SocketReading *reading, GError **error)
{
    double results[3];
    if (!call_socket(f, (Frame){.type = MSG_SOCKET_READ, .length = 1, .payload = {socket}},
                     error) ||
        !fixture_results(&f->fixture, 4, 3, results, error))
        return false;
    *reading = (SocketReading){results[0] / 1e9, results[1] / 1e9, results[2]};
    return true;
}

bool rack_sockets_down(RackFixture *f, uint8_t sockets, GError **error)
{
    const bool done =
        call(f, (Frame){.type = MSG_SOCKETS_DOWN, .length = 1, .payload = {sockets}}, error);
    double mv[RACK_SOCKETS];
    const bool measured = done && fixture_results(&f->fixture, 2, RACK_SOCKETS, mv, NULL);
    for (int socket = 0; socket < RACK_SOCKETS; socket++)
        f->left_v[socket] = measured && mv[socket] >= 0 ? mv[socket] / 1e3 : NAN;
    f->on &= done ? ~sockets : 0xFF;
    return done;
}
