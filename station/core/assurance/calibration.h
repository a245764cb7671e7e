/* A fixture's calibration, as its EEPROM keeps it. */
#ifndef STATION_CORE_ASSURANCE_CALIBRATION_H
#define STATION_CORE_ASSURANCE_CALIBRATION_H

#include "config/assurance.h"
#include "db/record.h"
#include "station/devices/fixture.h"

#define CALIBRATION_LIGHTS 12

typedef enum {
    RANGE_COARSE,
    RANGE_FINE,
    RANGES
} Range;

typedef struct {
    char part[PART_TEXT], date[RECORD_DAY + 1];
    double per_count[3];
} LightCalibration;

typedef struct {
    char date[RECORD_DAY + 1]; /* UTC; "" without one, and the gains are then 1 */
    char name[RECORD_TEXT], reference[RECORD_TEXT];
    double gains[WIRE_RAILS][RANGES], vcc_gain; /* by which a reading is multiplied */
    LightCalibration lights[CALIBRATION_LIGHTS];
    uint32_t light_count;
    bool damaged; /* so this may not be the latest */
} Calibration;

/* How far a gain may be from 1. Beyond that something is broken. */
#define CALIBRATION_MOST_ERROR 0.05

Calibration calibration_none(void);
bool calibration_read(Fixture *fixture, Calibration *calibration, GError **error);
bool calibration_write(Fixture *fixture, Calibration *calibration, GError **error);
/* NULL without one. */
const LightCalibration *calibration_light(const Calibration *calibration, const char *part);
/* Dates it today. */
bool calibration_set_light(Calibration *calibration, const char *part, const double per_count[3],
                           GError **error);
/* Also true of a date that has not yet come, which no clock can vouch for. */
bool calibration_is_overdue(const char *date, const Assurance *assurance);

#endif
