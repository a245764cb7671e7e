/* The driver of a real rack. It searches the serial ports for each fixture's serial number. */
#include "station/devices/rack/driver.h"

static bool is_port_open(const Rack *rack, const char *path)
{
    for (uint32_t i = 0; i < rack->count; i++) {
        if (rack->fixtures[i].open && g_strcmp0(rack->fixtures[i].path, path) == 0)
            return true;
    }
    return false;
}

static GStrv list_free_ports(const Rack *rack)
{
    g_auto(GStrv) ports = rack_ports(rack->settings);
    g_autoptr(GStrvBuilder) free_ports = g_strv_builder_new();
    for (size_t i = 0; ports[i]; i++) {
        if (!is_port_open(rack, ports[i]))
            g_strv_builder_add(free_ports, ports[i]);
    }
    return g_strv_builder_end(free_ports);
}

static PortSearch *start_search(const Rack *rack)
{
    uint32_t serials[G_N_ELEMENTS(rack->fixtures)];
    for (uint32_t i = 0; i < rack->count; i++)
        serials[i] = rack->fixtures[i].serial;
    return port_search_new(serials, rack->count);
}

static bool find_fixture(Rack *rack, RackFixture *fixture, GError **error)
{
    g_auto(GStrv) ports = list_free_ports(rack);
    g_autoptr(GString) refusals = g_string_new("");
    Fixture found;
    if (!rack->search)
        rack->search = start_search(rack);
    const char *path = port_search_find(rack->search, (const char *const *)ports, fixture->serial,
                                        &found, refusals);
    if (!path)
        return device_fail(error, "it is on none of %s%s", rack->settings->rack.ports,
                           refusals->str);
    *fixture = (RackFixture){
        .serial = fixture->serial, .site = fixture->site, .path = path, .fixture = found};
    return true;
}

static void stop_search(Rack *rack)
{
    if (rack->search)
        port_search_free(rack->search);
}

const RackDriver rack_driver_serial = {.connect = find_fixture, .clear = stop_search};
