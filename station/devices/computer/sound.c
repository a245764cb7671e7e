#include "station/devices/computer/sound.h"

#include <gst/gst.h>

bool sound_play(const char *sink, Tone tone)
{
    /* A buffer is a hundredth of a second. */
    static const char *const sources[] = {
        [TONE_GOOD] = "freq=1320 num-buffers=15",
        [TONE_BAD] = "wave=square freq=196 num-buffers=60",
        [TONE_ATTENTION] =
            "wave=ticks freq=660 sine-periods-per-tick=80 tick-interval=200000000 num-buffers=35"};
    g_autofree char *text = g_strdup_printf(
        "audiotestsrc volume=0.4 samplesperbuffer=441 %s ! "
        "audio/x-raw,rate=44100,format=S16LE,channels=1 ! audioconvert ! audioresample ! %s",
        sources[tone], sink);
    g_autoptr(GstElement) pipeline =
        gst_init_check(NULL, NULL, NULL)
            ? gst_parse_launch_full(text, NULL, GST_PARSE_FLAG_FATAL_ERRORS, NULL)
            : NULL;
    if (!pipeline)
        return false;
    g_autoptr(GstBus) bus = gst_element_get_bus(pipeline);
    gst_element_set_state(pipeline, GST_STATE_PLAYING);
    g_autoptr(GstMessage) end =
        gst_bus_timed_pop_filtered(bus, 2 * GST_SECOND, GST_MESSAGE_EOS | GST_MESSAGE_ERROR);
    gst_element_set_state(pipeline, GST_STATE_NULL);
    return end && GST_MESSAGE_TYPE(end) == GST_MESSAGE_EOS;
}
