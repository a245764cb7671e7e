#include "fixture-fw/core/rails.h"

#include "fixture-fw/core/i2c.h"

enum {
    MCP4728_ADDRESS = 0x60,
    MCP4728_WRITE = 0x40,
    MCP4728_1MV_A_COUNT = 0x90, /* internal reference, doubled */
    HUNG_MS = 250,
};

static const uint8_t gains[WIRE_RAILS] = {1, 2, 4};
static uint8_t aux;
static volatile uint8_t switches, barred, trip_reason, trip_rail, unattended_ms;

void rails_reset(void)
{
    board_hold_tick(true);
    switches = barred = trip_reason = unattended_ms = 0;
    board_write(PORT_SWITCH, 0, 0xFF);
    board_hold_tick(false);
    rails_aux(0xFF, false);
}

uint16_t rails_ceiling_mv(WireRail rail)
{
    return 4095U * gains[rail];
}

bool rails_set_mv(WireRail rail, uint16_t mv)
{
    const uint16_t code = mv / gains[rail];
    const uint8_t bytes[] = {MCP4728_1MV_A_COUNT | code >> 8, (uint8_t)code};
    return i2c_send(PORT_METERS, MCP4728_ADDRESS, MCP4728_WRITE + 2 * rail, bytes, 2) == OUTCOME_OK;
}

bool rails_near(int32_t mv, int32_t want_mv)
{
    return mv <= want_mv + want_mv / 50 + 30 && mv >= want_mv - want_mv / 50 - 30;
}

void rails_switch(uint8_t bits, bool closed)
{
    board_hold_tick(true);
    switches = (closed ? switches | bits : switches & ~bits) & ~barred;
    board_write(PORT_SWITCH, switches, 0xFF);
    board_hold_tick(false);
}

void rails_aux(uint8_t bits, bool high)
{
    aux = high ? aux | bits : aux & ~bits;
    board_write(PORT_AUX, aux, 0xFF);
}

static void cut(Outcome reason, uint8_t rail, uint8_t bits)
{
    barred |= bits;
    switches &= ~barred;
    board_write(PORT_SWITCH, switches, 0xFF);
    if (trip_reason == OUTCOME_OK) {
        trip_reason = reason;
        trip_rail = rail;
    }
}

bool rails_hung(void)
{
    return ++unattended_ms == HUNG_MS;
}

void rails_tick(void)
{
    const uint8_t panel = SWITCH_OUTPUT(WIRE_VBAT) | SWITCH_OUTPUT(WIRE_VCC);
    const uint8_t pins = board_read(PORT_METERS);
    for (uint8_t rail = 0; rail < (uint8_t)WIRE_RAILS; rail++) {
        if ((switches & SWITCH_OUTPUT(rail)) && !(pins & METERS_ALERT(rail)))
            cut(OUTCOME_OVER_CURRENT, rail, rail == WIRE_VDD ? 0xFF : panel);
    }
    /* The watchdog's reset drops every supply at once, so the panel's go well before it. */
    if (rails_hung())
        cut(OUTCOME_WATCHDOG, WIRE_VDD, panel);
}

Outcome rails_tripped(WireRail *rail)
{
    const Outcome reason = trip_reason;
    *rail = trip_rail;
    return reason;
}

void rails_alive(void)
{
    unattended_ms = 0;
    board_watchdog_feed();
}

void rails_wait_ms(uint16_t ms)
{
    for (const uint32_t start = board_millis(); board_millis() - start <= ms; board_idle())
        rails_alive();
}
