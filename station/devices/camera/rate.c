#include "station/devices/camera/rate.h"

#include <math.h>
#include <stdbool.h>

/* A camera with a free choice of rate gets this much time between exposures, for its read-out. */
#define READ_OUT_SHARE 0.15
/* Cameras count the exposure in steps of this size, so a smaller difference means nothing. */
#define ROUNDING_S 1e-4

double camera_rate_interval_s(const GstCaps *caps)
{
    int frames = 0, seconds = 0;
    gst_structure_get_fraction(gst_caps_get_structure(caps, 0), "framerate", &frames, &seconds);
    return frames > 0 ? (double)seconds / frames : 0;
}

/* Until an interval fits the exposure, a longer one is better. After that a shorter one is, if it
 * fits too. */
static bool is_better(double interval_s, double best_s, double exposure_s)
{
    const bool fits = interval_s + ROUNDING_S >= exposure_s;
    if (best_s + ROUNDING_S < exposure_s)
        return interval_s > best_s;
    return fits && interval_s < best_s;
}

/* Returns new caps with only the fields that say what a frame is. */
static GstCaps *format_and_size(const GstCaps *caps)
{
    static const char *const fields[] = {"format", "width", "height"};
    const GstStructure *all = gst_caps_get_structure(caps, 0);
    GstStructure *some = gst_structure_new_empty(gst_structure_get_name(all));
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
        if (gst_structure_has_field(all, fields[i]))
            gst_structure_set_value(some, fields[i], gst_structure_get_value(all, fields[i]));
    }
    return gst_caps_new_full(some, NULL);
}

GstCaps *camera_rate_choose(GstPad *pad, double exposure_s)
{
    g_autoptr(GstCaps) present = gst_pad_get_current_caps(pad);
    if (!present || camera_rate_interval_s(present) == 0)
        return NULL;
    g_autoptr(GstCaps) chosen = format_and_size(present);
    g_autoptr(GstCaps) offered = gst_pad_query_caps(pad, NULL);
    g_autoptr(GstCaps) accepted = gst_pad_peer_query_caps(pad, chosen);
    chosen = gst_caps_make_writable(chosen);
    g_autoptr(GstCaps) rates = gst_caps_normalize(gst_caps_intersect(offered, accepted));
    const int ideal_ms = (int)ceil(1e3 * exposure_s * (1 + READ_OUT_SHARE));
    double best_s = camera_rate_interval_s(present);
    bool found = false;
    for (guint i = 0; i < gst_caps_get_size(rates); i++) {
        g_autoptr(GstCaps) candidate = gst_caps_copy_nth(rates, i);
        GstStructure *structure = gst_caps_get_structure(candidate, 0);
        if (gst_structure_has_field(structure, "framerate"))
            gst_structure_fixate_field_nearest_fraction(structure, "framerate", 1000,
                                                        MAX(ideal_ms, 1));
        if (!is_better(camera_rate_interval_s(candidate), best_s, exposure_s))
            continue;
        best_s = camera_rate_interval_s(candidate);
        gst_caps_set_value(chosen, "framerate", gst_structure_get_value(structure, "framerate"));
        found = true;
    }
    return found ? g_steal_pointer(&chosen) : NULL;
}
