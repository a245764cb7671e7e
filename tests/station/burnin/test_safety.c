/* Trouble in the middle of a run, on the bench. */
#include "tests/support/burn.h"
#include "tests/support/child.h"
#include "tests/support/run.h"

#include <signal.h>

#define PART "GDOA0069W"
#define ALARMS "SELECT group_concat(subject, '|') FROM outbox WHERE alarm"

/* Starts a run of three hours, and returns its id when its modules have been lit for one. */
static int64_t running(Burn *burn, const char *profile, uint32_t pieces)
{
    const int64_t id = burn_order(burn, PART, profile, pieces, NULL, "duration = 3 h");
    burn_until(burn, id, PHASE_STRESS, 1);
    g_assert_true(burn_truth(burn, id, 1, 0).powered);
    return id;
}

static void expect_pass(Burn *burn, int64_t id, int celsius)
{
    g_assert_cmpint(burn_until(burn, id, PHASE_DONE, 3).result, ==, RESULT_PASS);
    g_assert_cmpfloat(burn_truth(burn, id, 1, celsius).lit_hours, >=, 3);
    g_assert_cmpfloat(burn_truth(burn, id, 1, celsius).lit_hours, <, 3.3);
}

/* Checks that nothing is lit or credited for an hour, and that exactly one alarm is raised. It then
 * sends the bench the request `cure`. */
static void expect_held(Burn *burn, int64_t id, const char *cure, const char *alarm)
{
    const BurninRun held = burn_step(burn, id);
    g_assert_false(burn_truth(burn, id, 1, 0).powered);
    assert_holds(held.trouble, alarm);
    g_assert_cmpfloat(burn_for(burn, id, 3600).exposure_s, ==, held.exposure_s);
    g_assert_false(burn_truth(burn, id, 1, 0).powered);
    assert_holds(burn_query(burn, ALARMS), alarm);
    g_assert_null(strchr(burn_query(burn, ALARMS), '|'));
    burn_bench(burn, cure);
}

static void test_lost_chamber_holds_the_run(void)
{
    g_autoptr(Burn) burn = burn_new("watch = 1 min\n");
    const int64_t id = running(burn, "damp-heat", 1);
    burn_bench(burn, "lost 1");
    expect_held(burn, id, "lost 0", "the chamber is lost");
    expect_pass(burn, id, 60);
}

static void test_lost_fixture_holds_the_run(void)
{
    g_autoptr(Burn) burn = burn_new("watch = 1 min\n");
    const int64_t id = running(burn, "hot-running", 9);
    burn_bench(burn, "unplug 1 1");
    expect_held(burn, id, "unplug 1 0", "fixture 2 is lost");
    expect_pass(burn, id, 70);
    assert_holds(burn_query(burn, "SELECT text FROM run_events WHERE kind = 'gap'"),
                 "fixture 2 switched its modules off: its lease ran out");
}

static void test_over_temperature_pauses_until_resumed(void)
{
    g_autoptr(Burn) burn = burn_new("watch = 1 min\n");
    const int64_t id = running(burn, "burn-in", 1);
    burn_bench(burn, "runaway 1");
    burn_bench(burn, "wait 60");
    g_assert_true(burn_step(burn, id).paused);
    g_assert_false(burn_truth(burn, id, 1, 0).powered);
    burn_bench(burn, "runaway 0");
    const BurninRun cooled = burn_for(burn, id, 7200);
    g_assert_true(cooled.paused);
    g_assert_cmpstr(cooled.trouble, !=, "");
    g_assert_cmpfloat(cooled.celsius, <, 28);
    g_assert_false(burn->scheduler.busy);
    assert_holds(burn_query(burn, ALARMS), "over-temperature");
    burn_give(burn, id, ORDER_RESUME);
    expect_pass(burn, id, 50);
}

static void test_critical_trouble_outlasts_a_restart(void)
{
    g_autoptr(Burn) burn = burn_new("watch = 1 min\n");
    const int64_t id = running(burn, "burn-in", 1);
    burn_bench(burn, "runaway 1");
    burn_bench(burn, "wait 60");
    const BurninRun hot = burn_step(burn, id);
    assert_holds(hot.trouble, "over-temperature");
    burn_bench(burn, "runaway 0");
    burn_for(burn, id, 7200);
    scheduler_close(&burn->scheduler);
    burn_start_scheduler(burn);
    g_assert_cmpstr(burn_step(burn, id).trouble, ==, hot.trouble);
    g_assert_cmpstr(burn_query(burn, "SELECT count(*) FROM outbox WHERE alarm"), ==, "1");
}

static void test_heat_beyond_the_ratings_is_inconclusive(void)
{
    g_autoptr(Burn) burn = burn_new("watch = 1 min\n");
    const int64_t id = running(burn, "burn-in", 1);
    burn_bench(burn, "runaway 1");
    burn_for(burn, id, 1200);
    burn_bench(burn, "runaway 0");
    burn_for(burn, id, 7200);
    burn_give(burn, id, ORDER_RESUME);
    const BurninRun run = burn_until(burn, id, PHASE_DONE, 3);
    g_assert_cmpint(run.result, ==, RESULT_INCONCLUSIVE);
    g_assert_cmpfloat(run.beyond_celsius, >, 100);
}

