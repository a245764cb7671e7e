#include "station/unit/range_check.h"

#include "station/unit/test_load.h"

#include <math.h>

/* The leakage that the error budget in docs/hardware.md allows a socket. */
#define MAX_LEAK_SIEMENS 5e-9
/* The allowance for dielectric absorption and noise in the measurement of that leakage. */
#define LEAK_MARGIN_A 50e-9

static const char *const rail_names[WIRE_RAILS] = {
    [WIRE_VDD] = "VDD", [WIRE_VBAT] = "VBAT", [WIRE_VCC] = "VCC"};
static const char *const range_names[RANGES] = {[RANGE_COARSE] = "coarse", [RANGE_FINE] = "fine"};

/* `off` is the error of one range after calibration. A fixture that was never calibrated may be out
 * of tolerance, as long as a calibration could correct it. */
static bool check_range(Rig *rig, WireRail rail, Range range, double off, double *off_share,
                        GError **error)
{
    if (fabs(off) <= RANGES_TOLERANCE_SHARE)
        return true;
    *off_share = fmax(*off_share, isnan(off) ? 1 : fabs(off));
    const bool correctable = fabs(off) <= CALIBRATION_MAX_ERROR;
    if (correctable && !*rig->calibration.date)
        return true;
    const char *cause =
        correctable ? N_("a current range has moved since its calibration; run 'oledqc calibrate'")
                    : N_("a current monitor, a shunt or a relay misreads the fixture's test "
                         "load; have the fixture repaired");
    rig->fixture.outcome = OUTCOME_INSTRUMENT;
    return device_fail(error, "%s (%s %s, %+.1f %%)", cause, rail_names[rail], range_names[range],
                       100 * off);
}

bool range_check_run(Rig *rig, double *off_share, GError **error)
{
    Fixture *fixture = &rig->fixture;
    g_autoptr(GError) refusal = NULL;
    /* For each rail, the reply has the test load's current and then what each range read. */
    double na[WIRE_RAILS * (1 + RANGES)];
    *off_share = 0;
    if (!fixture_call_simple(fixture, MSG_RANGES, -1, &refusal)) {
        if (fixture->outcome == OUTCOME_UNKNOWN_MESSAGE)
            return true;
        return device_fail(error, "%s", refusal->message);
    }
    if (!fixture_results(fixture, 4, G_N_ELEMENTS(na), na, error))
        return false;
    for (size_t rail = 0; rail < WIRE_RAILS; rail++) {
        const double *read = na + rail * (1 + RANGES);
        for (size_t range = 0; range < RANGES; range++) {
            const double off = read[1 + range] * rig->calibration.gains[rail][range] / read[0] - 1;
            if (!check_range(rig, rail, range, off, off_share, error))
                return false;
        }
    }
    return true;
}

/* How leakage is measured: what feeds the rail, and how many readings are averaged. */
typedef struct {
    bool (*feed)(Rig *rig, WireRail rail, GError **error);
    int readings;
} Method;

static bool check_rail(Rig *rig, WireRail rail, Method method, GError **error)
{
    Fixture *fixture = &rig->fixture;
    double mv = 0, amps = 0;
    if (!method.feed(rig, rail, error) || !fixture_call_simple(fixture, MSG_VOLTAGE, rail, error) ||
        !fixture_results(fixture, 4, 1, &mv, error))
        return false;
    for (int i = 0; i < method.readings; i++) {
        double na = 0;
        if (!fixture_call_simple(fixture, MSG_CURRENT, rail, error) ||
            !fixture_results(fixture, 4, 1, &na, error))
            return false;
        amps += na / 1e9 / method.readings;
    }
    if (!fixture_call_simple(fixture, MSG_POWER_DOWN, -1, error))
        return false;
    const double max_a = mv / 1e3 * MAX_LEAK_SIEMENS + LEAK_MARGIN_A;
    if (fabs(amps) <= max_a)
        return true;
    return input_error(error,
                       "the empty socket leaks %.3g uA on %s at %.1f V, where %.2g uA is allowed; "
                       "take any load or module out, and clean and dry the adapter",
                       1e6 * amps, rail_names[rail], mv / 1e3, 1e6 * max_a);
}

/* VDD comes first, because a load on it would be taken for a module when the others are fed. */
static bool check_rails(Rig *rig, Method method, GError **error)
{
    return check_rail(rig, WIRE_VDD, method, error) && check_rail(rig, WIRE_VBAT, method, error) &&
           check_rail(rig, WIRE_VCC, method, error);
}

bool range_check_leakage(Rig *rig, GError **error)
{
    return check_rails(rig, (Method){.feed = test_load_feed, .readings = 4}, error);
}

bool range_check_adapter(Rig *rig, GError **error)
{
    g_autoptr(GError) cause = NULL;
    if (check_rails(rig, (Method){.feed = test_load_feed_safely, .readings = 2}, &cause))
        return true;
    if (rig->fixture.outcome == OUTCOME_OVER_CURRENT)
        return device_fail(error,
                           N_("the socket is shorted; take any module out, and check the adapter"));
    /* A fault of the fixture itself is left for the unit's test, which stores it as its cause. */
    if (rig->fixture.outcome != OUTCOME_OK)
        return true;
    return device_fail(error, "%s", cause->message);
}
