/* Serves the rack's bench from a process of its own, so that a host can be killed and come back to
 * it. */
#ifndef FIXTURE_FW_SIM_RACK_SERVER_H
#define FIXTURE_FW_SIM_RACK_SERVER_H

#include <glib.h>
#include <stdbool.h>

/* Starts a daemon that serves the socket "bench" in `folder`, and makes the folder if need be.
 * `hex_path` is as for fixtures_use_image(). On success it does not return: the calling process
 * exits with status 0, and the daemon ends after 10 s with no host. Returns true if another daemon
 * already serves the folder, or false with `error` set on failure. */
bool server_start(const char *folder, const char *hex_path, GError **error);

#endif
