/* What differs between a real rack and a simulated one: how its fixtures are reached. */
#ifndef STATION_DEVICES_RACK_DRIVER_H
#define STATION_DEVICES_RACK_DRIVER_H

#include "station/devices/rack/rack.h"

struct RackDriver {
    /* Prepares a rack that has the fixtures of its settings. It may be NULL. */
    void (*init)(Rack *rack);
    /* Opens one fixture and starts a session, which fills in its `fixture`. Returns false with
     * `error` set on failure, and leaves nothing open. */
    bool (*connect)(Rack *rack, RackFixture *fixture, GError **error);
    /* Frees what the driver keeps in the rack. Its fixtures are already closed. */
    void (*clear)(Rack *rack);
};

/* The driver of real fixtures, which it finds on the ports that [rack] ports matches. */
extern const RackDriver rack_driver_serial;

/* Appends a closed fixture to the rack. The caller keeps to RACK_MAX_FIXTURES at each site. */
void rack_add_fixture(Rack *rack, uint32_t serial, Site site);

#endif
