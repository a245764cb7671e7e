/* Lights and reads a run's modules, and takes those that fail out of the run. */
#ifndef STATION_BURNIN_SOCKETS_H
#define STATION_BURNIN_SOCKETS_H

#include "station/burnin/run_context.h"

/* Deals with the faults that a fixture reported with its last lease, and switches off every socket
 * that has a fault or no live unit. `index` is the fixture's place in ctx->serials. */
void sockets_handle_faults(RunContext *ctx, RackFixture *fixture, uint32_t index);

/* Switches all the run's modules off. A fixture that cannot be reached does so by itself when its
 * lease ends. */
void sockets_switch_off(RunContext *ctx);

/* Returns whether the modules have stayed lit since the last poll, judging by their switches and
 * currents. A single module that has gone dark is taken out of the run, and does not count. When it
 * returns false, the modules are off. */
bool sockets_all_lit(RunContext *ctx, Load load);

/* Powers the modules that are off, and writes every module's registers and picture. Returns false
 * if a trouble, the door or the store stopped it. It can then be called again. */
bool sockets_refresh(RunContext *ctx, Load load);

/* Takes a round of readings under stress, and queues it for the next save. Returns false if a
 * trouble, the door or the store stopped it, and then keeps none of the round. */
bool sockets_read(RunContext *ctx, Load load);

/* Takes a round of readings at room conditions, with each module driven as in its first test, and
 * leaves the modules off. Before the stress it also finds the contrast for the profile's luminance.
 * If a module must be seated again, it sets ctx->reseat and keeps none of the round. Returns false
 * if a trouble or the store stopped it. */
bool sockets_read_in_room(RunContext *ctx, Moment moment);

#endif
