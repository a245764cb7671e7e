#include "station/unit/supplies.h"

#include <math.h>

/* A rail within this share of its setting counts as held. The fixture regulates to half of it. */
#define HELD_SHARE 0.004
/* The fixture cannot regulate a rail that is set very near the absolute maximum. Even then its own
 * voltage drop is less than this share, so more means a fault. */
#define MAX_OFF_SHARE 0.05

static const Measure measures[WIRE_RAILS] = {
    [WIRE_VDD] = MEASURE_VDD, [WIRE_VBAT] = MEASURE_VBAT, [WIRE_VCC] = MEASURE_VCC};

uint8_t supplies_fed(const Setup *setup)
{
    uint8_t rails = 0;
    for (int rail = 0; rail < WIRE_RAILS; rail++) {
        if (setup->rails[rail].set_mv > 0)
            rails |= 1U << rail;
    }
    return rails;
}

void supplies_keep(Supplies *supplies, const Steps *steps, const double volts[WIRE_RAILS])
{
    for (int rail = 0; rail < WIRE_RAILS; rail++) {
        supplies->volts[steps->mode][rail] = volts[rail];
        supplies->read[steps->mode][rail] =
            steps->setup.rails[rail].set_mv > 0 && !isnan(volts[rail]);
    }
}

void supplies_require(const Supplies *supplies, Steps *steps)
{
    double worst = 0;
    for (int rail = 0; rail < WIRE_RAILS; rail++) {
        const double set_v = steps->setup.rails[rail].set_mv / 1e3;
        if (supplies->read[steps->mode][rail])
            worst = fmax(worst, fabs(supplies->volts[steps->mode][rail] / set_v - 1));
    }
    steps->supply_off_share = worst > HELD_SHARE ? worst : 0;
    if (worst > MAX_OFF_SHARE)
        steps_halt(steps, STEPS_SUPPLY_OFF);
}

void supplies_record(const Supplies *supplies, Unit *unit)
{
    for (int mode = 0; mode < MODES; mode++) {
        for (int rail = 0; rail < WIRE_RAILS; rail++) {
            if (supplies->read[mode][rail])
                unit->readings[unit->reading_count++] =
                    (Reading){.measure = measures[rail],
                              .mode = mode,
                              .value = supplies->volts[mode][rail],
                              .min = NAN,
                              .max = NAN};
        }
    }
}
