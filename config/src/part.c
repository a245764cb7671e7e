#include "config/src/part.h"

#include <math.h>

bool part_require_real_limits(const Part *part, GError **error)
{
    if (!part->placeholders)
        return true;
    return input_error(error,
                       "the limits of %s are placeholders, so it runs only on sim and sim-avr; "
                       "enter the figures from the module's datasheet, and then delete "
                       "'placeholders = yes' from its part file",
                       part->name);
}

const ControllerInfo *part_controller(const Part *part)
{
    return &controller_table[part->controller];
}

DefectClass part_class_of(const Part *part, DefectKind kind)
{
    return part->criteria.minor >> kind & 1 ? CLASS_MINOR : CLASS_MAJOR;
}

SupplyMode part_last_mode(const Part *part)
{
    return part->modes[MODE_EXTERNAL].present ? MODE_EXTERNAL : MODE_PUMP;
}

bool part_states_directions(const Part *part)
{
    for (uint32_t i = 0; i < part->cosmetic_count; i++) {
        if (part->cosmetic[i].along_edge)
            return true;
    }
    return false;
}

bool part_has_limit(const Part *part, Measure measure)
{
    for (const PartMode *mode = part->modes; mode < part->modes + MODES; mode++) {
        const Figures *limit = &mode->limits[measure];
        if (mode->measured[measure] && (!isnan(limit->min) || !isnan(limit->max)))
            return true;
    }
    return false;
}
