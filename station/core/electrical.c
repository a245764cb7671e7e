#include "station/core/electrical.h"

#include "patterns/pictures.h"

#include <math.h>
#include <string.h>

static uint16_t milli(double value)
{
    return (uint16_t)lround(value * 1e3);
}

/* A wait is rounded up, since the datasheets give the least. */
static uint16_t wait_in(double seconds, double units_a_second)
{
    return (uint16_t)ceil(seconds * units_a_second - 1e-6);
}

static void set_rail(Setup *setup, WireRail rail, const Figures *supply)
{
    setup->rails[rail].set_mv = milli(supply->set);
    setup->rails[rail].max_mv = milli(supply->absolute);
    setup->rails[rail].trip_ma = milli(supply->trip);
}

Setup electrical_setup(const Part *part, SupplyMode mode, WireBus bus)
{
    Setup setup = {
        .controller = part->controller,
        .bus = bus,
        .i2c_address = part->i2c_address,
        .width = part->width,
        .height = part->height,
        .first_column = part->first_column,
        .vbat_with_vdd = part->vbat_with_vdd || mode == MODE_EXTERNAL,
        .reset_after_ms = wait_in(part->reset_after_s, 1e3),
        .reset_us = wait_in(part->reset_s, 1e6),
        .command_after_ms = wait_in(part->command_after_s, 1e3),
        .panel_wait_ms = wait_in(part->panel_wait_s, 1e3),
        .light_wait_ms = wait_in(part->light_wait_s, 1e3),
        .off_wait_ms = wait_in(part->off_wait_s, 1e3),
        .init_length = part->modes[mode].init_length,
    };
    memcpy(setup.init, part->modes[mode].init, sizeof setup.init);
    set_rail(&setup, WIRE_VDD, &part->vdd);
    set_rail(&setup, mode == MODE_PUMP ? WIRE_VBAT : WIRE_VCC, &part->modes[mode].supply);
    if (mode == MODE_EXTERNAL && part->modes[MODE_PUMP].present)
        set_rail(&setup, WIRE_VBAT, &part->vdd);
    return setup;
}

typedef struct {
    Fixture *fixture;
    const Part *part;
    SupplyMode mode;
    Electrical *result;
    GError **error;
} Pass;

static void record(const Pass *pass, Measure measure, double value)
{
    const PartMode *mode = &pass->part->modes[pass->mode];
    const Figures limit = mode->limits[measure];
    Electrical *result = pass->result;
    if (!mode->measured[measure])
        return;
    const bool failed = value < limit.min || value > limit.max;
    result->readings[result->reading_count++] =
        (Reading){measure, pass->mode, value, limit, failed};
    *(measure == MEASURE_VCC_PUMP ? &result->bad_voltage : &result->over_current) |= failed;
}

static bool take(const Pass *pass, Measure measure, WireRail rail, double *value)
{
    if (!fixture_measure(pass->fixture, measure == MEASURE_VCC_PUMP ? MSG_VOLTAGE : MSG_CURRENT,
                         rail, value, pass->error))
        return false;
    record(pass, measure, *value);
    return true;
}

static bool power_up(const Pass *pass, const Setup *setup)
{
    Frame request = {.type = MSG_SETUP};
    setup_encode(setup, &request);
    return fixture_do(pass->fixture, MSG_POWER_DOWN, -1, pass->error) &&
           fixture_call(pass->fixture, &request, pass->error) &&
           fixture_do(pass->fixture, MSG_POWER_UP, -1, pass->error);
}

static bool test_running(const Pass *pass)
{
    const PartMode *mode = &pass->part->modes[pass->mode];
    const bool pump = pass->mode == MODE_PUMP;
    const Measure current = pump ? MEASURE_IBAT : MEASURE_ICC;
    double logic_a = 0;
    double panel_a = 0;
    double pump_v = 0;
    if (!fixture_do(pass->fixture, MSG_DRAW, PICTURE_ALL_ON, pass->error) ||
        !fixture_do(pass->fixture, MSG_DISPLAY, 1, pass->error) ||
        !take(pass, MEASURE_IDD, WIRE_VDD, &logic_a) ||
        !take(pass, current, pump ? WIRE_VBAT : WIRE_VCC, &panel_a) ||
        (pump && !take(pass, MEASURE_VCC_PUMP, WIRE_VCC, &pump_v)))
        return false;
    const double power_w = logic_a * pass->part->vdd.set + panel_a * mode->supply.set;
    record(pass, MEASURE_POWER, power_w);
    const double share = mode->measured[MEASURE_POWER] ? power_w / mode->limits[MEASURE_POWER].typ
                                                       : panel_a / mode->limits[current].typ;
    pass->result->no_display |= share < pass->part->criteria.no_display_share;
    return fixture_do(pass->fixture, MSG_DISPLAY, 0, pass->error);
}

static bool test_asleep(const Pass *pass, Setup setup)
{
    const bool pump = pass->mode == MODE_PUMP;
    const Measure current = pump ? MEASURE_IBAT_SLEEP : MEASURE_ICC_SLEEP;
    double amps = 0;
    if (pass->part->modes[pass->mode].measured[current] &&
        !take(pass, current, pump ? WIRE_VBAT : WIRE_VCC, &amps))
        return false;
    if (pass->part->sleep_vdd_v > 0) {
        setup.rails[WIRE_VDD].set_mv = milli(pass->part->sleep_vdd_v);
        setup.rails[WIRE_VBAT].set_mv = setup.rails[WIRE_VCC].set_mv = 0;
        if (!power_up(pass, &setup))
            return false;
    }
    return take(pass, MEASURE_IDD_SLEEP, WIRE_VDD, &amps);
}

void electrical_test(Fixture *fixture, const Part *part, WireBus bus, Electrical *result)
{
    g_autoptr(GError) error = NULL;
    *result = (Electrical){0};
    bool going = fixture_do(fixture, MSG_CLEAR, -1, &error);
    const uint32_t start_ms = fixture->clock_ms;
    going = going && fixture_room(fixture, &result->room_celsius, &result->room_humidity, &error);
    result->room_known = going;
    for (int mode = 0; going && mode < MODES; mode++) {
        if (!part->modes[mode].present)
            continue;
        const Pass pass = {fixture, part, mode, result, &error};
        const Setup setup = electrical_setup(part, mode, bus);
        going = power_up(&pass, &setup) && test_running(&pass) && test_asleep(&pass, setup);
    }
    going = going && fixture_do(fixture, MSG_POWER_DOWN, -1, &error);
    if (!going) {
        const bool module_at_fault =
            fixture->outcome == OUTCOME_SHORT || fixture->outcome == OUTCOME_OVER_CURRENT;
        result->over_current |= module_at_fault;
        result->retest = !module_at_fault;
        g_strlcpy(result->cause, error->message, sizeof result->cause);
        g_clear_error(&error);
        /* After a refusal the module is still powered. If the line is down, silence does this. */
        if (fixture->outcome != OUTCOME_OK)
            fixture_do(fixture, MSG_POWER_DOWN, -1, NULL);
    }
    result->fixture_ms = fixture->clock_ms >= start_ms ? fixture->clock_ms - start_ms : 0;
    if (!fixture_ask_referee(fixture, &error)) {
        result->retest = true;
        g_strlcpy(result->cause, error->message, sizeof result->cause);
    }
}
