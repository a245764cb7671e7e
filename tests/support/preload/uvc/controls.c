#include "tests/support/preload/uvc/controls.h"

#include <errno.h>
#include <stdbool.h>

#define NUMBER V4L2_CTRL_TYPE_INTEGER
#define SWITCH V4L2_CTRL_TYPE_BOOLEAN
#define MENU V4L2_CTRL_TYPE_MENU

static const struct {
    uint32_t id, type;
    const char *key, *name;
    int32_t min, max, step, initial, master;
} controls[CONTROLS] = {
    {V4L2_CID_BRIGHTNESS, NUMBER, "brightness", "Brightness", -64, 64, 1, 0, NO_MASTER},
    {V4L2_CID_AUTO_WHITE_BALANCE, SWITCH, "white_balance_automatic", "White Balance, Automatic", 0,
     1, 1, 1, NO_MASTER},
    {V4L2_CID_GAMMA, NUMBER, "gamma", "Gamma", 50, 300, 1, 100, NO_MASTER},
    {V4L2_CID_AUTOGAIN, SWITCH, "gain_automatic", "Gain, Automatic", 0, 1, 1, 1, NO_MASTER},
    {V4L2_CID_GAIN, NUMBER, "gain", "Gain", 0, 100, 1, 0, AUTO_GAIN},
    {V4L2_CID_POWER_LINE_FREQUENCY, MENU, "power_line_frequency", "Power Line Frequency", 0, 2, 1,
     1, NO_MASTER},
    {V4L2_CID_WHITE_BALANCE_TEMPERATURE, NUMBER, "white_balance_temperature",
     "White Balance Temperature", 2800, 6500, 10, 4600, AUTO_WHITE},
    {V4L2_CID_SHARPNESS, NUMBER, "sharpness", "Sharpness", 0, 7, 1, 2, NO_MASTER},
    {V4L2_CID_BACKLIGHT_COMPENSATION, NUMBER, "backlight_compensation", "Backlight Compensation", 0,
     2, 1, 1, NO_MASTER},
    {V4L2_CID_EXPOSURE_AUTO, MENU, "auto_exposure", "Auto Exposure", 0, 3, 1,
     V4L2_EXPOSURE_APERTURE_PRIORITY, NO_MASTER},
    {V4L2_CID_EXPOSURE_ABSOLUTE, NUMBER, "exposure_time_absolute", "Exposure Time, Absolute", 3,
     10000, 1, 156, AUTO_EXPOSURE},
    {V4L2_CID_EXPOSURE_AUTO_PRIORITY, SWITCH, "exposure_dynamic_framerate",
     "Exposure, Dynamic Framerate", 0, 1, 1, 1, NO_MASTER},
    {V4L2_CID_FOCUS_ABSOLUTE, NUMBER, "focus_absolute", "Focus, Absolute", 0, 250, 5, 60,
     AUTO_FOCUS},
    {V4L2_CID_FOCUS_AUTO, SWITCH, "focus_automatic_continuous", "Focus, Automatic Continuous", 0, 1,
     1, 1, NO_MASTER},
};

GKeyFile *load_file(void)
{
    GKeyFile *file = g_key_file_new();
    g_key_file_load_from_file(file, g_getenv("TEST_UVC"), G_KEY_FILE_NONE, NULL);
    return file;
}

int32_t number(GKeyFile *file, const char *group, const char *key, int32_t otherwise)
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
    return number(file, "controls", controls[control].key, controls[control].initial);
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
    for (int c = 0; c < CONTROLS; c++) {
        if (!has_quirk(file, "absent", c) && (next ? controls[c].id > id : controls[c].id == id))
            return c;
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
    return control == EXPOSURE ? number(file, "quirks", "max_exposure", controls[control].max)
                               : controls[control].max;
}

int query_control(GKeyFile *file, struct v4l2_queryctrl *query)
{
    const int c = find_control(file, query->id);
    if (c < 0)
        return EINVAL;
    *query = (struct v4l2_queryctrl){.id = controls[c].id,
                                     .type = controls[c].type,
                                     .minimum = controls[c].min,
                                     .maximum = max_of(file, c),
                                     .step = controls[c].step,
                                     .default_value = controls[c].initial,
                                     .flags = is_inactive(file, c) ? V4L2_CTRL_FLAG_INACTIVE : 0};
    g_strlcpy((char *)query->name, controls[c].name, sizeof query->name);
    return 0;
}

int get_control(GKeyFile *file, struct v4l2_control *request)
{
    const int c = find_control(file, request->id);
    request->value = c < 0 ? 0 : value_of(file, c);
    return c < 0 ? EINVAL : 0;
}

int set_control(GKeyFile *file, struct v4l2_control *request)
{
    const int c = find_control(file, request->id);
    if (c < 0)
        return EINVAL;
    const int32_t min = controls[c].min, max = max_of(file, c), step = controls[c].step;
    if (controls[c].type == MENU && (request->value < min || request->value > max))
        return ERANGE;
    if (c == AUTO_EXPOSURE && request->value % 2 == 0)
        return EINVAL; /* Webcams have only the manual and the aperture-priority mode. */
    request->value = min + (CLAMP(request->value, min, max) - min + step / 2) / step * step;
    if (has_quirk(file, "refused", c))
        return EIO;
    if (is_inactive(file, c))
        return g_key_file_get_boolean(file, "quirks", "quiet_inactive", NULL) ? 0 : EACCES;
    if (!has_quirk(file, "ignored", c))
        store(file, c, request->value);
    return 0;
}

/* What the camera acts on, which is not always what its controls read. */
Values values_in_effect(GKeyFile *file)
{
    Values values;
    for (int c = 0; c < CONTROLS; c++) {
        values.at[c] = has_quirk(file, "dead", c) ? controls[c].initial : value_of(file, c);
        if (has_quirk(file, "absent", c) && (controls[c].type == SWITCH || c == AUTO_EXPOSURE))
            values.at[c] = c == AUTO_EXPOSURE ? V4L2_EXPOSURE_MANUAL : 0;
    }
    return values;
}

void reset_controls(GKeyFile *file)
{
    for (int c = 0; c < CONTROLS; c++) {
        if (has_quirk(file, "reset", c))
            store(file, c, controls[c].initial);
    }
}
