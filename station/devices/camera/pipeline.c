/* A real camera, as a GStreamer pipeline. The pipeline runs all the time, and a shot waits for the
 * first frame that was exposed after the shot began. */
#include "station/devices/camera/camera.h"

#include "station/devices/camera/driver.h"
#include "station/devices/camera/frame.h"
#include "station/devices/camera/rate.h"

#include <gst/app/gstappsink.h>
#include <math.h>
#include <string.h>

#define START_TIMEOUT (10 * GST_SECOND)
#define POLL_TIME (100 * GST_MSECOND)
/* A shot is given up after this long, and this many frames more. */
#define SHOT_TIMEOUT_S 2.5
#define SHOT_TIMEOUT_FRAMES 4
#define MAX_FRAME_S 10.0
#define MAX_EXPOSURE_S 5.0
/* A sensor takes a new setting into use up to this many frames after it was written. */
#define SETTLING_FRAMES 3
#define IDLE_EVERY_US G_USEC_PER_SEC
/* V4L2 counts the exposure in steps of this size. */
#define EXPOSURE_STEP_S 1e-4
/* Frames that are closer together than this share of their interval have come in a burst. */
#define BURST_SHARE 0.25

static const CameraDriver *const drivers[] = {&camera_driver_v4l2, &camera_driver_aravis};

typedef struct {
    GstElement *pipeline, *sink;
    GstElement *source; /* It is NULL without a driver. The pipeline owns it and the sink. */
    const CameraDriver *driver; /* It is NULL if no driver knows the source. */
    double wanted_exposure_s;
    double settled_s;    /* The running time from which the controls are in effect. */
    double last_stamp_s; /* The time stamp of the last frame that was seen, or NAN. */
    CameraState state;
    GstMessage *error; /* The pipeline's first error, or NULL. */
    void (*idle)(void *user);
    void *idle_user;
} LiveCamera;

static bool fail_with_cause(const char *cause, GError **error)
{
    return device_fail(error, "the camera failed: %s; check its cable and [camera] in station.ini",
                       cause);
}

/* Keeps the pipeline's first error, and drops its other messages, which would pile up. */
static bool has_error(LiveCamera *live)
{
    g_autoptr(GstBus) bus = gst_element_get_bus(live->pipeline);
    if (!live->error)
        live->error = gst_bus_pop_filtered(bus, GST_MESSAGE_ERROR);
    return live->error != NULL;
}

/* Fails with the pipeline's own error if it has one, and with `otherwise` if not. GStreamer names a
 * failed negotiation only in the error's debug text. */
static bool fail_with_pipeline_error(LiveCamera *live, const char *otherwise, GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autofree char *detail = NULL;
    if (has_error(live))
        gst_message_parse_error(live->error, &cause, &detail);
    if (detail && strstr(detail, "not-negotiated"))
        return fail_with_cause("it does not have the format, size or frame rate that is asked for",
                               error);
    return fail_with_cause(cause ? cause->message : otherwise, error);
}

static double seconds_of(GstClockTime time)
{
    return GST_CLOCK_TIME_IS_VALID(time) ? (double)time / GST_SECOND : NAN;
}

static double now_s(const LiveCamera *live)
{
    return seconds_of(gst_element_get_current_running_time(live->pipeline));
}

/* The exposure control reads back whatever was written, but no exposure can outlast its frame. */
static void limit_exposure(LiveCamera *live)
{
    CameraState *state = &live->state;
    if (state->frame_s == 0 || state->exposure_s <= state->frame_s + EXPOSURE_STEP_S)
        return;
    state->exposure_s = state->frame_s;
    for (int32_t i = 0; i < state->control_count; i++) {
        if (state->controls[i].is_exposure)
            g_snprintf(state->controls[i].refusal, sizeof state->controls[i].refusal,
                       "%.0f ms do not fit into its slowest allowed frame, of %.0f ms",
                       1e3 * live->wanted_exposure_s, 1e3 * state->frame_s);
    }
}

