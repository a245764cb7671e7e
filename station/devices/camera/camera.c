#include "station/devices/camera/camera.h"

#include "config/src/language.h"

CameraControl *camera_state_add(CameraState *state, const char *name)
{
    state->control_count = MIN(state->control_count + 1, CAMERA_MAX_CONTROLS);
    CameraControl *control = &state->controls[state->control_count - 1];
    *control = (CameraControl){0};
    g_strlcpy(control->name, name, sizeof control->name);
    return control;
}

char *camera_refusals(const CameraState *state, bool vital_only)
{
    GString *text = NULL;
    for (int32_t i = 0; i < state->control_count; i++) {
        const CameraControl *control = &state->controls[i];
        if (!*control->refusal || (vital_only && !control->vital))
            continue;
        text = text ? g_string_append_c(text, ',') : g_string_new(N_("the camera refused"));
        g_string_append_printf(text, " %s (%s)", control->name, control->refusal);
    }
    return text ? g_string_free(text, FALSE) : NULL;
}
