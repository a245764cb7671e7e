/* The stand-in webcam's key file and its controls. file_as_uvc.c describes the file. */
#ifndef TESTS_SUPPORT_PRELOAD_UVC_CONTROLS_H
#define TESTS_SUPPORT_PRELOAD_UVC_CONTROLS_H

#include <glib.h>
#include <linux/videodev2.h>
#include <stdint.h>

/* The controls are in the order of their ids, which is the order in which a driver lists them. */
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

/* Returns the contents of $TEST_UVC, which the caller unrefs. They are empty if the file is
 * missing. */
GKeyFile *load_file(void);

/* Returns the whole number of a key, or `otherwise` if the file does not have that key. */
int32_t read_number(GKeyFile *file, const char *group, const char *key, int32_t otherwise);

/* Returns the control with that V4L2 id, or the next one if V4L2_CTRL_FLAG_NEXT_CTRL is set.
 * Returns -1 if the camera has none. */
int find_control(GKeyFile *file, uint32_t id);

/* Answers VIDIOC_QUERYCTRL. Returns 0 or an errno. */
int query_control(GKeyFile *file, struct v4l2_queryctrl *query);

/* Answers VIDIOC_G_CTRL. Returns 0 or an errno. */
int get_control(GKeyFile *file, struct v4l2_control *request);

/* Answers VIDIOC_S_CTRL, and writes the new value to the file. Returns 0 or an errno. */
int set_control(GKeyFile *file, struct v4l2_control *request);

/* Returns the values that the camera acts on. With a quirk, they may differ from those that its
 * controls read. */
Values values_in_effect(GKeyFile *file);

/* Resets the controls that the camera forgets when streaming starts. */
void reset_controls(GKeyFile *file);
#pragma GCC visibility pop

#endif
