/* What the firmware does for one kind of controller, beyond what the table in
 * protocol/controllers.h can say. */
#ifndef FIXTURE_FW_CORE_CONTROLLERS_DRIVERS_H
#define FIXTURE_FW_CORE_CONTROLLERS_DRIVERS_H

#include "fixture-fw/protocol/messages.h"

typedef enum {
    RAM_WRITE,
    RAM_READ
} RamAccess;

/* Each function sends commands on the open bus, and fails as bus_write() does. */
typedef struct {
    /* Runs before the part's initialisation. It may be NULL. */
    Outcome (*before_init)(void);
    /* Runs after the part's initialisation, and sets up what `seek` needs. It may be NULL. */
    Outcome (*after_init)(void);
    /* Points the controller at the left end of a line, ready for that kind of access. */
    Outcome (*seek)(const Setup *setup, uint8_t line, RamAccess access);
} ControllerDriver;

/* Returns the driver for a setup that setup_decode() has accepted. It is never NULL. */
const ControllerDriver *driver_for(const Setup *setup);

#endif