static void lock_controls(LiveCamera *live, bool write_all)
{
    if (!live->driver)
        return;
    const bool changed =
        live->driver->lock(live->source, live->wanted_exposure_s, write_all, &live->state);
    if (changed || write_all)
        live->settled_s = now_s(live) + SETTLING_FRAMES * live->state.frame_s;
    limit_exposure(live);
}

typedef enum {
    FRAME_STALE,
    FRAME_FRESH,
    FRAME_UNTIMED,
} Freshness;

/* A stamp lies between the start of a frame's exposure and the end of its read-out, and each of the
 * two can take a whole frame interval, whatever the controls say. So a frame is fresh when it is
 * stamped two intervals after `since_s`. The interval is the longest of the nominal one, the
 * exposure and the one just seen, since cameras slow down in the dark. */
static Freshness check_freshness(LiveCamera *live, GstSample *sample, double since_s)
{
    const GstBuffer *buffer = gst_sample_get_buffer(sample);
    const GstSegment *segment = gst_sample_get_segment(sample);
    if (segment->format != GST_FORMAT_TIME)
        return FRAME_UNTIMED;
    const double stamp_s =
        seconds_of(gst_segment_to_running_time(segment, GST_FORMAT_TIME, buffer->pts));
    const double nominal_s = fmax(seconds_of(buffer->duration), live->state.frame_s);
    const double exposure_s =
        live->state.exposure_s > 0 ? live->state.exposure_s : live->wanted_exposure_s;
    const double gap_s = stamp_s - live->last_stamp_s;
    const double interval_s = fmax(fmax(nominal_s, exposure_s), gap_s);
    live->last_stamp_s = stamp_s;
    if (!(stamp_s <= now_s(live) + fmax(nominal_s, exposure_s)))
        return FRAME_UNTIMED;
    /* Frames that come in a burst have waited in a queue, and were stamped as they left it. */
    if (!(gap_s >= BURST_SHARE * nominal_s))
        return FRAME_STALE;
    return stamp_s >= since_s + 2 * interval_s ? FRAME_FRESH : FRAME_STALE;
}

static bool shoot(void *device, Photo *photo, GError **error)
{
    LiveCamera *live = device;
    g_autoptr(GError) damage = NULL;
    /* Another program may have changed a control since the last shot. */
    lock_controls(live, false);
    const double since_s = fmax(now_s(live), live->settled_s);
    const double frame_s = fmin(fmax(live->state.frame_s, live->wanted_exposure_s), MAX_FRAME_S);
    gint64 idled_us = g_get_monotonic_time();
    const gint64 deadline_us =
        idled_us +
        (gint64)(1e6 * (SHOT_TIMEOUT_S + (SETTLING_FRAMES + SHOT_TIMEOUT_FRAMES) * frame_s));
    live->last_stamp_s = NAN;
    while (g_get_monotonic_time() < deadline_us && !has_error(live)) {
        if (live->idle && g_get_monotonic_time() > idled_us + IDLE_EVERY_US) {
            live->idle(live->idle_user);
            idled_us = g_get_monotonic_time();
        }
        g_autoptr(GstSample) sample =
            gst_app_sink_try_pull_sample(GST_APP_SINK(live->sink), POLL_TIME);
        if (!sample && gst_app_sink_is_eos(GST_APP_SINK(live->sink)))
            break;
        const Freshness freshness = sample ? check_freshness(live, sample, since_s) : FRAME_STALE;
        if (freshness == FRAME_UNTIMED)
            return fail_with_cause(
                "its frames carry no true time, so a stale one could be judged; use a "
                "live source, or set do-timestamp=true",
                error);
        if (freshness == FRAME_STALE)
            continue;
        /* USB loses a frame's data now and then, so the next one is tried. */
        g_clear_error(&damage);
        if (camera_frame_read(sample, live->state.top_code, photo, &damage))
            return true;
    }
    return fail_with_pipeline_error(live, damage ? damage->message : "no fresh frame came", error);
}

