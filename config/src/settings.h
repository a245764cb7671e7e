/* station.ini: what differs from one station to the next. See docs/station.md. */
#ifndef CONFIG_SRC_SETTINGS_H
#define CONFIG_SRC_SETTINGS_H

#include "config/src/assurance.h"
#include "config/src/destinations.h"
#include "config/src/equipment.h"
#include "config/src/ini.h"
#include "config/src/response.h"
#include "config/src/wiring.h"

#include <stdint.h>

/* A section whose keys are the user's own. */
typedef struct {
    struct {
        const char *key, *value;
    } at[256];
    uint32_t count;
} Pairs;

/* The value of that key, in any case; or NULL. */
const char *pairs_find(const Pairs *pairs, const char *key);

/* The strings are interned, or NULL where nothing is set. */
typedef struct {
    const char *fixture, *camera, *database, *operator_name;
    const char *language, *sound, *scanner;
    int32_t exposure_scans, scanner_baud;
    Response camera_response; /* unknown unless it is stated */
    Pairs lights, flats, labels, aliases, badges;
    Wiring wiring;
    Destinations to;
    Equipment rack;
    Assurance assurance;
} Settings;

/* With `path` NULL, reads the first that exists of the user's, the machine's and the tree's. */
bool settings_load(const char *path, Settings *settings, GError **error);

/* Lays the command line over the file. NULL leaves a setting as it is. */
void settings_override(Settings *settings, const char *fixture, const char *camera,
                       const char *database);

/* The one that is set, or else the login name. */
const char *settings_operator(const Settings *settings);
/* True for sim and sim-avr. */
bool settings_simulated(const Settings *settings);
/* The one that is set, or else the user's own, which differs for simulated and real fixtures. */
const char *settings_database(const Settings *settings);

/* A pattern of [labels], which must match a whole scan. */
GRegex *settings_label_pattern(const char *text, GError **error);
/* Reads an entry of [light]: the cd/m2 of X, Y and Z in one count of the sensor. Returns NULL, or
 * the cause as a new string. */
char *settings_parse_light(const char *text, double per_count[3]);

#endif
