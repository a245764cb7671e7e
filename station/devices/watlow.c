/* Watlow's F4 by Modbus RTU, and F4T (data map 1) by Modbus TCP. */
#include "station/devices/chamber.h"

#include <errno.h>
#include <gio/gio.h>
#include <math.h>
#include <modbus.h>
#include <string.h>
#include <sys/file.h>

#define TRIES 3
#define TCP_PORT 502

typedef enum {
    TEMPERATURE,
    HUMIDITY,
    LOOPS
} Loop;

typedef struct {
    int reading, setting, lowest, highest, decimals;
} Registers;

typedef struct {
    Registers loops[LOOPS];
    int units, celsius, fahrenheit;
    int events[7], off, on;
} Model;

static const Model f4 = {{{100, 300, 602, 603, 606}, {104, 319, 612, 613, 616}},
                         901,
                         1,
                         0,
                         {2000, 2010, 2020, 2030, 2040, 2050, 2060},
                         0,
                         1};
static const Model f4t = {{{0, 2782, 2774, 2776, 0}, {0, 2942, 2934, 2936, 0}}, 6730, 15, 30,
                          {16594, 16596, 16598, 16600, 16822, 16824, 16826},    62,   63};

/* The first failure sticks, and silences the rest of an exchange. */
typedef struct {
    ChamberSettings settings;
    Model model;
    modbus_t *modbus;
    GError *failure;
    bool fahrenheit;
    double scales[LOOPS], lowest[LOOPS], highest[LOOPS];
} Watlow;

static bool is_f4(const Watlow *w)
{
    return w->settings.kind == CHAMBER_F4;
}

static void check(Watlow *w, int result, int address)
{
    if (result < 0)
        device_fail(&w->failure, "register %d at %s: %s", address, w->settings.address,
                    modbus_strerror(errno));
}

static int get_word(Watlow *w, int address)
{
    uint16_t word = 0;
    if (!w->failure)
        check(w, modbus_read_registers(w->modbus, address, 1, &word), address);
    return (int16_t)word;
}

static void put_word(Watlow *w, int address, int value)
{
    if (!w->failure)
        check(w, modbus_write_register(w->modbus, address, (uint16_t)value), address);
}

/* In the controller's own unit. */
static double get_raw(Watlow *w, Loop loop, int address)
{
    uint16_t words[2] = {0};
    float value = 0;
    if (is_f4(w))
        return get_word(w, address) / w->scales[loop];
    if (!w->failure)
        check(w, modbus_read_registers(w->modbus, address, 2, words), address);
    const int high = !w->settings.high_word_first;
    const uint32_t bits = (uint32_t)words[high] << 16 | words[!high];
    memcpy(&value, &bits, sizeof value);
    return value;
}

static double get(Watlow *w, Loop loop, int address)
{
    const double raw = get_raw(w, loop, address);
    return loop == HUMIDITY ? raw / 100 : w->fahrenheit ? (raw - 32) / 1.8 : raw;
}

static void put_raw(Watlow *w, Loop loop, int address, double raw)
{
    const float value = (float)raw;
    const int high = !w->settings.high_word_first;
    uint32_t bits = 0;
    uint16_t words[2];
    memcpy(&bits, &value, sizeof bits);
    words[high] = bits >> 16;
    words[!high] = (uint16_t)bits;
    if (is_f4(w))
        put_word(w, address, (int)lround(raw * w->scales[loop]));
    else if (!w->failure)
        check(w, modbus_write_registers(w->modbus, address, 2, words), address);
}

static void put_setting(Watlow *w, Loop loop, double value)
{
    const int address = w->model.loops[loop].setting;
    const double raw = loop == HUMIDITY ? 100 * value : w->fahrenheit ? 1.8 * value + 32 : value;
    const double step = is_f4(w) ? 0.51 / w->scales[loop] : 0.01;
    if (!w->failure && (value < w->lowest[loop] - 1e-4 || value > w->highest[loop] + 1e-4))
        device_fail(&w->failure, "its controller does not allow a set point of %g %s",
                    loop == HUMIDITY ? raw : value, loop == HUMIDITY ? "% RH" : "C");
    if (fabs(get_raw(w, loop, address) - raw) <= step)
        return;
    put_raw(w, loop, address, raw);
    if (!(fabs(get_raw(w, loop, address) - raw) <= step) && !w->failure)
        device_fail(
            &w->failure,
            "its controller did not take the set point; is it running a program of its own?");
}

static void put_event(Watlow *w, int event, bool on)
{
    const int wanted = on ? w->model.on : w->model.off;
    if (event && get_word(w, w->model.events[event - 1]) != wanted)
        put_word(w, w->model.events[event - 1], wanted);
}

static void hang_up(Watlow *w)
{
    modbus_close(w->modbus);
    modbus_free(w->modbus);
    w->modbus = NULL;
}