static void test_dew_is_dried_before_power(void)
{
    g_autoptr(Burn) burn = burn_new("watch = 1 min\n");
    const int64_t id = running(burn, "damp-heat", 1);
    burn_bench(burn, "wait 700");
    burn_bench(burn, "set 60 1.05");
    burn_bench(burn, "wait 600");
    g_assert_true(burn_step(burn, id).drying);
    g_assert_cmpint(burn_until(burn, id, PHASE_DONE, 3).result, ==, RESULT_PASS);
}

static void test_unreadable_door_counts_as_open(void)
{
    g_autoptr(Burn) burn = burn_new("watch = 1 min\n");
    const int64_t id = running(burn, "burn-in", 1);
    burn->settings.rack.door.chip = scratch_path("gpiochip9");
    burn->settings.rack.door.pins[PIN_LID].wired = true;
    expect_held(burn, id, "wait 0", "its switch cannot be read");
}

static void test_unreachable_climate_alarms_and_can_be_aborted(void)
{
    const char *folder = scratch_path("parts");
    child_output("sh -c 'mkdir %s; sed \"s/max 28 C/max 21 C/\" config/parts/" PART
                 ".ini >%s/part.ini'",
                 folder, folder);
    g_setenv("OLEDQC_PARTS", folder, TRUE);
    g_autoptr(Burn) burn = burn_new("watch = 1 min\n");
    const int64_t id = burn_order(burn, PART, "lifetime", 1, NULL, NULL);
    g_assert_cmpint(burn_for(burn, id, 5 * 3600).phase, ==, PHASE_LOADING);
    assert_holds(burn_query(burn, ALARMS), "have not been reached in 4 h");
    burn_give(burn, id, ORDER_ABORT);
    g_assert_cmpint(burn_for(burn, id, 3 * 3600).result, ==, RESULT_ABORTED);
    g_unsetenv("OLEDQC_PARTS");
}

static void test_run_outlasts_the_loss_of_its_part_file(void)
{
    g_autoptr(Burn) burn = burn_new("watch = 1 min\n");
    const int64_t id = running(burn, "burn-in", 1);
    scheduler_close(&burn->scheduler);
    g_setenv("OLEDQC_PARTS", scratch_path("gone"), TRUE);
    burn_start_scheduler(burn);
    burn_until(burn, id, PHASE_RESTING, 3);
    g_unsetenv("OLEDQC_PARTS");
}

/* Someone turns the knob of a manual chamber, which the rack's own sensor shows. */
static void test_manual_chamber_asks_for_its_set_point(void)
{
    g_autoptr(Burn) burn = burn_new("watch = 1 min\n[chamber]\nkind = manual\n");
    const int64_t id = running(burn, "burn-in", 1);
    burn_bench(burn, "set 40 nan");
    burn_bench(burn, "wait 280");
    g_assert_cmpstr(burn_step(burn, id).doing, ==, "Set the chamber to 50 C, humidity off");
    expect_pass(burn, id, 50);
    assert_holds(burn_query(burn, "SELECT text FROM run_events WHERE kind = 'tolerance'"),
                 "left the tolerance");
}

static void test_pause_warms_the_modules_until_resumed(void)
{
    g_autoptr(Burn) burn = burn_new("watch = 1 min\n");
    const int64_t id = running(burn, "cold-running", 1);
    burn_give(burn, id, ORDER_PAUSE);
    const BurninRun paused = burn_for(burn, id, 7200);
    g_assert_cmpfloat(paused.celsius, >, 18);
    g_assert_cmpfloat(paused.exposure_s, <, 1.25 * 3600);
    g_assert_false(burn_truth(burn, id, 1, 0).powered);
    burn_give(burn, id, ORDER_RESUME);
    burn_until(burn, id, PHASE_STRESS, 2);
}

static void test_abort_warms_the_modules_and_reports(void)
{
    g_autoptr(Burn) burn = burn_new("watch = 1 min\n");
    const int64_t id = running(burn, "cold-running", 1);
    burn_give(burn, id, ORDER_ABORT);
    const BurninRun aborted = burn_until(burn, id, PHASE_DONE, 1);
    g_assert_cmpint(aborted.result, ==, RESULT_ABORTED);
    g_assert_cmpfloat(aborted.celsius, >, 18);
    g_assert_false(burn_truth(burn, id, 1, 0).powered);
    g_assert_cmpstr(burn_query(burn, "SELECT result FROM run_units"), ==, "aborted");
    assert_holds(burn_query(burn, "SELECT subject FROM outbox"), "Run 1 aborted");
}

