/* Runs whose climate is at the limit of the rack's sensors, on the bench. */
#include "tests/support/burn.h"
#include "tests/support/run.h"

#define PART "GDOA0069W"
#define SPARSE "watch = 20 min\nlease = 1 h\n"
#define MANUAL "[chamber]\nkind = manual\n"
#define RARE "readings_every = 24 h\nrefresh_every = 24 h"
#define ALARMS "SELECT coalesce(group_concat(subject, '|'), '') FROM outbox WHERE alarm"

/* The new service makes the run enter the tolerance again, after its sensor has drifted. */
static void test_drifting_sensor(gconstpointer settings)
{
    g_autoptr(Burn) burn = burn_new(settings);
    burn_bench(burn, "humidity-error 0 0.02");
    const int64_t id = burn_order(burn, PART, "damp-heat", 1, NULL, RARE);
    burn_until(burn, id, PHASE_STRESS, 100);
    g_assert_cmpfloat(burn_step(burn, id).humidity, >, 0.949);
    scheduler_close(&burn->scheduler);
    burn_start_scheduler(burn);
    const BurninRun run = burn_for(burn, id, 26 * 3600);
    g_assert_cmpstr(burn_query(burn, ALARMS), ==, "");
    g_assert_cmpint(run.result, ==, RESULT_PASS);
    g_assert_cmpfloat(burn_truth(burn, id, 1, 60).lit_hours, >=, 120);
}

/* A sensor that reads low must not hide dew. A manual chamber gives no second opinion. */
static void test_dew_with_a_sensor_that_reads_low(gconstpointer settings)
{
    g_autoptr(Burn) burn = burn_new(settings);
    burn_bench(burn, "humidity-error 0 -0.02");
    const int64_t id = burn_order(burn, PART, "damp-heat", 1, NULL, "duration = 2 h");
    burn_until(burn, id, PHASE_STRESS, 0.2);
    burn_bench(burn, "set 60 1.05");
    burn_bench(burn, "wait 600");
    g_assert_true(burn_step(burn, id).drying);
    g_assert_false(burn_truth(burn, id, 1, 0).powered);
}

/* The only fixture has 8 sockets, and the run before has left its carrier in the chamber. */
static void test_tray_run_fits_between_lit_runs(void)
{
    g_autoptr(Burn) burn = burn_new(SPARSE "chamber = 7\n");
    burn_order(burn, PART, "burn-in", 1, NULL, "duration = 1 h");
    const int64_t id = burn_order(burn, PART, "hot-stored", 10, "4:dead@1", "duration = 3 h");
    const int64_t last = burn_order(burn, PART, "burn-in", 1, NULL, "duration = 1 h");
    g_assert_cmpfloat(burn_until(burn, id, PHASE_STRESS, 1).celsius, >, 82);
    g_assert_cmpstr(burn_query(burn, "SELECT count(fixture) FROM run_units WHERE run_id = 2"), ==,
                    "0");
    g_assert_cmpint(burn_until(burn, last, PHASE_DONE, 1).result, ==, RESULT_PASS);
    g_assert_cmpstr(burn_query(burn,
                               "SELECT group_concat(unit || result) FROM run_units WHERE run_id "
                               "= 2 AND result != 'pass'"),
                    ==, "4fail");
    g_assert_cmpfloat(burn_truth(burn, id, 10, 85).hours, >=, 3);
    g_assert_cmpstr(burn_query(burn, ALARMS), ==, "");
}

/* The operator confirms, but has the wrong thing on the cable. The chamber stays at the room. */
static void test_wrong_plug(gconstpointer profile)
{
    const bool tray = g_str_equal(profile, "hot-stored");
    g_autoptr(Burn) burn = burn_new("watch = 1 min\n");
    const int64_t id = burn_order(burn, PART, profile, 1, NULL, "duration = 1 h");
    burn_until(burn, id, PHASE_STARTING, 0);
    burn_bench(burn, tray ? "plug 0 carrier" : "plug 0 probe");
    const BurninRun held = burn_for(burn, id, 3600);
    assert_holds(held.trouble, tray ? "needs the tray probe" : "the carrier is unplugged");
    g_assert_cmpint(held.phase, ==, PHASE_STARTING);
    g_assert_cmpfloat(held.celsius, <, 25);
    burn_bench(burn, tray ? "plug 0 probe" : "plug 0 carrier");
    g_assert_cmpint(burn_until(burn, id, PHASE_DONE, 1).result, ==, RESULT_PASS);
}

