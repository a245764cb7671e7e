/* A driver sets and reads back the controls of one kind of GStreamer source. Each has a file of its
 * own, and a row in `drivers` in pipeline.c. */
#ifndef STATION_DEVICES_CAMERA_DRIVER_H
#define STATION_DEVICES_CAMERA_DRIVER_H

#include "station/devices/camera/camera.h"

#include <gst/gst.h>

typedef struct {
    const char *element; /* The name of the source's element factory. */
    /* True when the source stamps a frame as it hands it on, and not as the camera takes it. Such a
     * source must never be kept waiting. */
    bool stamps_on_arrival;
    /* Returns the exposure that the pipeline's text sets on the source, or 0. */
    double (*stated_exposure_s)(GstElement *source);
    /* On a running source, writes each control that does not read as it should, or with `write_all`
     * every control. Then reads them back into `state`, with the model and the exposure. A control
     * that the pipeline's text sets keeps that value. Returns true when any control has changed. */
    bool (*lock)(GstElement *source, double exposure_s, bool write_all, CameraState *state);
} CameraDriver;

extern const CameraDriver camera_driver_v4l2, camera_driver_aravis;

#endif
