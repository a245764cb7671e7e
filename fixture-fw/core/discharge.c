#include "fixture-fw/core/discharge.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/core/rails.h"
#include "fixture-fw/core/voltmeter.h"

enum {
    TIME_CONSTANT_US = 4200, /* This is the shortest that 1 k and 4.7 uF can have. */
    NEAR_VDD_MV = 400,       /* A rail that is within this of VDD counts as discharged. */
    DEAD_MV = 150, /* This leaves room for the monitor's error below the limit of 0.2 V. */
    BLEED_MS = 17, /* This time takes 3.7 V down to DEAD_MV. */
    MAX_ROUNDS = 8,
};

static void bleed_all(uint16_t ms)
{
    rails_bleed(BLEEDERS_ALL);
    timing_wait_ms(ms);
    rails_bleed(0);
}

/* A rail that is off must not be pulled below VDD, since a diode in the module joins the two. The
 * wait is the time in which the initial rate of discharge would reach VDD. The real curve slows
 * down, so it stops above VDD. */
static void bleed_towards(WireRail rail, int32_t from_mv, int32_t to_mv)
{
    rails_bleed(BLEEDER(rail));
    timing_wait_us(RAILS_RELAY_US + TIME_CONSTANT_US * (from_mv - to_mv) / from_mv);
    rails_bleed(0);
}

/* Returns the bleeders of the rails that are above `max_mv`, and sets *culprit to the last of those
 * rails. */
static uint8_t bleeders_above(const int32_t mv[WIRE_RAILS], int32_t max_mv, WireRail *culprit)
{
    uint8_t bleeders = 0;
    for (uint8_t rail = 0; rail < (uint8_t)WIRE_RAILS; rail++) {
        if (mv[rail] > max_mv) {
            bleeders |= BLEEDER(rail);
            *culprit = rail;
        }
    }
    return bleeders;
}

Outcome discharge_to_vdd(uint16_t vdd_mv, WireRail *culprit)
{
    for (uint8_t round = 0; round < (uint8_t)MAX_ROUNDS; round++) {
        int32_t mv[WIRE_RAILS] = {0};
        if (!voltmeter_socket_mv(mv)) {
            rails_bleed_blind();
            timing_wait_ms(RAILS_BLIND_BLEED_MS);
            return OUTCOME_INSTRUMENT;
        }
        mv[WIRE_VDD] = 0;
        const uint8_t bleeders = bleeders_above(mv, vdd_mv + NEAR_VDD_MV, culprit);
        if (!bleeders)
            return OUTCOME_OK;
        for (uint8_t rail = WIRE_VBAT; rail < (uint8_t)WIRE_RAILS; rail++) {
            if (bleeders & BLEEDER(rail))
                bleed_towards(rail, mv[rail], vdd_mv);
        }
    }
    return OUTCOME_CHARGED;
}

Outcome discharge_socket(bool charged, WireRail *culprit)
{
    for (uint8_t round = 0; round < (uint8_t)MAX_ROUNDS; round++) {
        int32_t mv[WIRE_RAILS] = {0};
        if (charged || round > 0)
            bleed_all(BLEED_MS);
        if (!voltmeter_socket_mv(mv)) {
            bleed_all(2 * BLEED_MS);
            return OUTCOME_INSTRUMENT;
        }
        if (!bleeders_above(mv, DEAD_MV, culprit))
            return OUTCOME_OK;
    }
    return OUTCOME_CHARGED;
}
