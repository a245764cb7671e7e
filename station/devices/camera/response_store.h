/* Keeps the responses that `oledqc camera check` has measured, one file for each camera. */
#ifndef STATION_DEVICES_CAMERA_RESPONSE_STORE_H
#define STATION_DEVICES_CAMERA_RESPONSE_STORE_H

#include "config/src/response.h"
#include "station/devices/camera/camera.h"

/* Returns the path of a camera's file, which the caller frees. It depends on the source's text, the
 * model, the format and every control but the exposure, so a response is never used after one of
 * them has changed. `source` may be NULL. */
char *response_store_path(const char *source, const CameraState *state);

/* Writes the file, and makes its folder if need be. Returns false with `error` set on failure. */
bool response_store_write(const char *path, const CameraState *state, const Response *response,
                          GError **error);

/* Reads the response from the file. Returns false, and leaves `response` as it is, if there is no
 * such file or it is damaged. */
bool response_store_read(const char *path, Response *response);

#endif
