/* The driver of an aravissrc, for GenICam cameras. The element's properties only repeat what they
 * were given, so the features are set and read on its ArvCamera. Aravis's functions are looked up
 * in the plug-in that is already loaded, and a station without such a camera does not
 * need Aravis. */
#include "station/devices/camera/driver.h"

#include <dlfcn.h>
#include <math.h>
#include <string.h>

/* Cameras round a time to their line period, and a gain to their step. */
#define ROUNDING_SHARE 0.01
#define EXPOSURE_ROUNDING_US 100
#define GAIN_ROUNDING 0.2

/* The features to lock, in the order in which they are set. The names are those of the GenICam
 * naming convention and of the main makers. */
static const struct Lock {
    const char *feature, *value;
    bool vital;
} locks[] = {
    {"ExposureAuto", "Off", true},
    {"GainAuto", "Off", true},
    {"FocusAuto", "Off", true},
    {"BalanceWhiteAuto", "Off", false},
    {"BlackLevelAuto", "Off", false},
    {"ExposureMode", "Timed", false},
    {"Gamma", "1", false},
    {"GammaEnable", "false", false},
    {"LUTEnable", "false", false},
    {"SharpnessEnable", "false", false},
    {"SharpeningEnable", "false", false},
};

/* The functions of Aravis, as find_functions() has found them. */
static struct {
    void *(*get_device)(void *camera);
    void *(*get_feature)(void *device, const char *name);
    gboolean (*is_available)(void *camera, const char *name, GError **error);
    const char *(*get_text)(void *feature, GError **error);
    void (*set_text)(void *feature, const char *text, GError **error);
    const char *(*get_model)(void *camera, GError **error);
    gboolean (*has_exposure)(void *camera, GError **error);
    double (*get_exposure)(void *camera, GError **error);
    void (*set_exposure)(void *camera, double microseconds, GError **error);
    gboolean (*has_gain)(void *camera, GError **error);
    double (*get_gain)(void *camera, GError **error);
    void (*set_gain)(void *camera, double gain, GError **error);
    void (*get_gain_bounds)(void *camera, double *min, double *max, GError **error);
} arv;

/* One pass over the features of a camera. */
typedef struct {
    GObject *camera;
    char *features; /* The source's `features` property, or NULL. */
    bool write_all, changed;
    CameraState *state;
} Locking;

static bool find_functions(GstElement *source)
{
    const struct {
        const char *name;
        void *slot;
    } functions[] = {{"arv_camera_get_device", &arv.get_device},
                     {"arv_device_get_feature", &arv.get_feature},
                     {"arv_camera_is_feature_available", &arv.is_available},
                     {"arv_gc_feature_node_get_value_as_string", &arv.get_text},
                     {"arv_gc_feature_node_set_value_from_string", &arv.set_text},
                     {"arv_camera_get_model_name", &arv.get_model},
                     {"arv_camera_is_exposure_time_available", &arv.has_exposure},
                     {"arv_camera_get_exposure_time", &arv.get_exposure},
                     {"arv_camera_set_exposure_time", &arv.set_exposure},
                     {"arv_camera_is_gain_available", &arv.has_gain},
                     {"arv_camera_get_gain", &arv.get_gain},
                     {"arv_camera_set_gain", &arv.set_gain},
                     {"arv_camera_get_gain_bounds", &arv.get_gain_bounds}};
    g_autoptr(GstPlugin) plugin =
        gst_plugin_feature_get_plugin(GST_PLUGIN_FEATURE(gst_element_get_factory(source)));
    void *library =
        plugin ? dlopen(gst_plugin_get_filename(plugin), RTLD_LAZY | RTLD_NOLOAD) : NULL;
    bool found = library != NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(functions) && found; i++) {
        void *address = dlsym(library, functions[i].name);
        memcpy(functions[i].slot, &address, sizeof address);
        found = address != NULL;
    }
    if (library)
        dlclose(library);
    return found;
}

