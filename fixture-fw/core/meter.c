#include "fixture-fw/core/meter.h"

#include "fixture-fw/core/board.h"
#include "fixture-fw/core/monitor.h"
#include "fixture-fw/core/rails.h"

#include <stdlib.h>

enum {
    COARSE = 0x40, /* plus the rail; clear of the sensors' 44 to 47 */
    FINE = 0x48,
    NO_LIMIT = 0x7FFF,
    ZERO_LASTS_MS = 10000,
    MOST_ZERO = 32, /* counts: ten times the offset that the monitors may have */
    SETTLE_MS = 6,  /* 12 time constants of the fine shunt and 4.7 uF */
};

#define FINE_BELOW_NA 1200000L
#define COARSE_NOISE_NA 2000L
#define COARSE_NA_A_COUNT (312.5F / 1.5F)
#define FINE_NA_A_COUNT (312.5F / 99.8914F) /* 100 ohm beside the input's 92 kohm */

static int32_t coarse_zero[WIRE_RAILS], fine_zero[WIRE_RAILS];
static enum {
    ZERO_NONE,
    ZERO_CONVERTING,
    ZERO_TAKEN
} zero;
static uint32_t zero_ms;
static bool was_fine;

void meter_forget(void)
{
    zero = ZERO_NONE;
}

void meter_begin_zero(void)
{
    zero = ZERO_CONVERTING;
    for (uint8_t rail = 0; rail < (uint8_t)WIRE_RAILS; rail++) {
        if (!monitor_prepare(COARSE + rail, NO_LIMIT) || !monitor_prepare(FINE + rail, NO_LIMIT))
            zero = ZERO_NONE;
    }
    zero_ms = board_millis();
}

static bool take_zero(void)
{
    if (zero == ZERO_NONE || board_millis() - zero_ms > ZERO_LASTS_MS)
        meter_begin_zero();
    if (zero != ZERO_CONVERTING)
        return zero == ZERO_TAKEN;
    while (board_millis() - zero_ms <= AVERAGE_MS)
        rails_wait_ms(0);
    zero = ZERO_NONE;
    for (uint8_t rail = 0; rail < (uint8_t)WIRE_RAILS; rail++) {
        if (!monitor_shunt(COARSE + rail, &coarse_zero[rail]) ||
            !monitor_shunt(FINE + rail, &fine_zero[rail]))
            return false;
    }
    zero = ZERO_TAKEN;
    return true;
}

bool meter_start(const Setup *setup)
{
    bool ok = take_zero();
    /* 1 mA is 1.5 mV, in steps of 5 uV. */
    for (uint8_t rail = 0; ok && rail < (uint8_t)WIRE_RAILS; rail++)
        ok = monitor_prepare(COARSE + rail, setup->rails[rail].trip_ma * 300U);
    return ok;
}

bool meter_zeros_are_small(void)
{
    meter_forget();
    bool small = take_zero();
    for (uint8_t rail = 0; rail < (uint8_t)WIRE_RAILS; rail++)
        small = small && labs(coarse_zero[rail]) <= MOST_ZERO && labs(fine_zero[rail]) <= MOST_ZERO;
    return small;
}

/* Under the lowest limit that can be set, no current at all is too much. */
bool meter_alert_works(WireRail rail)
{
    bool works = true;
    for (uint8_t quiet = 0; quiet < 2; quiet++) {
        works &= monitor_prepare(COARSE + rail, quiet ? NO_LIMIT : 0x8000U);
        rails_wait_ms(1);
        works &= !(board_read(PORT_METERS) & METERS_ALERT(rail)) == !quiet;
    }
    return works;
}

bool meter_was_fine(void)
{
    return was_fine;
}

static bool shunt_na(uint8_t chip, uint8_t ms, int32_t *na)
{
    const uint8_t rail = chip & 3;
    const bool fine = chip >= FINE;
    int32_t counts = 0;
    if (ms > 0)
        rails_wait_ms(ms);
    const bool ok = monitor_shunt(chip, &counts);
    counts -= fine ? fine_zero[rail] : coarse_zero[rail];
    *na = (int32_t)((float)counts * (fine ? FINE_NA_A_COUNT : COARSE_NA_A_COUNT));
    return ok;
}

bool meter_glance_na(WireRail rail, int32_t *na)
{
    return monitor_convert(COARSE + rail, ADC_GLANCE) && shunt_na(COARSE + rail, GLANCE_MS, na);
}

bool meter_long_na(WireRail rail, int32_t *na)
{
    return monitor_convert(COARSE + rail, ADC_LONG) && shunt_na(COARSE + rail, LONG_MS, na);
}

static bool coarse_na(WireRail rail, int32_t *na)
{
    return monitor_convert(COARSE + rail, ADC_SHUNT) && shunt_na(COARSE + rail, AVERAGE_MS, na);
}

/* A few lit rows draw their current in pulses, which a glance can miss and which would saturate the
 * fine range. So both monitors convert, and the fine one counts only where they agree. */
bool meter_current_na(WireRail rail, int32_t *na)
{
    int32_t fine_na = 0;
    was_fine = false;
    if (!meter_glance_na(rail, na))
        return false;
    if (*na >= FINE_BELOW_NA)
        return coarse_na(rail, na);
    rails_switch(SWITCH_BYPASS(rail), false);
    rails_wait_ms(SETTLE_MS);
    const bool ok = monitor_convert(FINE + rail, ADC_SHUNT) && coarse_na(rail, na) &&
                    shunt_na(FINE + rail, 0, &fine_na);
    rails_switch(SWITCH_BYPASS(rail), true);
    /* A welded bypass would read any current as none, and pass a leaking module. */
    if (!ok || (*na < FINE_BELOW_NA && fine_na < (*na - COARSE_NOISE_NA) / 20))
        return false;
    was_fine = fine_na > *na - *na / 100 - COARSE_NOISE_NA;
    if (was_fine)
        *na = fine_na;
    return true;
}

bool meter_ripple_na(WireRail rail, int32_t *least, int32_t *most)
{
    if (!meter_glance_na(rail, least))
        return false;
    *most = *least;
    for (uint8_t i = 1; i < PROTOCOL_RIPPLE_GLANCES; i++) {
        int32_t na = 0;
        if (!shunt_na(COARSE + rail, GLANCE_MS, &na))
            return false;
        *least = na < *least ? na : *least;
        *most = na > *most ? na : *most;
    }
    return true;
}

bool meter_supply_mv(WireRail rail, int32_t *mv)
{
    return monitor_bus_mv(COARSE + rail, mv);
}

bool meter_module_mv(WireRail rail, int32_t *mv)
{
    rails_aux(AUX_SENSE(rail), true);
    rails_wait_ms(1);
    const bool ok = monitor_bus_mv(FINE + rail, mv);
    rails_aux(AUX_SENSE(rail), false);
    return ok;
}
