/* Watlow's F4 by Modbus RTU, and F4T (data map 1) by Modbus TCP: readings and set points. */
#include "station/devices/chamber/chamber.h"
#include "station/devices/chamber/watlow_start.h"

#include <math.h>

#define TRIES 3
/* The live set point follows when it is this near, or has come nearer within this time and these
 * looks. The controller works it out ten times a second. */
#define FOLLOWS_WITHIN_CELSIUS 0.5
#define STALLED_US (INT64_C(2) * G_USEC_PER_SEC)
#define STALLED_LOOKS 3

typedef enum {
    TEMPERATURE,
    HUMIDITY,
    LOOPS
} Loop;

/* A register that the controller does not have is 0. */
typedef struct {
    int reading, setting, lowest, highest, decimals, mode;
    int live[2]; /* the set point in force; a cascade has the air's and the product's */
} Registers;

typedef struct {
    Registers loops[LOOPS];
    int units, celsius, fahrenheit;
} Model;

static const Model f4 = {
    .loops = {{.reading = 100, .setting = 300, .lowest = 602, .highest = 603, .decimals = 606},
              {.reading = 104, .setting = 319, .lowest = 612, .highest = 613, .decimals = 616}},
    .units = 901,
    .celsius = 1,
    .fahrenheit = 0};

static const Registers
    f4t_loop_1 = {.setting = 2782, .lowest = 2774, .highest = 2776, .mode = 2730, .live = {2810}},
    f4t_loop_2 = {.setting = 2942, .lowest = 2934, .highest = 2936, .mode = 2890},
    f4t_cascade = {
        .setting = 4042, .lowest = 4034, .highest = 4036, .mode = 4010, .live = {4188, 4190}};

typedef struct {
    ModbusLink link;
    Model model;
    KeyPress press;
    bool fahrenheit;
    double scales[LOOPS], lowest[LOOPS], highest[LOOPS];
    /* The live set point at the last look, and since when it has not followed. */
    double live_celsius;
    int64_t followed_us;
    int stalled_looks;
} Watlow;

static bool is_f4(const Watlow *w)
{
    return w->link.settings.kind == CHAMBER_F4;
}

/* In the controller's own unit. */
static double get_raw(Watlow *w, Loop loop, int address)
{
    return is_f4(w) ? modbus_link_get(&w->link, address) / w->scales[loop]
                    : modbus_link_get_float(&w->link, address);
}

static double to_celsius(const Watlow *w, double raw)
{
    return w->fahrenheit ? (raw - 32) / 1.8 : raw;
}

static double get(Watlow *w, Loop loop, int address)
{
    const double raw = get_raw(w, loop, address);
    return loop == HUMIDITY ? raw / 100 : to_celsius(w, raw);
}

static void put_setting(Watlow *w, Loop loop, double value)
{
    const int address = w->model.loops[loop].setting;
    const double raw = loop == HUMIDITY ? 100 * value : w->fahrenheit ? 1.8 * value + 32 : value;
    const double step = is_f4(w) ? 0.51 / w->scales[loop] : 0.01;
    if (value < w->lowest[loop] - 1e-4 || value > w->highest[loop] + 1e-4)
        modbus_link_refuse(&w->link, "its controller does not allow a set point of %g %s",
                           loop == HUMIDITY ? raw : value, loop == HUMIDITY ? "% RH" : "C");
    if (fabs(get_raw(w, loop, address) - raw) <= step)
        return;
    if (is_f4(w))
        modbus_link_put(&w->link, address, (int)lround(raw * w->scales[loop]));
    else
        modbus_link_put_float(&w->link, address, raw);
    if (!(fabs(get_raw(w, loop, address) - raw) <= step) && !w->link.failure)
        device_fail(
            &w->link.failure,
            "its controller did not take the set point; is it running a program of its own?");
}