/* Returns a new string, which is empty when the camera lacks the feature or cannot read it. */
static char *read_feature(const Locking *locking, const char *name)
{
    const char *text =
        arv.is_available(locking->camera, name, NULL)
            ? arv.get_text(arv.get_feature(arv.get_device(locking->camera), name), NULL)
            : NULL;
    return g_strdup(text && g_str_is_ascii(text) ? text : "");
}

/* Returns whether the pipeline's text sets the feature. */
static bool is_stated(const Locking *locking, const char *name)
{
    g_autofree char *pattern = g_strdup_printf("(^|\\s)%s=", name);
    return locking->features && g_regex_match_simple(pattern, locking->features, 0, 0);
}

static bool is_same(const char *value, const char *wanted)
{
    if (g_ascii_isdigit(*wanted))
        return fabs(g_ascii_strtod(value, NULL) - g_ascii_strtod(wanted, NULL)) < ROUNDING_SHARE;
    return g_ascii_strcasecmp(value, wanted) == 0;
}

/* Returns whether the pipeline's text sets a gamma, which must then stay in effect. Newer elements
 * have a property for it, and older ones take it in `features`. */
static bool keeps_gamma(const Locking *locking, GstElement *source)
{
    double gamma = 0;
    if (g_object_class_find_property(G_OBJECT_GET_CLASS(source), "gamma"))
        g_object_get(source, "gamma", &gamma, NULL);
    return gamma > 0 || is_stated(locking, "Gamma");
}

static void lock_feature(Locking *locking, const struct Lock *lock, bool stated)
{
    if (!arv.is_available(locking->camera, lock->feature, NULL))
        return;
    g_autofree char *before = read_feature(locking, lock->feature);
    if (!stated && !is_same(before, lock->value))
        arv.set_text(arv.get_feature(arv.get_device(locking->camera), lock->feature), lock->value,
                     NULL);
    g_autofree char *after = read_feature(locking, lock->feature);
    locking->changed |= strcmp(before, after) != 0;
    CameraControl *control = camera_state_add(locking->state, lock->feature);
    control->vital = lock->vital;
    g_strlcpy(control->value, after, sizeof control->value);
    if (is_same(after, lock->value) || (stated && !lock->vital))
        return;
    if (stated)
        g_strlcpy(control->refusal, "features in [camera] source leaves it on",
                  sizeof control->refusal);
    else
        g_snprintf(control->refusal, sizeof control->refusal, "set to %s, it reads '%.30s'",
                   lock->value, after);
}

/* A feature whose value is a number, which the camera may round. */
typedef struct {
    const char *name;
    double (*get)(void *camera, GError **error);
    void (*set)(void *camera, double value, GError **error);
    double wanted, rounding;
} Number;

/* Writes the number if need be. Returns the value that reads back, or NAN if it cannot be read. */
static double lock_number(Locking *locking, Number number)
{
    g_autoptr(GError) error = NULL;
    const double slack = fmax(number.rounding, ROUNDING_SHARE * fabs(number.wanted));
    const double before = number.get(locking->camera, NULL);
    if (locking->write_all || fabs(before - number.wanted) > slack)
        number.set(locking->camera, number.wanted, NULL);
    const double after = number.get(locking->camera, &error);
    CameraControl *control = camera_state_add(locking->state, number.name);
    locking->changed |= after != before;
    g_ascii_formatd(control->value, sizeof control->value, "%.6g", after);
    if (error)
        g_strlcpy(control->refusal, "it cannot be read back", sizeof control->refusal);
    else if (!(fabs(after - number.wanted) <= slack))
        g_snprintf(control->refusal, sizeof control->refusal, "set to %.6g, it reads %s",
                   number.wanted, control->value);
    return error ? NAN : after;
}

