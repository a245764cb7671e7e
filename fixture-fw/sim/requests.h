/* Answers the requests by which the station uses the bench as its camera and its operator.
 * docs/bench.md lists them. */
#ifndef FIXTURE_FW_SIM_REQUESTS_H
#define FIXTURE_FW_SIM_REQUESTS_H

#include "fixture-fw/sim/bench.h"

/* Carries out a request, whose words have line feeds between them. Returns the answer, which the
 * caller frees. An unknown request is answered with "unknown request". */
GString *requests_answer(const Processor *processor, const char *request);

#endif
