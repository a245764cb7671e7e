/* What each request does. */
#ifndef FIXTURE_FW_CORE_COMMANDS_H
#define FIXTURE_FW_CORE_COMMANDS_H

#include "fixture-fw/protocol/messages.h"

/* Carries out `request` and appends its results to `reply`. */
Outcome commands_run(const Frame *request, Frame *reply);

#endif