/* On ESPEC's chambers with a cascade, loop 1 holds the humidity, and must not get a temperature. */
static void check_for_cascade(Watlow *w)
{
    const ChamberSettings *s = &w->link.settings;
    if (s->cascade != CASCADE_UNSET || s->event < CHAMBER_FIRST_KEY)
        return;
    if (get_raw(w, TEMPERATURE, f4t_loop_1.lowest) >= 0 &&
        get_raw(w, TEMPERATURE, f4t_loop_1.highest) <= 100 &&
        !isnan(modbus_link_get_optional_float(&w->link, f4t_cascade.setting)))
        modbus_link_refuse(&w->link, "its loop 1 has the limits of a humidity, so it may use "
                                     "cascade control; set [chamber] cascade to yes or no");
}

/* Someone may change these at the panel, so they are read before every exchange. The limits also
 * show a wrong word order, before any set point is written. */
static void learn(Watlow *w)
{
    const int units = modbus_link_get(&w->link, w->model.units);
    w->fahrenheit = units == w->model.fahrenheit;
    if (!w->fahrenheit && units != w->model.celsius)
        modbus_link_refuse(
            &w->link, "its unit reads %d, which is neither C nor F; check [chamber] kind", units);
    for (int loop = 0; loop <= w->link.settings.humidity; loop++) {
        const Registers *r = &w->model.loops[loop];
        const int decimals = r->decimals ? modbus_link_get(&w->link, r->decimals) : 0;
        w->scales[loop] = pow(10, CLAMP(decimals, 0, 3));
        w->lowest[loop] = get(w, loop, r->lowest);
        w->highest[loop] = get(w, loop, r->highest);
        const double span = (w->highest[loop] - w->lowest[loop]) * (loop == HUMIDITY ? 100 : 1);
        if (!(span >= 10 && span <= 250000))
            modbus_link_refuse(&w->link, "its set-point limits make no sense; check [chamber] %s",
                               is_f4(w) ? "kind" : "word_order");
        if (loop == TEMPERATURE)
            check_for_cascade(w);
    }
}

static void read_once(Watlow *w, Air *air, bool running G_GNUC_UNUSED)
{
    air->celsius = get(w, TEMPERATURE, w->model.loops[TEMPERATURE].reading);
    air->humidity =
        w->link.settings.humidity ? get(w, HUMIDITY, w->model.loops[HUMIDITY].reading) : NAN;
    if (!w->link.failure && !(air->celsius > -200 && air->celsius < 500))
        device_fail(&w->link.failure, "its temperature reads %g C; check its sensor", air->celsius);
}

/* Returns the live set point that is nearest to `celsius`, or NAN if the controller shows none. */
static double get_live(Watlow *w, double celsius)
{
    const Registers *r = &w->model.loops[TEMPERATURE];
    double nearest = NAN;
    for (size_t i = 0; i < G_N_ELEMENTS(r->live) && r->live[i]; i++) {
        const double live = to_celsius(w, modbus_link_get_optional_float(&w->link, r->live[i]));
        if (isnan(nearest) || fabs(live - celsius) < fabs(nearest - celsius))
            nearest = live;
    }
    return nearest;
}

/* The controller stores a constant set point even while it works to another, such as a remote one.
 * During a ramp the live one differs too, but it comes nearer. */
static void check_live(Watlow *w, double celsius)
{
    const double live = get_live(w, celsius), distance = fabs(live - celsius);
    const int64_t now_us = g_get_monotonic_time();
    if (w->link.failure)
        return;
    const bool stalled =
        distance > FOLLOWS_WITHIN_CELSIUS && distance >= fabs(w->live_celsius - celsius);
    w->live_celsius = live;
    w->stalled_looks = stalled ? MIN(w->stalled_looks + 1, STALLED_LOOKS) : 0;
    if (!stalled)
        w->followed_us = now_us;
    if (w->stalled_looks == STALLED_LOOKS && now_us - w->followed_us > STALLED_US)
        modbus_link_refuse(&w->link,
                           "its controller is working to %g C, not to %g C; switch off its remote "
                           "or idle set point",
                           live, celsius);
}

