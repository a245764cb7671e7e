/* The rack's bench runs apart from any host, so that a host can be killed and come back to it. */
#ifndef FIXTURE_FW_SIM_RACK_SERVER_H
#define FIXTURE_FW_SIM_RACK_SERVER_H

#include <glib.h>
#include <stdbool.h>

/* Leaves a process behind that serves the socket "bench" in that folder, unless one does already.
 * It ends once it has been left alone for a while. `hex_path` is as for fixtures_use_image(). */
bool server_start(const char *folder, const char *hex_path, GError **error);

#endif
