/* A camera, real or simulated, behind one interface. */
#ifndef STATION_DEVICES_CAMERA_H
#define STATION_DEVICES_CAMERA_H

#include "patterns/photo.h"
#include "station/devices/bench.h"

/* Zeroed, it is no camera. */
typedef struct {
    /* Takes a photograph whose exposure begins after the call does. */
    bool (*shoot)(void *device, Photo *photo, GError **error);
    void (*close)(void *device);
    void *device;
    double exposure_s;
} Camera;

/* It lives no longer than `bench`. */
Camera camera_of_bench(BenchProcess *bench, double exposure_s);

/* `source` is a GStreamer pipeline that gives video. The exposure is set on a v4l2src in it. */
bool camera_of_pipeline(const char *source, double exposure_s, Camera *camera, GError **error);

#endif
