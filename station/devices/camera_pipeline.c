/* A live camera through GStreamer. */
#include "station/devices/camera.h"

#include <gst/app/gstappsink.h>
#include <gst/video/video.h>
#include <math.h>
#include <string.h>

/* Less than the fixture waits for a silent host. */
#define PATIENCE (2500 * GST_MSECOND)
#define START_PATIENCE (10 * GST_SECOND)

typedef struct {
    GstElement *pipeline, *sink;
    GstClockTime exposure;
} Live;

static bool refuse(const char *cause, GError **error)
{
    g_set_error(error, DEVICE_ERROR, DEVICE_ERROR_IO,
                "the camera failed: %s; check its cable and [camera] in station.ini", cause);
    return false;
}

/* Prefers the pipeline's own words to `otherwise`. */
static bool fail(const Live *live, const char *otherwise, GError **error)
{
    g_autoptr(GstBus) bus = gst_element_get_bus(live->pipeline);
    g_autoptr(GstMessage) message = gst_bus_pop_filtered(bus, GST_MESSAGE_ERROR);
    g_autoptr(GError) cause = NULL;
    if (message)
        gst_message_parse_error(message, &cause, NULL);
    return refuse(cause ? cause->message : otherwise, error);
}

static bool copy_frame(GstSample *sample, Photo *photo, GError **error)
{
    GstVideoInfo info;
    GstVideoFrame frame;
    if (!gst_video_info_from_caps(&info, gst_sample_get_caps(sample)) ||
        (int64_t)info.width * info.height > PHOTO_MAX_PIXELS ||
        !gst_video_frame_map(&frame, &info, gst_sample_get_buffer(sample), GST_MAP_READ))
        return refuse("its frames are unreadable or above 50 megapixels", error);
    *photo = photo_new(info.width, info.height, GST_VIDEO_INFO_IS_GRAY(&info) ? 1 : 3);
    for (int32_t y = 0; y < photo->height; y++)
        memcpy(photo_at(photo, 0, y),
               (const uint8_t *)frame.data[0] + (size_t)y * frame.info.stride[0],
               (size_t)photo->width * photo->channels);
    gst_video_frame_unmap(&frame);
    return true;
}

/* A frame's time stamp is no earlier than the start of its exposure, and at the latest the end of
 * its read-out. So it is fresh when stamped an exposure and a frame's duration after the call. */
static bool shoot(void *device, Photo *photo, GError **error)
{
    const Live *live = device;
    const GstClockTime asked = gst_element_get_current_running_time(live->pipeline);
    const gint64 deadline_us = g_get_monotonic_time() + PATIENCE / GST_USECOND;
    for (gint64 left_us = 1; left_us > 0; left_us = deadline_us - g_get_monotonic_time()) {
        g_autoptr(GstSample) sample =
            gst_app_sink_try_pull_sample(GST_APP_SINK(live->sink), 100 * GST_MSECOND);
        if (!sample && gst_app_sink_is_eos(GST_APP_SINK(live->sink)))
            break;
        if (!sample)
            continue;
        const GstBuffer *buffer = gst_sample_get_buffer(sample);
        const GstClockTime stamp = gst_segment_to_running_time(gst_sample_get_segment(sample),
                                                               GST_FORMAT_TIME, buffer->pts);
        const GstClockTime read_out =
            GST_CLOCK_TIME_IS_VALID(buffer->duration) ? buffer->duration : live->exposure;
        if (!GST_CLOCK_TIME_IS_VALID(stamp) ||
            stamp > gst_element_get_current_running_time(live->pipeline) + read_out)
            return refuse("its frames carry no true time, so a stale one could be judged; use a "
                          "live source, or set do-timestamp=true",
                          error);
        if (stamp >= asked + live->exposure + read_out)
            return copy_frame(sample, photo, error);
    }
    return fail(live, "no fresh frame came", error);
}

static void close_live(void *device)
{
    Live *live = device;
    gst_element_set_state(live->pipeline, GST_STATE_NULL);
    gst_object_unref(live->pipeline);
    g_free(live);
}

/* V4L2 counts exposure in 100 us. Kernels name the controls in two ways, and unknown ones are
 * ignored. What the pipeline sets itself is left. */
static void lock_exposure(const GValue *item, void *exposure_s)
{
    GObject *source = g_value_get_object(item);
    GstStructure *controls = NULL;
    if (!g_object_class_find_property(G_OBJECT_GET_CLASS(source), "extra-controls"))
        return;
    g_object_get(source, "extra-controls", &controls, NULL);
    const int time = (int)lround(1e4 * *(const double *)exposure_s);
    const struct {
        const char *name;
        int value;
    } wanted[] = {{"auto_exposure", 1},
                  {"exposure_auto", 1},
                  {"exposure_time_absolute", time},
                  {"exposure_absolute", time},
                  {"white_balance_automatic", 0},
                  {"white_balance_temperature_auto", 0},
                  {"gain_automatic", 0}};
    controls = controls ? controls : gst_structure_new_empty("controls");
    for (size_t i = 0; i < G_N_ELEMENTS(wanted); i++) {
        if (!gst_structure_has_field(controls, wanted[i].name))
            gst_structure_set(controls, wanted[i].name, G_TYPE_INT, wanted[i].value, NULL);
    }
    g_object_set(source, "extra-controls", controls, NULL);
    gst_structure_free(controls);
}

static bool start(Live *live, double exposure_s, GError **error)
{
    GstIterator *sources = gst_bin_iterate_sources(GST_BIN(live->pipeline));
    gst_iterator_foreach(sources, lock_exposure, &exposure_s);
    gst_iterator_free(sources);
    g_autoptr(GstElement) sink = gst_bin_get_by_name(GST_BIN(live->pipeline), "oledqc");
    live->sink = sink; /* the pipeline keeps it */
    if (gst_element_set_state(live->pipeline, GST_STATE_PLAYING) == GST_STATE_CHANGE_FAILURE ||
        gst_element_get_state(live->pipeline, NULL, NULL, START_PATIENCE) !=
            GST_STATE_CHANGE_SUCCESS)
        return fail(live, "it gives no frames", error);
    return true;
}

bool camera_of_pipeline(const char *source, double exposure_s, Camera *camera, GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autofree char *text =
        g_strconcat(source,
                    " ! videoconvert ! appsink name=oledqc sync=false max-buffers=1 drop=true"
                    " caps=\"video/x-raw,format={RGB,GRAY8}\"",
                    NULL);
    GstElement *pipeline =
        gst_init_check(NULL, NULL, &cause)
            ? gst_parse_launch_full(text, NULL, GST_PARSE_FLAG_FATAL_ERRORS, &cause)
            : NULL;
    if (!pipeline) {
        g_set_error(error, DEVICE_ERROR, DEVICE_ERROR_INPUT,
                    "the camera '%s' is neither 'none' nor a GStreamer pipeline: %s", source,
                    cause->message);
        return false;
    }
    Live *live = g_new0(Live, 1);
    *live = (Live){.pipeline = gst_object_ref_sink(pipeline),
                   .exposure = (GstClockTime)(exposure_s * GST_SECOND)};
    if (!start(live, exposure_s, error)) {
        close_live(live);
        return false;
    }
    *camera = (Camera){shoot, close_live, live, exposure_s};
    return true;
}
