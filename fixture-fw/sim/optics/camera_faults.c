#include "fixture-fw/sim/optics/camera_faults.h"

#include "config/src/names.h"
#include "config/src/text.h"

#include <string.h>

static bool parse_number(const char *text, double min, double max, double *value)
{
    char *end = NULL;
    *value = g_ascii_strtod(text, &end);
    return end != text && !*end && *value >= min && *value <= max;
}

static bool parse_code(const char *text, uint32_t min, uint32_t max, int32_t *code)
{
    guint64 number = 0;
    const bool valid = g_ascii_string_to_unsigned(text, 10, min, max, &number, NULL);
    *code = (int32_t)number;
    return valid;
}

static bool take_exposure(const char *text, CameraFaults *camera)
{
    return parse_number(text, 0.01, 100, &camera->exposure);
}

static bool take_frame_rate(const char *text, CameraFaults *camera)
{
    return parse_number(text, 2, 240, &camera->frame_hz);
}

static bool take_white(const char *text, CameraFaults *camera)
{
    return parse_code(text, 128, 255, &camera->tone.white);
}

static bool take_black(const char *text, CameraFaults *camera)
{
    return parse_code(text, 0, 64, &camera->tone.black);
}

static bool take_response(const char *text, CameraFaults *camera)
{
    const int curve = name_index(tone_names, text);
    camera->tone.curve = MAX(curve, 0);
    return curve >= 0;
}

static const struct {
    const char *name, *form;
    bool (*take)(const char *text, CameraFaults *camera);
} kinds[] = {
    {"exposure", "exposure=TIMES, from 0.01 to 100", take_exposure},
    {"frame-rate", "frame-rate=HZ, from 2 to 240", take_frame_rate},
    {"white", "white=CODE, from 128 to 255", take_white},
    {"black", "black=CODE, from 0 to 64", take_black},
    {"response", "response=srgb, bt709, linear or s-curve", take_response},
};

GStrv camera_faults_take(const char *const *faults, CameraFaults *camera, GError **error)
{
    g_autoptr(GStrvBuilder) others = g_strv_builder_new();
    *camera = (CameraFaults){.exposure = 1};
    for (; *faults; faults++) {
        g_auto(GStrv) words = g_strsplit(*faults, "=", 2);
        size_t kind = 0;
        while (kind < G_N_ELEMENTS(kinds) &&
               !(words[0] && g_ascii_strcasecmp(words[0], kinds[kind].name) == 0))
            kind++;
        if (kind == G_N_ELEMENTS(kinds)) {
            g_strv_builder_add(others, *faults);
        } else if (!words[1] || !kinds[kind].take(words[1], camera)) {
            *camera = (CameraFaults){.exposure = 1};
            input_error(error, "bad fault '%s': write it as %s", *faults, kinds[kind].form);
            return NULL;
        }
    }
    return g_strv_builder_end(others);
}
