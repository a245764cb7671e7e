#include "fixture-fw/core/supply.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/core/rails.h"
#include "fixture-fw/core/voltmeter.h"

#include <stdlib.h>
#include <string.h>

enum {
    TRIM_ROUNDS = 4,
    HOLD_ROUNDS = 2,
    /* A trim is good for targets within a fifth of its own. The DAC's offset then leaves an error
     * that supply_hold() can correct, and that is far less than a twentieth of the target. */
    MAX_MOVE_DIVISOR = 5,
    MARGIN_DIVISOR = 20,
};

static struct Trim {
    int32_t want_mv;     /* The target. It is 0 for a rail that stays off. */
    int32_t asked_mv;    /* The DAC must be asked for this to give the target with no load. */
    int32_t lift_mv;     /* This is added for the drop under the present load. */
    int32_t max_drop_mv; /* The drop at the trip current. */
    int32_t headroom_mv; /* How far the rail may be raised and stay below its absolute maximum. */
} trims[WIRE_RAILS];
static bool held; /* supply_hold() has run since the load last changed. */

static int32_t clamp(int32_t value, int32_t min, int32_t max)
{
    if (value > max)
        return max;
    return value < min ? min : value;
}

/* A quarter of a per cent and 10 mV cover the errors of two monitors' gains and offsets. */
int32_t supply_slack_mv(int32_t mv)
{
    return mv / 400 + 10;
}

int32_t supply_target_mv(WireRail rail)
{
    return trims[rail].want_mv;
}

static bool set_from(WireRail first, uint16_t mv)
{
    bool ok = true;
    held = false;
    for (uint8_t rail = first; rail < (uint8_t)WIRE_RAILS; rail++) {
        trims[rail].lift_mv = 0;
        ok &= rails_set_mv(rail, mv);
    }
    return ok;
}

bool supply_set_all(uint16_t mv)
{
    return set_from(WIRE_VDD, mv);
}

static bool write_dac(WireRail rail, int32_t extra_mv)
{
    const struct Trim *trim = &trims[rail];
    const int32_t lift_mv = clamp(trim->lift_mv + extra_mv, -trim->asked_mv, trim->headroom_mv);
    return rails_set_mv(rail, clamp(trim->asked_mv + lift_mv, 0, rails_ceiling_mv(rail)));
}

/* A setting at the absolute maximum is lowered, so that the remaining error cannot exceed it. An
 * eighth of the headroom is left for a DAC whose steps are too large. The rail's last trim gives
 * the first guess. */
static struct Trim plan_trim(const Setup *setup, WireRail rail)
{
    const int32_t set_mv = setup->rails[rail].set_mv;
    const int32_t safe_mv = setup->rails[rail].max_mv - supply_slack_mv(set_mv);
    if (set_mv == 0 || safe_mv <= 0)
        return (struct Trim){0};
    const int32_t want_mv = set_mv < safe_mv ? set_mv : safe_mv;
    const struct Trim *last = &trims[rail];
    return (struct Trim){.want_mv = want_mv,
                         .asked_mv =
                             last->want_mv ? want_mv * last->asked_mv / last->want_mv : want_mv,
                         .max_drop_mv = (int32_t)setup->rails[rail].trip_ma * SUPPLY_PATH_OHMS,
                         .headroom_mv = (safe_mv - want_mv) * 7 / 8};
}

/* Reads the regulators once, and corrects each setting. Sets *moved if any of them was off. */
static Outcome trim_once(WireRail first, bool *moved, WireRail *culprit)
{
    int32_t mv[WIRE_RAILS] = {0};
    bool ok = true;
    *moved = false;
    for (uint8_t rail = first; rail < (uint8_t)WIRE_RAILS; rail++)
        ok &= write_dac(rail, 0);
    if (!ok || !voltmeter_regulators_mv(first, mv))
        return OUTCOME_INSTRUMENT;
    for (uint8_t rail = first; rail < (uint8_t)WIRE_RAILS; rail++) {
        struct Trim *trim = &trims[rail];
        if (trim->want_mv == 0 || labs(trim->want_mv - mv[rail]) <= rails_step_mv(rail))
            continue;
        *moved = true;
        *culprit = rail;
        if (!rails_is_near_setting(mv[rail], trim->asked_mv))
            return OUTCOME_SUPPLY;
        trim->asked_mv += trim->want_mv - mv[rail];
    }
    return OUTCOME_OK;
}

Outcome supply_trim(const Setup *setup, WireRail first, WireRail *culprit)
{
    bool moved = true;
    Outcome outcome = OUTCOME_OK;
    for (uint8_t rail = first; rail < (uint8_t)WIRE_RAILS; rail++)
        trims[rail] = plan_trim(setup, rail);
    for (uint8_t round = 0; outcome == OUTCOME_OK && moved && round < (uint8_t)TRIM_ROUNDS; round++)
        outcome = trim_once(first, &moved, culprit);
    if (outcome == OUTCOME_OK && moved)
        outcome = OUTCOME_SUPPLY;
    if (outcome != OUTCOME_OK)
        memset(trims + first, 0, (WIRE_RAILS - first) * sizeof *trims);
    return set_from(first, 0) ? outcome : OUTCOME_INSTRUMENT;
}

bool supply_can_retarget(const Setup *setup, WireRail rail)
{
    const int32_t mv = setup->rails[rail].set_mv, from_mv = trims[rail].want_mv;
    return labs(mv - from_mv) <= from_mv / MAX_MOVE_DIVISOR &&
           mv + mv / MARGIN_DIVISOR <= setup->rails[rail].max_mv;
}

void supply_retarget(const Setup *setup, WireRail rail)
{
    trims[rail] = plan_trim(setup, rail);
    held = false;
}

bool supply_set_mv(WireRail rail, uint16_t mv)
{
    const struct Trim *trim = &trims[rail];
    if (mv >= trim->want_mv)
        return write_dac(rail, 0);
    return rails_set_mv(rail, trim->asked_mv * mv / trim->want_mv);
}

bool supply_hold(void)
{
    bool moved = !held;
    for (uint8_t round = 0; moved && round < (uint8_t)HOLD_ROUNDS; round++) {
        int32_t mv[WIRE_RAILS] = {0};
        if (!voltmeter_socket_mv(mv))
            return false;
        moved = false;
        for (uint8_t rail = 0; rail < (uint8_t)WIRE_RAILS; rail++) {
            struct Trim *trim = &trims[rail];
            const int32_t low_mv = trim->want_mv - mv[rail];
            const int32_t slack_mv = supply_slack_mv(trim->want_mv);
            if (!rails_closed(SWITCH_OUTPUT(rail)) || 2 * labs(low_mv) <= rails_step_mv(rail))
                continue;
            trim->lift_mv = clamp(trim->lift_mv + low_mv, -slack_mv, trim->max_drop_mv + slack_mv);
            moved = true;
            if (!write_dac(rail, 0))
                return false;
        }
    }
    held = true;
    return true;
}

bool supply_relax(void)
{
    bool ok = true;
    held = false;
    for (uint8_t rail = 0; rail < (uint8_t)WIRE_RAILS; rail++) {
        if (trims[rail].lift_mv == 0)
            continue;
        trims[rail].lift_mv = 0;
        ok &= write_dac(rail, 0);
    }
    return ok;
}

bool supply_add_mv(WireRail rail, uint16_t mv)
{
    return write_dac(rail, mv);
}
