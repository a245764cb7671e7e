#include "station/calibration/reference.h"

#include <math.h>
#include <string.h>

/* This many readings are averaged. */
#define READINGS 8
/* A smaller current means that no load is connected. The smallest load draws 110 uA. */
#define NO_LOAD_NA 1000

const ReferenceStep reference_steps[REFERENCE_STEPS] = {
    {.name = "VCC voltage",
     .rail = WIRE_VCC,
     .range = RANGE_FINE,
     .of_voltage = true,
     .ohms = 82000},
    {.name = "VCC fine", .rail = WIRE_VCC, .range = RANGE_FINE, .ohms = 82000},
    {.name = "VCC coarse", .rail = WIRE_VCC, .range = RANGE_COARSE, .ohms = 680},
    {.name = "VBAT fine", .rail = WIRE_VBAT, .range = RANGE_FINE, .ohms = 20000},
    {.name = "VBAT coarse", .rail = WIRE_VBAT, .range = RANGE_COARSE, .ohms = 150},
    {.name = "VDD fine", .rail = WIRE_VDD, .range = RANGE_FINE, .ohms = 20000},
    {.name = "VDD coarse", .rail = WIRE_VDD, .range = RANGE_COARSE, .ohms = 150},
};

static bool average(Fixture *fixture, MessageType type, const ReferenceStep *step, double *mean,
                    GError **error)
{
    *mean = 0;
    for (int i = 0; i < READINGS; i++) {
        double value = 0;
        if (!fixture_call_simple(fixture, type, step->rail, error) ||
            !fixture_results(fixture, 4, 1, &value, error))
            return false;
        if (type == MSG_CURRENT && value < NO_LOAD_NA)
            return input_error(error, "no current flows; check the load");
        if (type == MSG_CURRENT && fixture_was_fine(fixture) != (step->range == RANGE_FINE))
            return input_error(error,
                               "%.3g mA is in the other range; the load should be about %g ohm",
                               value / 1e6, step->ohms);
        *mean += value / (type == MSG_CURRENT ? 1e9 : 1e3) / READINGS;
    }
    return true;
}

static bool is_quantity(const char *told, const char *unit, double *value)
{
    g_autofree char *cause = quantity_parse(told, unit, value);
    return !cause && *value > 0;
}

/* Returns the current that `told` stands for at a load that is held at `volts`, or NAN if it is
 * neither a resistance nor a current. */
static double true_amps(const char *told, double volts)
{
    double value = 0;
    g_autoptr(GString) plain = g_string_new(told);
    g_string_replace(plain, "\u03A9", "ohm", 0);
    g_string_replace(plain, "\u2126", "ohm", 0);
    told = plain->str;
    if (is_quantity(told, "kohm", &value) || is_quantity(told, "k", &value))
        return volts / (1e3 * value);
    if (is_quantity(told, "ohm", &value))
        return volts / value;
    return is_quantity(told, "A", &value) ? value : NAN;
}

bool reference_finish(Rig *rig, const ReferenceStep *step, const char *told,
                      Calibration *calibration, double *read, double *truth, GError **error)
{
    double volts = 0;
    if (!average(&rig->fixture, MSG_VOLTAGE, step, &volts, error))
        return false;
    *read = volts;
    if (!step->of_voltage)
        *truth = true_amps(told, volts * (step->rail == WIRE_VCC ? calibration->vcc_gain : 1));
    else if (!is_quantity(told, "V", truth))
        *truth = NAN;
    if (isnan(*truth))
        return input_error(error, "expected %s",
                           step->of_voltage
                               ? "a voltage such as 8.998 V"
                               : "a current such as 150.2 uA, or a resistance such as 20.01 kohm");
    if (!step->of_voltage && !average(&rig->fixture, MSG_CURRENT, step, read, error))
        return false;
    if (!(fabs(*truth / *read - 1) <= CALIBRATION_MAX_ERROR))
        return input_error(
            error,
            "the fixture reads %.5g %s where that makes %.5g, which is more than %g %% off; check "
            "the load and the figure, or have the fixture repaired",
            *read, step->of_voltage ? "V" : "A", *truth, 100 * CALIBRATION_MAX_ERROR);
    if (step->of_voltage)
        calibration->vcc_gain = *truth / *read;
    else
        calibration->gains[step->rail][step->range] = *truth / *read;
    return fixture_call_simple(&rig->fixture, MSG_POWER_DOWN, -1, error);
}
