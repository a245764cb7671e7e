/* The fixtures that have burn-in sockets, each known by its serial number wherever it is plugged
 * in. */
#ifndef STATION_DEVICES_RACK_RACK_H
#define STATION_DEVICES_RACK_RACK_H

#include "config/src/settings.h"
#include "station/devices/fixture/fixture.h"
#include "station/devices/fixture/port_search.h"
#include "station/sim/rack_bench.h"

/* A module may be put into a socket, or taken out, only below this voltage. */
#define RACK_DEAD_V 0.2

/* What is on the end of a fixture's cable. */
typedef enum {
    RACK_PLUG_UNKNOWN, /* Its firmware does not tell. */
    RACK_PLUG_PROBE,   /* Only a climate sensor answers. */
    RACK_PLUG_CARRIER,
} RackPlug;

typedef struct {
    uint32_t serial;
    Site site;
    uint8_t place; /* on the bench */
    bool open;
    const char *path; /* interned */
    Fixture fixture;
    /* As of the last rack_lease(), and `on` as of the last request. */
    uint32_t clock_ms;
    double celsius, humidity;
    uint8_t on; /* a bit for each socket */
    Outcome faults[RACK_SOCKETS];
    uint32_t fault_ms[RACK_SOCKETS];
    double icc[RACK_SOCKETS]; /* below 0 where its monitor failed */
    RackPlug plug;
    /* The higher of VDD and VCC in each socket of the last rack_sockets_down(). It is NAN for the
     * other sockets, and for one that could not be measured. */
    double left_v[RACK_SOCKETS];
} RackFixture;

typedef struct {
    const Settings *settings;
    RackBench *bench; /* NULL with real fixtures */
    RackFixture fixtures[SITES * RACK_MAX_FIXTURES];
    uint32_t count;
    PortSearch *search; /* NULL until a real fixture is first looked for */
} Rack;

typedef struct {
    double idd, icc, counts;
} SocketReading;

/* Opens nothing yet. Where a simulated station names no fixture, it has eight at each site. */
void rack_init(Rack *rack, const Settings *settings);
void rack_clear(Rack *rack);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Rack, rack_clear)
RackFixture *rack_find(Rack *rack, uint32_t serial);
uint32_t rack_sockets_at(const Rack *rack, Site site);

/* The ports that [rack] ports matches, less the test fixture's. */
GStrv rack_ports(const Settings *settings);
/* Gives the serial number, after setting it unless *serial is 0, and the number of sockets. */
bool rack_identify(Fixture *fixture, uint32_t *serial, uint32_t *sockets, GError **error);

/* Finds the fixture, unless it is open. */
bool rack_reach(Rack *rack, RackFixture *fixture, GError **error);
/* Also renews its lease, and reads how it stands. */
bool rack_lease(Rack *rack, RackFixture *fixture, double most_celsius, GError **error);
/* These need that first. Sockets count from 0. On failure fixture->fixture.outcome has the
 * fixture's part in it; one that has gone or restarted is closed. */
bool rack_setup(RackFixture *fixture, const Setup *setup, GError **error);
bool rack_socket_up(RackFixture *fixture, uint8_t socket, GError **error);
bool rack_socket_show(RackFixture *fixture, uint8_t socket, WireLoad load, uint8_t contrast,
                      GError **error);
bool rack_socket_read(RackFixture *fixture, uint8_t socket, SocketReading *reading, GError **error);
/* Also forgets those sockets' faults, and sets fixture->left_v. */
bool rack_sockets_down(RackFixture *fixture, uint8_t sockets, GError **error);

#endif
