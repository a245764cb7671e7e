#include "station/unit/optical.h"

#include <math.h>
#include <string.h>

/* Below this many counts, steps of OPTICAL_STEP spoil a colour. */
#define MIN_COUNTS 300

Optical optical_start(Steps *steps)
{
    Optical optical = {0};
    optical.calibrated = !steps->failure && rig_light_calibration(steps->rig, optical.per_count);
    return optical;
}

void optical_start_room(Steps *steps, const Optical *optical)
{
    if (optical->calibrated)
        step_start_readings(steps, (ReadingOrder){.light_channels = LIGHT_CHANNELS});
}

void optical_collect_room(Steps *steps, Optical *optical)
{
    if (!optical->calibrated)
        return;
    const Measured measured = step_collect_readings(steps);
    memcpy(optical->room, measured.counts, sizeof optical->room);
}

static bool wants_colour(const Steps *steps)
{
    const PartMode *mode = &steps->rig->part.modes[steps->mode];
    return mode->measured[MEASURE_CIE_X] || mode->measured[MEASURE_CIE_Y];
}

uint8_t optical_channels(const Steps *steps, const Optical *optical)
{
    if (!optical->calibrated)
        return 0;
    return wants_colour(steps) ? LIGHT_CHANNELS : OPTICAL_UP_TO_Y;
}

void optical_record(Steps *steps, const Optical *optical, const double counts[3])
{
    if (!optical->calibrated)
        return;
    double xyz[3], strongest = 0;
    for (int c = 0; c < 3; c++) {
        strongest = fmax(strongest, counts[c] - optical->room[c]);
        xyz[c] = fmax(0, counts[c] - optical->room[c]) * optical->per_count[c];
    }
    steps_record(steps, MEASURE_LUMINANCE, xyz[1]);
    if (strongest < MIN_COUNTS)
        return;
    steps_record(steps, MEASURE_CIE_X, xyz[0] / (xyz[0] + xyz[1] + xyz[2]));
    steps_record(steps, MEASURE_CIE_Y, xyz[1] / (xyz[0] + xyz[1] + xyz[2]));
}

void optical_measure(Steps *steps, const Optical *optical)
{
    if (!optical->calibrated)
        return;
    const ReadingOrder order = {.light_channels = optical_channels(steps, optical)};
    const Measured measured = step_readings(steps, order);
    optical_record(steps, optical, measured.counts);
}

Setup optical_setup(const Part *part, SupplyMode mode, WireBus bus)
{
    Setup setup = steps_setup(part, mode, bus);
    if (mode == MODE_EXTERNAL && part->luminance_vcc_v > 0)
        setup.rails[WIRE_VCC].set_mv = (uint16_t)lround(1e3 * part->luminance_vcc_v);
    return setup;
}

bool optical_calibrate(Rig *rig, double luminance, double x, double y, double per_count[3],
                       GError **error)
{
    const double xyz[] = {luminance * x / y, luminance, luminance * (1 - x - y) / y};
    double room[3], lit[3];
    Unit unit = {0};
    Steps steps = steps_start(rig, &unit);
    step_light(&steps, room);
    steps_light_up(&steps, optical_setup(&rig->part, part_last_mode(&rig->part), rig->bus));
    step_light(&steps, lit);
    steps_finish(&steps);
    for (int c = 0; c < 3 && !steps.failure; c++) {
        if (lit[c] - room[c] < MIN_COUNTS)
            g_set_error(&steps.failure, DEVICE_ERROR, DEVICE_ERROR_IO,
                        "too little light reaches the sensor; move it closer");
        per_count[c] = xyz[c] / (lit[c] - room[c]);
    }
    if (steps.failure)
        g_propagate_error(error, steps.failure);
    return !steps.failure;
}