static void close_live(void *device)
{
    LiveCamera *live = device;
    gst_element_set_state(live->pipeline, GST_STATE_NULL);
    gst_object_unref(live->pipeline);
    gst_clear_message(&live->error);
    g_free(live);
}

static const CameraState *read_state(void *device)
{
    return &((const LiveCamera *)device)->state;
}

static double set_exposure(void *device, double exposure_s)
{
    LiveCamera *live = device;
    live->wanted_exposure_s = exposure_s;
    lock_controls(live, true);
    return live->state.exposure_s;
}

static void set_idle(void *device, void (*idle)(void *user), void *user)
{
    LiveCamera *live = device;
    live->idle = idle;
    live->idle_user = user;
}

static void find_driver(const GValue *item, void *user)
{
    LiveCamera *live = user;
    GstElement *source = g_value_get_object(item);
    const GstElementFactory *factory = gst_element_get_factory(source);
    for (size_t i = 0; i < G_N_ELEMENTS(drivers) && factory && !live->driver; i++) {
        if (strcmp(GST_OBJECT_NAME(factory), drivers[i]->element) == 0) {
            live->driver = drivers[i];
            live->source = source;
        }
    }
}

/* Puts a new element directly after the source of a pipeline that is not running. */
static void insert_after_source(const LiveCamera *live, GstElement *element)
{
    g_autoptr(GstObject) bin = gst_element_get_parent(live->source);
    g_autoptr(GstPad) output = gst_element_get_static_pad(live->source, "src");
    g_autoptr(GstPad) next = gst_pad_get_peer(output);
    g_autoptr(GstPad) in = gst_element_get_static_pad(element, "sink");
    g_autoptr(GstPad) out = gst_element_get_static_pad(element, "src");
    gst_bin_add(GST_BIN(bin), element);
    if (!next)
        return;
    gst_pad_unlink(output, next);
    gst_pad_link_full(output, in, GST_PAD_LINK_CHECK_NOTHING);
    gst_pad_link_full(out, next, GST_PAD_LINK_CHECK_NOTHING);
}

/* The time stamps of this source follow the camera's clock, which drifts against the computer's. So
 * it is told to stamp each frame as it arrives, and a leaky queue makes sure that it never has to
 * wait. */
static void stamp_on_arrival(const LiveCamera *live)
{
    GstElement *queue = gst_element_factory_make("queue", NULL);
    g_object_set(live->source, "do-timestamp", TRUE, NULL);
    g_object_set(queue, "max-size-buffers", 1, NULL);
    gst_util_set_object_arg(G_OBJECT(queue), "leaky", "downstream");
    insert_after_source(live, queue);
}

/* Returns when the first frame has reached the sink, or at the first error. */
static bool play(LiveCamera *live, GError **error)
{
    GstStateChangeReturn result = gst_element_set_state(live->pipeline, GST_STATE_PLAYING);
    for (GstClockTime waited = 0;
         result == GST_STATE_CHANGE_ASYNC && waited < START_TIMEOUT && !has_error(live);
         waited += POLL_TIME)
        result = gst_element_get_state(live->pipeline, NULL, NULL, POLL_TIME);
    /* The source's thread may post the cause a moment after the change has failed. */
    if (result == GST_STATE_CHANGE_FAILURE && !has_error(live)) {
        g_autoptr(GstBus) bus = gst_element_get_bus(live->pipeline);
        live->error = gst_bus_timed_pop_filtered(bus, GST_SECOND, GST_MESSAGE_ERROR);
    }
    if (result != GST_STATE_CHANGE_SUCCESS || has_error(live))
        return fail_with_pipeline_error(live, "it gives no frames", error);
    return true;
}

/* The source first picks its format and size by itself, so that only the rate changes. */
static bool choose_rate(LiveCamera *live, GError **error)
{
    g_autoptr(GstPad) output = gst_element_get_static_pad(live->source, "src");
    g_autoptr(GstCaps) better = camera_rate_choose(output, live->wanted_exposure_s);
    if (!better)
        return true;
    GstElement *filter = gst_element_factory_make("capsfilter", NULL);
    g_object_set(filter, "caps", better, NULL);
    /* The sink lets go of its frame only in this state, and the device is busy until it has. */
    gst_element_set_state(live->pipeline, GST_STATE_NULL);
    insert_after_source(live, filter);
    return play(live, error);
}

