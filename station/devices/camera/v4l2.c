/* The driver of a v4l2src, for webcams. The element only logs a control that fails, so the controls
 * are set here, through its file descriptor. */
#include "station/devices/camera/driver.h"

#include <errno.h>
#include <linux/videodev2.h>
#include <math.h>
#include <string.h>
#include <sys/ioctl.h>

#define EXPOSURE_UNIT_S 1e-4
#define MAX_LISTED 256 /* No more controls than this are listed on one camera. */

/* The value at which a control is locked. */
typedef enum {
    TO_OFF,
    TO_MANUAL,
    TO_EXPOSURE,
    TO_DEFAULT,
    TO_MINIMUM,
} Target;

/* The controls to lock, in the order in which they are set. An automatic control comes before the
 * one that it overrides, because drivers refuse or ignore that one while it is on. `old_name` is
 * the name in older kernels. */
static const struct Lock {
    uint32_t id;
    Target target;
    bool vital;
    const char *old_name;
} locks[] = {
    {.id = V4L2_CID_EXPOSURE_AUTO, .target = TO_MANUAL, .vital = true, .old_name = "exposure_auto"},
    {.id = V4L2_CID_AUTOGAIN, .target = TO_OFF, .vital = true},
    {.id = V4L2_CID_AUTOBRIGHTNESS, .target = TO_OFF, .vital = true},
    {.id = V4L2_CID_FOCUS_AUTO, .target = TO_OFF, .vital = true, .old_name = "focus_auto"},
    {.id = V4L2_CID_WIDE_DYNAMIC_RANGE, .target = TO_OFF, .vital = true},
    {.id = V4L2_CID_AUTO_WHITE_BALANCE,
     .target = TO_OFF,
     .old_name = "white_balance_temperature_auto"},
    {.id = V4L2_CID_HUE_AUTO, .target = TO_OFF, .old_name = "hue_auto"},
    /* The first lets the frame rate fall. The second rounds the exposure to the mains' period. */
    {.id = V4L2_CID_EXPOSURE_AUTO_PRIORITY, .target = TO_OFF, .old_name = "exposure_auto_priority"},
    {.id = V4L2_CID_POWER_LINE_FREQUENCY, .target = TO_MINIMUM},
    {.id = V4L2_CID_BACKLIGHT_COMPENSATION, .target = TO_MINIMUM},
    {.id = V4L2_CID_IMAGE_STABILIZATION, .target = TO_OFF},
    {.id = V4L2_CID_EXPOSURE_ABSOLUTE, .target = TO_EXPOSURE, .old_name = "exposure_absolute"},
    {.id = V4L2_CID_GAIN, .target = TO_DEFAULT},
    {.id = V4L2_CID_WHITE_BALANCE_TEMPERATURE, .target = TO_DEFAULT},
    {.id = V4L2_CID_RED_BALANCE, .target = TO_DEFAULT},
    {.id = V4L2_CID_BLUE_BALANCE, .target = TO_DEFAULT},
    {.id = V4L2_CID_ZOOM_ABSOLUTE, .target = TO_DEFAULT},
    {.id = V4L2_CID_FOCUS_ABSOLUTE, .target = TO_DEFAULT},
    {.id = V4L2_CID_GAMMA, .target = TO_DEFAULT},
    {.id = V4L2_CID_SHARPNESS, .target = TO_MINIMUM},
    {.id = V4L2_CID_BRIGHTNESS, .target = TO_DEFAULT},
    {.id = V4L2_CID_CONTRAST, .target = TO_DEFAULT},
    {.id = V4L2_CID_SATURATION, .target = TO_DEFAULT},
    {.id = V4L2_CID_HUE, .target = TO_DEFAULT},
    {.id = V4L2_CID_COLORFX, .target = TO_OFF},
};

/* One pass over the controls of a camera. */
typedef struct {
    int fd;
    const GstStructure *stated; /* The source's extra-controls, or NULL. */
    double exposure_s;
    bool write_all, changed;
    CameraState *state;
} Locking;

/* Calls ioctl(), and again if a signal interrupts it. Returns 0 on success, or the errno. */
static int call_ioctl(int fd, unsigned long code, void *argument)
{
    for (int attempt = 0; attempt < 3; attempt++) {
        if (ioctl(fd, code, argument) == 0)
            return 0;
        if (errno != EINTR)
            break;
    }
    return errno;
}

