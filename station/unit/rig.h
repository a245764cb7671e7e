/* The equipment, opened for one part: fixture, camera and light sensor. */
#ifndef STATION_UNIT_RIG_H
#define STATION_UNIT_RIG_H

#include "config/src/settings.h"
#include "db/model/record.h"
#include "patterns/image/plane.h"
#include "station/devices/camera/camera.h"
#include "station/devices/fixture/calibration.h"
#include "station/devices/fixture/fixture.h"
#include "station/devices/gpio/controls.h"

/* Where the camera's response comes from, the first choice first. */
typedef enum {
    RESPONSE_WAS_STATED,   /* [camera] response */
    RESPONSE_WAS_KEPT,     /* from `oledqc camera check` */
    RESPONSE_WAS_MEASURED, /* on a unit, since the camera was opened */
    RESPONSE_WAS_ASSUMED,
} ResponseOrigin;

typedef struct {
    Settings settings;
    Part part;
    WireBus bus;
    bool open;
    Fixture fixture;
    Calibration calibration; /* its fixture's, while it is open */
    bool golden_overdue;     /* as readiness_check() last found */
    Camera camera;
    /* These three hold while the camera is open. */
    CameraState camera_at_start; /* before its exposure was cut to whole scans */
    Response measured_response;  /* unknown until a unit has been used to measure it */
    bool exposure_has_no_effect;
    Controls *controls; /* its owner's, who sets it; or NULL */
    Plane flat;         /* empty without a flat field */
} Rig;

/* Opens no device yet. `bus` is a name, or NULL for the part's default. */
bool rig_init(Rig *rig, const Settings *settings, const Part *part, const char *bus,
              GError **error);
/* Has the fixture test itself. Does nothing when it is open. */
bool rig_open(Rig *rig, GError **error);
/* It can be opened again. */
void rig_close(Rig *rig);
void rig_clear(Rig *rig);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Rig, rig_clear)

/* Opens the camera afresh, at a frame rate that allows `reach` times the usual
 * exposure. On failure it closes the rig, and returns false with `error` set. */
bool rig_reopen_camera(Rig *rig, double reach, GError **error);

/* Fills in the response with which to read the camera's photographs, and returns its origin. */
ResponseOrigin rig_response(const Rig *rig, Response *response);

/* Returns an interned text that names the refused controls that stop a verdict, or NULL. */
const char *rig_camera_fault(const Rig *rig);

/* The light sensor's calibration for the part, from station.ini or else the fixture. False when
 * there is none. */
bool rig_light_calibration(Rig *rig, double per_count[3]);

/* The fixture's, unless station.ini overrides it; or NULL. */
const LightCalibration *rig_kept_light(const Rig *rig);

/* Sends one request to the bench of a simulated rig, and opens the rig if it is closed. Returns the
 * answer, which the caller frees, or NULL with `error` set. */
char *rig_ask_bench(Rig *rig, const char *request, GError **error);

#endif
