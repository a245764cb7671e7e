/* Chooses a source's frame rate. No exposure can be longer than the frame interval, and a source
 * that is left to itself takes its fastest rate. Only pipeline.c uses this. */
#ifndef STATION_DEVICES_CAMERA_RATE_H
#define STATION_DEVICES_CAMERA_RATE_H

#include <gst/gst.h>

/* Returns the frame interval of fixed `caps` in seconds, or 0 when they give none. */
double camera_rate_interval_s(const GstCaps *caps);

/* `pad` is the output of a running source. Returns new caps, which the caller unrefs, for its
 * present format and size, at the fastest rate that allows `exposure_s`, or else at the slowest.
 * Only rates that the rest of the pipeline takes are considered. Returns NULL when the present rate
 * is as good. */
GstCaps *camera_rate_choose(GstPad *pad, double exposure_s);

#endif
