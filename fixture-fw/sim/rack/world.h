/* All that outlasts a host: virtual time, the chamber, and the modules with their past. It lies in
 * a file that the bench and its fixtures' processes all map. */
#ifndef FIXTURE_FW_SIM_RACK_WORLD_H
#define FIXTURE_FW_SIM_RACK_WORLD_H

#include "config/src/part.h"
#include "fixture-fw/sim/rack/climate.h"

/* The first half of the fixtures stand in the chamber, and the others in the room. */
#define WORLD_FIXTURES 32
#define WORLD_MODULES 1024
#define WORLD_TRAY_MODULES 256
#define COLDEST_CELSIUS (-80)
#define DEGREES 240

typedef struct {
    char name[32], part[PART_TEXT], faults[1024], complaint[96];
    uint32_t seed;
    uint32_t revision; /* rises when a fault strikes */
    double half_life_h, rated_luminance, rated_celsius;
    Figures operating, storage;
    double rest_s;
    double stressed_h, next_fault_h; /* lit, or out of the room's temperature */
    double lives;                    /* half-lives used up */
    double rested_s;
    double seconds[2][DEGREES]; /* in all and lit, by whole degrees from COLDEST_CELSIUS */
    /* Its fixture keeps these up to date. */
    bool powered;
    double luminance; /* 0 while dark; as if it were new */
    double last_luminance;
} RackModule;

/* What is on the end of a fixture's cable. */
typedef enum {
    PLUG_CARRIER,         /* the carrier, at the fixture's own site */
    PLUG_CARRIER_OUTSIDE, /* the carrier, which was taken out of the chamber */
    PLUG_TRAY_PROBE,      /* a climate sensor alone, which lies on the tray in the chamber */
} Plug;

typedef struct {
    Plug plug;
    bool used; /* A module has been seated, so the carrier is known to be at its site. */
    bool humidity_error_given;
    double humidity_error;
    /* The fixture keeps these up to date. */
    double socket_v[RACK_SOCKETS][WIRE_RAILS], regulator_v[WIRE_RAILS];
} FixtureState;

/* New fields go at the end and start as zero, so that the file of an earlier release is kept. */
typedef struct {
    uint32_t size;
    uint32_t made; /* pieces, of which the oldest give way */
    uint64_t now_ns;
    Climate chamber;
    bool unplugged[WORLD_FIXTURES];
    uint32_t seated[WORLD_FIXTURES][RACK_SOCKETS]; /* a piece's place plus 1, or 0 */
    RackModule modules[WORLD_MODULES];
    FixtureState fixtures[WORLD_FIXTURES];
    double humidity_drift; /* of the climate sensors in the chamber */
    uint32_t tray_count;
    uint32_t tray[WORLD_TRAY_MODULES]; /* the places of the pieces on the tray in the chamber */
} World;

extern World *world;

/* Maps that open file, and starts afresh unless it holds a world. */
bool world_map(int file);
RackModule *world_seated(int fixture, int socket);
/* Returns the climate at the end of that fixture's cable. */
const Climate *world_climate(int fixture);
/* Returns the relative humidity that the fixture's sensor reads, with its error and its drift. */
double world_sensed_humidity(int fixture);
/* Returns whether either supply pin of the socket is above 0.2 V. */
bool world_socket_is_live(int fixture, int socket);
/* Lets the chamber and the modules in sockets or on the tray live through that time. */
void world_pass(uint64_t ns);

/* pieces.c */
RackModule *rack_module_find(const char *name);
/* Does nothing when it exists. Each fault may end in @HOURS of stress. */
bool rack_module_make(const char *name, const char *part, const char *const *faults,
                      GError **error);
/* Those that have struck, with its wear. */
GStrv rack_module_faults(const RackModule *module);
double rack_module_light_left(const RackModule *module);
void rack_module_stress(RackModule *module, double hours);
void rack_module_age(RackModule *module, const Climate *climate, double seconds);
/* Keeps the first complaint. */
void rack_module_require(RackModule *module, bool holds, const char *breach);

#endif
