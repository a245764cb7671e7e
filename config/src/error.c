#include "config/src/error.h"

GQuark input_error_quark(void)
{
    return g_quark_from_static_string("oledqc-input-error");
}

bool input_error(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(INPUT_ERROR, 0, format, arguments));
    va_end(arguments);
    return false;
}
