/* A climatic chamber, of any make, behind one interface. */
#ifndef STATION_DEVICES_CHAMBER_CHAMBER_H
#define STATION_DEVICES_CHAMBER_CHAMBER_H

#include "config/src/equipment.h"
#include "station/sim/rack_bench.h"

/* Humidity is a share of 1: NAN where it is not read, or none is to be added. */
typedef struct {
    double celsius, humidity;
} Air;

/* The operations connect when they need to. */
typedef struct {
    /* NULL on a manual chamber. */
    bool (*read)(void *device, Air *air, GError **error);
    /* Changes only what differs, so call it as often as read(). NULL where a person does it. */
    bool (*set)(void *device, Air air, bool running, GError **error);
    void (*close)(void *device);
    void *device;
    bool holds_humidity;
} Chamber;

/* `bench` is NULL on a real station. A simulated one never touches a real chamber: it has the
 * bench's, which the simulated operator works where the kind is manual. */
Chamber chamber_of(const ChamberSettings *settings, RackBench *bench);
void chamber_close(Chamber *chamber);

/* watlow.c */
Chamber chamber_of_watlow(const ChamberSettings *settings);

#endif
