/* A fixture with a rack of sockets: its requests, its lease, and each socket's latched fault. */
#ifndef FIXTURE_FW_CORE_RACK_RACK_H
#define FIXTURE_FW_CORE_RACK_RACK_H

#include "fixture-fw/protocol/messages.h"

void rack_start(void);
bool rack_is_fitted(void);
/* For the requests from MSG_LEASE on. */
Outcome rack_run(const Frame *request, Frame *reply);
/* Follows up a cut, and powers down when the lease has run out or the rack is too hot. */
void rack_watch(void);

#endif
