#include "tests/support/racked.h"

#include "station/unit/steps.h"
#include "tests/support/run.h"

#define MAX_CELSIUS 30

Racked *racked_new(const char *kind, const char *part)
{
    Racked *racked = g_new0(Racked, 1);
    g_assert_true(settings_load(NULL, &racked->settings, NULL));
    settings_override(&racked->settings, kind, NULL, scratch_path("rack.db"));
    rack_init(&racked->rack, &racked->settings);
    racked->fixture = racked->rack.fixtures;
    racked_set_up(racked, part);
    return racked;
}

void racked_free(Racked *racked)
{
    rack_clear(&racked->rack);
    g_free(racked);
}

void racked_set_up(Racked *racked, const char *part)
{
    g_assert_true(part_find(part, &racked->part, NULL));
    racked->setup = steps_setup(&racked->part, MODE_EXTERNAL,
                                racked->part.buses >> WIRE_I2C & 1 ? WIRE_I2C : WIRE_SPI4);
    racked_expect_on(racked, 0);
    g_assert_true(rack_setup(racked->fixture, &racked->setup, NULL));
}

const char *racked_ask(Racked *racked, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *request = g_strchomp(g_strdup_vprintf(format, arguments));
    va_end(arguments);
    g_autoptr(GError) error = NULL;
    g_auto(GStrv) lines =
        rack_bench_ask(racked->rack.bench, &error, "%s", g_strdelimit(request, " ", '\n'));
    if (!lines)
        g_error("the bench refused %s: %s", request, error->message);
    return g_intern_string(lines[0] ? lines[0] : "");
}

void racked_seat(Racked *racked, uint8_t socket, const char *faults)
{
    racked->modules[socket] = ++racked->made;
    racked_ask(racked, "make %d %s %s", racked->made, racked->part.name, faults);
    racked_ask(racked, "seat %d 0 %d", racked->made, socket);
}

void racked_light(Racked *racked, uint8_t socket, const char *faults)
{
    g_autoptr(GError) error = NULL;
    racked_seat(racked, socket, faults);
    if (!rack_socket_up(racked->fixture, socket, &error) ||
        !rack_socket_show(racked->fixture, socket, WIRE_ALL_ON, 0, &error))
        g_error("a %s with '%s' does not light: %s", racked->part.name, faults, error->message);
}

void racked_expect_on(Racked *racked, uint8_t sockets)
{
    g_assert_true(rack_lease(&racked->rack, racked->fixture, MAX_CELSIUS, NULL));
    g_assert_cmphex(racked->fixture->on, ==, sockets);
}

SocketReading racked_read(Racked *racked, uint8_t socket)
{
    SocketReading reading = {0};
    g_autoptr(GError) error = NULL;
    rack_socket_read(racked->fixture, socket, &reading, &error);
    g_assert_no_error(error);
    return reading;
}

TrueVolts racked_volts(Racked *racked, uint8_t socket)
{
    g_auto(GStrv) lines = rack_bench_ask(racked->rack.bench, NULL, "volts\n0\n%d", socket);
    if (!lines || g_strv_length(lines) != 4)
        g_error("the bench gave no voltages");
    return (TrueVolts){.vdd = g_ascii_strtod(lines[0], NULL),
                       .vcc = g_ascii_strtod(lines[1], NULL),
                       .vdd_regulator = g_ascii_strtod(lines[2], NULL),
                       .vcc_regulator = g_ascii_strtod(lines[3], NULL)};
}

const char *racked_complaint(Racked *racked, uint8_t socket)
{
    return racked_ask(racked, "referee %d", racked->modules[socket]);
}

void racked_finish(Racked *racked)
{
    g_assert_true(rack_sockets_down(racked->fixture, 0xFF, NULL));
    for (uint8_t socket = 0; socket < RACK_SOCKETS; socket++) {
        if (racked->modules[socket])
            g_assert_cmpstr(racked_complaint(racked, socket), ==, "");
    }
}
