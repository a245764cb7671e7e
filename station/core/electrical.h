/* One unit's electrical test: each supply mode, running and asleep, judged by the part file. */
#ifndef STATION_CORE_ELECTRICAL_H
#define STATION_CORE_ELECTRICAL_H

#include "config/part.h"
#include "station/devices/fixture.h"

typedef struct {
    Measure measure;
    SupplyMode mode;
    double value;
    Figures limit;
    bool failed;
} Reading;

typedef struct {
    Reading readings[MODES * MEASURES];
    size_t reading_count;
    bool over_current, bad_voltage, no_display; /* all Major */
    char cause[256];                            /* why the test stopped early, or "" */
    bool retest; /* the equipment failed, so nothing counts against the module */
    bool room_known;
    double room_celsius, room_humidity;
    uint32_t fixture_ms;
} Electrical;

/* The fixture's settings for one supply mode. */
Setup electrical_setup(const Part *part, SupplyMode mode, WireBus bus);

void electrical_test(Fixture *fixture, const Part *part, WireBus bus, Electrical *result);

#endif
