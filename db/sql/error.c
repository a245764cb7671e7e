#include "db/sql/error.h"

GQuark store_error_quark(void)
{
    return g_quark_from_static_string("oledqc-store-error");
}

bool store_set_error(GError **error, StoreError code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(STORE_ERROR, code, format, arguments));
    va_end(arguments);
    return false;
}
