/* A climatic chamber of any make. config/src/chamber_makes.h lists the makes. */
#ifndef STATION_DEVICES_CHAMBER_CHAMBER_H
#define STATION_DEVICES_CHAMBER_CHAMBER_H

#include "config/src/equipment.h"
#include "station/devices/error.h"

typedef struct RackBench RackBench;

typedef struct {
    double celsius;
    /* The relative humidity, from 0 to 1. It is NAN in a reading if the chamber does not measure
     * it, and in a set point if no water is to be added. */
    double humidity;
} Air;

/* Each operation takes `device` as its first argument, and connects if it needs to. */
typedef struct {
    /* Reads the chamber's own sensors. Returns false with `error` set on failure. It is NULL on a
     * manual chamber. */
    bool (*read)(void *device, Air *air, GError **error);
    /* Gives the chamber its set points, and starts or stops it. It writes only what differs, so it
     * may be called at every poll. Returns false with `error` set on failure. It is NULL where a
     * person sets the chamber. */
    bool (*set)(void *device, Air air, bool running, GError **error);
    /* Frees `device`. It may be NULL. Call chamber_close() instead. */
    void (*close)(void *device);
    void *device;
    bool holds_humidity; /* The chamber can control the humidity. */
} Chamber;

/* Returns the chamber that `settings` describe. It connects to nothing yet, so it cannot fail.
 * `bench` is NULL on a real station. Otherwise the result is the chamber of that bench, which must
 * outlive it. The caller calls chamber_close(). */
Chamber chamber_new(const ChamberSettings *settings, RackBench *bench);

/* Disconnects and zeroes `chamber`. The chamber itself keeps its set points, and keeps running. */
void chamber_close(Chamber *chamber);

#endif
