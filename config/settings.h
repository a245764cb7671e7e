/* station.ini: what differs from one station to the next. See docs/station.md. */
#ifndef CONFIG_SETTINGS_H
#define CONFIG_SETTINGS_H

#include "config/ini.h"

#include <stdint.h>

/* The strings are interned, or NULL where nothing is set. */
typedef struct {
    const char *fixture, *camera, *database, *operator_name;
    int32_t exposure_scans;
    struct {
        const char *part;
        double per_count[3];
    } lights[64];
    struct {
        const char *part, *path;
    } flats[64];
    uint32_t light_count, flat_count;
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

/* The cd/m2 of X, Y and Z in one count of the light sensor, or NULL for an uncalibrated part. */
const double *settings_light(const Settings *settings, const char *part);
/* The file of the part's flat field, or NULL. */
const char *settings_flat(const Settings *settings, const char *part);
/* Reads the three numbers of a calibration. Returns NULL, or the cause as a new string. */
char *settings_parse_light(const char *text, double per_count[3]);

#endif
