/* Hands out the sockets and the chamber: first come, first served at each site. A fixture's sockets
 * share their supplies, so a run takes whole fixtures. */
#ifndef STATION_BURNIN_QUEUE_H
#define STATION_BURNIN_QUEUE_H

#include "station/burnin/run_context.h"

/* Returns the site for a run of that profile. It is the room if the profile needs no chamber and
 * the rack has sockets there. */
Site queue_site(const Rack *rack, const Profile *profile);

/* Gives the run its site and each live unit a socket, and returns true. If the run has to wait, it
 * returns false, and the run's status says for what. */
bool queue_assign_equipment(RunContext *ctx);

#endif
