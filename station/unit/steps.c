#include "station/unit/steps.h"

#include "station/unit/range_check.h"

#include <math.h>
#include <string.h>

/* A panel's power moves up to three times as far as its VCC. */
#define MOST_FOLLOWING 3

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

Setup steps_setup(const Part *part, SupplyMode mode, WireBus bus)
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

static double bytes_ms(const Setup *setup, int count)
{
    static const double byte_ns[WIRE_CONTROLLERS][WIRE_BUSES] = {
        {9 * 2500, 8 * 100, 9 * 100, 300, 300}, {0, 8 * 300, 9 * 300, 100, 100}};
    return count * byte_ns[setup->controller][setup->bus] / 1e6;
}

static double picture_ms(const Setup *setup)
{
    return bytes_ms(setup, setup_lines(setup) * setup_line_bytes(setup));
}

void steps_halt(Steps *steps, const char *cause)
{
    if (!cause || steps->failure)
        return;
    steps->halted = true;
    g_set_error_literal(&steps->failure, DEVICE_ERROR, DEVICE_ERROR_IO, cause);
}

/* Makes one request, and reads `count` numbers of `size` bytes from its reply. */
static void call(Steps *steps, Frame request, double floor_ms, uint8_t size, uint8_t count,
                 double *results)
{
    Fixture *fixture = &steps->rig->fixture;
    steps_halt(steps, controls_tripped(steps->rig->controls));
    if (!steps->failure && fixture_call(fixture, &request, &steps->failure) &&
        fixture_results(fixture, size, count, results, &steps->failure)) {
        steps->unit->floor_ms += floor_ms;
        return;
    }
    for (uint8_t i = 0; i < count; i++)
        results[i] = NAN;
}

static Frame with_byte(MessageType type, uint8_t argument)
{
    return (Frame){.type = type, .length = 1, .payload = {argument}};
}

static void order(Steps *steps, Frame request, double floor_ms)
{
    call(steps, request, floor_ms, 0, 0, NULL);
}

/* A request about one rail, whose reply is one number. */
static double read_rail(Steps *steps, MessageType type, WireRail rail, double floor_us)
{
    double value;
    call(steps, with_byte(type, rail), floor_us / 1e3, 4, 1, &value);
    return value;
}

Steps steps_start(Rig *rig, Unit *unit)
{
    Steps steps = {.rig = rig, .unit = unit};
    controls_arm(rig->controls);
    rig_open(rig, &steps.failure);
    order(&steps, (Frame){.type = MSG_CLEAR}, 0);
    steps.start_ms = rig->fixture.clock_ms;
    return steps;
}

void steps_finish(Steps *steps)
{
    Fixture *fixture = &steps->rig->fixture;
    g_autoptr(GError) complaint = NULL;
    step_power_down(steps);
    if (!steps->rig->open)
        return;
    steps->outcome = steps->failure && !steps->halted ? fixture->outcome : OUTCOME_OK;
    /* On a dead line the fixture powers down by itself. */
    if (steps->failure && !fixture->line_down)
        fixture_do(fixture, MSG_POWER_DOWN, -1, NULL);
    steps->unit->fixture_ms =
        fixture->clock_ms >= steps->start_ms ? fixture->clock_ms - steps->start_ms : 0;
    if (!fixture->line_down && !fixture_ask_referee(fixture, &complaint)) {
        g_clear_error(&steps->failure);
        steps->failure = g_steal_pointer(&complaint);
        steps->outcome = OUTCOME_INSTRUMENT;
    }
    if (steps->failure && (!steps->halted || fixture->line_down) &&
        (steps->outcome == OUTCOME_OK || steps->outcome == OUTCOME_NO_SESSION))
        rig_close(steps->rig);
}

static bool outside(double value, const Figures *limit)
{
    return value < limit->min || value > limit->max;
}

void step_check_ranges(Steps *steps)
{
    steps_halt(steps, controls_tripped(steps->rig->controls));
    if (!steps->failure && range_check_run(steps->rig, &steps->range_off_share, &steps->failure))
        steps->unit->floor_ms += (PROTOCOL_VOLTAGE_US + PROTOCOL_GLANCE_US) / 1e3;
}

void step_room(Steps *steps)
{
    const Part *part = &steps->rig->part;
    Unit *unit = steps->unit;
    double results[2];
    call(steps, (Frame){.type = MSG_ROOM}, PROTOCOL_ROOM_MS, 2, 2, results);
    unit->room_celsius = results[0] / 1e2;
    unit->room_humidity = results[1] / 1e4;
    unit->room_outside = outside(unit->room_celsius, &part->room_celsius) ||
                         outside(unit->room_humidity, &part->room_humidity);
}

void step_power_down(Steps *steps)
{
    order(steps, (Frame){.type = MSG_POWER_DOWN}, steps->powered ? steps->setup.off_wait_ms : 0);
    steps->powered = steps->lit = steps->stopping = false;
}

