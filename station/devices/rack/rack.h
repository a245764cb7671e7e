/* The burn-in rack: fixtures with eight sockets each. A fixture is known by its serial number, so
 * it may be plugged into any port. Sockets count from 0. A Rack is for one thread at a time. */
#ifndef STATION_DEVICES_RACK_RACK_H
#define STATION_DEVICES_RACK_RACK_H

#include "config/src/settings.h"
#include "station/devices/fixture/fixture.h"
#include "station/devices/fixture/port_search.h"

/* A module may be put into a socket, or taken out, only below this voltage. */
#define RACK_DEAD_V 0.2

typedef struct RackDriver RackDriver;
typedef struct RackBench RackBench;

/* What is on the end of a fixture's cable. */
typedef enum {
    RACK_PLUG_UNKNOWN, /* Its firmware does not tell. */
    RACK_PLUG_PROBE,   /* Only a climate sensor answers. */
    RACK_PLUG_CARRIER,
} RackPlug;

typedef struct {
    uint32_t serial;
    Site site;
    uint8_t place;    /* Its place on the virtual bench. A real fixture has none. */
    bool open;        /* `fixture` is open and in a session. */
    const char *path; /* The interned path of a real fixture's port. */
    Fixture fixture;
    uint8_t on; /* A bit for each socket that was powered after the last request. */
    /* rack_lease() sets the fields from here to `plug`. */
    uint32_t clock_ms;
    double celsius, humidity;        /* The climate sensor's readings. Humidity is from 0 to 1. */
    Outcome faults[RACK_SOCKETS];    /* The latched fault of each socket, or OUTCOME_OK. */
    uint32_t fault_ms[RACK_SOCKETS]; /* The fixture's clock at that fault. */
    double icc[RACK_SOCKETS];        /* In amperes. It is negative where the monitor failed. */
    RackPlug plug;
    /* The higher of VDD and VCC in each socket of the last rack_sockets_down(). It is NAN for the
     * other sockets, and for one that could not be measured. */
    double left_v[RACK_SOCKETS];
} RackFixture;

typedef struct {
    const Settings *settings;
    const RackDriver *driver;
    RackFixture fixtures[SITES * RACK_MAX_FIXTURES];
    uint32_t count;
    PortSearch *search; /* The serial driver sets it when it first looks for a fixture. */
    RackBench *bench;   /* The bench's driver sets it. It is NULL on a real rack. */
} Rack;

/* One socket's currents in amperes, and the counts of its light sensor's Y channel. */
typedef struct {
    double idd, icc, counts;
} SocketReading;

/* Lists the fixtures that `settings` name, and opens nothing yet. A simulated station that names
 * none gets eight at each site. `settings` must outlive the rack. The caller calls rack_clear(). */
void rack_init(Rack *rack, const Settings *settings);

/* Closes every fixture. Their sockets stay powered until the leases end. A zeroed rack
 * is allowed. */
void rack_clear(Rack *rack);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Rack, rack_clear)

/* Returns the rack's fixture with that serial number, or NULL if there is none. */
RackFixture *rack_find(Rack *rack, uint32_t serial);

/* Returns the number of sockets at a site, whether or not their fixtures are connected. */
uint32_t rack_sockets_at(const Rack *rack, Site site);

/* Returns the real paths of the ports that [rack] ports matches, without the test fixture's port.
 * The caller frees the list. */
GStrv rack_ports(const Settings *settings);

/* Reads an open fixture's serial number and its number of sockets. If *serial is not 0, that number
 * is first written to the fixture's EEPROM. Returns false with `error` set on failure. */
bool rack_identify(Fixture *fixture, uint32_t *serial, uint32_t *sockets, GError **error);

/* Finds and opens the fixture, unless it is open. Returns false with `error` set on failure. */
bool rack_connect(Rack *rack, RackFixture *fixture, GError **error);

/* Opens the fixture if need be, renews its lease, and reads its state into `fixture`. The fixture
 * switches its sockets off when the lease ends, or above `max_celsius`. Returns false with `error`
 * set on failure. */
bool rack_lease(Rack *rack, RackFixture *fixture, double max_celsius, GError **error);

/* The functions below need rack_lease() first. When one fails, fixture->fixture.outcome holds the
 * firmware's answer. A fixture that is silent or has restarted is closed, to be opened by the next
 * rack_lease(). */

/* Tells the fixture which part its sockets hold. Returns false with `error` set on failure. */
bool rack_setup(RackFixture *fixture, const Setup *setup, GError **error);

/* Powers one socket, and initialises its module. Returns false with `error` set on failure. */
bool rack_socket_up(RackFixture *fixture, uint8_t socket, GError **error);

/* Shows a picture on a powered module. Returns false with `error` set on failure. */
bool rack_socket_show(RackFixture *fixture, uint8_t socket, WireLoad load, uint8_t contrast,
                      GError **error);

/* Measures a powered module's currents and light. Returns false with `error` set on failure. */
bool rack_socket_read(RackFixture *fixture, uint8_t socket, SocketReading *reading, GError **error);

/* Powers down the sockets whose bits are set, clears their faults, and sets fixture->left_v.
 * Returns false with `error` set on failure. */
bool rack_sockets_down(RackFixture *fixture, uint8_t sockets, GError **error);

#endif
