#include "station/sim/sim_calibration.h"

#include "station/sim/sim_rig.h"

/* `load` is the fault that puts a resistor on a rail, or NULL. */
static bool empty_socket(Rig *rig, const char *load, const char *const *faults, GError **error)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, "empty", load, NULL);
    if (faults)
        g_strv_builder_addv(builder, (const char **)faults);
    g_auto(GStrv) all = g_strv_builder_end(builder);
    return sim_load_module(rig, 1, (const char *const *)all, error);
}

bool sim_connect_load(Rig *rig, WireRail rail, double ohms, const char *const *faults,
                      GError **error)
{
    static const char *const load_faults[] = {
        [WIRE_VDD] = "vdd-load", [WIRE_VBAT] = "vbat-load", [WIRE_VCC] = "vcc-load"};
    g_autofree char *load = g_strdup_printf("%s=%g", load_faults[rail], ohms);
    return empty_socket(rig, load, faults, error);
}

bool sim_remove_load(Rig *rig, const char *const *faults, GError **error)
{
    return empty_socket(rig, NULL, faults, error);
}

char *sim_describe_load(Rig *rig, bool of_voltage, double ohms, GError **error)
{
    return of_voltage ? sim_read_meter(rig, error) : g_strdup_printf("%g ohm", ohms);
}
