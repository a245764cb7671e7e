#include "fixture-fw/core/rack/regulators.h"

#include "fixture-fw/core/chips/ina228.h"
#include "fixture-fw/core/rails.h"

#include <stdlib.h>

#define REGULATOR_MONITOR(feed) (0x4E + (feed))

enum {
    HARMLESS_MV = 1000,
    LEAK_MV = 300, /* A socket that is off and rises this much has a shorted switch. */
    SETTLE_MS = 5,
    TRIM_ROUNDS = 5,
    MAX_LIFT_DIVISOR = 100, /* A regulator is raised by at most 1 % of its setting. */
};

static struct Regulator {
    int32_t dac_mv;  /* The voltage that the DAC is set for. */
    int32_t lift_mv; /* What is added to the setting for the drop on the way to a socket. */
    int32_t read_mv; /* The latest reading of its monitor. */
    bool zeroed;
} regulators[FEEDS];

/* Returns how far two monitors' readings of about `mv` may differ, including a step of the DAC. */
static int32_t tolerance_mv(int32_t mv)
{
    return mv / 400 + 10;
}

/* Returns whether an error is so small that a step of the DAC would not make it smaller. */
static bool is_within_half_a_step(SocketFeed feed, int32_t error_mv)
{
    return 2 * labs(error_mv) <= rails_step_mv(FEED_RAIL(feed)) + 2;
}

static bool set_dac(SocketFeed feed, int32_t mv)
{
    const int32_t ceiling_mv = rails_ceiling_mv(FEED_RAIL(feed));
    struct Regulator *regulator = &regulators[feed];
    regulator->dac_mv = mv > ceiling_mv ? ceiling_mv : mv;
    regulator->zeroed = false;
    return mv >= 0 && rails_set_mv(FEED_RAIL(feed), regulator->dac_mv);
}

static int32_t target_mv(const Setup *setup, SocketFeed feed)
{
    const int32_t set_mv = setup->rails[FEED_RAIL(feed)].set_mv;
    const int32_t safe_mv = setup->rails[FEED_RAIL(feed)].max_mv - tolerance_mv(set_mv);
    const int32_t wanted_mv = set_mv + regulators[feed].lift_mv;
    return wanted_mv < safe_mv ? wanted_mv : safe_mv;
}

/* A DAC that is further off than its datasheet allows is not corrected, since it is broken. */
static bool trim(const Setup *setup, SocketFeed feed)
{
    struct Regulator *regulator = &regulators[feed];
    const int32_t want_mv = target_mv(setup, feed);
    for (uint8_t round = 1;; round++) {
        if (!ina228_measure_bus_mv(REGULATOR_MONITOR(feed), &regulator->read_mv) ||
            !rails_is_near_setting(regulator->read_mv, regulator->dac_mv))
            return false;
        const int32_t low_mv = want_mv - regulator->read_mv;
        if (is_within_half_a_step(feed, low_mv))
            return true;
        if (round == (uint8_t)TRIM_ROUNDS)
            return labs(low_mv) < tolerance_mv(want_mv) / 2;
        if (!set_dac(feed, regulator->dac_mv + low_mv))
            return false;
        timing_wait_ms(SETTLE_MS);
    }
}

bool regulators_hold(const Setup *setup)
{
    return trim(setup, FEED_VDD) && trim(setup, FEED_VCC);
}

/* A socket whose monitors fail is skipped here, because it will never be switched on. */
static bool switches_are_open(void)
{
    SocketLevels before[RACK_SOCKETS];
    uint8_t known = 0;
    regulators_stop(FEED_VDD);
    regulators_stop(FEED_VCC);
    for (uint8_t socket = 0; socket < RACK_SOCKETS; socket++) {
        if (readings_levels(socket, &before[socket]))
            known |= 1U << socket;
    }
    bool open = set_dac(FEED_VDD, HARMLESS_MV) && set_dac(FEED_VCC, HARMLESS_MV);
    timing_wait_ms(SETTLE_MS);
    for (uint8_t socket = 0; open && socket < RACK_SOCKETS; socket++) {
        SocketLevels after;
        if (!(known >> socket & 1) || !readings_levels(socket, &after))
            continue;
        for (uint8_t feed = 0; feed < (uint8_t)FEEDS; feed++) {
            if (after.mv[feed] + after.drop_mv[feed] - before[socket].mv[feed] >= LEAK_MV)
                open = false;
        }
    }
    return open;
}

bool regulators_start(const Setup *setup)
{
    bool ok = switches_are_open();
    for (uint8_t feed = 0; ok && feed < (uint8_t)FEEDS; feed++) {
        regulators[feed].lift_mv = 0;
        ok = ina228_configure(REGULATOR_MONITOR(feed), INA228_NO_LIMIT) &&
             set_dac(feed, target_mv(setup, feed));
    }
    timing_wait_ms(SETTLE_MS);
    return ok && regulators_hold(setup);
}

/* A quarter of the drop allows for the tolerances of the switch and the cable. */
bool regulators_reach_socket(SocketFeed feed, const SocketLevels *levels)
{
    const int32_t expected_mv = regulators[feed].read_mv - levels->drop_mv[feed];
    return labs(levels->mv[feed] - expected_mv) <=
           2 * tolerance_mv(expected_mv) + labs(levels->drop_mv[feed]) / 4;
}

bool regulators_compensate_drop(const Setup *setup, const SocketLevels *levels)
{
    bool moved = false;
    for (uint8_t feed = 0; feed < (uint8_t)FEEDS; feed++) {
        const int32_t max_lift_mv = setup->rails[FEED_RAIL(feed)].set_mv / MAX_LIFT_DIVISOR;
        const int32_t drop_mv = levels->drop_mv[feed] > 0 ? levels->drop_mv[feed] : 0;
        const int32_t lift_mv = drop_mv < max_lift_mv ? drop_mv : max_lift_mv;
        if (is_within_half_a_step(feed, lift_mv - regulators[feed].lift_mv))
            continue;
        regulators[feed].lift_mv = lift_mv;
        moved = true;
    }
    return !moved || regulators_hold(setup);
}

void regulators_reset(void)
{
    regulators[FEED_VDD].zeroed = regulators[FEED_VCC].zeroed = false;
}

void regulators_stop(SocketFeed feed)
{
    if (!regulators[feed].zeroed)
        regulators[feed].zeroed = set_dac(feed, 0);
}