/* Spells the name of a control as v4l2src and v4l2-ctl do: "Exposure Time, Absolute" becomes
 * exposure_time_absolute. */
static void spell_name(const struct v4l2_queryctrl *query, char name[32])
{
    size_t length = 0;
    for (size_t i = 0; i < sizeof query->name && query->name[i] && length < 30; i++) {
        if (!g_ascii_isalnum(query->name[i]))
            continue;
        if (length > 0 && !g_ascii_isalnum(query->name[i - 1]))
            name[length++] = '_';
        name[length++] = g_ascii_tolower((char)query->name[i]);
    }
    name[length] = '\0';
}

/* Returns whether extra-controls gives the control a value, and if so sets *value. */
static bool read_stated(const GstStructure *stated, const char *name, int *value)
{
    gboolean truth = FALSE;
    if (!stated || !name)
        return false;
    if (!gst_structure_get_boolean(stated, name, &truth))
        return gst_structure_get_int(stated, name, value);
    *value = truth;
    return true;
}

static int32_t target_value(const Locking *locking, Target target,
                            const struct v4l2_queryctrl *query)
{
    const int32_t values[] = {[TO_OFF] = 0,
                              [TO_MANUAL] = V4L2_EXPOSURE_MANUAL,
                              [TO_EXPOSURE] =
                                  (int32_t)lround(locking->exposure_s / EXPOSURE_UNIT_S),
                              [TO_DEFAULT] = query->default_value,
                              [TO_MINIMUM] = query->minimum};
    return values[target];
}

/* Writes the value if need be, and reads it back. A driver rounds a number to its step. */
static int32_t set_control(Locking *locking, const struct v4l2_queryctrl *query, int32_t wanted,
                           CameraControl *control)
{
    struct v4l2_control before = {.id = query->id}, after = {.id = query->id};
    const int64_t slack = query->type == V4L2_CTRL_TYPE_INTEGER ? MAX(query->step, 1) / 2 : 0;
    int read_error = call_ioctl(locking->fd, VIDIOC_G_CTRL, &before), write_error = 0;
    after.value = before.value;
    if (locking->write_all || (!read_error && llabs((int64_t)before.value - wanted) > slack)) {
        write_error =
            call_ioctl(locking->fd, VIDIOC_S_CTRL, &(struct v4l2_control){query->id, wanted});
        read_error = call_ioctl(locking->fd, VIDIOC_G_CTRL, &after);
    }
    locking->changed |= after.value != before.value;
    if (read_error) {
        g_snprintf(control->refusal, sizeof control->refusal, "it cannot be read back: %s",
                   g_strerror(read_error));
        return 0;
    }
    g_snprintf(control->value, sizeof control->value, "%d", after.value);
    if (llabs((int64_t)after.value - wanted) > slack)
        g_snprintf(control->refusal, sizeof control->refusal, "set to %d, it reads %d%s%s", wanted,
                   after.value, write_error ? ": " : "",
                   write_error ? g_strerror(write_error) : "");
    return after.value;
}

static bool is_usable(const struct v4l2_queryctrl *query)
{
    return !(query->flags & V4L2_CTRL_FLAG_DISABLED) &&
           (query->type == V4L2_CTRL_TYPE_INTEGER || query->type == V4L2_CTRL_TYPE_BOOLEAN ||
            query->type == V4L2_CTRL_TYPE_MENU || query->type == V4L2_CTRL_TYPE_INTEGER_MENU);
}

static void lock_control(Locking *locking, const struct Lock *lock)
{
    struct v4l2_queryctrl query = {.id = lock->id};
    char name[32];
    if (call_ioctl(locking->fd, VIDIOC_QUERYCTRL, &query) != 0 || !is_usable(&query))
        return;
    spell_name(&query, name);
    const int32_t target = target_value(locking, lock->target, &query);
    int wanted = target;
    /* An exposure in extra-controls is already in locking->exposure_s. */
    if (lock->target != TO_EXPOSURE && !read_stated(locking->stated, name, &wanted))
        read_stated(locking->stated, lock->old_name, &wanted);
    CameraControl *control = camera_state_add(locking->state, name);
    const int32_t value = set_control(locking, &query, wanted, control);
    control->vital = lock->vital;
    control->is_exposure = lock->target == TO_EXPOSURE;
    if (lock->vital && !*control->refusal && value != target)
        g_strlcpy(control->refusal, "extra-controls in [camera] source leaves it on",
                  sizeof control->refusal);
    /* The exposure counts as adjustable even if the driver has clamped it to its range. */
    if (control->is_exposure &&
        (!*control->refusal || value == CLAMP(wanted, query.minimum, query.maximum)))
        locking->state->exposure_s = value * EXPOSURE_UNIT_S;
}

