/* Sends commands and picture lines to the module's controller, whichever one it is. The bus must be
 * open. Every function that returns an Outcome fails as bus_write() does. */
#ifndef FIXTURE_FW_CORE_DISPLAY_PANEL_H
#define FIXTURE_FW_CORE_DISPLAY_PANEL_H

#include "fixture-fw/protocol/messages.h"

/* Returns the levels of BS0 to BS2, as bits 0 to 2, that select the setup's bus. */
uint8_t panel_straps(const Setup *setup);

/* Resets the controller into another of its buses, and opens that bus. The straps change only while
 * RES# is low. It fails as bus_open_from_reset() does. */
bool panel_change_bus(const Setup *setup, WireBus bus);

/* Sends the setup's initialisation, together with the commands that the controller's driver adds.
 * It stops at the first write that fails. */
Outcome panel_initialise(const Setup *setup);

/* Switches the display on or off. It does not wait, and does not touch the charge pump. */
Outcome panel_switch(bool on);

/* Returns whether the setup's initialisation leaves the charge pump enabled. */
bool panel_uses_pump(const Setup *setup);

/* Enables the charge pump with the same setting as the initialisation, or disables it. Call it only
 * if panel_uses_pump() is true, and only while the display is off. */
Outcome panel_pump(const Setup *setup, bool on);

/* Sets the contrast, which scales the current of every segment. */
Outcome panel_contrast(const Setup *setup, uint8_t contrast);

/* Has the controller show its RAM, the inverse of that, or all pixels on. */
Outcome panel_show(WireShow show);

/* Writes one line of the picture. `bytes` holds setup_line_bytes() bytes. */
Outcome panel_write_line(const Setup *setup, uint8_t line, const uint8_t *bytes);

/* Reads one line of the picture into `bytes`, which has room for setup_line_bytes() bytes. Returns
 * OUTCOME_NOT_FITTED unless the bus is a parallel one. */
Outcome panel_read_line(const Setup *setup, uint8_t line, uint8_t *bytes);

#endif
