/* Carries out the requests of the host. */
#ifndef FIXTURE_FW_CORE_COMMANDS_H
#define FIXTURE_FW_CORE_COMMANDS_H

#include "fixture-fw/protocol/messages.h"

/* Carries out `request`, and appends its results to `reply`, whose length must be
 * PROTOCOL_REPLY_HEAD. Returns the outcome for the caller to put into the reply's head. The results
 * are valid only with OUTCOME_OK. */
Outcome commands_run(const Frame *request, Frame *reply);

/* Does the work that a request has left for after its reply, so that the host need not wait for it.
 * Call it after each reply. After a fault it powers down, and latches that fault. */
void commands_finish(void);

#endif
