/* The state of the rack's bench that outlasts a host: virtual time, the chamber, and the modules
 * with their past. It lies in a file, which the bench and the processes of its fixtures all map. */
#ifndef FIXTURE_FW_SIM_RACK_WORLD_H
#define FIXTURE_FW_SIM_RACK_WORLD_H

#include "fixture-fw/sim/rack/rack_module.h"

/* The first half of the fixtures stand in the chamber, and the others in the room. */
#define WORLD_FIXTURES 32
#define WORLD_MODULES 1024
#define WORLD_TRAY_MODULES 256

/* What is on the end of a fixture's cable. */
typedef enum {
    PLUG_CARRIER,         /* The carrier, at the fixture's own site. */
    PLUG_CARRIER_OUTSIDE, /* The carrier, which has been taken out of the chamber. */
    PLUG_TRAY_PROBE,      /* A climate sensor alone, which lies on the tray in the chamber. */
} Plug;

typedef struct {
    Plug plug;
    bool used; /* A module has been seated, so the carrier is known to be at its site. */
    /* A test has replaced the error of the humidity sensor with `humidity_error`. */
    bool humidity_error_given;
    double humidity_error;
    /* The fixture keeps these up to date. */
    double socket_v[RACK_SOCKETS][WIRE_RAILS], regulator_v[WIRE_RAILS];
} FixtureState;

/* New fields go at the end and start as zero, so that the file of an earlier release is kept. */
typedef struct {
    uint32_t size; /* sizeof(World) in the release that wrote the file. */
    uint32_t made; /* The number of modules ever made. New ones replace the oldest unused ones. */
    uint64_t now_ns;
    Climate chamber;
    bool unplugged[WORLD_FIXTURES];                /* The fixture's USB cable is out. */
    uint32_t seated[WORLD_FIXTURES][RACK_SOCKETS]; /* A module's index plus 1, or 0 if empty. */
    RackModule modules[WORLD_MODULES];
    FixtureState fixtures[WORLD_FIXTURES];
    /* How much too high the climate sensors in the chamber have come to read. */
    double humidity_drift;
    uint32_t tray_count;
    uint32_t tray[WORLD_TRAY_MODULES]; /* The indices of the modules on the tray in the chamber. */
} World;

/* world_map() sets this. */
extern World *world;

/* Maps an open file as the world. A file that holds no world is emptied and gets a new one. Returns
 * false with errno set on failure. */
bool world_map(int file);

/* Returns the module in a socket, or NULL if the socket is empty. */
RackModule *world_seated(int fixture, int socket);

/* Returns the climate at the end of that fixture's cable. */
const Climate *world_climate(int fixture);

/* Returns the relative humidity that the fixture's sensor reads, with its error and its drift. */
double world_sensed_humidity(int fixture);

/* Returns whether VDD or VCC of the socket is above 0.2 V. */
bool world_socket_is_live(int fixture, int socket);

/* Advances the time, the chamber, and the modules that are in sockets or on the tray. It does not
 * run the fixtures: see fixtures_wait(). */
void world_pass(uint64_t ns);

#endif
