/* The equipment that tests one part: the fixture, the camera and the light sensor. Only one thread
 * may use a rig at a time. */
#ifndef STATION_UNIT_RIG_H
#define STATION_UNIT_RIG_H

#include "config/src/settings.h"
#include "db/model/record.h"
#include "patterns/image/plane.h"
#include "station/devices/camera/camera.h"
#include "station/devices/fixture/calibration.h"
#include "station/devices/fixture/fixture.h"
#include "station/devices/gpio/controls.h"

/* An exposure that is short of a whole number of scans by less than this share of a scan still
 * counts as that number. Cameras round the time that they are given. */
#define RIG_SCAN_SLACK 0.05

/* Where the camera's response comes from, in the order of preference. */
typedef enum {
    RESPONSE_WAS_STATED,   /* [camera] response in station.ini gives it. */
    RESPONSE_WAS_STORED,   /* `oledqc camera check` measured and stored it. */
    RESPONSE_WAS_MEASURED, /* It was measured on a unit since the camera was opened. */
    RESPONSE_WAS_ASSUMED,  /* It is only the usual one for this kind of camera. */
} ResponseOrigin;

typedef struct {
    Settings settings;
    Part part;
    WireBus bus;
    bool open;
    Fixture fixture;
    Calibration calibration; /* It is read from the fixture, and is valid while the rig is open. */
    bool golden_overdue;     /* readiness_check() sets it. */
    Camera camera;
    /* These three are valid while the camera is open. */
    CameraState camera_at_start; /* It was read before the exposure was cut to whole scans. */
    Response measured_response;  /* It is unknown until it has been measured on a unit. */
    bool exposure_has_no_effect;
    Controls *controls; /* The lid, the buttons and the lamps, or NULL. The caller owns them. */
    Plane flat;         /* The camera's flat field, or an empty plane. */
} Rig;

/* Prepares a rig and loads the part's flat field, but opens no device. `bus` is the name of a bus,
 * or NULL for the part's default. Returns false with `error` set if the part has no such bus or the
 * flat field is unusable. Release the rig with rig_clear() in either case. */
bool rig_init(Rig *rig, const Settings *settings, const Part *part, const char *bus,
              GError **error);

/* Opens the fixture, runs its self-test, reads its calibration and opens the camera. It does
 * nothing if the rig is open. On failure it leaves the rig closed, and returns false with `error`
 * set. */
bool rig_open(Rig *rig, GError **error);

/* Closes the devices, if they are open. The rig can be opened again. */
void rig_close(Rig *rig);

/* Closes the rig and frees its flat field. A zeroed rig may be cleared too. */
void rig_clear(Rig *rig);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Rig, rig_clear)

/* Closes the camera and opens it again, at a frame rate that allows `reach` times the usual
 * exposure. On failure it closes the rig, and returns false with `error` set. */
bool rig_reopen_camera(Rig *rig, double reach, GError **error);

/* Fills in the response with which to read the camera's photographs, and returns its origin. */
ResponseOrigin rig_response(const Rig *rig, Response *response);

/* Returns a text that names the controls that the camera refused and that prevent a verdict, or
 * NULL if there are none. The text is interned, and is never freed. */
const char *rig_camera_fault(const Rig *rig);

/* Fills `per_count` with the light sensor's calibration for the part. The one in station.ini takes
 * precedence over the one in the fixture. The bench supplies its own if its fixture has none.
 * Returns false if there is no calibration. */
bool rig_light_calibration(Rig *rig, double per_count[3]);

/* Returns the light sensor's calibration for the part that is stored in the fixture. Returns NULL
 * if there is none, or if station.ini overrides it. The rig owns the result. */
const LightCalibration *rig_stored_light(const Rig *rig);

#endif