static void dial(Watlow *w)
{
    const char *address = w->settings.address;
    if (is_f4(w)) {
        w->modbus = modbus_new_rtu(address, w->settings.baud, 'N', 8, 1);
    } else {
        g_autoptr(GSocketConnectable) host = g_network_address_parse(address, TCP_PORT, NULL);
        g_autofree char *port =
            g_strdup_printf("%d", host ? g_network_address_get_port(G_NETWORK_ADDRESS(host)) : 0);
        w->modbus =
            host ? modbus_new_tcp_pi(g_network_address_get_hostname(G_NETWORK_ADDRESS(host)), port)
                 : NULL;
    }
    if (!w->modbus || modbus_set_slave(w->modbus, w->settings.unit) != 0 ||
        modbus_set_response_timeout(w->modbus, 1, 0) != 0 || modbus_connect(w->modbus) != 0)
        device_fail(&w->failure, "cannot reach %s: %s", address, modbus_strerror(errno));
    else if (is_f4(w) && flock(modbus_get_socket(w->modbus), LOCK_EX | LOCK_NB) != 0)
        device_fail(&w->failure, "another program is using %s", address);
    else
        modbus_flush(w->modbus);
}

/* Someone may change these at the panel, so they are read before every exchange. The limits also
 * show a wrong word order, before any set point is written. */
static void learn(Watlow *w)
{
    const int units = get_word(w, w->model.units);
    w->fahrenheit = units == w->model.fahrenheit;
    if (!w->failure && !w->fahrenheit && units != w->model.celsius)
        device_fail(&w->failure,
                    "its unit reads %d, which is neither C nor F; check [chamber] kind", units);
    for (int loop = 0; loop <= w->settings.humidity; loop++) {
        const Registers *r = &w->model.loops[loop];
        const int decimals = is_f4(w) ? get_word(w, r->decimals) : 0;
        w->scales[loop] = pow(10, CLAMP(decimals, 0, 3));
        w->lowest[loop] = get(w, loop, r->lowest);
        w->highest[loop] = get(w, loop, r->highest);
        const double span = (w->highest[loop] - w->lowest[loop]) * (loop == HUMIDITY ? 100 : 1);
        if (!w->failure && !(span >= 10 && span <= 250000))
            device_fail(&w->failure, "its set-point limits make no sense; check [chamber] %s",
                        is_f4(w) ? "kind" : "word_order");
    }
}

static void read_once(Watlow *w, Air *air, bool running G_GNUC_UNUSED)
{
    air->celsius = get(w, TEMPERATURE, w->model.loops[TEMPERATURE].reading);
    air->humidity = w->settings.humidity ? get(w, HUMIDITY, w->model.loops[HUMIDITY].reading) : NAN;
    if (!w->failure && !(air->celsius > -200 && air->celsius < 500))
        device_fail(&w->failure, "its temperature reads %g C; check its sensor", air->celsius);
}

/* The outputs go off before the set points change, and on after. */
static void set_once(Watlow *w, Air *air, bool running)
{
    const bool humid = running && !isnan(air->humidity);
    if (!humid)
        put_event(w, w->settings.humidity_event, false);
    if (!running)
        put_event(w, w->settings.event, false);
    if (w->settings.humidity)
        put_setting(w, HUMIDITY, humid ? air->humidity : fmax(0, w->lowest[HUMIDITY]));
    put_setting(w, TEMPERATURE, air->celsius);
    put_event(w, w->settings.event, running);
    put_event(w, w->settings.humidity_event, humid);
}

static bool exchange(Watlow *w, void (*act)(Watlow *, Air *, bool), Air *air, bool running,
                     GError **error)
{
    for (int tries = 0; tries < TRIES; tries++) {
        g_clear_error(&w->failure);
        if (!w->modbus)
            dial(w);
        learn(w);
        act(w, air, running);
        if (!w->failure)
            return true;
        hang_up(w);
    }
    g_propagate_error(error, g_steal_pointer(&w->failure));
    return false;
}

static bool watlow_read(void *device, Air *air, GError **error)
{
    return exchange(device, read_once, air, false, error);
}

static bool watlow_set(void *device, Air air, bool running, GError **error)
{
    return exchange(device, set_once, &air, running, error);
}

static void watlow_close(void *device)
{
    hang_up(device);
    g_free(device);
}

Chamber chamber_of_watlow(const ChamberSettings *settings)
{
    Watlow *w = g_memdup2(&(Watlow){*settings, .model = settings->kind == CHAMBER_F4 ? f4 : f4t},
                          sizeof(Watlow));
    if (!is_f4(w)) {
        w->model.loops[TEMPERATURE].reading = settings->temperature_register;
        w->model.loops[HUMIDITY].reading = settings->humidity_register;
    }
    return (Chamber){watlow_read, watlow_set, watlow_close, w, settings->humidity};
}
