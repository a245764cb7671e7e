/* Watches the equipment of one run, makes it safe when something is wrong, and steers the chamber.
 * A failure of the equipment is reported in ctx->trouble. */
#ifndef STATION_BURNIN_SAFETY_H
#define STATION_BURNIN_SAFETY_H

#include "station/burnin/run_context.h"

/* Renews the fixtures' leases, and reads the fixtures, the chamber and the door. If it finds any
 * trouble, it switches the run's modules off. Call it at the start of a poll. */
void safety_check_equipment(RunContext *ctx);

/* Reports a trouble, and stops the crediting of time. Only the worst trouble of a poll is kept. A
 * critical one also pauses the run. */
void safety_raise_trouble(RunContext *ctx, Trouble trouble, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Switches the modules off if there is trouble. It raises one alarm when a new kind of trouble
 * starts, and logs a note when the trouble is over. Call it at the end of a poll. */
void safety_log_trouble(RunContext *ctx);

/* Renews one fixture's lease, and reads its state. Returns false if that fails. This raises a
 * trouble, unless the operator is changing the carrier or the tray probe. */
bool safety_renew_lease(RunContext *ctx, RackFixture *fixture);

/* Steers the chamber towards the stage, or with NULL towards room conditions, and sets ctx->inside.
 * It raises an alarm if the climate is not reached within four hours. */
void safety_steer_chamber(RunContext *ctx, const Stage *stage);

/* Stops the chamber if this run has it. A failure is ignored. */
void safety_stop_chamber(RunContext *ctx);

#endif
