/* Tests a lot's units one after another at a terminal, and prints each result. */
#ifndef STATION_CLI_INSPECT_SESSION_H
#define STATION_CLI_INSPECT_SESSION_H

#include "station/lot/inspection.h"
#include "station/unit/socket_check.h"

/* One call of `oledqc inspect`. */
typedef struct {
    Inspection inspection;
    const char *const *sim_units; /* the values of --sim-unit, or NULL */
    const char *operator_name;
    uint32_t retest; /* the one sample to test again; 0 for none, or once it has a verdict */
    bool json, stop_early, plan_only;
    uint32_t tested_now; /* the attempts that this call has made */
    const char *warning; /* the readiness warning that was printed last, or NULL */
    SocketCheck socket;
} InspectSession;

/* Goes on with an inspection that inspection_prepare() has set up. It opens the equipment if there
 * is anything to test, stores the plans, and tests units until the lot has its verdict or the
 * operator quits. Returns false with `error` set on failure; quitting is not one. The caller closes
 * the rig's controls and ends the inspection in either case. */
bool inspect_session_run(InspectSession *session, GError **error);

#endif
