/* A module on the rack's bench: what time, heat and light do to it, and the referee's rules for its
 * climate. Each one lives in the World. */
#ifndef FIXTURE_FW_SIM_RACK_RACK_MODULE_H
#define FIXTURE_FW_SIM_RACK_RACK_MODULE_H

#include "config/src/part.h"
#include "fixture-fw/sim/rack/climate.h"

/* A module's time is counted for this many whole degrees, from this temperature up. */
#define COLDEST_CELSIUS (-80)
#define DEGREES 240

typedef struct {
    char name[32], part[PART_TEXT];
    char faults[1024];  /* It has one fault a line, as rack_module_make() got them. */
    char complaint[96]; /* The referee's first complaint, or "". */
    uint32_t seed;
    uint32_t revision; /* It rises each time that a delayed fault begins. */
    /* The module loses half its light in this time, at this luminance and temperature. */
    double half_life_h, rated_luminance, rated_celsius;
    Figures operating, storage; /* The part's rated temperatures. */
    double rest_s;              /* It must rest at room temperature for this long before a test. */
    /* The time for which it has been lit or away from room temperature, and the time at which its
     * next delayed fault begins. */
    double stressed_h, next_fault_h;
    double lives;    /* The number of half-lives that it has used up. */
    double rested_s; /* The time for which it has now been at room temperature. */
    /* The time at each temperature. The first index is TIME_IN_ALL or TIME_LIT. */
    double seconds[2][DEGREES];
    /* Its fixture keeps these two up to date. The luminance is that of a new module, or 0 while
     * dark. */
    bool powered;
    double luminance;
    double last_luminance; /* `luminance` at the last rack_module_age(). */
} RackModule;

enum {
    TIME_IN_ALL,
    TIME_LIT
};

/* Returns the world's module of that name, or NULL if there is none. */
RackModule *rack_module_find(const char *name);

/* Adds a module to the world, unless one has that name already. `faults` ends in NULL. A fault that
 * ends in @HOURS begins after that much stress. Returns false with `error` set if the part or a
 * fault is unknown, or if the name or the faults are too long. */
bool rack_module_make(const char *name, const char *part, const char *const *faults,
                      GError **error);

/* Returns the faults that have begun, after a fault wear=SHARE for the module's age. The caller
 * frees the list. */
GStrv rack_module_faults(const RackModule *module);

/* Returns the share of its first luminance that the module still has. */
double rack_module_light_left(const RackModule *module);

/* Adds hours of stress, and begins the delayed faults that are then due. */
void rack_module_stress(RackModule *module, double hours);

/* Ages the module by `seconds` in that climate, and checks the climate against its ratings. */
void rack_module_age(RackModule *module, const Climate *climate, double seconds);

/* Records `breach` as the module's complaint if `holds` is false, unless it has a complaint
 * already. */
void rack_module_require(RackModule *module, bool holds, const char *breach);

#endif