static void lock_gain(Locking *locking, GstElement *source)
{
    double gain = -1, max = 0;
    if (!arv.has_gain(locking->camera, NULL))
        return;
    g_object_get(source, "gain", &gain, NULL);
    if (is_stated(locking, "Gain") || is_stated(locking, "GainRaw"))
        gain = arv.get_gain(locking->camera, NULL);
    else if (gain < 0)
        arv.get_gain_bounds(locking->camera, &gain, &max, NULL);
    lock_number(locking, (Number){.name = "Gain",
                                  .get = arv.get_gain,
                                  .set = arv.set_gain,
                                  .wanted = gain,
                                  .rounding = GAIN_ROUNDING});
}

static void lock_exposure(Locking *locking, double exposure_s)
{
    CameraState *state = locking->state;
    if (!arv.has_exposure(locking->camera, NULL))
        return;
    const double microseconds = lock_number(locking, (Number){.name = "ExposureTime",
                                                              .get = arv.get_exposure,
                                                              .set = arv.set_exposure,
                                                              .wanted = round(1e6 * exposure_s),
                                                              .rounding = EXPOSURE_ROUNDING_US});
    state->controls[state->control_count - 1].is_exposure = true;
    state->exposure_s = microseconds > 0 ? microseconds / 1e6 : 0;
}

/* The element calls Mono10 and Mono12 GRAY16_LE, so only the camera knows the depth. */
static void read_depth(const Locking *locking)
{
    g_autofree char *format = read_feature(locking, "PixelFormat");
    const guint64 bits = g_ascii_strtoull(format + strcspn(format, "0123456789"), NULL, 10);
    locking->state->top_code = bits > 8 && bits <= 16 ? (1U << bits) - 1 : 0;
}

static void lock_features(Locking *locking, GstElement *source)
{
    const bool gamma_stated = keeps_gamma(locking, source);
    g_autofree char *gamma_enabled = read_feature(locking, "GammaEnable");
    for (size_t i = 0; i < G_N_ELEMENTS(locks); i++) {
        const char *feature = locks[i].feature;
        /* A gamma that is switched off cannot be written, and does not matter. */
        if (strcmp(feature, "Gamma") == 0 && is_same(gamma_enabled, "false"))
            continue;
        const bool stated =
            is_stated(locking, feature) || (gamma_stated && g_str_has_prefix(feature, "Gamma"));
        lock_feature(locking, &locks[i], stated);
    }
}

static bool lock_controls(GstElement *source, double exposure_s, bool write_all, CameraState *state)
{
    g_autoptr(GObject) camera = NULL;
    g_autofree char *features = NULL;
    g_object_get(source, "camera", &camera, "features", &features, NULL);
    Locking locking = {
        .camera = camera, .features = features, .write_all = write_all, .state = state};
    state->control_count = 0;
    state->exposure_s = 0;
    state->is_raw = true;
    if (!camera || !find_functions(source)) {
        CameraControl *control = camera_state_add(state, "ExposureAuto");
        control->vital = true;
        g_strlcpy(control->refusal, "this Aravis cannot read it back; install version 0.8",
                  sizeof control->refusal);
        return false;
    }
    const char *model = arv.get_model(camera, NULL);
    g_strlcpy(state->model, model && g_str_is_ascii(model) ? model : "", sizeof state->model);
    lock_features(&locking, source);
    lock_gain(&locking, source);
    lock_exposure(&locking, exposure_s);
    read_depth(&locking);
    return locking.changed;
}

static double stated_exposure_s(GstElement *source)
{
    g_autofree char *features = NULL;
    double microseconds = 0;
    g_object_get(source, "exposure", &microseconds, "features", &features, NULL);
    g_auto(GStrv) parts =
        g_regex_split_simple("(?:^|\\s)ExposureTime(?:Abs)?=", features ? features : "", 0, 0);
    if (parts[0] && parts[1])
        microseconds = g_ascii_strtod(parts[1], NULL);
    return microseconds > 0 ? microseconds / 1e6 : 0;
}

const CameraDriver camera_driver_aravis = {.element = "aravissrc",
                                           .stamps_on_arrival = true,
                                           .stated_exposure_s = stated_exposure_s,
                                           .lock = lock_controls};
