/* What the models of the monochrome controllers share. Their RAM is in pages of 8 rows, and a
 * command's arguments arrive with D/C# low, like the command itself. */
#ifndef FIXTURE_FW_SIM_MODULE_MODELS_PAGED_H
#define FIXTURE_FW_SIM_MODULE_MODELS_PAGED_H

#include "fixture-fw/sim/module/controller.h"

/* The commands that all of these controllers have. */
extern const CommandModel paged_commands[];

/* The further commands that all of Solomon Systech's have. Scrolling is not modelled. */
extern const CommandModel solomon_commands[];

/* Sets the registers that all of these controllers have to their values after a reset. */
void paged_reset(Controller *controller);

/* Takes a command or one of its arguments, as the lists of the controller's model say. It reports a
 * command that is in none of them with controller_reject_command(). */
void paged_take_command(Controller *controller, uint8_t byte);

/* Writes a byte to the RAM, unless the controller is locked. */
void paged_take_data(Controller *controller, uint8_t byte);

/* Applies the commands 10 to 1F, which set the high bits of the column address. Only 10 to 17 are
 * in paged_commands, because the SSD1315 lacks the others. */
void paged_set_column_high(Controller *controller);

/* Applies the command 8D, which switches the charge pump of an SSD1306 or an SSD1315. */
void solomon_set_pump(Controller *controller);

#endif
