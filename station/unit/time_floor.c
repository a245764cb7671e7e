#include "station/unit/time_floor.h"

#include "station/unit/steps.h"

#include <math.h>

static double waits_s(const Part *part)
{
    const double to_first_command_s =
        fmax(part->reset_after_s + part->reset_s, part->command_after_s);
    return to_first_command_s + part->panel_wait_s + part->light_wait_s + part->off_wait_s;
}

static double transfers_s(const Setup *setup)
{
    int bytes = setup_lines(setup) * setup_line_bytes(setup);
    for (int at = 0; at < setup->init_length; at += 1 + setup->init[at])
        bytes += setup->init[at];
    return bytes * (double)setup_controller(setup)->buses[setup->bus].byte_ns / 1e9;
}

double time_floor_ms(const Part *part, WireBus bus)
{
    double floor_s = 0;
    for (int mode = 0; mode < MODES; mode++) {
        if (!part->modes[mode].present)
            continue;
        const Setup setup = steps_setup(part, mode, bus);
        floor_s += waits_s(part) + transfers_s(&setup);
    }
    return 1e3 * floor_s;
}
