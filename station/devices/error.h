/* The errors of all devices. */
#ifndef STATION_DEVICES_ERROR_H
#define STATION_DEVICES_ERROR_H

#include <glib.h>
#include <stdbool.h>

#define DEVICE_ERROR (device_error_quark())

typedef enum {
    DEVICE_ERROR_INPUT, /* The user asked for something impossible, such as an unknown fault. */
    DEVICE_ERROR_IO,    /* A device is absent, unplugged or silent, or it refused a request. */
} DeviceError;

/* Returns the GError domain of DeviceError. */
GQuark device_error_quark(void);

/* Sets `error` to a DEVICE_ERROR_IO with the formatted message. It always returns false, so that a
 * caller can write `return device_fail(...)`. */
bool device_fail(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

#endif
