/* Checks the camera. */
#include "station/cli/doctor/checks.h"

/* The camera is tried with the slowest scan of any part, which needs the longest exposure. */
static void use_slowest_scan(Rig *rig)
{
    g_autoptr(GArray) parts = parts_load_all(NULL);
    for (guint i = 0; parts && i < parts->len; i++)
        rig->part.scan_hz = MIN(rig->part.scan_hz, g_array_index(parts, Part, i).scan_hz);
}

static void check_controls(Sheet *sheet, const Rig *rig)
{
    g_autofree char *refusals = camera_refusals(&rig->camera_at_start, false);
    if (rig_camera_fault(rig))
        doctor_note(sheet, "camera controls", HEALTH_FAILED,
                    "correct [camera] source, or use a camera with manual controls", "%s",
                    refusals);
    else if (refusals)
        doctor_note(sheet, "camera controls", HEALTH_WARNING,
                    "run 'oledqc camera check' for each part, to see whether it matters", "%s",
                    refusals);
    else if (!rig->camera.set_exposure)
        doctor_note(sheet, "camera controls", HEALTH_WARNING,
                    "fix the exposure, gain and focus on the camera itself",
                    "the station cannot set this source's exposure");
    else
        doctor_note(sheet, "camera controls", HEALTH_OK, NULL, "%d are locked and read back",
                    rig->camera_at_start.control_count);
}

static void check_response(Sheet *sheet, const Rig *rig)
{
    Response response;
    const ResponseOrigin origin = rig_response(rig, &response);
    if (origin != RESPONSE_WAS_ASSUMED)
        doctor_note(sheet, "camera response", HEALTH_OK, NULL, "%s",
                    origin == RESPONSE_WAS_STATED ? "stated in station.ini"
                                                  : "measured by 'oledqc camera check'");
    else
        doctor_note(sheet, "camera response", HEALTH_WARNING,
                    rig->camera.set_exposure ? "run 'oledqc camera check'"
                                             : "state it as [camera] response",
                    "it is not known for this camera with these settings");
}

void doctor_check_camera(Sheet *sheet, Rig *rig)
{
    g_autoptr(GError) error = NULL;
    g_auto(Photo) photo = {0};
    if (g_strcmp0(rig->settings.camera, "none") == 0) {
        doctor_note(sheet, "camera", HEALTH_WARNING, "set [camera] source",
                    "there is none, so the operator judges the pictures");
        return;
    }
    use_slowest_scan(rig);
    if (rig_reopen_camera(rig, 1, &error))
        rig->camera.shoot(rig->camera.device, &photo, &error);
    g_autofree char *size = g_strdup_printf("%d x %d; 'oledqc camera check' judges its view",
                                            photo.width, photo.height);
    if (!doctor_note_result(sheet, "camera", &error, size,
                            "plug it in, join the group video, or correct [camera] source") ||
        rig->fixture.bench)
        return;
    check_controls(sheet, rig);
    check_response(sheet, rig);
}
