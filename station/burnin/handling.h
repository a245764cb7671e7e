/* The moments at which a person handles the modules: what is proved first, and what they are
 * told. */
#ifndef STATION_BURNIN_HANDLING_H
#define STATION_BURNIN_HANDLING_H

#include "station/burnin/run_context.h"

/* Switches the run's sockets off, and has the fixtures measure them, before a person touches a
 * module. Returns false while it waits for one to discharge. Otherwise it returns true, and if a
 * socket is not proved dead it raises an alarm and appends what the person must do to `warning`. */
bool handling_prepare(RunContext *ctx, GString *warning);

/* Appends the instruction for loading the units into their sockets or onto the tray. */
void handling_explain_loading(const RunContext *ctx, GString *text);

/* Raises a trouble if the fixture has the carrier and the run needs the tray probe, or the
 * reverse. */
void handling_check_plug(RunContext *ctx, const RackFixture *fixture);

#endif
