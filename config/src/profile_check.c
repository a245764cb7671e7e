/* Tells what a profile asks for, and checks that a part and the rack can stand it. */
#include "config/src/profile.h"

#include <math.h>

/* The range of the carrier's light sensors. */
#define CARRIER_MIN_CELSIUS (-40)
#define CARRIER_MAX_CELSIUS 85

bool profile_is_for(const Profile *profile, const Part *part)
{
    if (!profile->parts)
        return true;
    g_auto(GStrv) names = g_strsplit(profile->parts, ",", -1);
    for (size_t i = 0; names[i]; i++)
        g_strstrip(names[i]);
    return name_index((const char *const *)names, part->name) >= 0;
}

bool profile_is_manual(const Profile *profile)
{
    return profile->stages[0].manual != NULL;
}

bool profile_is_humid(const Profile *profile)
{
    for (uint32_t i = 0; i < profile->stage_count; i++) {
        if (!isnan(profile->stages[i].humidity))
            return true;
    }
    return false;
}

double profile_hottest(const Profile *profile)
{
    double celsius = NAN;
    for (uint32_t i = 0; i < profile->stage_count; i++)
        celsius = fmax(celsius, profile->stages[i].celsius);
    return celsius;
}

bool profile_uses_tray(const Profile *profile)
{
    for (uint32_t i = 0; i < profile->stage_count; i++) {
        if (profile->stages[i].load != LOAD_OFF)
            return false;
    }
    return !isnan(profile_hottest(profile));
}

bool profile_uses_sockets(const Profile *profile)
{
    return !profile_is_manual(profile) && !profile_uses_tray(profile);
}

double profile_seconds(const Profile *profile)
{
    double seconds = 0;
    for (uint32_t i = 0; i < profile->stage_count; i++)
        seconds += fmax(0, profile->stages[i].seconds);
    return seconds * profile->cycles;
}

static bool check_stage(const Profile *profile, const Stage *stage, const Part *part,
                        GError **error)
{
    const Reliability *reliability = &part->reliability;
    const Figures *range = stage->load ? &reliability->operating : &reliability->storage;
    if (stage->celsius < range->min || stage->celsius > range->max)
        return input_error(error, "%g C is beyond the %s range of %s, %g to %g C", stage->celsius,
                           stage->load ? "operating" : "storage", part->name, range->min,
                           range->max);
    if (stage->humidity > reliability->humidity.max)
        return input_error(error, "%g %% RH is beyond the %g %% that %s stands",
                           100 * stage->humidity, 100 * reliability->humidity.max, part->name);
    if (stage->celsius > reliability->polarizer.max && !profile->polarizer_ignored)
        return input_error(error,
                           "%g C is beyond the %g C that the polarizer of %s stands; where that "
                           "is meant, the profile says 'polarizer = ignored'",
                           stage->celsius, reliability->polarizer.max, part->name);
    return true;
}

static bool rack_can_drive(const Part *part)
{
    const uint32_t rack_buses = 1U << WIRE_I2C | 1U << WIRE_SPI4;
    return part->modes[MODE_EXTERNAL].present && (part->buses & rack_buses);
}

bool profile_check(const Profile *profile, const Part *part, GError **error)
{
    const Figures *vcc = &part->modes[MODE_EXTERNAL].supply;
    if (!profile_is_for(profile, part))
        return input_error(error, "the profile %s is for %s only", profile->name, profile->parts);
    if (!part->has_reliability)
        return input_error(error, "the part file of %s has no [reliability]", part->name);
    if (profile_uses_sockets(profile) && !rack_can_drive(part))
        return input_error(error,
                           "the rack needs a part that runs on external VCC, by I2C or 4-wire SPI");
    if (profile->vcc_v < vcc->min || profile->vcc_v > fmin(vcc->max, vcc->absolute))
        return input_error(error, "%g V is beyond the VCC range of %s", profile->vcc_v, part->name);
    if (profile->kind == PROFILE_LIFETIME && part->life_count == 0)
        return input_error(error, "the part file of %s has no [life]", part->name);
    for (uint32_t i = 0; i < profile->stage_count; i++) {
        if (!check_stage(profile, &profile->stages[i], part, error))
            return false;
    }
    return true;
}

bool profile_check_order(const Profile *profile, const Part *part, GError **error)
{
    /* The chamber may be above its set point by the part's tolerance. */
    const double hottest = CARRIER_MAX_CELSIUS - part->reliability.within_celsius;
    if (!profile_check(profile, part, error))
        return false;
    for (uint32_t i = 0; profile_uses_sockets(profile) && i < profile->stage_count; i++) {
        const double celsius = profile->stages[i].celsius;
        if (celsius < CARRIER_MIN_CELSIUS || celsius > hottest)
            return input_error(error,
                               "%g C is beyond the %d to %g C at which the rack's carrier can be "
                               "used; only a profile with no lit stage runs without the carrier",
                               celsius, CARRIER_MIN_CELSIUS, hottest);
    }
    return true;
}
