/* A camera, real or simulated, behind one interface. */
#ifndef STATION_DEVICES_CAMERA_CAMERA_H
#define STATION_DEVICES_CAMERA_CAMERA_H

#include "patterns/image/photo.h"
#include "station/devices/error.h"

#define CAMERA_MAX_CONTROLS 48

/* One control that the station has set and read back. */
typedef struct {
    char name[32];    /* The name that v4l2-ctl or GenICam gives it. */
    char value[24];   /* The value that was read back. */
    char refusal[96]; /* Why that is not the value that was set, or "" if it is. */
    bool vital;       /* Photographs cannot be judged while this control is refused. */
    bool is_exposure;
} CameraControl;

/* What is known of a camera from reading it back. */
typedef struct {
    char model[64];
    char format[64];   /* The pixel format and the size of its frames. */
    double frame_s;    /* The frame interval, or 0 if the source does not give one. */
    double exposure_s; /* It is at most the frame interval, and 0 if the station cannot set it. */
    uint32_t top_code; /* The highest code of its 16-bit samples, or 0 if that is not known. */
    bool is_raw;       /* Its kind of frames usually has a linear response. */
    CameraControl controls[CAMERA_MAX_CONTROLS];
    int32_t control_count;
} CameraState;

/* A zeroed Camera means that there is none. Each operation takes `device` as its first argument.
 * Those after `exposure_s` may be NULL. A camera is for one thread at a time. */
typedef struct {
    /* Takes a photograph in the camera's own codes, which the caller clears. Its exposure begins
     * after the call does. Returns false with `error` set on failure. */
    bool (*shoot)(void *device, Photo *photo, GError **error);
    /* Stops the camera, and frees `device`. */
    void (*close)(void *device);
    void *device;
    double exposure_s; /* The usual exposure. set_exposure() does not change this field. */
    /* Returns the state as it was last read back. It lives as long as the camera. */
    const CameraState *(*read_state)(void *device);
    /* Sets the exposure of the following shots. Returns the exposure that the camera accepted,
     * which may be shorter, or 0 if it accepted none. */
    double (*set_exposure)(void *device, double exposure_s);
    /* Has shoot() call `idle` about once a second while it waits. A NULL `idle` stops that. */
    void (*set_idle)(void *device, void (*idle)(void *user), void *user);
} Camera;

/* Opens `source`, a GStreamer pipeline that gives video, Bayer or JPEG frames. On a v4l2src or an
 * aravissrc it picks a frame rate that allows the exposure, and locks the controls. The caller
 * calls the camera's close(). Returns false with `error` set on failure, which is a
 * DEVICE_ERROR_INPUT if `source` is not a pipeline. A control that the camera refuses is no
 * failure: see camera_refusals(). */
bool camera_open_pipeline(const char *source, double exposure_s, Camera *camera, GError **error);

/* Appends a control called `name` to the state, and returns it for a driver to fill in. If the list
 * is full, the new control replaces the last one. */
CameraControl *camera_state_add(CameraState *state, const char *name);

/* Names the controls that the camera refused, with the cause of each. With `vital_only` it leaves
 * out those that do not stop a verdict. Returns a text that the caller frees, or NULL if there are
 * none. */
char *camera_refusals(const CameraState *state, bool vital_only);

#endif
