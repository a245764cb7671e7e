#include "station/devices/computer/suspend_inhibit.h"

#include "station/devices/error.h"

#include <gio/gio.h>
#include <gio/gunixfdlist.h>
#include <unistd.h>

#define TIMEOUT_MS 3000
/* config/system/60-oledqc-suspend.rules grants this action to the same users as the lock, so asking
 * for it shows whether the rule applies. */
#define UNATTENDED_ACTION "oledqc.block-sleep-unattended"
#define REMEDY                                                                                     \
    "join the dialout group, install oledqc's polkit rule as install.md says, and restart the "    \
    "computer"

static GDBusConnection *connect_to_bus(GError **error)
{
    g_autoptr(GError) cause = NULL;
    GDBusConnection *bus = g_bus_get_sync(G_BUS_TYPE_SYSTEM, NULL, &cause);
    if (bus)
        g_dbus_connection_set_exit_on_close(bus, FALSE);
    else
        device_fail(error, "logind cannot be reached: %s", cause->message);
    return bus;
}

static void explain_failure(GError *cause, GError **error)
{
    g_autofree char *name = g_dbus_error_get_remote_error(cause);
    g_dbus_error_strip_remote_error(cause);
    if (g_error_matches(cause, G_DBUS_ERROR, G_DBUS_ERROR_ACCESS_DENIED) ||
        g_strcmp0(name, "org.freedesktop.DBus.Error.InteractiveAuthorizationRequired") == 0)
        device_fail(error, "logind refused the suspend lock; " REMEDY);
    else
        device_fail(error, "logind gave no suspend lock: %s", cause->message);
}

/* The lock is on sleep alone, which also stops a suspend for idleness. For a lock on two things at
 * once, Debian 12's logind asks polkit about the lid switch instead, and the rule would
 * not apply. */
int suspend_inhibit_begin(const char *why, GError **error)
{
    g_autoptr(GDBusConnection) bus = connect_to_bus(error);
    g_autoptr(GUnixFDList) descriptors = NULL;
    g_autoptr(GError) cause = NULL;
    gint32 handle = 0;
    if (!bus)
        return -1;
    g_autoptr(GVariant) answer = g_dbus_connection_call_with_unix_fd_list_sync(
        bus, "org.freedesktop.login1", "/org/freedesktop/login1", "org.freedesktop.login1.Manager",
        "Inhibit", g_variant_new("(ssss)", "sleep", "oledqc", why, "block"), G_VARIANT_TYPE("(h)"),
        G_DBUS_CALL_FLAGS_NONE, TIMEOUT_MS, NULL, &descriptors, NULL, &cause);
    if (!answer) {
        explain_failure(cause, error);
        return -1;
    }
    g_variant_get(answer, "(h)", &handle);
    if (descriptors && handle >= 0 && handle < g_unix_fd_list_get_length(descriptors))
        return g_unix_fd_list_get(descriptors, handle, error);
    device_fail(error, "logind's answer held no suspend lock");
    return -1;
}

/* polkit answers with an error for an action that is not installed. That counts as a refusal. */
static bool rule_applies(GDBusConnection *bus)
{
    gboolean granted = FALSE;
    g_autoptr(GVariant) answer = g_dbus_connection_call_sync(
        bus, "org.freedesktop.PolicyKit1", "/org/freedesktop/PolicyKit1/Authority",
        "org.freedesktop.PolicyKit1.Authority", "CheckAuthorization",
        g_variant_new_parsed("(('system-bus-name', {'name': <%s>}), %s, @a{ss} {}, uint32 0, '')",
                             g_dbus_connection_get_unique_name(bus), UNATTENDED_ACTION),
        G_VARIANT_TYPE("((bba{ss}))"), G_DBUS_CALL_FLAGS_NONE, TIMEOUT_MS, NULL, NULL);
    if (answer)
        g_variant_get(answer, "((bba{ss}))", &granted, NULL, NULL);
    return granted;
}

bool suspend_inhibit_check(GError **error)
{
    const int lock = suspend_inhibit_begin("oledqc doctor is checking this lock", error);
    if (lock < 0)
        return false;
    close(lock);
    g_autoptr(GDBusConnection) bus = connect_to_bus(error);
    if (!bus)
        return false;
    /* logind never asks polkit about root. */
    if (geteuid() == 0 || rule_applies(bus))
        return true;
    return device_fail(error, "logind gives the suspend lock now, but by default refuses it while "
                              "nobody is logged in; " REMEDY);
}
