#include "tests/support/preload/uvc/controls.h"

#include <errno.h>
#include <stdbool.h>

#define NUMBER V4L2_CTRL_TYPE_INTEGER
#define SWITCH V4L2_CTRL_TYPE_BOOLEAN
#define MENU V4L2_CTRL_TYPE_MENU

/* `master` is the automatic control that makes this one inactive while it is on. */
static const struct {
    uint32_t id, type;
    const char *key, *name;
    int32_t min, max, step, initial, master;
} controls[CONTROLS] = {
    [BRIGHTNESS] = {.id = V4L2_CID_BRIGHTNESS,
                    .type = NUMBER,
                    .key = "brightness",
                    .name = "Brightness",
                    .min = -64,
                    .max = 64,
                    .step = 1,
                    .initial = 0,
                    .master = NO_MASTER},
    [AUTO_WHITE] = {.id = V4L2_CID_AUTO_WHITE_BALANCE,
                    .type = SWITCH,
                    .key = "white_balance_automatic",
                    .name = "White Balance, Automatic",
                    .min = 0,
                    .max = 1,
                    .step = 1,
                    .initial = 1,
                    .master = NO_MASTER},
    [GAMMA] = {.id = V4L2_CID_GAMMA,
               .type = NUMBER,
               .key = "gamma",
               .name = "Gamma",
               .min = 50,
               .max = 300,
               .step = 1,
               .initial = 100,
               .master = NO_MASTER},
    [AUTO_GAIN] = {.id = V4L2_CID_AUTOGAIN,
                   .type = SWITCH,
                   .key = "gain_automatic",
                   .name = "Gain, Automatic",
                   .min = 0,
                   .max = 1,
                   .step = 1,
                   .initial = 1,
                   .master = NO_MASTER},
    [GAIN] = {.id = V4L2_CID_GAIN,
              .type = NUMBER,
              .key = "gain",
              .name = "Gain",
              .min = 0,
              .max = 100,
              .step = 1,
              .initial = 0,
              .master = AUTO_GAIN},
    [POWER_LINE] = {.id = V4L2_CID_POWER_LINE_FREQUENCY,
                    .type = MENU,
                    .key = "power_line_frequency",
                    .name = "Power Line Frequency",
                    .min = 0,
                    .max = 2,
                    .step = 1,
                    .initial = 1,
                    .master = NO_MASTER},
    [WHITE_KELVIN] = {.id = V4L2_CID_WHITE_BALANCE_TEMPERATURE,
                      .type = NUMBER,
                      .key = "white_balance_temperature",
                      .name = "White Balance Temperature",
                      .min = 2800,
                      .max = 6500,
                      .step = 10,
                      .initial = 4600,
                      .master = AUTO_WHITE},
    [SHARPNESS] = {.id = V4L2_CID_SHARPNESS,
                   .type = NUMBER,
                   .key = "sharpness",
                   .name = "Sharpness",
                   .min = 0,
                   .max = 7,
                   .step = 1,
                   .initial = 2,
                   .master = NO_MASTER},
    [BACKLIGHT] = {.id = V4L2_CID_BACKLIGHT_COMPENSATION,
                   .type = NUMBER,
                   .key = "backlight_compensation",
                   .name = "Backlight Compensation",
                   .min = 0,
                   .max = 2,
                   .step = 1,
                   .initial = 1,
                   .master = NO_MASTER},
    [AUTO_EXPOSURE] = {.id = V4L2_CID_EXPOSURE_AUTO,
                       .type = MENU,
                       .key = "auto_exposure",
                       .name = "Auto Exposure",
                       .min = 0,
                       .max = 3,
                       .step = 1,
                       .initial = V4L2_EXPOSURE_APERTURE_PRIORITY,
                       .master = NO_MASTER},
    [EXPOSURE] = {.id = V4L2_CID_EXPOSURE_ABSOLUTE,
                  .type = NUMBER,
                  .key = "exposure_time_absolute",
                  .name = "Exposure Time, Absolute",
                  .min = 3,
                  .max = 10000,
                  .step = 1,
                  .initial = 156,
                  .master = AUTO_EXPOSURE},
    [DYNAMIC_RATE] = {.id = V4L2_CID_EXPOSURE_AUTO_PRIORITY,
                      .type = SWITCH,
                      .key = "exposure_dynamic_framerate",
                      .name = "Exposure, Dynamic Framerate",
                      .min = 0,
                      .max = 1,
                      .step = 1,
                      .initial = 1,
                      .master = NO_MASTER},
    [FOCUS] = {.id = V4L2_CID_FOCUS_ABSOLUTE,
               .type = NUMBER,
               .key = "focus_absolute",
               .name = "Focus, Absolute",
               .min = 0,
               .max = 250,
               .step = 5,
               .initial = 60,
               .master = AUTO_FOCUS},
    [AUTO_FOCUS] = {.id = V4L2_CID_FOCUS_AUTO,
                    .type = SWITCH,
                    .key = "focus_automatic_continuous",
                    .name = "Focus, Automatic Continuous",
                    .min = 0,
                    .max = 1,
                    .step = 1,
                    .initial = 1,
                    .master = NO_MASTER},
};

