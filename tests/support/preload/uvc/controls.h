/* The stand-in webcam's file and its controls. The requests return 0 or an errno. */
#ifndef TESTS_SUPPORT_PRELOAD_UVC_CONTROLS_H
#define TESTS_SUPPORT_PRELOAD_UVC_CONTROLS_H

#include <glib.h>
#include <linux/videodev2.h>
#include <stdint.h>

/* In the order of their ids, which is the order in which a driver lists them. */
enum {
    BRIGHTNESS,
    AUTO_WHITE,
    GAMMA,
    AUTO_GAIN,
    GAIN,
    POWER_LINE,
    WHITE_KELVIN,
    SHARPNESS,
    BACKLIGHT,
    AUTO_EXPOSURE,
    EXPOSURE,
    DYNAMIC_RATE,
    FOCUS,
    AUTO_FOCUS,
    CONTROLS,
    NO_MASTER = -1,
};

typedef struct {
    int32_t at[CONTROLS];
} Values;

/* A preloaded library must not take these names from the program. */
#pragma GCC visibility push(hidden)
GKeyFile *load_file(void);
int32_t number(GKeyFile *file, const char *group, const char *key, int32_t otherwise);
int find_control(GKeyFile *file, uint32_t id);
int query_control(GKeyFile *file, struct v4l2_queryctrl *query);
int get_control(GKeyFile *file, struct v4l2_control *request);
int set_control(GKeyFile *file, struct v4l2_control *request);
Values values_in_effect(GKeyFile *file);
/* Resets the controls that the camera forgets when streaming starts. */
void reset_controls(GKeyFile *file);
#pragma GCC visibility pop

#endif
