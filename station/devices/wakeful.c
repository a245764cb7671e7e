#include "station/devices/wakeful.h"

#include <gio/gio.h>
#include <gio/gunixfdlist.h>

#define TIMEOUT_MS 3000

int wakeful_begin(const char *why, GError **error)
{
    g_autoptr(GDBusConnection) bus = g_bus_get_sync(G_BUS_TYPE_SYSTEM, NULL, error);
    g_autoptr(GUnixFDList) descriptors = NULL;
    gint32 place = 0;
    if (!bus)
        return -1;
    g_dbus_connection_set_exit_on_close(bus, FALSE);
    g_autoptr(GVariant) answer = g_dbus_connection_call_with_unix_fd_list_sync(
        bus, "org.freedesktop.login1", "/org/freedesktop/login1", "org.freedesktop.login1.Manager",
        "Inhibit", g_variant_new("(ssss)", "sleep:idle", "oledqc", why, "block"),
        G_VARIANT_TYPE("(h)"), G_DBUS_CALL_FLAGS_NONE, TIMEOUT_MS, NULL, &descriptors, NULL, error);
    if (!answer)
        return -1;
    g_variant_get(answer, "(h)", &place);
    return g_unix_fd_list_get(descriptors, place, error);
}
