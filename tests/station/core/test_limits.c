/* Every limit of every part, with a true value 3 % to either side of it. */
#include "station/core/sequence.h"

#include <math.h>

static void expect(Rig *rig, SupplyMode mode, Measure measure, double truth, bool fails)
{
    static uint32_t seed;
    /* The two supply modes have luminance limits of their own. */
    const bool luminance = measure == MEASURE_LUMINANCE;
    g_autofree char *fault = g_strdup_printf("%s=%g", measure_names[measure],
                                             luminance && mode == MODE_PUMP ? 200 : truth);
    g_autofree char *pump = g_strdup_printf("pump-luminance=%g", mode == MODE_PUMP ? truth : 200);
    g_assert_true(rig_sim_load(rig, ++seed,
                               (const char *const[]){fault, luminance ? pump : NULL, NULL}, NULL));
    g_auto(Unit) unit;
    sequence_run(rig, &(Operator){0}, &unit);
    g_test_message("%s %s %s: %s", rig->part.name, mode_names[mode], fault, unit.cause);
    g_assert_cmpint(unit.verdict, ==, fails ? VERDICT_FAIL : VERDICT_PASS);
    g_assert_cmpuint(unit.findings.count, ==, fails);
    for (uint32_t i = 0; i < unit.reading_count; i++) {
        const Reading *r = &unit.readings[i];
        g_assert_cmpint(r->failed, ==,
                        fails && r->measure == measure && (!luminance || r->mode == mode));
    }
}

static void test_every_limit(void)
{
    g_autoptr(GArray) parts = parts_load_all(NULL);
    const Settings settings = {.fixture = "sim", .exposure_scans = 10};
    int limits = 0;
    for (guint i = 0; i < parts->len * MODES; i++) {
        g_auto(Rig) rig;
        g_assert_true(
            rig_init(&rig, &settings, &g_array_index(parts, Part, i / MODES), NULL, NULL));
        const PartMode *mode = &rig.part.modes[i % MODES];
        for (int m = 0; m < MEASURES; m++) {
            const double bounds[] = {mode->limits[m].min, mode->limits[m].max};
            for (int upper = 0; upper < 2 && mode->measured[m]; upper++) {
                if (isnan(bounds[upper]))
                    continue;
                expect(&rig, i % MODES, m, bounds[upper] * 0.97, !upper);
                expect(&rig, i % MODES, m, bounds[upper] * 1.03, upper);
                limits++;
            }
        }
    }
    g_assert_cmpint(limits, ==, 59);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/limits/every-limit", test_every_limit);
    return g_test_run();
}
