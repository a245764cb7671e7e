/* TI's INA228, the current and voltage monitor. Each function takes the I2C address of one chip on
 * the instruments' bus. */
#ifndef FIXTURE_FW_CORE_CHIPS_INA228_H
#define FIXTURE_FW_CORE_CHIPS_INA228_H

#include "fixture-fw/core/board.h"
#include "fixture-fw/protocol/messages.h"

/* With this limit the alert never fires. */
#define INA228_NO_LIMIT 0x7FFF

/* Values of ADC_CONFIG. These five convert the shunt's voltage continuously, in samples of 280 us,
 * and average 4 to 512 of them. The alert sees every sample. */
#define INA228_SHUNT_X4 0xA0D9U
#define INA228_SHUNT_X16 0xA0DAU
#define INA228_SHUNT_X128 0xA0DCU
#define INA228_SHUNT_X256 0xA0DDU
#define INA228_SHUNT_X512 0xA0DEU
/* This converts the shunt's voltage every 50 us, for the quickest alert. */
#define INA228_SHUNT_FASTEST 0xA000U
/* This converts VBUS once, in 1052 us. */
#define INA228_BUS_ONCE 0x1A00U

/* How long to wait for those conversions. The chip's clock may run 1 % slow. */
enum {
    INA228_X4_US = 4 * 280UL * 100 / 99 + 100,
    INA228_X16_MS = PROTOCOL_QUICK_US / 990 + 1,
    INA228_X128_MS = PROTOCOL_CURRENT_US / 990 + 1,
    INA228_X256_MS = PROTOCOL_LONG_US / 990 + 1,
    INA228_BUS_US = PROTOCOL_VOLTAGE_US * 100 / 99 + 100,
};

/* Checks the chip's identity, arms its alert at `limit` times 5 uV, and starts INA228_SHUNT_X128.
 * Returns false if the chip does not answer, is no INA228, or does not keep the limit. */
bool ina228_configure(uint8_t address, uint16_t limit);

/* Writes ADC_CONFIG, which starts a new conversion. Returns false if the chip does not answer. */
bool ina228_start_conversion(uint8_t address, uint16_t adc_config);

/* Reads the shunt's voltage, in counts of 312.5 nV. Returns false if the chip does not answer,
 * reports a fault in its memory, or has finished no conversion since the last read. */
bool ina228_read_shunt(uint8_t address, int32_t *counts);

/* Has the chip latch any sample near the end of its range, from now on. This replaces the limit of
 * its alert until the next ina228_configure(). Returns false if the chip does not answer. */
bool ina228_latch_clipping(uint8_t address);

/* Reads the shunt's voltage and fails as ina228_read_shunt() does. It also sets *clipped if the
 * chip has latched a sample since ina228_latch_clipping(). */
bool ina228_read_shunt_clipped(uint8_t address, int32_t *counts, bool *clipped);

/* Reads VBUS, in counts of 25/128 mV. The caller must know that a conversion has finished. Returns
 * false if the chip does not answer, or sends a value that no INA228 can. */
bool ina228_read_bus_counts(uint8_t address, int32_t *counts);

/* Reads the result of a finished INA228_BUS_ONCE. It fails as ina228_read_shunt() does. */
bool ina228_read_bus_mv(uint8_t address, int32_t *mv);

/* Starts INA228_BUS_ONCE, waits for it, reads it, and starts INA228_SHUNT_X128 again. The alert is
 * blind meanwhile. Returns false if any of those steps fails. */
bool ina228_measure_bus_mv(uint8_t address, int32_t *mv);

#endif