void step_power_up(Steps *steps, Setup setup)
{
    Frame request = {.type = MSG_SETUP};
    int init_bytes = 0;
    for (int at = 0; at < setup.init_length; at += 1 + setup.init[at])
        init_bytes += setup.init[at];
    step_power_down(steps);
    steps->setup = setup;
    steps->powered = true;
    /* The fixture holds VCC by its own reading, which the calibration may correct. */
    setup.rails[WIRE_VCC].set_mv =
        MIN(setup.rails[WIRE_VCC].max_mv,
            milli(setup.rails[WIRE_VCC].set_mv / 1e3 / steps->rig->calibration.vcc_gain));
    setup_encode(&setup, &request);
    order(steps, request, 0);
    order(steps, (Frame){.type = MSG_POWER_UP},
          fmax(setup.reset_after_ms + setup.reset_us / 1e3, setup.command_after_ms) +
              bytes_ms(&setup, init_bytes) + picture_ms(&setup) + setup.panel_wait_ms);
}

void step_keep_alive(Steps *steps)
{
    read_rail(steps, MSG_VOLTAGE, WIRE_VDD, 0);
}

void step_display(Steps *steps, bool on)
{
    order(steps, with_byte(MSG_DISPLAY, on), on ? steps->setup.light_wait_ms : 0);
    steps->stopping = steps->lit && !on;
    steps->lit = on;
}

void step_draw(Steps *steps, Picture picture)
{
    order(steps, with_byte(MSG_DRAW, picture), picture_ms(&steps->setup));
}

void step_lines(Steps *steps, bool rows, int32_t first, int32_t step)
{
    order(steps, (Frame){.type = MSG_LINES, .length = 3, .payload = {rows, first, step}},
          picture_ms(&steps->setup));
}

void step_photo(Steps *steps, Photo *photo)
{
    const Camera *camera = &steps->rig->camera;
    steps_halt(steps, controls_tripped(steps->rig->controls));
    if (!steps->failure && camera->shoot(camera->device, photo, &steps->failure))
        steps->unit->floor_ms += 1e3 * camera->exposure_s;
}

double step_amps(Steps *steps, WireRail rail)
{
    const double amps = read_rail(steps, MSG_CURRENT, rail, 0) / 1e9;
    const bool fine = fixture_was_fine(&steps->rig->fixture);
    if (!steps->failure)
        steps->unit->floor_ms +=
            (steps->stopping ? PROTOCOL_STOP_MS : 0) +
            (double)(fine ? PROTOCOL_FINE_US(rail) : PROTOCOL_CURRENT_US) / 1e3;
    steps->stopping = false;
    return amps * steps->rig->calibration.gains[rail][fine];
}

double step_long_amps(Steps *steps, WireRail rail)
{
    return read_rail(steps, MSG_LONG_CURRENT, rail, PROTOCOL_LONG_US) / 1e9;
}

double step_volts(Steps *steps, WireRail rail)
{
    return read_rail(steps, MSG_VOLTAGE, rail, PROTOCOL_VOLTAGE_US) / 1e3 *
           (rail == WIRE_VCC ? steps->rig->calibration.vcc_gain : 1);
}

double step_ripple(Steps *steps, WireRail rail)
{
    double na[2];
    call(steps, with_byte(MSG_RIPPLE, rail), PROTOCOL_RIPPLE_GLANCES * PROTOCOL_GLANCE_US / 1e3, 4,
         2, na);
    return 1 - na[0] / na[1];
}

void step_light(Steps *steps, double counts[3])
{
    call(steps, (Frame){.type = MSG_LIGHT}, PROTOCOL_LIGHT_MS, 4, 3, counts);
}

void steps_light_up(Steps *steps, Setup setup)
{
    step_power_up(steps, setup);
    step_draw(steps, PICTURE_ALL_ON);
    step_display(steps, true);
}

/* Returns why a reading cannot be judged, or NULL. */
static const char *doubt_about(const Steps *steps, Measure measure, double value,
                               const Figures *limit)
{
    const Quantity quantity = measure_table[measure].quantity;
    const bool current = quantity == QUANTITY_CURRENT || quantity == QUANTITY_POWER;
    const double margin = fmin(fabs(value / limit->min - 1), fabs(value / limit->max - 1));
    const double of_range =
        current && steps->range_off_share > 0 ? steps->range_off_share + RANGES_SOUND_SHARE : 0;
    const double of_supply =
        current || quantity == QUANTITY_LUMINANCE ? MOST_FOLLOWING * steps->supply_off_share : 0;
    if (!(margin < of_range + of_supply))
        return NULL;
    return of_range > 0 ? N_("a current is too near its limit for this fixture, whose ranges are "
                             "off; run 'oledqc calibrate'")
                        : STEPS_SUPPLY_OFF;
}

void steps_record(Steps *steps, Measure measure, double value)
{
    const PartMode *mode = &steps->rig->part.modes[steps->mode];
    const Figures *limit = &mode->limits[measure];
    if (mode->measured[measure])
        steps_halt(steps, doubt_about(steps, measure, value, limit));
    if (steps->failure || !mode->measured[measure])
        return;
    steps->unit->readings[steps->unit->reading_count++] =
        (Reading){measure, steps->mode, value, limit->min, limit->max, outside(value, limit)};
    if (outside(value, limit))
        findings_add(&steps->unit->findings, finding_of_failed_reading(&steps->rig->part, measure));
    const Assurance *a = &steps->rig->settings.assurance;
    if (!(fabs(value - limit->min) < assurance_band(a, measure, limit->min) ||
          fabs(value - limit->max) < assurance_band(a, measure, limit->max)))
        return;
    findings_add(&steps->unit->findings, finding_of_marginal_reading(measure, steps->mode));
}