static void read_format(LiveCamera *live)
{
    g_autoptr(GstPad) input = gst_element_get_static_pad(live->sink, "sink");
    g_autoptr(GstPad) output =
        live->source ? gst_element_get_static_pad(live->source, "src") : NULL;
    g_autoptr(GstCaps) delivered = gst_pad_get_current_caps(input);
    g_autoptr(GstCaps) taken = gst_pad_get_current_caps(output ? output : input);
    if (!delivered || !taken)
        return;
    const GstStructure *fields = gst_caps_get_structure(taken, 0);
    const char *format = gst_structure_get_string(fields, "format");
    int width = 0, height = 0;
    gst_structure_get_int(fields, "width", &width);
    gst_structure_get_int(fields, "height", &height);
    g_snprintf(live->state.format, sizeof live->state.format, "%.30s %d x %d",
               format ? format : gst_structure_get_name(fields), width, height);
    live->state.frame_s = camera_rate_interval_s(taken);
    live->state.is_raw = camera_frame_is_raw(taken) || camera_frame_is_raw(delivered);
}

static bool start(LiveCamera *live, GError **error)
{
    GstIterator *elements = gst_bin_iterate_recurse(GST_BIN(live->pipeline));
    gst_iterator_foreach(elements, find_driver, live);
    gst_iterator_free(elements);
    g_autoptr(GstElement) sink = gst_bin_get_by_name(GST_BIN(live->pipeline), "oledqc");
    live->sink = sink;
    const double stated_s = live->driver ? live->driver->stated_exposure_s(live->source) : 0;
    if (stated_s > MAX_EXPOSURE_S)
        return fail_with_cause("its source asks for an exposure of more than 5 s", error);
    if (stated_s > 0)
        live->wanted_exposure_s = stated_s;
    if (live->driver && live->driver->stamps_on_arrival)
        stamp_on_arrival(live);
    if (!play(live, error) || (live->driver && !choose_rate(live, error)))
        return false;
    read_format(live);
    /* Some cameras reset their controls when the stream starts, and the driver does not notice. */
    lock_controls(live, true);
    return true;
}

bool camera_open_pipeline(const char *source, double exposure_s, Camera *camera, GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autofree char *text = g_strconcat(
        source,
        " ! appsink name=oledqc sync=false max-buffers=1 drop=true caps=\"" CAMERA_FRAME_CAPS "\"",
        NULL);
    GstElement *pipeline =
        gst_init_check(NULL, NULL, &cause)
            ? gst_parse_launch_full(text, NULL, GST_PARSE_FLAG_FATAL_ERRORS, &cause)
            : NULL;
    if (!pipeline) {
        const bool needs_aravis =
            g_error_matches(cause, GST_PARSE_ERROR, GST_PARSE_ERROR_NO_SUCH_ELEMENT) &&
            strstr(cause->message, "aravissrc");
        g_set_error(error, DEVICE_ERROR, DEVICE_ERROR_INPUT,
                    "the camera '%s' is neither 'none' nor a GStreamer pipeline: %s%s", source,
                    cause->message, needs_aravis ? "; install the package libaravis-0.8-0" : "");
        return false;
    }
    LiveCamera *live = g_new0(LiveCamera, 1);
    live->pipeline = gst_object_ref_sink(pipeline);
    live->wanted_exposure_s = exposure_s;
    if (!start(live, error)) {
        close_live(live);
        return false;
    }
    const bool adjustable = live->state.exposure_s > 0;
    *camera = (Camera){.shoot = shoot,
                       .close = close_live,
                       .device = live,
                       .exposure_s = adjustable ? live->state.exposure_s : live->wanted_exposure_s,
                       .read_state = read_state,
                       .set_exposure = adjustable ? set_exposure : NULL,
                       .set_idle = set_idle};
    return true;
}
