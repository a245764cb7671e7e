/* Measures the width of a paged controller's RAM, which tells an SH1106 from an SSD1306.
 *
 * The probe sends only commands that every paged controller has. It does not use the status byte,
 * whose spare bits differ between chips of one kind, and even between two resets of one chip. */
#ifndef FIXTURE_FW_CORE_DISPLAY_RAM_PROBE_H
#define FIXTURE_FW_CORE_DISPLAY_RAM_PROBE_H

#include "fixture-fw/protocol/messages.h"

/* Writes marker bytes into the first page, reads them back, and fills in `probe`. The markers stay
 * in the RAM. A read that fails is a result and no error, because most controllers need not answer
 * one on I2C. Returns OUTCOME_NOT_FITTED if the setup's controller has no pages. Otherwise it fails
 * as bus_write() does. */
Outcome ram_probe_run(const Setup *setup, RamProbe *probe);

#endif
