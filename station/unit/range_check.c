#include "station/unit/range_check.h"

#include "station/calibration/reference.h"

#include <math.h>

/* The error budget's leakage, and the absorption and noise that are left in this measurement. */
#define MOST_LEAK_SIEMENS 5e-9
#define LEAK_MARGIN_A 50e-9

static const char *const rail_names[WIRE_RAILS] = {"VDD", "VBAT", "VCC"};
static const char *const range_names[RANGES] = {[RANGE_COARSE] = "coarse", [RANGE_FINE] = "fine"};

bool range_check_run(Rig *rig, double *off_share, GError **error)
{
    Fixture *fixture = &rig->fixture;
    g_autoptr(GError) refusal = NULL;
    double na[WIRE_RAILS * (1 + RANGES)];
    *off_share = 0;
    if (!fixture_do(fixture, MSG_RANGES, -1, &refusal))
        return fixture->outcome == OUTCOME_UNKNOWN_MESSAGE ||
               device_fail(error, "%s", refusal->message);
    if (!fixture_results(fixture, 4, G_N_ELEMENTS(na), na, error))
        return false;
    for (size_t i = 0; i < (size_t)WIRE_RAILS * RANGES; i++) {
        const size_t rail = i / RANGES, range = i % RANGES;
        const double *read = na + rail * (1 + RANGES);
        const double off = read[1 + range] * rig->calibration.gains[rail][range] / read[0] - 1;
        const bool broken = !(fabs(off) <= CALIBRATION_MOST_ERROR);
        if (fabs(off) <= RANGES_SOUND_SHARE)
            continue;
        *off_share = fmax(*off_share, isnan(off) ? 1 : fabs(off));
        if (broken || *rig->calibration.date) {
            fixture->outcome = OUTCOME_INSTRUMENT;
            return device_fail(
                error, "%s (%s %s, %+.1f %%)",
                broken ? N_("a current monitor, a shunt or a relay misreads the fixture's test "
                            "load; have the fixture repaired")
                       : N_("a current range has moved since its calibration; run 'oledqc "
                            "calibrate'"),
                rail_names[rail], range_names[range], 100 * off);
        }
    }
    return true;
}

typedef struct {
    bool (*feed)(Rig *rig, WireRail rail, GError **error);
    int readings;
} Method;

static bool check_rail(Rig *rig, WireRail rail, Method method, GError **error)
{
    Fixture *fixture = &rig->fixture;
    double mv = 0, amps = 0;
    if (!method.feed(rig, rail, error) || !fixture_do(fixture, MSG_VOLTAGE, rail, error) ||
        !fixture_results(fixture, 4, 1, &mv, error))
        return false;
    for (int i = 0; i < method.readings; i++) {
        double na = 0;
        if (!fixture_do(fixture, MSG_CURRENT, rail, error) ||
            !fixture_results(fixture, 4, 1, &na, error))
            return false;
        amps += na / 1e9 / method.readings;
    }
    const double most_a = mv / 1e3 * MOST_LEAK_SIEMENS + LEAK_MARGIN_A;
    return fixture_do(fixture, MSG_POWER_DOWN, -1, error) &&
           (fabs(amps) <= most_a ||
            input_error(error,
                        "the empty socket leaks %.3g uA on %s at %.1f V, where %.2g uA is allowed; "
                        "take any load or module out, and clean and dry the adapter",
                        1e6 * amps, rail_names[rail], mv / 1e3, 1e6 * most_a));
}

/* VDD comes first, because a load on it would be taken for a module when the others are fed. */
static bool check_rails(Rig *rig, Method method, GError **error)
{
    return check_rail(rig, WIRE_VDD, method, error) && check_rail(rig, WIRE_VBAT, method, error) &&
           check_rail(rig, WIRE_VCC, method, error);
}

bool range_check_leakage(Rig *rig, GError **error)
{
    return check_rails(rig, (Method){reference_feed, 4}, error);
}

/* A fault of the fixture itself is left for the unit's test, which stores it as its cause. */
bool range_check_adapter(Rig *rig, GError **error)
{
    g_autoptr(GError) cause = NULL;
    if (check_rails(rig, (Method){reference_feed_safely, 2}, &cause))
        return true;
    if (rig->fixture.outcome == OUTCOME_OVER_CURRENT)
        return device_fail(error,
                           N_("the socket is shorted; take any module out, and check the adapter"));
    return rig->fixture.outcome != OUTCOME_OK || device_fail(error, "%s", cause->message);
}
