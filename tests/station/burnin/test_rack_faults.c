/* What a fault of the rack itself costs a run, on the bench. */
#include "tests/support/burn.h"
#include "tests/support/run.h"

#define PART "QG-2864KSWEG01"
#define WATCH "watch = 2 min\n"
#define BRIEF "duration = 1 h"
#define RESULTS "SELECT group_concat(result, ' ') FROM run_units"
#define ALARMS "SELECT coalesce(group_concat(text, '|'), '') FROM run_events WHERE kind = 'alarm'"

static void test_stuck_light_sensor_costs_only_its_unit(void)
{
    g_autoptr(Burn) burn = burn_new(WATCH);
    burn_until(burn, burn_order(burn, PART, "burn-in", 3, "2:stuck-light-sensor@0.3", BRIEF),
               PHASE_DONE, 1);
    g_assert_cmpstr(burn_query(burn, RESULTS), ==, "pass inconclusive pass");
    g_assert_cmpstr(burn_query(burn, ALARMS), ==, "");
}

static void test_unmeasured_socket_warns_the_operator(void)
{
    g_autoptr(Burn) burn = burn_new(WATCH);
    const int64_t id = burn_order(burn, PART, "burn-in", 3, "2:stuck-monitor@0.3", BRIEF);
    const BurninRun run = burn_until(burn, id, PHASE_LAST_TEST, 1);
    assert_holds(burn_query(burn, ALARMS), "socket 2 of fixture 1 cannot be measured");
    g_assert_cmpint(run.prompt, ==, 2);
    burn_until(burn, id, PHASE_DONE, 1);
    g_assert_cmpstr(burn_query(burn, RESULTS), ==, "pass inconclusive pass");
}

/* The fault strikes the test fixture too, so the module cannot be given its last test. */
static void test_failed_bleeder_delays_the_unloading(void)
{
    g_autoptr(Burn) burn = burn_new(WATCH);
    const int64_t id = burn_order(burn, PART, "burn-in", 2, "2:open-bleeder@0.3", BRIEF);
    burn_until(burn, id, PHASE_RESTING, 1);
    bool warned = false;
    for (BurninRun run; (run = burn_step(burn, id)).phase == PHASE_RESTING;) {
        if (g_str_has_prefix(run.doing, "Do not touch the modules"))
            warned = true;
    }
    g_assert_true(warned);
    burn_until(burn, id, PHASE_DONE, 1);
    g_auto(GStrv) complaint = rack_bench_ask(burn->bench, NULL, "referee\n1:2");
    g_assert_cmpstr(complaint[0], ==, NULL);
    assert_holds(burn_query(burn, "SELECT group_concat(text) FROM run_events"),
                 "socket 2 of fixture 1 discharges too slowly");
    g_assert_cmpstr(burn_query(burn, "SELECT result FROM run_units WHERE unit = 1"), ==, "pass");
}

/* No unit is blamed or lost for a fault that they all share. */
static void test_broken_dac_pauses_the_run(void)
{
    g_autoptr(Burn) burn = burn_new(WATCH);
    const int64_t id = burn_order(burn, PART, "burn-in", 3, "2:dac-gain=1.15@0.3", BRIEF);
    const BurninRun run = burn_for(burn, id, 3 * 3600);
    g_assert_true(run.paused);
    g_assert_cmpfloat(run.exposure_s, <, 0.3 * 3600);
    assert_holds(run.trouble, "a supply is off its setting");
    g_assert_cmpstr(burn_query(burn, RESULTS), ==, "open open open");
    g_assert_false(burn_truth(burn, id, 1, 0).powered);
}

static void test_run_survives_a_reset_of_its_fixture(void)
{
    g_autoptr(Burn) burn = burn_new(WATCH);
    const int64_t id =
        burn_order(burn, PART, "burn-in", 2, "*:dac-gain=1.03\n2:diode-ohms=10", BRIEF);
    burn_until(burn, id, PHASE_STRESS, 0.5);
    burn_bench(burn, "reset 0");
    g_assert_cmpint(burn_until(burn, id, PHASE_DONE, 1).result, ==, RESULT_PASS);
    g_assert_cmpfloat(burn_truth(burn, id, 1, 50).lit_hours, >=, 1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/rack-faults/stuck-light-sensor-costs-only-its-unit",
                    test_stuck_light_sensor_costs_only_its_unit);
    g_test_add_func("/rack-faults/unmeasured-socket-warns-the-operator",
                    test_unmeasured_socket_warns_the_operator);
    g_test_add_func("/rack-faults/failed-bleeder-delays-the-unloading",
                    test_failed_bleeder_delays_the_unloading);
    g_test_add_func("/rack-faults/broken-dac-pauses-the-run", test_broken_dac_pauses_the_run);
    g_test_add_func("/rack-faults/run-survives-a-reset-of-its-fixture",
                    test_run_survives_a_reset_of_its_fixture);
    return g_test_run();
}