static void put_settings(Watlow *w, Air air)
{
    if (w->link.settings.humidity)
        put_setting(w, HUMIDITY, isnan(air.humidity) ? fmax(0, w->lowest[HUMIDITY]) : air.humidity);
    put_setting(w, TEMPERATURE, air.celsius);
}

/* Takes a refusal out of the link, so that the next step is still tried. */
static void set_refusal_aside(ModbusLink *link, GError **first)
{
    if (!link->refused)
        return;
    if (!*first)
        *first = g_steal_pointer(&link->failure);
    g_clear_error(&link->failure);
    link->refused = false;
}

/* The outputs go off before the set points change. Each step makes the chamber safer, so each is
 * tried even if the controller has refused the one before. */
static void stop(Watlow *w, double celsius)
{
    g_autoptr(GError) refusal = NULL;
    if (w->link.failure)
        return;
    watlow_end_profile(&w->link);
    set_refusal_aside(&w->link, &refusal);
    watlow_set_event(&w->link, w->link.settings.humidity_event, false);
    set_refusal_aside(&w->link, &refusal);
    watlow_set_running(&w->link, &w->press, false);
    set_refusal_aside(&w->link, &refusal);
    put_settings(w, (Air){celsius, NAN});
    w->live_celsius = NAN;
    if (refusal)
        modbus_link_refuse(&w->link, "%s", refusal->message);
}

/* The outputs go on after the set points change. */
static void start(Watlow *w, Air air)
{
    const ChamberSettings *s = &w->link.settings;
    const bool humid = !isnan(air.humidity);
    watlow_end_profile(&w->link);
    if (!humid)
        watlow_set_event(&w->link, s->humidity_event, false);
    put_settings(w, air);
    watlow_set_running(&w->link, &w->press, true);
    for (int loop = 0; loop <= (humid && s->humidity); loop++) {
        if (w->model.loops[loop].mode)
            watlow_set_automatic(&w->link, w->model.loops[loop].mode);
    }
    if (humid)
        watlow_set_event(&w->link, s->humidity_event, true);
    check_live(w, air.celsius);
}

static void set_once(Watlow *w, Air *air, bool running)
{
    if (running)
        start(w, *air);
    else
        stop(w, air->celsius);
}

static bool exchange(Watlow *w, void (*act)(Watlow *, Air *, bool), Air *air, bool running,
                     GError **error)
{
    ModbusLink *link = &w->link;
    link->refused = false;
    for (int tries = 0; tries < TRIES && !link->refused; tries++) {
        g_clear_error(&link->failure);
        if (!link->modbus)
            modbus_link_open(link);
        learn(w);
        act(w, air, running);
        if (!link->failure)
            return true;
        modbus_link_close(link);
    }
    g_propagate_error(error, g_steal_pointer(&link->failure));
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
    modbus_link_close(&((Watlow *)device)->link);
    g_free(device);
}

/* With a cascade for the temperature, the humidity has the first plain loop. */
static Model f4t_model(const ChamberSettings *settings)
{
    const bool cascade = settings->cascade == CASCADE_YES;
    Model model = {.loops = {cascade ? f4t_cascade : f4t_loop_1, cascade ? f4t_loop_1 : f4t_loop_2},
                   .units = 6730,
                   .celsius = 15,
                   .fahrenheit = 30};
    model.loops[TEMPERATURE].reading = settings->temperature_register;
    model.loops[HUMIDITY].reading = settings->humidity_register;
    return model;
}

Chamber chamber_of_watlow(const ChamberSettings *settings)
{
    Watlow *w = g_new(Watlow, 1);
    *w = (Watlow){.link.settings = *settings,
                  .model = settings->kind == CHAMBER_F4 ? f4 : f4t_model(settings),
                  .live_celsius = NAN};
    return (Chamber){watlow_read, watlow_set, watlow_close, w, settings->humidity};
}
