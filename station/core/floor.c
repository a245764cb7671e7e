#include "station/core/floor.h"

#include "station/core/electrical.h"

#include <math.h>

#define CURRENT_MS (128 * 0.280)
#define VOLTAGE_MS 1.052

static double bytes_ms(const Setup *setup, int count)
{
    static const double byte_ns[WIRE_CONTROLLERS][WIRE_BUSES] = {
        {9 * 2500, 8 * 100, 9 * 100, 300, 300}, {0, 8 * 300, 9 * 300, 100, 100}};
    return count * byte_ns[setup->controller][setup->bus] / 1e6;
}

double floor_ms(const Part *part, WireBus bus)
{
    double total = 0;
    for (int mode = 0; mode < MODES; mode++) {
        if (!part->modes[mode].present)
            continue;
        const Setup setup = electrical_setup(part, mode, bus);
        int init_bytes = 0;
        for (int at = 0; at < setup.init_length; at += 1 + setup.init[at])
            init_bytes += setup.init[at];
        const double picture_ms = bytes_ms(&setup, setup_lines(&setup) * setup_line_bytes(&setup));
        const double cycle_ms =
            fmax(setup.reset_after_ms + setup.reset_us / 1e3, setup.command_after_ms) +
            bytes_ms(&setup, init_bytes) + picture_ms + setup.panel_wait_ms + setup.off_wait_ms;
        total += (part->sleep_vdd_v > 0 ? 2 : 1) * cycle_ms + picture_ms + setup.light_wait_ms;
        for (int m = 0; m <= MEASURE_VCC_PUMP; m++)
            total +=
                part->modes[mode].measured[m] * (m == MEASURE_VCC_PUMP ? VOLTAGE_MS : CURRENT_MS);
    }
    return total;
}
