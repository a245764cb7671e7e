#include "fixture-fw/core/meter.h"

#include "fixture-fw/core/i2c.h"
#include "fixture-fw/core/rails.h"

enum {
    COARSE = 0x40, /* plus the rail; clear of the sensors' 44 to 47 */
    FINE = 0x48,
    REG_CONFIG = 0x00,
    REG_ADC = 0x01,
    REG_VSHUNT = 0x04,
    REG_VBUS = 0x05,
    REG_DIAG = 0x0B,
    REG_SOVL = 0x0C,
    REG_ID = 0x3F,
    NO_LIMIT = 0x7FFF,
    ZERO_LASTS_MS = 10000,
    DIAG_GOOD_AND_READY = 0x0003,
    /* The monitors' clocks may run 1 % slow. */
    AVERAGE_MS = PROTOCOL_CURRENT_US / 990 + 1,
    LONG_MS = PROTOCOL_LONG_US / 990 + 1,
    GLANCE_MS = PROTOCOL_GLANCE_US / 990 + 1,
    BUS_MS = PROTOCOL_VOLTAGE_US / 990 + 1,
    SETTLE_MS = 6, /* 12 time constants of the fine shunt and 4.7 uF */
};

#define ADC_SHUNT 0xA0DCU  /* continuous, 280 us, 128 averages; the alert sees every sample */
#define ADC_GLANCE 0xA0DAU /* the same with 16 averages */
#define ADC_LONG 0xA0DDU   /* and with 256 */
#define ADC_BUS 0x1A00U    /* one shot, 1052 us */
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

static bool put(uint8_t chip, uint8_t reg, uint16_t value)
{
    const uint8_t bytes[] = {value >> 8, (uint8_t)value};
    return i2c_send(PORT_METERS, chip, reg, bytes, 2) == OUTCOME_OK;
}

static bool get(uint8_t chip, uint8_t reg, uint8_t size, uint32_t *value)
{
    uint8_t bytes[3] = {0};
    const bool ok = i2c_read_register(PORT_METERS, chip, reg, bytes, size);
    *value = 0;
    for (uint8_t i = 0; i < size; i++)
        *value = *value << 8 | bytes[i];
    return ok;
}

/* The alert is left unlatched, and rails_tick() latches it, so this read of the flags loses none.
 */
static bool result(uint8_t chip, uint8_t reg, int32_t *counts)
{
    uint32_t raw = 0;
    if (!get(chip, REG_DIAG, 2, &raw) || (raw & DIAG_GOOD_AND_READY) != DIAG_GOOD_AND_READY ||
        !get(chip, reg, 3, &raw) || (raw & 0x0F))
        return false;
    *counts = (int32_t)((raw >> 4) ^ 0x80000UL) - 0x80000L;
    return true;
}

static bool prepare(uint8_t chip, uint16_t limit)
{
    uint32_t value = 0;
    return get(chip, REG_ID, 2, &value) && value >> 4 == 0x228 && put(chip, REG_CONFIG, 0) &&
           put(chip, REG_DIAG, 0) && put(chip, REG_SOVL, limit) && get(chip, REG_SOVL, 2, &value) &&
           value == limit && put(chip, REG_ADC, ADC_SHUNT);
}

void meter_forget(void)
{
    zero = ZERO_NONE;
}

void meter_begin_zero(void)
{
    zero = ZERO_CONVERTING;
    for (uint8_t rail = 0; rail < (uint8_t)WIRE_RAILS; rail++) {
        if (!prepare(COARSE + rail, NO_LIMIT) || !prepare(FINE + rail, NO_LIMIT))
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
        if (!result(COARSE + rail, REG_VSHUNT, &coarse_zero[rail]) ||
            !result(FINE + rail, REG_VSHUNT, &fine_zero[rail]))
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
        ok = prepare(COARSE + rail, setup->rails[rail].trip_ma * 300U);
    return ok;
}

static bool shunt_na(uint8_t chip, uint8_t ms, int32_t *na)
{
    const uint8_t rail = chip & 3;
    const bool fine = chip >= FINE;
    int32_t counts = 0;
    if (ms > 0)
        rails_wait_ms(ms);
    const bool ok = result(chip, REG_VSHUNT, &counts);
    counts -= fine ? fine_zero[rail] : coarse_zero[rail];
    *na = (int32_t)((float)counts * (fine ? FINE_NA_A_COUNT : COARSE_NA_A_COUNT));
    return ok;
}

bool meter_glance_na(WireRail rail, int32_t *na)
{
    return put(COARSE + rail, REG_ADC, ADC_GLANCE) && shunt_na(COARSE + rail, GLANCE_MS, na);
}

bool meter_long_na(WireRail rail, int32_t *na)
{
    return put(COARSE + rail, REG_ADC, ADC_LONG) && shunt_na(COARSE + rail, LONG_MS, na);
}

static bool coarse_na(WireRail rail, int32_t *na)
{
    return put(COARSE + rail, REG_ADC, ADC_SHUNT) && shunt_na(COARSE + rail, AVERAGE_MS, na);
}

/* A few lit rows draw their current in pulses, which a glance can miss and which would saturate the
 * fine range. So both monitors convert, and the fine one counts only where they agree. */
bool meter_current_na(WireRail rail, int32_t *na)
{
    int32_t fine_na = 0;
    if (!meter_glance_na(rail, na))
        return false;
    if (*na >= FINE_BELOW_NA)
        return coarse_na(rail, na);
    rails_switch(SWITCH_BYPASS(rail), false);
    rails_wait_ms(SETTLE_MS);
    const bool ok = put(FINE + rail, REG_ADC, ADC_SHUNT) && coarse_na(rail, na) &&
                    shunt_na(FINE + rail, 0, &fine_na);
    rails_switch(SWITCH_BYPASS(rail), true);
    /* A welded bypass would read any current as none, and pass a leaking module. */
    if (!ok || (*na < FINE_BELOW_NA && fine_na < (*na - COARSE_NOISE_NA) / 20))
        return false;
    if (fine_na > *na - *na / 100 - COARSE_NOISE_NA)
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

static bool bus_mv(uint8_t chip, int32_t *mv)
{
    int32_t counts = 0;
    if (!put(chip, REG_ADC, ADC_BUS))
        return false;
    rails_wait_ms(BUS_MS);
    const bool ok = result(chip, REG_VBUS, &counts) && put(chip, REG_ADC, ADC_SHUNT);
    *mv = counts * 25 / 128;
    return ok;
}

bool meter_supply_mv(WireRail rail, int32_t *mv)
{
    return bus_mv(COARSE + rail, mv);
}

bool meter_module_mv(WireRail rail, int32_t *mv)
{
    rails_aux(AUX_SENSE(rail), true);
    rails_wait_ms(1);
    const bool ok = bus_mv(FINE + rail, mv);
    rails_aux(AUX_SENSE(rail), false);
    return ok;
}
