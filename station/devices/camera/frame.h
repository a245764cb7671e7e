/* Turns a GStreamer frame into a photograph. Only pipeline.c uses this. */
#ifndef STATION_DEVICES_CAMERA_FRAME_H
#define STATION_DEVICES_CAMERA_FRAME_H

#include "patterns/image/photo.h"

#include <gst/gst.h>

/* The frames that can be read, with the preferred ones first. */
#define CAMERA_FRAME_CAPS "video/x-raw,format={RGB,GRAY8};video/x-raw;video/x-bayer;image/jpeg"

/* Copies the frame into a new photograph, which the caller clears, in the camera's own codes and
 * with all their bits. `top_code` is the highest code in a 16-bit grey frame, or 0 when that is not
 * known. Returns false with `error` set for a frame that is damaged or above 50 megapixels. */
bool camera_frame_read(GstSample *sample, uint32_t top_code, Photo *photo, GError **error);

/* Returns true for Bayer frames and for grey ones of more than 8 bits. */
bool camera_frame_is_raw(const GstCaps *caps);

#endif
