/* Finds out what is in the socket, at a voltage that harms nothing. */
#ifndef FIXTURE_FW_CORE_SOCKET_PROBE_H
#define FIXTURE_FW_CORE_SOCKET_PROBE_H

#include "fixture-fw/protocol/messages.h"

typedef struct {
    int32_t vdd_mv;
    bool vcc_rose; /* VCC has risen, through the diode from VDD in the module. */
} SocketProbe;

/* Waits for the socket's voltages to rise, and reads them. Call it once VDD has SUPPLY_SAFE_MV
 * through its fine shunt. The socket must have been proved discharged before that, so that any
 * voltage on VCC is a rise. Returns false if a monitor fails. */
bool socket_probe_read(SocketProbe *probe);

/* Decides from the readings what is in the socket, and may measure VDD's current to do so. Returns
 * OUTCOME_OK for a seated module. Otherwise it returns OUTCOME_NO_CONTACT, OUTCOME_SHORT or
 * OUTCOME_INSTRUMENT, with the rail in `culprit`. */
Outcome socket_probe_judge(const SocketProbe *probe, WireRail *culprit);

#endif
