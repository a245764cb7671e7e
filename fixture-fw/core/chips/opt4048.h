/* TI's OPT4048, the optional sensor of the module's luminance and colour. */
#ifndef FIXTURE_FW_CORE_CHIPS_OPT4048_H
#define FIXTURE_FW_CORE_CHIPS_OPT4048_H

#include "fixture-fw/protocol/messages.h"

/* Takes one measurement, which lasts PROTOCOL_LIGHT_MS, and gives the counts of the X, Y and Z
 * channels. Returns OUTCOME_OK, OUTCOME_NOT_FITTED if no sensor answers, or OUTCOME_INSTRUMENT if
 * the sensor is another chip, is overloaded or late, or fails its CRC. */
Outcome opt4048_measure(uint32_t counts[3]);

/* Starts a measurement of the first `channels` LightChannels, from 1 to 3, and returns at once. It
 * fails as opt4048_measure() does. */
Outcome opt4048_start(uint8_t channels);

/* Waits until the channels of opt4048_start() are converted, which takes a quarter of
 * PROTOCOL_LIGHT_MS for each, and gives their counts. Returns false if the sensor does not answer,
 * is overloaded or late, or fails its CRC. */
bool opt4048_finish(uint32_t counts[3]);

#endif
