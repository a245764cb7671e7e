/* The driver of Watlow's controllers. This file has the readings and the set points, and
 * watlow_start.c starts and stops the chamber. */
#include "station/devices/chamber/driver.h"
#include "station/devices/chamber/watlow_start.h"

#include <math.h>

#define MAX_ATTEMPTS 3
/* The live set point counts as stalled if it is further than this from the wanted one, and has come
 * no nearer for this time and this many polls. The controller updates it ten times a second. */
#define STALLED_BEYOND_CELSIUS 0.5
#define STALLED_US (INT64_C(2) * G_USEC_PER_SEC)
#define STALLED_POLLS 3
/* Set-point limits outside these spans, in C or % RH, come from a wrong kind or word order. */
#define MIN_SPAN 10
#define MAX_SPAN 250000
/* No chamber reaches these temperatures, so such a reading comes from a broken sensor. */
#define MIN_CELSIUS (-200)
#define MAX_CELSIUS 500
/* These allow for rounding: at a limit, in a float, and in the last digit of an
 * integer register. */
#define LIMIT_ROUNDING 1e-4
#define FLOAT_ROUNDING 0.01
#define INTEGER_ROUNDING 0.51
#define MAX_DECIMALS 3

typedef enum {
    TEMPERATURE,
    HUMIDITY,
    LOOPS
} Loop;

typedef struct {
    ModbusLink link;
    const WatlowMap *map;
    WatlowLoop registers[LOOPS];
    KeyPress press;
    /* read_configuration() sets these. The limits are in the units of Air. */
    bool fahrenheit;
    double counts_per_unit[LOOPS], min[LOOPS], max[LOOPS];
    /* The live set point at the last poll, and for how long it has been stalled. */
    double live_celsius;
    int64_t followed_us;
    int stalled_polls;
} Watlow;

/* A raw value is in the controller's own unit, which is C, F or % RH. */
static double read_raw(Watlow *watlow, Loop loop, int address)
{
    if (watlow->map->uses_floats)
        return modbus_link_get_float(&watlow->link, address);
    return modbus_link_get(&watlow->link, address) / watlow->counts_per_unit[loop];
}

static void write_raw(Watlow *watlow, Loop loop, int address, double raw)
{
    if (watlow->map->uses_floats)
        modbus_link_put_float(&watlow->link, address, raw);
    else
        modbus_link_put(&watlow->link, address, (int)lround(raw * watlow->counts_per_unit[loop]));
}

static double from_raw(const Watlow *watlow, Loop loop, double raw)
{
    if (loop == HUMIDITY)
        return raw / 100;
    return watlow->fahrenheit ? (raw - 32) / 1.8 : raw;
}

static double to_raw(const Watlow *watlow, Loop loop, double value)
{
    if (loop == HUMIDITY)
        return 100 * value;
    return watlow->fahrenheit ? 1.8 * value + 32 : value;
}

static double read_value(Watlow *watlow, Loop loop, int address)
{
    return from_raw(watlow, loop, read_raw(watlow, loop, address));
}

static bool has_set_point(Watlow *watlow, Loop loop, double raw)
{
    const double rounding = watlow->map->uses_floats
                                ? FLOAT_ROUNDING
                                : INTEGER_ROUNDING / watlow->counts_per_unit[loop];
    return fabs(read_raw(watlow, loop, watlow->registers[loop].set_point) - raw) <= rounding;
}

static void write_set_point(Watlow *watlow, Loop loop, double value)
{
    const double raw = to_raw(watlow, loop, value);
    if (value < watlow->min[loop] - LIMIT_ROUNDING || value > watlow->max[loop] + LIMIT_ROUNDING)
        modbus_link_refuse(&watlow->link, "its controller does not allow a set point of %g %s",
                           loop == HUMIDITY ? raw : value, loop == HUMIDITY ? "% RH" : "C");
    if (has_set_point(watlow, loop, raw))
        return;
    write_raw(watlow, loop, watlow->registers[loop].set_point, raw);
    if (!has_set_point(watlow, loop, raw) && !watlow->link.failure)
        device_fail(
            &watlow->link.failure,
            "its controller did not take the set point; is it running a program of its own?");
}

/* On ESPEC's chambers with a cascade, loop 1 holds the humidity, and must not get a temperature.
 * Those chambers are the ones that are started by a key. */
