/* A rack's board, wired to the processor's ports: eight sockets with their switches and
 * instruments. */
#ifndef FIXTURE_FW_SIM_RACK_CARRIER_H
#define FIXTURE_FW_SIM_RACK_CARRIER_H

#include <stdbool.h>

void carrier_wire(int fixture);
/* Takes up the modules that the world has seated or changed. True when there were any. */
bool carrier_refresh(void);
/* Tells the world which of them are powered and lit. */
void carrier_publish(void);

#endif
