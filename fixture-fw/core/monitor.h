/* One INA228 on the instruments' bus. False means that it failed. */
#ifndef FIXTURE_FW_CORE_MONITOR_H
#define FIXTURE_FW_CORE_MONITOR_H

#include "fixture-fw/protocol/messages.h"

#define ADC_SHUNT 0xA0DCU  /* continuous, 280 us, 128 averages; the alert sees every sample */
#define ADC_GLANCE 0xA0DAU /* the same with 16 averages */
#define ADC_LONG 0xA0DDU   /* and with 256 */

/* The waits for those. The monitors' clocks may run 1 % slow. */
enum {
    AVERAGE_MS = PROTOCOL_CURRENT_US / 990 + 1,
    LONG_MS = PROTOCOL_LONG_US / 990 + 1,
    GLANCE_MS = PROTOCOL_GLANCE_US / 990 + 1,
};

/* Identifies it, arms its alert at `limit` times 5 uV, and starts ADC_SHUNT. */
bool monitor_prepare(uint8_t chip, uint16_t limit);
bool monitor_convert(uint8_t chip, uint16_t adc);
/* The finished conversion, in steps of 312.5 nV. */
bool monitor_shunt(uint8_t chip, int32_t *counts);
/* The alert is blind meanwhile. */
bool monitor_bus_mv(uint8_t chip, int32_t *mv);

#endif