/* An earlier release put the units of an unlit run into sockets. */
static void test_older_unlit_run_stays_in_its_sockets(void)
{
    g_autoptr(Burn) burn = burn_new(SPARSE);
    const int64_t id = burn_order(burn, PART, "cold-stored", 1, NULL, "duration = 1 h");
    burn_until(burn, id, PHASE_LOADING, 0);
    scheduler_close(&burn->scheduler);
    burn_query(burn, "UPDATE run_units SET fixture = 2, socket = 3");
    burn_start_scheduler(burn);
    g_assert_cmpint(burn_until(burn, id, PHASE_DONE, 1).result, ==, RESULT_PASS);
    g_assert_cmpstr(burn_query(burn, "SELECT group_concat(moment) FROM run_readings"), ==,
                    "before,after");
}

static void expect_refusal(const char *settings, const char *stages, const char *cause)
{
    g_autoptr(Burn) burn = burn_new(settings);
    g_autofree char *text = g_strconcat(
        "[profile]\ntitle = T\nkind = reliability\npolarizer = ignored\n", stages, NULL);
    g_autoptr(Run) run =
        run_oledqc("burnin", "start", "--config", burn->config, "--part", "QG-2864KSWEG01",
                   "--profile", scratch_file("own.ini", text), NULL);
    g_assert_cmpint(run->status, ==, 2);
    assert_holds(run->err, cause);
}

#define HOT_STAGE "[stage 1]\ntemperature = 85 C\nduration = 1 h\n"

static void test_lit_stage_too_hot_for_the_carrier_is_refused(void)
{
    expect_refusal("", HOT_STAGE "picture = all-on\n", "85 C is beyond the -40 to 82 C");
}

static void test_unlit_stage_of_a_lit_run_must_suit_the_carrier(void)
{
    expect_refusal("", HOT_STAGE "[stage 2]\nduration = 1 h\npicture = all-on\n", "rack's carrier");
}

static void test_tray_without_a_chamber_fixture_is_refused(void)
{
    expect_refusal("room = 1\n", HOT_STAGE, "to read the tray probe");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/climate/drifting-sensor-raises-no-alarm", SPARSE, test_drifting_sensor);
    g_test_add_data_func("/climate/drifting-sensor-raises-no-alarm-in-a-manual-chamber",
                         SPARSE MANUAL, test_drifting_sensor);
    g_test_add_data_func("/climate/low-sensor-hides-no-dew", SPARSE,
                         test_dew_with_a_sensor_that_reads_low);
    g_test_add_data_func("/climate/low-sensor-hides-no-dew-in-a-manual-chamber", SPARSE MANUAL,
                         test_dew_with_a_sensor_that_reads_low);
    g_test_add_data_func("/climate/tray-run-waits-for-the-probe", "hot-stored", test_wrong_plug);
    g_test_add_data_func("/climate/lit-run-waits-for-the-carrier", "burn-in", test_wrong_plug);
    g_test_add_func("/climate/tray-run-fits-between-lit-runs", test_tray_run_fits_between_lit_runs);
    g_test_add_func("/climate/older-unlit-run-stays-in-its-sockets",
                    test_older_unlit_run_stays_in_its_sockets);
    g_test_add_func("/climate/lit-stage-too-hot-for-the-carrier-is-refused",
                    test_lit_stage_too_hot_for_the_carrier_is_refused);
    g_test_add_func("/climate/unlit-stage-of-a-lit-run-must-suit-the-carrier",
                    test_unlit_stage_of_a_lit_run_must_suit_the_carrier);
    g_test_add_func("/climate/tray-without-a-chamber-fixture-is-refused",
                    test_tray_without_a_chamber_fixture_is_refused);
    return g_test_run();
}