static void check_for_cascade(Watlow *watlow)
{
    const ChamberSettings *settings = &watlow->link.settings;
    const WatlowMap *map = watlow->map;
    if (settings->cascade != CASCADE_UNSET || settings->event < CHAMBER_FIRST_KEY)
        return;
    const bool has_humidity_limits =
        read_raw(watlow, TEMPERATURE, map->loop_1.min_set_point) >= 0 &&
        read_raw(watlow, TEMPERATURE, map->loop_1.max_set_point) <= 100;
    if (has_humidity_limits &&
        !isnan(modbus_link_get_optional_float(&watlow->link, map->cascade.set_point)))
        modbus_link_refuse(&watlow->link, "its loop 1 has the limits of a humidity, so it may use "
                                          "cascade control; set [chamber] cascade to yes or no");
}

/* The limits also reveal a wrong word order, before any set point is written. */
static void read_limits(Watlow *watlow, Loop loop)
{
    const WatlowLoop *registers = &watlow->registers[loop];
    const int decimals =
        registers->decimals ? modbus_link_get(&watlow->link, registers->decimals) : 0;
    watlow->counts_per_unit[loop] = pow(10, CLAMP(decimals, 0, MAX_DECIMALS));
    watlow->min[loop] = read_value(watlow, loop, registers->min_set_point);
    watlow->max[loop] = read_value(watlow, loop, registers->max_set_point);
    const double span = (watlow->max[loop] - watlow->min[loop]) * (loop == HUMIDITY ? 100 : 1);
    if (!(span >= MIN_SPAN && span <= MAX_SPAN))
        modbus_link_refuse(&watlow->link, "its set-point limits make no sense; check [chamber] %s",
                           watlow->map->uses_floats ? "word_order" : "kind");
}

/* Someone may change the unit or the limits at the panel, so they are read before
 * every exchange. */
static void read_configuration(Watlow *watlow)
{
    const int units = modbus_link_get(&watlow->link, watlow->map->units.address);
    watlow->fahrenheit = units == watlow->map->units.fahrenheit;
    if (!watlow->fahrenheit && units != watlow->map->units.celsius)
        modbus_link_refuse(&watlow->link,
                           "its unit reads %d, which is neither C nor F; check [chamber] kind",
                           units);
    read_limits(watlow, TEMPERATURE);
    check_for_cascade(watlow);
    if (watlow->link.settings.humidity)
        read_limits(watlow, HUMIDITY);
}

/* Returns the live set point that is nearest to `celsius`, or NAN if the controller shows none. */
static double read_live_set_point(Watlow *watlow, double celsius)
{
    const WatlowLoop *registers = &watlow->registers[TEMPERATURE];
    double nearest = NAN;
    for (size_t i = 0;
         i < G_N_ELEMENTS(registers->live_set_points) && registers->live_set_points[i]; i++) {
        const double raw =
            modbus_link_get_optional_float(&watlow->link, registers->live_set_points[i]);
        const double live = from_raw(watlow, TEMPERATURE, raw);
        if (isnan(nearest) || fabs(live - celsius) < fabs(nearest - celsius))
            nearest = live;
    }
    return nearest;
}

/* The controller stores a constant set point even while it works to another, such as a remote one.
 * During a ramp the live set point differs too, but then it comes nearer. */
static void check_live_set_point(Watlow *watlow, double celsius)
{
    const double live = read_live_set_point(watlow, celsius), distance = fabs(live - celsius);
    const int64_t now_us = g_get_monotonic_time();
    if (watlow->link.failure)
        return;
    const bool stalled =
        distance > STALLED_BEYOND_CELSIUS && distance >= fabs(watlow->live_celsius - celsius);
    watlow->live_celsius = live;
    if (!stalled) {
        watlow->stalled_polls = 0;
        watlow->followed_us = now_us;
        return;
    }
    watlow->stalled_polls = MIN(watlow->stalled_polls + 1, STALLED_POLLS);
    if (watlow->stalled_polls == STALLED_POLLS && now_us - watlow->followed_us > STALLED_US)
        modbus_link_refuse(&watlow->link,
                           "its controller is working to %g C, not to %g C; switch off its remote "
                           "or idle set point",
                           live, celsius);
}

static void write_set_points(Watlow *watlow, Air air)
{
    const double driest = fmax(0, watlow->min[HUMIDITY]);
    if (watlow->link.settings.humidity)
        write_set_point(watlow, HUMIDITY, isnan(air.humidity) ? driest : air.humidity);
    write_set_point(watlow, TEMPERATURE, air.celsius);
}

