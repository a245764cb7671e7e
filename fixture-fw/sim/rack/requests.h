/* Answers the requests that a host or a test makes of the rack's bench. docs/bench.md
 * lists them. */
#ifndef FIXTURE_FW_SIM_RACK_REQUESTS_H
#define FIXTURE_FW_SIM_RACK_REQUESTS_H

#include <glib.h>

/* Carries out a request of `size` bytes, which must be followed by a NUL. Appends '+' to `answer`
 * if it was done, or '-' if it was refused, and then the text of the answer. */
void rack_requests_answer(const char *request, size_t size, GString *answer);

#endif
