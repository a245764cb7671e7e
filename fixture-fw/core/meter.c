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
    DIAG_GOOD_AND_READY = 0x0003,
    AVERAGE_MS = 37,
    BUS_MS = 2,
    SETTLE_MS = 10,
};

#define ADC_SHUNT 0xA0DCU /* continuous, 280 us, 128 averages; the alert sees every sample */
#define ADC_BUS 0x1A00U   /* one shot, 1052 us */
#define FINE_BELOW_NA 1200000L
#define FINE_FULL_NA 1600000L
#define COARSE_NA_A_COUNT (312.5F / 1.5F)
#define FINE_NA_A_COUNT (312.5F / 99.8914F) /* 100 ohm beside the input's 92 kohm */

static int32_t coarse_zero[WIRE_RAILS], fine_zero[WIRE_RAILS];

static bool put(uint8_t chip, uint8_t reg, uint16_t value)
{
    const uint8_t bytes[] = {value >> 8, (uint8_t)value};
    return i2c_send(PORT_METERS, chip, reg, bytes, 2) == OUTCOME_OK;
}

static bool get(uint8_t chip, uint8_t reg, uint8_t size, uint32_t *value)
{
    uint8_t bytes[3] = {0};
    const bool ok = i2c_send(PORT_METERS, chip, reg, bytes, 0) == OUTCOME_OK &&
                    i2c_receive(PORT_METERS, chip, bytes, size) == OUTCOME_OK;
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

bool meter_start(const Setup *setup)
{
    for (uint8_t rail = 0; rail < (uint8_t)WIRE_RAILS; rail++) {
        /* 1 mA is 1.5 mV, in steps of 5 uV. */
        if (!prepare(COARSE + rail, setup->rails[rail].trip_ma * 300U) ||
            !prepare(FINE + rail, 0x7FFF))
            return false;
    }
    rails_wait_ms(AVERAGE_MS);
    for (uint8_t rail = 0; rail < (uint8_t)WIRE_RAILS; rail++) {
        if (!result(COARSE + rail, REG_VSHUNT, &coarse_zero[rail]) ||
            !result(FINE + rail, REG_VSHUNT, &fine_zero[rail]))
            return false;
    }
    return true;
}

static bool shunt_na(uint8_t chip, int32_t zero, float na_a_count, int32_t *na)
{
    int32_t counts = 0;
    rails_wait_ms(SETTLE_MS);
    if (!put(chip, REG_ADC, ADC_SHUNT))
        return false;
    rails_wait_ms(AVERAGE_MS);
    const bool ok = result(chip, REG_VSHUNT, &counts);
    *na = (int32_t)((float)(counts - zero) * na_a_count);
    return ok;
}

bool meter_current_na(WireRail rail, int32_t *na)
{
    if (!shunt_na(COARSE + rail, coarse_zero[rail], COARSE_NA_A_COUNT, na))
        return false;
    if (*na >= FINE_BELOW_NA)
        return true;
    const int32_t coarse_na = *na;
    rails_switch(SWITCH_BYPASS(rail), false);
    const bool ok = shunt_na(FINE + rail, fine_zero[rail], FINE_NA_A_COUNT, na);
    rails_switch(SWITCH_BYPASS(rail), true);
    /* A welded bypass would read any current as none, and pass a leaking module. */
    return ok && *na<FINE_FULL_NA && * na> coarse_na / 2 - 2000;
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
