#include "station/unit/rig.h"

#include "patterns/flat.h"
#include "station/devices/camera/response_store.h"
#include "station/sim/camera_bench.h"
#include "station/sim/sim_rig.h"

#include <math.h>
#include <string.h>

bool rig_init(Rig *rig, const Settings *settings, const Part *part, const char *bus, GError **error)
{
    const int index = bus ? name_index(bus_names, bus) : part->default_bus;
    const char *flat = pairs_find(&settings->flats, part->name);
    *rig = (Rig){.settings = *settings, .part = *part, .bus = MAX(index, 0)};
    if (index >= 0 && (part->buses >> index & 1))
        return !flat || flat_load(part, flat, &rig->flat, error);
    g_autofree char *buses = names_join(bus_names, part->buses);
    g_set_error(error, DEVICE_ERROR, DEVICE_ERROR_INPUT, "%s has no such bus; it has %s",
                part->name, buses);
    return false;
}

/* If the camera has shortened the exposure, this shortens it further to a whole number of scans.
 * Otherwise every photograph would have a bright band. */
static void keep_to_whole_scans(Rig *rig)
{
    Camera *camera = &rig->camera;
    const double scans = floor(camera->exposure_s * rig->part.scan_hz + RIG_SCAN_SLACK);
    for (int32_t i = 0; i < rig->camera_at_start.control_count; i++) {
        const CameraControl *control = &rig->camera_at_start.controls[i];
        if (control->is_exposure && *control->refusal && camera->set_exposure && scans >= 1)
            camera->exposure_s = scans / rig->part.scan_hz;
    }
}

static bool open_camera(Rig *rig, double reach, GError **error)
{
    const char *source = rig->settings.camera;
    const double exposure_s = rig->settings.exposure_scans / rig->part.scan_hz;
    Camera *camera = &rig->camera;
    if (g_strcmp0(source, "none") == 0)
        return true;
    if (rig->fixture.bench) {
        *camera = camera_open_bench(rig->fixture.bench, exposure_s);
        return true;
    }
    if (!camera_open_pipeline(source ? source : "v4l2src", reach * exposure_s, camera, error))
        return false;
    rig->camera_at_start = *camera->read_state(camera->device);
    if (reach > 1)
        camera->exposure_s = fmin(camera->exposure_s, exposure_s);
    else
        keep_to_whole_scans(rig);
    if (camera->set_exposure && camera->exposure_s != rig->camera_at_start.exposure_s)
        camera->set_exposure(camera->device, camera->exposure_s);
    return true;
}

static void close_camera(Rig *rig)
{
    if (rig->camera.close)
        rig->camera.close(rig->camera.device);
    rig->camera = (Camera){0};
    rig->camera_at_start = (CameraState){0};
    rig->measured_response = (Response){0};
    rig->exposure_has_no_effect = false;
}

bool rig_reopen_camera(Rig *rig, double reach, GError **error)
{
    close_camera(rig);
    if (open_camera(rig, reach, error))
        return true;
    rig_close(rig);
    return false;
}

ResponseOrigin rig_response(const Rig *rig, Response *response)
{
    const Camera *camera = &rig->camera;
    *response = rig->settings.camera_response;
    if (response->curve != RESPONSE_UNKNOWN)
        return RESPONSE_WAS_STATED;
    if (!camera->read_state)
        return RESPONSE_WAS_ASSUMED;
    const CameraState *state = camera->read_state(camera->device);
    g_autofree char *path = response_store_path(rig->settings.camera, state);
    if (response_store_read(path, response))
        return RESPONSE_WAS_STORED;
    *response = rig->measured_response;
    if (response->curve != RESPONSE_UNKNOWN)
        return RESPONSE_WAS_MEASURED;
    *response =
        (Response){.curve = state->is_raw ? RESPONSE_LINEAR : RESPONSE_SRGB, .assumed = true};
    return RESPONSE_WAS_ASSUMED;
}

const char *rig_camera_fault(const Rig *rig)
{
    const Camera *camera = &rig->camera;
    if (!camera->read_state)
        return NULL;
    g_autofree char *refusals = camera_refusals(camera->read_state(camera->device), true);
    if (!refusals)
        return NULL;
    g_autofree char *fault = g_strconcat(refusals, "; it cannot be used until that is off", NULL);
    return g_intern_string(fault);
}

bool rig_open(Rig *rig, GError **error)
{
    if (rig->open)
        return true;
    rig->open = true;
    if (!fixture_open(&rig->fixture, rig->settings.fixture, rig->part.name, error) ||
        !fixture_self_test(&rig->fixture, error) ||
        !calibration_read(&rig->fixture, &rig->calibration, error) || !open_camera(rig, 1, error))
        rig_close(rig);
    return rig->open;
}

void rig_close(Rig *rig)
{
    close_camera(rig);
    if (rig->open)
        fixture_close(&rig->fixture);
    rig->fixture = (Fixture){0};
    rig->open = false;
}

void rig_clear(Rig *rig)
{
    rig_close(rig);
    plane_clear(&rig->flat);
}

/* Returns the part's light calibration in station.ini, or NULL. That is for the real sensor, so it
 * does not apply to the bench. */
static const char *stated_light(const Rig *rig)
{
    return rig->fixture.bench ? NULL : pairs_find(&rig->settings.lights, rig->part.name);
}

const LightCalibration *rig_stored_light(const Rig *rig)
{
    return stated_light(rig) ? NULL : calibration_light(&rig->calibration, rig->part.name);
}

bool rig_light_calibration(Rig *rig, double per_count[3])
{
    const LightCalibration *kept = rig_stored_light(rig);
    if (kept) {
        memcpy(per_count, kept->per_count, 3 * sizeof *per_count);
        return true;
    }
    g_autofree char *text =
        rig->fixture.bench ? sim_read_light_calibration(rig) : g_strdup(stated_light(rig));
    g_autofree char *cause = settings_parse_light(text ? text : "", per_count);
    return !cause;
}