/* Takes a refusal out of the link, so that the next step still runs. `first` keeps the earliest. */
static void defer_refusal(ModbusLink *link, GError **first)
{
    if (!link->refused)
        return;
    if (!*first)
        *first = g_steal_pointer(&link->failure);
    g_clear_error(&link->failure);
    link->refused = false;
}

static void read_air(Watlow *watlow, Air *air)
{
    air->celsius = read_value(watlow, TEMPERATURE, watlow->registers[TEMPERATURE].reading);
    air->humidity = NAN;
    if (watlow->link.settings.humidity)
        air->humidity = read_value(watlow, HUMIDITY, watlow->registers[HUMIDITY].reading);
    if (!watlow->link.failure && !(air->celsius > MIN_CELSIUS && air->celsius < MAX_CELSIUS))
        device_fail(&watlow->link.failure, "its temperature reads %g C; check its sensor",
                    air->celsius);
}

/* The outputs go off before the set points change. Each step makes the chamber safer, so each runs
 * even if the controller has refused the one before. */
static void stop_chamber(Watlow *watlow, Air *air)
{
    ModbusLink *link = &watlow->link;
    g_autoptr(GError) refusal = NULL;
    if (link->failure)
        return;
    watlow_end_profile(link);
    defer_refusal(link, &refusal);
    watlow_set_event(link, link->settings.humidity_event, false);
    defer_refusal(link, &refusal);
    watlow_set_running(link, &watlow->press, false);
    defer_refusal(link, &refusal);
    write_set_points(watlow, (Air){air->celsius, NAN});
    watlow->live_celsius = NAN;
    if (refusal)
        modbus_link_refuse(link, "%s", refusal->message);
}

/* The outputs go on after the set points change. */
static void start_chamber(Watlow *watlow, Air *air)
{
    ModbusLink *link = &watlow->link;
    const bool humid = !isnan(air->humidity);
    watlow_end_profile(link);
    if (!humid)
        watlow_set_event(link, link->settings.humidity_event, false);
    write_set_points(watlow, *air);
    watlow_set_running(link, &watlow->press, true);
    watlow_set_automatic(link, &watlow->registers[TEMPERATURE]);
    if (humid && link->settings.humidity)
        watlow_set_automatic(link, &watlow->registers[HUMIDITY]);
    if (humid)
        watlow_set_event(link, link->settings.humidity_event, true);
    check_live_set_point(watlow, air->celsius);
}

/* Runs `operation`. After a failure that is not a refusal, it connects afresh and runs it again. */
static bool exchange(Watlow *watlow, void (*operation)(Watlow *, Air *), Air *air, GError **error)
{
    ModbusLink *link = &watlow->link;
    link->refused = false;
    for (int attempt = 0; attempt < MAX_ATTEMPTS && !link->refused; attempt++) {
        g_clear_error(&link->failure);
        if (!link->modbus)
            modbus_link_open(link);
        read_configuration(watlow);
        operation(watlow, air);
        if (!link->failure)
            return true;
        modbus_link_close(link);
    }
    g_propagate_error(error, g_steal_pointer(&link->failure));
    return false;
}

static bool watlow_read(void *device, Air *air, GError **error)
{
    return exchange(device, read_air, air, error);
}

static bool watlow_set(void *device, Air air, bool running, GError **error)
{
    return exchange(device, running ? start_chamber : stop_chamber, &air, error);
}

static void watlow_close(void *device)
{
    Watlow *watlow = device;
    modbus_link_close(&watlow->link);
    g_free(watlow);
}

static WatlowLoop with_reading(WatlowLoop registers, int32_t reading_of_settings)
{
    if (!registers.reading)
        registers.reading = reading_of_settings;
    return registers;
}

Chamber chamber_driver_watlow(const ChamberSettings *settings, RackBench *bench G_GNUC_UNUSED)
{
    const WatlowMap *map = chamber_make(settings->kind)->watlow;
    /* With a cascade for the temperature, the humidity has the first plain loop. */
    const bool cascade = settings->cascade == CASCADE_YES;
    Watlow *watlow = g_new(Watlow, 1);
    *watlow = (Watlow){.link.settings = *settings, .map = map, .live_celsius = NAN};
    watlow->registers[TEMPERATURE] =
        with_reading(cascade ? map->cascade : map->loop_1, settings->temperature_register);
    watlow->registers[HUMIDITY] =
        with_reading(cascade ? map->loop_1 : map->loop_2, settings->humidity_register);
    return (Chamber){.read = watlow_read,
                     .set = watlow_set,
                     .close = watlow_close,
                     .device = watlow,
                     .holds_humidity = settings->humidity};
}
