#include "station/sim/sim_units.h"

#include "station/sampling/draw.h"
#include "station/sim/sim_rig.h"

#include <string.h>

/* A fault of the equipment never goes away on the bench, so the operator must stop at some
 * point. */
#define MAX_ATTEMPTS 3

static bool refuse_fault(const char *fault, uint32_t units, GError **error)
{
    return input_error(
        error, "--sim-unit needs a simulated fixture and K:FAULT, with K from 1 to %u; not '%s'",
        units, fault);
}

bool sim_check_lot_faults(Inspection *inspection, const char *const *faults, GError **error)
{
    if (!faults)
        return true;
    const Lot *lot = &inspection->lot;
    for (const char *const *fault = faults; *fault; fault++) {
        const uint32_t sample = sim_fault_sample(*fault);
        if (!lot->simulated || sample < 1 || sample > draw_size(lot))
            return refuse_fault(*fault, draw_size(lot), error);
        Findings seen = {0};
        if (!sim_seat_sample(&inspection->rig, lot->code, sample, faults, false, &seen, error))
            return false;
    }
    return sim_load_module(&inspection->rig, 1, (const char *const[]){"empty", NULL}, error);
}

bool sim_check_run_faults(const Settings *settings, const Part *part, uint32_t pieces,
                          const char *const *faults, GError **error)
{
    if (!faults)
        return true;
    g_auto(Rig) rig = {0};
    if (!rig_init(&rig, settings, part, NULL, error))
        return false;
    for (const char *const *fault = faults; *fault; fault++) {
        const uint32_t unit = g_str_has_prefix(*fault, "*:") ? 1 : sim_fault_sample(*fault);
        /* A run stores its faults one to a line. */
        if (!settings_simulated(settings) || unit < 1 || unit > pieces || strchr(*fault, '\n'))
            return refuse_fault(*fault, pieces, error);
        if (!sim_load_module(&rig, 1, (const char *const[]){strchr(*fault, ':') + 1, NULL}, error))
            return false;
    }
    return true;
}

bool sim_gives_up(uint32_t retests)
{
    return retests >= MAX_ATTEMPTS;
}
