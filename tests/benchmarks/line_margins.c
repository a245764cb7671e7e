/* The line check by current, on the bench's model: how far one line stands above the error of a
 * healthy group, and whether every missing or bridged line is placed. */
#include "station/sim/sim_rig.h"
#include "station/unit/line_current.h"

#include <math.h>
#include <stdio.h>

#define UNITS 40
#define MISSING_LINE_SIGNAL 0.85 /* the rest of a line's current is pre-charge */

static double check(Rig *rig, uint32_t seed, const char *fault, Unit *unit)
{
    g_assert_true(sim_load_module(rig, seed, (const char *const[]){fault, NULL}, NULL));
    *unit = (Unit){0};
    Steps steps = steps_start(rig, unit);
    step_power_up(&steps, steps_setup(&rig->part, MODE_EXTERNAL, rig->bus));
    step_display(&steps, true);
    const double worst = line_current_check(&steps, WIRE_VCC);
    steps_finish(&steps);
    g_assert_no_error(steps.failure);
    return worst;
}

static bool sweep(const Part *part)
{
    static const char *const faults[] = {"missing-row", "missing-col", "short-row", "short-col"};
    const Settings settings = {.fixture = "sim", .camera = "none"};
    g_autoptr(GRand) chance = g_rand_new_with_seed(1);
    g_auto(Rig) rig;
    rig_init(&rig, &settings, part, NULL, NULL);
    double worst = 0;
    int rejects = 0, placed = 0;
    for (uint32_t seed = 0; seed < UNITS; seed++) {
        Unit unit;
        worst = fmax(worst, check(&rig, seed, NULL, &unit));
        rejects += unit.findings.count > 0;
        const bool row = seed % 2 == 0, bridge = seed % 4 >= 2;
        const int32_t line =
            g_rand_int_range(chance, 0, (row ? part->height : part->width) - bridge);
        g_autofree char *fault = g_strdup_printf("%s=%d", faults[seed % 4], line);
        check(&rig, UNITS + seed, fault, &unit);
        const Finding *found = &unit.findings.at[0];
        placed += unit.findings.count == 1 && (row ? found->row : found->col) == line &&
                  found->kind == (bridge ? DEFECT_PIXEL_SHORT : DEFECT_MISSING_LINE);
    }
    printf("lines %-22s signal %.1f times the worst healthy group's error; %d of %d good rejected, "
           "%d of %d bad placed\n",
           part->name, MISSING_LINE_SIGNAL / worst, rejects, UNITS, placed, UNITS);
    return rejects == 0 && placed == UNITS;
}

int main(void)
{
    g_autoptr(GArray) parts = parts_load_all(NULL);
    bool met = true;
    for (guint i = 0; i < parts->len; i++)
        met &= sweep(&g_array_index(parts, Part, i));
    return !met;
}
