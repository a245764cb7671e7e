/* The requests that a host or a test makes of the rack's bench. docs/bench.md lists them. */
#ifndef FIXTURE_FW_SIM_RACK_REQUESTS_H
#define FIXTURE_FW_SIM_RACK_REQUESTS_H

#include <glib.h>

/* `request` is followed by an uncounted NUL. Appends the answer. */
void rack_requests_answer(const char *request, size_t size, GString *answer);

#endif