static bool is_listed(const CameraState *state, const char *name)
{
    for (int32_t i = 0; i < state->control_count; i++) {
        if (strcmp(state->controls[i].name, name) == 0)
            return true;
    }
    return false;
}

/* Old pipelines name a control in both of its spellings, and one of them is always unknown. */
static bool is_other_spelling(const char *name)
{
    static const char *const new_names[] = {"auto_exposure",
                                            "focus_automatic_continuous",
                                            "white_balance_automatic",
                                            "hue_automatic",
                                            "exposure_dynamic_framerate",
                                            "exposure_time_absolute",
                                            NULL};
    for (size_t i = 0; i < G_N_ELEMENTS(locks); i++) {
        if (g_strcmp0(locks[i].old_name, name) == 0)
            return true;
    }
    return g_strv_contains(new_names, name);
}

/* Sets and reads back whatever else extra-controls names, and notes what the camera lacks. */
static void lock_other_stated(Locking *locking)
{
    struct v4l2_queryctrl query = {0};
    for (int listed = 0; listed < MAX_LISTED; listed++) {
        char name[32];
        int wanted = 0;
        query = (struct v4l2_queryctrl){.id = query.id | V4L2_CTRL_FLAG_NEXT_CTRL};
        if (call_ioctl(locking->fd, VIDIOC_QUERYCTRL, &query) != 0)
            break;
        spell_name(&query, name);
        if (is_listed(locking->state, name) || !gst_structure_has_field(locking->stated, name))
            continue;
        CameraControl *control = camera_state_add(locking->state, name);
        if (is_usable(&query) && read_stated(locking->stated, name, &wanted))
            set_control(locking, &query, wanted, control);
    }
    for (int i = 0; i < gst_structure_n_fields(locking->stated); i++) {
        const char *name = gst_structure_nth_field_name(locking->stated, i);
        if (!is_listed(locking->state, name) && !is_other_spelling(name) &&
            locking->state->control_count < CAMERA_MAX_CONTROLS) {
            CameraControl *control = camera_state_add(locking->state, name);
            g_strlcpy(control->refusal, "it has no such control", sizeof control->refusal);
        }
    }
}

static void read_model(int fd, CameraState *state)
{
    struct v4l2_capability capability = {0};
    call_ioctl(fd, VIDIOC_QUERYCAP, &capability);
    g_autofree char *card = g_strndup((const char *)capability.card, sizeof capability.card);
    g_autofree char *model = g_str_to_ascii(g_utf8_validate(card, -1, NULL) ? card : "", "C");
    g_strlcpy(state->model, model, sizeof state->model);
}

static bool lock_controls(GstElement *source, double exposure_s, bool write_all, CameraState *state)
{
    g_autoptr(GstStructure) stated = NULL;
    Locking locking = {.exposure_s = exposure_s, .write_all = write_all, .state = state};
    g_object_get(source, "device-fd", &locking.fd, "extra-controls", &stated, NULL);
    locking.stated = stated;
    state->control_count = 0;
    state->exposure_s = 0;
    read_model(locking.fd, state);
    for (size_t i = 0; i < G_N_ELEMENTS(locks); i++)
        lock_control(&locking, &locks[i]);
    if (stated)
        lock_other_stated(&locking);
    return locking.changed;
}

static double stated_exposure_s(GstElement *source)
{
    g_autoptr(GstStructure) stated = NULL;
    int units = 0;
    g_object_get(source, "extra-controls", &stated, NULL);
    if (!read_stated(stated, "exposure_time_absolute", &units))
        read_stated(stated, "exposure_absolute", &units);
    return MAX(units, 0) * EXPOSURE_UNIT_S;
}

const CameraDriver camera_driver_v4l2 = {
    .element = "v4l2src", .stated_exposure_s = stated_exposure_s, .lock = lock_controls};
