#include "tests/support/racked.h"

#include "station/unit/steps.h"
#include "tests/support/run.h"

#define MOST_CELSIUS 30

Racked *racked_new(const char *kind, const char *part)
{
    Racked *r = g_new0(Racked, 1);
    g_assert_true(settings_load(NULL, &r->settings, NULL));
    settings_override(&r->settings, kind, NULL, scratch_path("rack.db"));
    rack_init(&r->rack, &r->settings);
    r->fixture = r->rack.fixtures;
    racked_set_up(r, part);
    return r;
}

void racked_free(Racked *r)
{
    rack_clear(&r->rack);
    g_free(r);
}

void racked_set_up(Racked *r, const char *part)
{
    g_assert_true(part_find(part, &r->part, NULL));
    r->setup =
        steps_setup(&r->part, MODE_EXTERNAL, r->part.buses >> WIRE_I2C & 1 ? WIRE_I2C : WIRE_SPI4);
    racked_expect_on(r, 0);
    g_assert_true(rack_setup(r->fixture, &r->setup, NULL));
}

const char *racked_ask(Racked *r, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *request = g_strchomp(g_strdup_vprintf(format, arguments));
    va_end(arguments);
    g_autoptr(GError) error = NULL;
    g_auto(GStrv) lines =
        rack_bench_ask(r->rack.bench, &error, "%s", g_strdelimit(request, " ", '\n'));
    if (!lines)
        g_error("the bench refused %s: %s", request, error->message);
    return g_intern_string(lines[0] ? lines[0] : "");
}

void racked_seat(Racked *r, uint8_t socket, const char *faults)
{
    r->modules[socket] = ++r->made;
    racked_ask(r, "make %d %s %s", r->made, r->part.name, faults);
    racked_ask(r, "seat %d 0 %d", r->made, socket);
}

void racked_light(Racked *r, uint8_t socket, const char *faults)
{
    g_autoptr(GError) error = NULL;
    racked_seat(r, socket, faults);
    if (!rack_socket_up(r->fixture, socket, &error) ||
        !rack_socket_show(r->fixture, socket, WIRE_ALL_ON, 0, &error))
        g_error("a %s with '%s' does not light: %s", r->part.name, faults, error->message);
}

void racked_expect_on(Racked *r, uint8_t sockets)
{
    g_assert_true(rack_lease(&r->rack, r->fixture, MOST_CELSIUS, NULL));
    g_assert_cmphex(r->fixture->on, ==, sockets);
}

SocketReading racked_read(Racked *r, uint8_t socket)
{
    SocketReading reading = {0};
    g_autoptr(GError) error = NULL;
    rack_socket_read(r->fixture, socket, &reading, &error);
    g_assert_no_error(error);
    return reading;
}

TrueVolts racked_volts(Racked *r, uint8_t socket)
{
    g_auto(GStrv) lines = rack_bench_ask(r->rack.bench, NULL, "volts\n0\n%d", socket);
    if (!lines || g_strv_length(lines) != 4)
        g_error("the bench gave no voltages");
    return (TrueVolts){g_ascii_strtod(lines[0], NULL), g_ascii_strtod(lines[1], NULL),
                       g_ascii_strtod(lines[2], NULL), g_ascii_strtod(lines[3], NULL)};
}

const char *racked_complaint(Racked *r, uint8_t socket)
{
    return racked_ask(r, "referee %d", r->modules[socket]);
}

void racked_finish(Racked *r)
{
    g_assert_true(rack_sockets_down(r->fixture, 0xFF, NULL));
    for (uint8_t socket = 0; socket < RACK_SOCKETS; socket++) {
        if (r->modules[socket])
            g_assert_cmpstr(racked_complaint(r, socket), ==, "");
    }
}
