/* A camera, real or simulated, behind one interface. */
#ifndef STATION_DEVICES_CAMERA_CAMERA_H
#define STATION_DEVICES_CAMERA_CAMERA_H

#include "patterns/image/photo.h"
#include "station/sim/bench.h"

#define CAMERA_MAX_CONTROLS 48

/* One control that the station has set and read back. */
typedef struct {
    char name[32];    /* as v4l2-ctl or GenICam calls it */
    char value[24];   /* as it reads back */
    char refusal[96]; /* why that is not the value that was set, or "" */
    bool vital;       /* photographs cannot be judged while it is refused */
    bool is_exposure;
} CameraControl;

/* What is known of a camera from reading it back. */
typedef struct {
    char model[64];
    char format[64];   /* of its frames, with their size */
    double frame_s;    /* the frame interval, or 0 when the source does not say */
    double exposure_s; /* within the frame interval; 0 when the station cannot set it */
    uint32_t top_code; /* of its 16-bit samples, or 0 when the camera does not say */
    bool is_raw;       /* its kind usually has a linear response */
    CameraControl controls[CAMERA_MAX_CONTROLS];
    int32_t control_count;
} CameraState;

/* Zeroed, it is no camera. The functions after `exposure_s` may be NULL. */
typedef struct {
    /* Takes a photograph, in the camera's own codes, whose exposure begins after the call does. */
    bool (*shoot)(void *device, Photo *photo, GError **error);
    void (*close)(void *device);
    void *device;
    double exposure_s;
    /* Returns the state as it was last read back. It lives as long as the camera. */
    const CameraState *(*read_state)(void *device);
    /* Sets the exposure of the following shots. Returns what the camera took, which may be less, or
     * 0 when it took none. */
    double (*set_exposure)(void *device, double exposure_s);
    /* Has `shoot` call `idle` about once a second while it waits. NULL stops that. */
    void (*set_idle)(void *device, void (*idle)(void *user), void *user);
} Camera;

/* Returns the bench's camera, which lives no longer than `bench`. */
Camera camera_of_bench(BenchProcess *bench, double exposure_s);

/* Opens `source`, a GStreamer pipeline that gives video, Bayer or JPEG frames. On a v4l2src or an
 * aravissrc it picks a frame rate that allows the exposure, and locks the controls. A control that
 * the camera refuses is no error here: see camera_refusals(). */
bool camera_of_pipeline(const char *source, double exposure_s, Camera *camera, GError **error);

/* For drivers. Appends a control called `name` and returns it. A full list reuses its last place.
 */
CameraControl *camera_state_add(CameraState *state, const char *name);

/* Returns a new string that names the controls that the camera refused, with the cause of each; or
 * NULL when there is none. With `vital_only` it leaves out those that do not stop a verdict. */
char *camera_refusals(const CameraState *state, bool vital_only);

#endif
