/* TI's INA228, the current and voltage monitor. Each function takes the I2C address of one chip on
 * the instruments' bus. */
#ifndef FIXTURE_FW_CORE_MONITOR_H
#define FIXTURE_FW_CORE_MONITOR_H

#include "fixture-fw/core/board.h"
#include "fixture-fw/protocol/messages.h"

/* With this limit the alert never fires. */
#define MONITOR_NO_LIMIT 0x7FFF

/* Values of ADC_CONFIG. These five convert the shunt's voltage continuously, in samples of 280 us,
 * and average 4 to 512 of them. The alert sees every sample. */
#define ADC_BRIEF 0xA0D9U
#define ADC_GLANCE 0xA0DAU
#define ADC_SHUNT 0xA0DCU
#define ADC_LONG 0xA0DDU
#define ADC_LONGEST 0xA0DEU
/* This converts the shunt's voltage every 50 us, for the quickest alert. */
#define ADC_FASTEST 0xA000U
/* This converts VBUS once, in 1052 us. */
#define ADC_BUS 0x1A00U

/* How long to wait for those conversions. The chip's clock may run 1 % slow. */
enum {
    BRIEF_US = 4 * 280UL * 100 / 99 + 100,
    GLANCE_MS = PROTOCOL_GLANCE_US / 990 + 1,
    AVERAGE_MS = PROTOCOL_CURRENT_US / 990 + 1,
    LONG_MS = PROTOCOL_LONG_US / 990 + 1,
    BUS_US = PROTOCOL_VOLTAGE_US * 100 / 99 + 100,
};

/* Checks the chip's identity, arms its alert at `limit` times 5 uV, and starts ADC_SHUNT. Returns
 * false if the chip does not answer, is no INA228, or does not keep the limit. */
bool monitor_prepare(uint8_t address, uint16_t limit);

/* Writes ADC_CONFIG, which starts a new conversion. Returns false if the chip does not answer. */
bool monitor_convert(uint8_t address, uint16_t adc_config);

/* Reads the shunt's voltage, in counts of 312.5 nV. Returns false if the chip does not answer,
 * reports a fault in its memory, or has finished no conversion since the last read. */
bool monitor_shunt(uint8_t address, int32_t *counts);

/* Has the chip latch any sample near the end of its range, from now on. This replaces the limit of
 * its alert until the next monitor_prepare(). Returns false if the chip does not answer. */
bool monitor_watch_for_clipping(uint8_t address);

/* Reads the shunt's voltage and fails as monitor_shunt() does. It also sets *clipped if the chip
 * has latched a sample since monitor_watch_for_clipping(). */
bool monitor_shunt_or_clipped(uint8_t address, int32_t *counts, bool *clipped);

/* Reads VBUS, in counts of 25/128 mV. The caller must know that a conversion has finished. Returns
 * false if the chip does not answer, or sends a value that no INA228 can. */
bool ina228_read_bus_counts(uint8_t address, int32_t *counts);

/* Reads the result of a finished ADC_BUS. It fails as monitor_shunt() does. */
bool monitor_read_bus_mv(uint8_t address, int32_t *mv);

/* Starts ADC_BUS, waits for it, reads it, and starts ADC_SHUNT again. The alert is blind meanwhile.
 * Returns false if any of those steps fails. */
bool monitor_bus_mv(uint8_t address, int32_t *mv);

#endif
