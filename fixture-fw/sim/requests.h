/* What the station may ask of the bench, in place of a camera and an operator. See docs/bench.md.
 */
#ifndef FIXTURE_FW_SIM_REQUESTS_H
#define FIXTURE_FW_SIM_REQUESTS_H

#include "fixture-fw/sim/bench.h"

/* `request` is words with a line feed between them. */
GString *requests_answer(const Processor *processor, const char *request);

#endif
