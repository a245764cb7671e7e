#include "station/unit/controller_check.h"

static bool can_probe(const Setup *setup)
{
    const bool spi = setup->bus == WIRE_SPI4 || setup->bus == WIRE_SPI3;
    return !spi && setup_controller(setup)->layout == LAYOUT_PAGES;
}

/* Returns whether a controller would have given that result. */
static bool explains(const ControllerInfo *controller, const RamProbe *probe)
{
    if (controller->layout != LAYOUT_PAGES)
        return false;
    if (!probe->readable)
        return !controller->reads_ram_over_i2c;
    return controller->ram_columns == probe->columns;
}

/* Returns the controllers that explain a result, as in "SSD1306/SSD1315". The caller frees it. */
static char *name_candidates(const RamProbe *probe)
{
    GString *names = g_string_new("");
    for (int i = 0; i < WIRE_CONTROLLERS; i++) {
        if (explains(&controller_table[i], probe))
            g_string_append_printf(names, "%s%s", names->len ? "/" : "", controller_table[i].name);
    }
    if (names->len == 0)
        g_string_append(names, "unknown");
    return g_string_free(names, FALSE);
}

static void add_defect(Steps *steps, const RamProbe *probe)
{
    const Part *part = &steps->rig->part;
    g_autofree char *candidates = name_candidates(probe);
    g_autofree char *note =
        g_strdup_printf(FINDING_CONTROLLER " %s, not %s (%d RAM columns)", candidates,
                        part_controller(part)->name, probe->columns);
    findings_add(&steps->unit->findings,
                 finding_new(part, DEFECT_WRONG_DISPLAY, FOUND_BY_FIXTURE, note));
}

static void add_observation(Steps *steps, const RamProbe *probe)
{
    const Part *part = &steps->rig->part;
    g_autofree char *candidates = name_candidates(probe);
    g_autofree char *note =
        g_strdup_printf(FINDING_CONTROLLER " maybe %s, not %s (RAM not readable)", candidates,
                        part_controller(part)->name);
    Finding finding = finding_new(part, DEFECT_WRONG_DISPLAY, FOUND_BY_FIXTURE, note);
    finding.severity = CLASS_ACCEPTABLE;
    findings_add(&steps->unit->findings, finding);
}

void controller_check_run(Steps *steps)
{
    RamProbe probe;
    if (steps->controller_checked || !can_probe(&steps->setup))
        return;
    steps->controller_checked = true;
    if (!step_probe_controller(steps, &probe) || explains(setup_controller(&steps->setup), &probe))
        return;
    /* Every controller can be read on a parallel bus, so a failed read says nothing there. */
    if (probe.columns > 0)
        add_defect(steps, &probe);
    else if (!probe.readable && steps->setup.bus == WIRE_I2C)
        add_observation(steps, &probe);
}
