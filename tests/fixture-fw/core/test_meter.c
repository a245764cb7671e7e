/* The shipped image's currents against the bench's true ones, under simavr. */
#include "fixture-fw/sim/bench.h"
#include "fixture-fw/sim/referee.h"
#include "station/unit/steps.h"
#include "tests/support/direct.h"

#include <math.h>

/* Each seed is another fixture, with other offsets, gains and noise. Returns the error as a share
 * of what is allowed. */
static double measure(Rig *rig, WireRail rail, double truth, uint32_t seed)
{
    static const char *const names[] = {
        [WIRE_VDD] = "idd", [WIRE_VBAT] = "ibat", [WIRE_VCC] = "icc"};
    g_autofree char *fault = g_strdup_printf("%s=%g", names[rail], truth);
    bench_start(&rig->part, seed);
    g_assert_true(bench_load((const char *const[]){fault, NULL}, seed, NULL));
    Unit unit = {0};
    Steps steps = steps_start(rig, &unit);
    steps_light_up(
        &steps, steps_setup(&rig->part, rail == WIRE_VBAT ? MODE_PUMP : MODE_EXTERNAL, WIRE_I2C));
    const double amps = step_amps(&steps, rail);
    steps_finish(&steps);
    g_assert_no_error(steps.failure);
    g_assert_cmpstr(referee_complaint(), ==, "");
    return fabs(amps - truth) / (0.01 * truth + 1e-7);
}

static void test_currents_are_within_one_percent(void)
{
    static const double currents[] = {1e-6, 3e-6, 1e-5, 1e-4, 1.1e-3, 1.2e-3, 1.3e-3, 1e-2, 0.1};
    Part part;
    g_assert_true(part_find("GDOA0069W", &part, NULL));
    g_auto(Rig) rig;
    part.vdd.trip = part.modes[MODE_PUMP].supply.trip = part.modes[MODE_EXTERNAL].supply.trip =
        SETUP_MAX_TRIP_MA / 1e3;
    direct_open(&rig, &part, DIRECT_IMAGE);
    double worst = 0;
    for (uint32_t seed = 0; seed < G_N_ELEMENTS(currents) * WIRE_RAILS * 4; seed++)
        worst = fmax(worst, measure(&rig, seed % WIRE_RAILS,
                                    currents[seed / WIRE_RAILS % G_N_ELEMENTS(currents)], seed));
    g_test_message("the worst error is %.0f %% of 1 %% + 0.1 uA", 100 * worst);
    g_assert_cmpfloat(worst, <=, 1);
}

/* The firmware must notice by itself, for a host that does not check the ranges. */
static void test_ranges_that_disagree_fail(void)
{
    static const char *const faults[] = {"fine-gain=0.75", "fine-gain=1.25", "welded-bypass"};
    Part part;
    g_assert_true(part_find("GDOA0069W", &part, NULL));
    g_auto(Rig) rig;
    direct_open(&rig, &part, DIRECT_IMAGE);
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
        Unit unit = {0};
        direct_load(1, faults[i]);
        Steps steps = steps_start(&rig, &unit);
        steps_light_up(&steps, steps_setup(&part, MODE_EXTERNAL, WIRE_I2C));
        g_assert_no_error(steps.failure);
        step_amps(&steps, WIRE_VDD);
        steps_finish(&steps);
        g_assert_cmpint(steps.outcome, ==, OUTCOME_INSTRUMENT);
        g_clear_error(&steps.failure);
    }
}

/* One lit row takes a pulse that the fine range cannot follow. That is no fault of the fixture. */
static void test_pulses_use_the_coarse_range(void)
{
    Part part;
    g_assert_true(part_find("QG-2864KSWEG01", &part, NULL));
    g_auto(Rig) rig;
    Unit unit = {0};
    direct_open(&rig, &part, DIRECT_IMAGE);
    direct_load(1, "icc=0.01");
    Steps steps = steps_start(&rig, &unit);
    steps_light_up(&steps, steps_setup(&part, MODE_EXTERNAL, WIRE_I2C));
    step_lines(&steps, true, 5, 0);
    const double amps = step_amps(&steps, WIRE_VCC);
    g_assert_false(fixture_was_fine(&rig.fixture));
    steps_finish(&steps);
    g_assert_no_error(steps.failure);
    /* The scan takes 5 % of the full load, and the row a 64th of the rest. */
    g_assert_cmpfloat_with_epsilon(amps, 0.01 * (0.05 + 0.95 / 64), 5e-5);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/meter/currents-are-within-one-percent", test_currents_are_within_one_percent);
    g_test_add_func("/meter/ranges-that-disagree-fail", test_ranges_that_disagree_fail);
    g_test_add_func("/meter/pulses-use-the-coarse-range", test_pulses_use_the_coarse_range);
    return g_test_run();
}
