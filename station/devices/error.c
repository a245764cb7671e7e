#include "station/devices/error.h"

GQuark device_error_quark(void)
{
    return g_quark_from_static_string("oledqc-device-error");
}

bool device_fail(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(DEVICE_ERROR, DEVICE_ERROR_IO, format, arguments));
    va_end(arguments);
    return false;
}