GKeyFile *load_file(void)
{
    GKeyFile *file = g_key_file_new();
    g_key_file_load_from_file(file, g_getenv("TEST_UVC"), G_KEY_FILE_NONE, NULL);
    return file;
}

int32_t read_number(GKeyFile *file, const char *group, const char *key, int32_t otherwise)
{
    return g_key_file_has_key(file, group, key, NULL)
               ? g_key_file_get_integer(file, group, key, NULL)
               : otherwise;
}

static bool has_quirk(GKeyFile *file, const char *quirk, int control)
{
    g_auto(GStrv) names = g_key_file_get_string_list(file, "quirks", quirk, NULL, NULL);
    return names && g_strv_contains((const char *const *)names, controls[control].key);
}

static int32_t value_of(GKeyFile *file, int control)
{
    return read_number(file, "controls", controls[control].key, controls[control].initial);
}

static void store(GKeyFile *file, int control, int32_t value)
{
    g_key_file_set_integer(file, "controls", controls[control].key, value);
    g_autofree char *text = g_key_file_to_data(file, NULL, NULL);
    g_file_set_contents_full(g_getenv("TEST_UVC"), text, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0600,
                             NULL);
}

int find_control(GKeyFile *file, uint32_t id)
{
    const bool next = id & V4L2_CTRL_FLAG_NEXT_CTRL;
    id &= V4L2_CTRL_ID_MASK;
    for (int control = 0; control < CONTROLS; control++) {
        if (!has_quirk(file, "absent", control) &&
            (next ? controls[control].id > id : controls[control].id == id))
            return control;
    }
    return -1;
}

static bool is_inactive(GKeyFile *file, int control)
{
    const int master = controls[control].master;
    return master != NO_MASTER && !has_quirk(file, "absent", master) &&
           value_of(file, master) != (master == AUTO_EXPOSURE ? V4L2_EXPOSURE_MANUAL : 0);
}

static int32_t max_of(GKeyFile *file, int control)
{
    return control == EXPOSURE ? read_number(file, "quirks", "max_exposure", controls[control].max)
                               : controls[control].max;
}

int query_control(GKeyFile *file, struct v4l2_queryctrl *query)
{
    const int control = find_control(file, query->id);
    if (control < 0)
        return EINVAL;
    *query =
        (struct v4l2_queryctrl){.id = controls[control].id,
                                .type = controls[control].type,
                                .minimum = controls[control].min,
                                .maximum = max_of(file, control),
                                .step = controls[control].step,
                                .default_value = controls[control].initial,
                                .flags = is_inactive(file, control) ? V4L2_CTRL_FLAG_INACTIVE : 0};
    g_strlcpy((char *)query->name, controls[control].name, sizeof query->name);
    return 0;
}

int get_control(GKeyFile *file, struct v4l2_control *request)
{
    const int control = find_control(file, request->id);
    request->value = control < 0 ? 0 : value_of(file, control);
    return control < 0 ? EINVAL : 0;
}

int set_control(GKeyFile *file, struct v4l2_control *request)
{
    const int control = find_control(file, request->id);
    if (control < 0)
        return EINVAL;
    const int32_t min = controls[control].min, max = max_of(file, control),
                  step = controls[control].step;
    if (controls[control].type == MENU && (request->value < min || request->value > max))
        return ERANGE;
    if (control == AUTO_EXPOSURE && request->value % 2 == 0)
        return EINVAL; /* Webcams have only the manual and the aperture-priority mode. */
    request->value = min + (CLAMP(request->value, min, max) - min + step / 2) / step * step;
    if (has_quirk(file, "refused", control))
        return EIO;
    if (is_inactive(file, control))
        return g_key_file_get_boolean(file, "quirks", "quiet_inactive", NULL) ? 0 : EACCES;
    if (!has_quirk(file, "ignored", control))
        store(file, control, request->value);
    return 0;
}

Values values_in_effect(GKeyFile *file)
{
    Values values;
    for (int control = 0; control < CONTROLS; control++) {
        values.at[control] =
            has_quirk(file, "dead", control) ? controls[control].initial : value_of(file, control);
        if (has_quirk(file, "absent", control) &&
            (controls[control].type == SWITCH || control == AUTO_EXPOSURE))
            values.at[control] = control == AUTO_EXPOSURE ? V4L2_EXPOSURE_MANUAL : 0;
    }
    return values;
}

void reset_controls(GKeyFile *file)
{
    for (int control = 0; control < CONTROLS; control++) {
        if (has_quirk(file, "reset", control))
            store(file, control, controls[control].initial);
    }
}