static void test_failing_store_keeps_the_modules_off(void)
{
    g_autoptr(Burn) burn = burn_new("watch = 1 min\n");
    const int64_t id = running(burn, "burn-in", 1);
    burn_query(
        burn,
        "CREATE TRIGGER broken BEFORE UPDATE ON runs BEGIN SELECT RAISE(ABORT, 'disk full'); END");
    for (int failures = 0; failures < 20;) {
        if (!scheduler_poll(&burn->scheduler, NULL))
            failures++;
        g_assert_cmpint(burn_truth(burn, id, 1, 0).powered, ==, failures == 0);
        burn_bench(burn, "wait 60");
    }
    burn_query(burn, "DROP TRIGGER broken");
    g_assert_cmpint(burn_until(burn, id, PHASE_DONE, 3).result, ==, RESULT_PASS);
    g_assert_cmpfloat(burn_truth(burn, id, 1, 50).lit_hours, >=, 3);
}

/* Waits until the query gives 1. */
static void await(const Burn *burn, const char *sql)
{
    for (int tries = 0; strcmp(burn_query(burn, sql), "1") != 0; tries++) {
        if (tries == 6000)
            g_error("never: %s", sql);
        g_usleep(10000);
    }
}

/* The service reads the door through libgpiod. Frost forms on the cold modules, and the referee
 * would complain if they were powered before they are dry. */
static void test_open_door_dries_cold_modules(void)
{
    const char *chip = scratch_file("gpiochip9", "0");
    g_autofree char *more =
        g_strdup_printf("watch = 1 min\n[chamber]\ndoor = 0\n[gpio]\nchip = %s\n", chip);
    g_autoptr(Burn) burn = burn_new(more);
    const int64_t id = burn_order(burn, PART, "cold-running", 1, NULL,
                                  "duration = 100 h\nreadings_every = 20 h\nrefresh_every = 20 h");
    g_setenv("TEST_GPIO", chip, TRUE);
    preload("file_as_gpio");
    GSubprocess *service =
        child_start(scratch_path("service.log"), (const char *[]){g_getenv("OLEDQC"), "service",
                                                                  "--config", burn->config, NULL});
    preload(NULL);
    await(burn, "SELECT exposure_s > 0 FROM runs");
    g_subprocess_send_signal(service, SIGSTOP);
    burn_bench(burn, "door 1");
    burn_bench(burn, "wait 20");
    child_output("sh -c 'printf 1 1<>%s'", chip);
    g_subprocess_send_signal(service, SIGCONT);
    await(burn, "SELECT drying FROM runs");
    g_assert_false(burn_truth(burn, id, 1, 0).powered);
    burn_bench(burn, "door 0");
    child_output("sh -c 'printf 0 1<>%s'", chip);
    await(burn, "SELECT count(*) FROM run_events WHERE text = 'the modules are dry'");
    const double dried_h = burn_truth(burn, id, 1, 23).hours;
    await(burn, "SELECT phase = 'done' FROM runs");
    g_assert_cmpint(child_end(service, SIGTERM), ==, 0);
    g_assert_cmpfloat(dried_h, >, 1.9);
    g_assert_cmpstr(burn_query(burn, "SELECT result || cause FROM run_units"), ==, "pass");
    assert_holds(burn_query(burn, ALARMS), "door is open");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/safety/lost-chamber-holds-the-run", test_lost_chamber_holds_the_run);
    g_test_add_func("/safety/lost-fixture-holds-the-run", test_lost_fixture_holds_the_run);
    g_test_add_func("/safety/over-temperature-pauses-until-resumed",
                    test_over_temperature_pauses_until_resumed);
    g_test_add_func("/safety/critical-trouble-outlasts-a-restart",
                    test_critical_trouble_outlasts_a_restart);
    g_test_add_func("/safety/heat-beyond-the-ratings-is-inconclusive",
                    test_heat_beyond_the_ratings_is_inconclusive);
    g_test_add_func("/safety/dew-is-dried-before-power", test_dew_is_dried_before_power);
    g_test_add_func("/safety/unreadable-door-counts-as-open", test_unreadable_door_counts_as_open);
    g_test_add_func("/safety/unreachable-climate-alarms-and-can-be-aborted",
                    test_unreachable_climate_alarms_and_can_be_aborted);
    g_test_add_func("/safety/run-outlasts-the-loss-of-its-part-file",
                    test_run_outlasts_the_loss_of_its_part_file);
    g_test_add_func("/safety/manual-chamber-asks-for-its-set-point",
                    test_manual_chamber_asks_for_its_set_point);
    g_test_add_func("/safety/pause-warms-the-modules-until-resumed",
                    test_pause_warms_the_modules_until_resumed);
    g_test_add_func("/safety/abort-warms-the-modules-and-reports",
                    test_abort_warms_the_modules_and_reports);
    g_test_add_func("/safety/failing-store-keeps-the-modules-off",
                    test_failing_store_keeps_the_modules_off);
    g_test_add_func("/safety/open-door-dries-cold-modules", test_open_door_dries_cold_modules);
    return g_test_run();
}
