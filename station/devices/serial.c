#include "station/devices/serial.h"

#include "config/language.h"
#include "fixture-fw/protocol/messages.h"

#include <errno.h>
#include <libserialport.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>

#define BY_ID "/dev/serial/by-id"

static bool unplugged(struct sp_port *port, GError **error)
{
    g_set_error(error, DEVICE_ERROR, DEVICE_ERROR_IO, "%s%s",
                N_("check the USB cable: nothing is left on "), sp_get_port_name(port));
    return false;
}

static int handle_of(const struct sp_port *port)
{
    int handle = -1;
    sp_get_port_handle(port, &handle);
    return handle;
}

static bool serial_write(void *port, const uint8_t *bytes, size_t count, GError **error)
{
    return sp_blocking_write(port, bytes, count, 1000) == (int)count || unplugged(port, error);
}

/* libserialport's reads take an unplugged device for a quiet one; only poll() tells them apart. */
static int serial_read(void *port, uint8_t *bytes, size_t count, int timeout_ms, GError **error)
{
    struct pollfd waiting = {.fd = handle_of(port), .events = POLLIN};
    if (poll(&waiting, 1, timeout_ms) <= 0)
        return 0;
    const int got = waiting.revents == POLLIN ? sp_nonblocking_read(port, bytes, count) : -1;
    if (got < 0)
        unplugged(port, error);
    return MAX(got, -1);
}

static void serial_close(void *port)
{
    sp_close(port);
    sp_free_port(port);
}

static bool is_mega(const struct sp_port *port)
{
    int vendor = 0;
    int product = 0;
    return sp_get_port_transport(port) == SP_TRANSPORT_USB &&
           sp_get_port_usb_vid_pid(port, &vendor, &product) == SP_OK &&
           (vendor == 0x2341 || vendor == 0x2A03) && (product == 0x0010 || product == 0x0042);
}

static char *find_mega(GError **error)
{
    struct sp_port **ports = NULL;
    g_autofree char *name = NULL;
    int found = 0;
    if (sp_list_ports(&ports) == SP_OK) {
        for (size_t i = 0; ports[i]; i++) {
            if (is_mega(ports[i]) && found++ == 0)
                name = g_strdup(sp_get_port_name(ports[i]));
        }
        sp_free_port_list(ports);
    }
    if (found == 1)
        return g_steal_pointer(&name);
    g_set_error(error, DEVICE_ERROR, DEVICE_ERROR_IO,
                "found %d Arduino Mega boards on USB; plug in one, or give --fixture its path",
                found);
    return NULL;
}

static bool configure(struct sp_port *port, int32_t baud)
{
    return sp_set_baudrate(port, baud) == SP_OK && sp_set_bits(port, 8) == SP_OK &&
           sp_set_parity(port, SP_PARITY_NONE) == SP_OK && sp_set_stopbits(port, 1) == SP_OK &&
           sp_set_flowcontrol(port, SP_FLOWCONTROL_NONE) == SP_OK;
}

/* The link that udev made for that device, or NULL. */
static char *link_to(const char *path)
{
    g_autoptr(GDir) links = g_dir_open(BY_ID, 0, NULL);
    for (const char *name; links && (name = g_dir_read_name(links));) {
        g_autofree char *link = g_build_filename(BY_ID, name, NULL), *target = realpath(link, NULL);
        if (g_strcmp0(target, path) == 0)
            return g_steal_pointer(&link);
    }
    return NULL;
}

/* A device that is plugged in again may get another name, and another device its old one. So once
 * a name has led to a device with such a link, it stands for that link. libserialport follows no
 * links itself. */
static char *locate(const char *name)
{
    static GMutex lock;
    static GData *links;
    g_mutex_lock(&lock);
    const char *link = g_datalist_get_data(&links, name);
    char *path = realpath(link ? link : name, NULL);
    const int cause = errno;
    if (path && !link)
        g_datalist_set_data_full(&links, name, link_to(path), NULL);
    g_mutex_unlock(&lock);
    errno = cause;
    return path;
}

/* `path` is NULL, with errno, where the name leads nowhere. */
static bool open_path(const char *what, const char *name, const char *path, int32_t baud,
                      Transport *transport, GError **error)
{
    struct sp_port *port = NULL;
    const char *cause = NULL;
    if (path && sp_get_port_by_name(path, &port) != SP_OK)
        cause = "not a serial port";
    else if (!path || sp_open(port, SP_MODE_READ_WRITE) != SP_OK)
        cause = errno == EACCES ? "permission denied; join the dialout group" : g_strerror(errno);
    else if (flock(handle_of(port), LOCK_EX | LOCK_NB) != 0)
        cause = "another program is using it";
    else if (!configure(port, baud))
        cause = "it does not take that baud rate";
    if (cause) {
        g_set_error(error, DEVICE_ERROR, DEVICE_ERROR_IO, "cannot open the %s on %s: %s", what,
                    name, cause);
        if (port)
            serial_close(port);
        return false;
    }
    *transport = (Transport){serial_write, serial_read, serial_close, port};
    return true;
}

bool serial_open(const char *device, Transport *transport, GError **error)
{
    if (strcmp(device, "auto") != 0)
        return serial_open_as("fixture", device, PROTOCOL_BAUD, transport, error);
    g_autofree char *name = find_mega(error);
    return name && open_path("fixture", name, name, PROTOCOL_BAUD, transport, error);
}

bool serial_open_as(const char *what, const char *name, int32_t baud, Transport *transport,
                    GError **error)
{
    g_autofree char *path = locate(name);
    return open_path(what, name, path, baud, transport, error);
}
