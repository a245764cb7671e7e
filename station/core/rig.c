#include "station/core/rig.h"

#include "patterns/flat.h"
#include "station/core/sighting.h"

#include <string.h>

enum {
    MAX_REQUEST = 4096
};

bool rig_init(Rig *rig, const Settings *settings, const Part *part, const char *bus, GError **error)
{
    const int index = bus ? name_index(bus_names, bus) : part->default_bus;
    const char *flat = pairs_find(&settings->flats, part->name);
    *rig = (Rig){.settings = *settings, .part = *part, .bus = MAX(index, 0)};
    if (index >= 0 && (part->buses >> index & 1))
        return !flat || flat_load(part, flat, &rig->flat, error);
    g_autofree char *buses = names_join(bus_names, part->buses);
    g_set_error(error, DEVICE_ERROR, DEVICE_ERROR_INPUT, "%s has no such bus; it has %s",
                part->name, buses);
    return false;
}

static bool open_camera(Rig *rig, GError **error)
{
    const char *source = rig->settings.camera;
    const double exposure_s = rig->settings.exposure_scans / rig->part.scan_hz;
    if (g_strcmp0(source, "none") == 0)
        return true;
    if (!rig->fixture.bench)
        return camera_of_pipeline(source ? source : "v4l2src", exposure_s, &rig->camera, error);
    rig->camera = camera_of_bench(rig->fixture.bench, exposure_s);
    return true;
}

bool rig_open(Rig *rig, GError **error)
{
    if (rig->open)
        return true;
    rig->open = true;
    if (!fixture_open(&rig->fixture, rig->settings.fixture, rig->part.name, error) ||
        !fixture_self_test(&rig->fixture, error) ||
        !calibration_read(&rig->fixture, &rig->calibration, error) || !open_camera(rig, error))
        rig_close(rig);
    return rig->open;
}

void rig_close(Rig *rig)
{
    if (rig->camera.close)
        rig->camera.close(rig->camera.device);
    if (rig->open)
        fixture_close(&rig->fixture);
    rig->camera = (Camera){0};
    rig->fixture = (Fixture){0};
    rig->open = false;
}

void rig_clear(Rig *rig)
{
    rig_close(rig);
    plane_clear(&rig->flat);
}

static char *ask(Rig *rig, const char *request, GError **error)
{
    g_autoptr(GBytes) answer =
        rig_open(rig, error) ? bench_process_ask(rig->fixture.bench, request, error) : NULL;
    return answer ? g_strdup(g_bytes_get_data(answer, NULL)) : NULL;
}

const LightCalibration *rig_kept_light(const Rig *rig)
{
    return !rig->fixture.bench && pairs_find(&rig->settings.lights, rig->part.name)
               ? NULL
               : calibration_light(&rig->calibration, rig->part.name);
}

bool rig_light_calibration(Rig *rig, double per_count[3])
{
    const LightCalibration *kept = rig_kept_light(rig);
    if (kept) {
        memcpy(per_count, kept->per_count, 3 * sizeof *per_count);
        return true;
    }
    g_autofree char *text = rig->fixture.bench
                                ? ask(rig, "light", NULL)
                                : g_strdup(pairs_find(&rig->settings.lights, rig->part.name));
    g_autofree char *cause = settings_parse_light(text ? text : "", per_count);
    return !cause;
}

bool rig_sim_load(Rig *rig, uint32_t seed, const char *const *faults, GError **error)
{
    g_autoptr(GString) request = g_string_new("");
    g_string_printf(request, "load\n%u", seed);
    for (size_t i = 0; faults && faults[i]; i++)
        g_string_append_printf(request, "\n%s", faults[i]);
    g_autofree char *refusal = request->len < MAX_REQUEST
                                   ? ask(rig, request->str, error)
                                   : g_strdup("too many faults for one unit");
    if (refusal && *refusal)
        g_set_error_literal(error, DEVICE_ERROR, DEVICE_ERROR_INPUT, refusal);
    return refusal && !*refusal;
}

char *rig_sim_meter(Rig *rig, GError **error)
{
    return ask(rig, "meter", error);
}

bool rig_sim_reseat(Rig *rig, GError **error)
{
    g_autofree char *answer = ask(rig, "reseat", error);
    return answer != NULL;
}

bool rig_sim_look(Rig *rig, Findings *seen, GError **error)
{
    g_autofree char *words = ask(rig, "look", error);
    return words && sighting_parse(&rig->part, words, seen, error);
}
