#include "fixture-fw/core/rails.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/core/chips/mcp4728.h"

enum {
    /* A blind bleed ends sooner for VBAT, which starts much nearer to VDD than VCC does. */
    BLIND_VBAT_MS = 2,
    /* The DAC's reference and gain may be 3.3 % off, which a twentieth covers. Its offset and
     * non-linearity may add 33 mV, and VCC's regulator makes that four times as much. */
    TOLERANCE_DIVISOR = 20,
    TOLERANCE_MV = 140,
};

#define PANEL_OUTPUTS (SWITCH_OUTPUT(WIRE_VBAT) | SWITCH_OUTPUT(WIRE_VCC))
#define ALL_BITS 0xFF

/* Each rail has the DAC channel of its own number, and a regulator with this gain. */
static const uint8_t gains[WIRE_RAILS] = {[WIRE_VDD] = 1, [WIRE_VBAT] = 2, [WIRE_VCC] = 4};
static uint8_t aux;

/* The tick uses these too. */
static volatile uint8_t switches;   /* The SWITCH_* bits that are closed. */
static volatile uint8_t locked_out; /* The SWITCH_* bits that a trip keeps open. */
static volatile uint8_t trip_reason, trip_rail;
static volatile uint8_t ignored_alerts;
static volatile uint8_t blind_ms; /* The time that is left of a blind bleed. */

void rails_reset(void)
{
    board_hold_tick(true);
    switches = locked_out = trip_reason = ignored_alerts = 0;
    timing_keep_alive();
    if (blind_ms > 0)
        rails_bleed(0);
    blind_ms = 0;
    board_write(PORT_SWITCH, 0, ALL_BITS);
    board_hold_tick(false);
    rails_aux(ALL_BITS, false);
}

uint16_t rails_ceiling_mv(WireRail rail)
{
    return MCP4728_MAX_CODE * gains[rail];
}

uint8_t rails_step_mv(WireRail rail)
{
    return gains[rail];
}

bool rails_set_mv(WireRail rail, uint16_t mv)
{
    if (mv >= rails_ceiling_mv(rail))
        return mcp4728_write(rail, MCP4728_MAX_CODE);
    return mcp4728_write(rail, (mv + gains[rail] / 2U) / gains[rail]);
}

bool rails_is_near_setting(int32_t mv, int32_t want_mv)
{
    const int32_t within_mv = want_mv / TOLERANCE_DIVISOR + TOLERANCE_MV;
    return mv <= want_mv + within_mv && mv >= want_mv - within_mv;
}

void rails_switch(uint8_t bits, bool closed)
{
    board_hold_tick(true);
    switches = (closed ? switches | bits : switches & ~bits) & ~locked_out;
    board_write(PORT_SWITCH, switches, ALL_BITS);
    board_hold_tick(false);
}

bool rails_closed(uint8_t bits)
{
    return (switches & bits) != 0;
}

void rails_bleed(uint8_t bleeders)
{
    board_write(PORT_BLEEDERS, bleeders, bleeders);
}

void rails_bleed_blind(void)
{
    blind_ms = RAILS_BLIND_BLEED_MS;
    rails_bleed(BLEEDER(WIRE_VBAT) | BLEEDER(WIRE_VCC));
}

void rails_aux(uint8_t bits, bool high)
{
    aux = high ? aux | bits : aux & ~bits;
    board_write(PORT_AUX, aux, ALL_BITS);
}

static void cut(Outcome reason, uint8_t rail, uint8_t bits)
{
    locked_out |= bits;
    switches &= ~locked_out;
    board_write(PORT_SWITCH, switches, ALL_BITS);
    if (trip_reason == OUTCOME_OK) {
        trip_reason = reason;
        trip_rail = rail;
    }
}

static void cut_over_current(uint8_t rail)
{
    cut(OUTCOME_OVER_CURRENT, rail, rail == WIRE_VDD ? ALL_BITS : PANEL_OUTPUTS);
}

void rails_ignore_alert(uint8_t alerts)
{
    ignored_alerts = alerts;
}

void rails_trip(WireRail rail)
{
    board_hold_tick(true);
    cut_over_current(rail);
    board_hold_tick(false);
}

static void step_blind_bleed(void)
{
    if (blind_ms == 0)
        return;
    blind_ms--;
    if (blind_ms == 0)
        rails_bleed(0);
    else if (blind_ms <= RAILS_BLIND_BLEED_MS - BLIND_VBAT_MS)
        rails_bleed(BLEEDER(WIRE_VCC));
}

void rails_tick(void)
{
    const uint8_t pins = board_read(PORT_METERS) | ignored_alerts;
    for (uint8_t rail = 0; rail < (uint8_t)WIRE_RAILS; rail++) {
        if ((switches & SWITCH_OUTPUT(rail)) && !(pins & METERS_ALERT(rail)))
            cut_over_current(rail);
    }
    step_blind_bleed();
    /* The watchdog drops every supply at once, so the panel's supplies are cut well before that. */
    if (timing_tick_is_hung()) {
        const bool charged = rails_closed(PANEL_OUTPUTS);
        cut(OUTCOME_WATCHDOG, WIRE_VDD, PANEL_OUTPUTS);
        if (charged)
            rails_bleed_blind();
    }
}

Outcome rails_tripped(WireRail *rail)
{
    const Outcome reason = trip_reason;
    *rail = trip_rail;
    return reason;
}
