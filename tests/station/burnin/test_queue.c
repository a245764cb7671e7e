/* When runs are made, and when they get their turn. */
#include "tests/support/burn.h"
#include "tests/support/run.h"

#define PART "GDOA0069W"
#define SPARSE "watch = 20 min\nlease = 1 h\n"
#define RUNS "SELECT group_concat(phase || ' ' || lot || ' ' || pieces, ', ') FROM runs"

static void test_runs_take_turns_at_each_site(void)
{
    const char *brief = "duration = 1 h", *in_room = "duration = 1 h\ntemperature = room";
    g_autoptr(Burn) burn = burn_new(SPARSE "chamber = 11, 12\nroom = 21, 22\n");
    burn_order(burn, PART, "burn-in", 1, NULL, brief);
    burn_order(burn, PART, "cold-stored", 1, NULL, brief);
    burn_order(burn, PART, "burn-in", 1, NULL, in_room);
    burn_order(burn, PART, "burn-in", 9, NULL, in_room);
    burn_order(burn, PART, "burn-in", 1, NULL, in_room);
    burn_until(burn, 1, PHASE_STRESS, 0.3);
    g_assert_cmpstr(
        burn_query(burn, "SELECT group_concat(doing, ', ') FROM runs"), ==,
        "Running, Waiting for the chamber, Running, Waiting for sockets, Waiting for sockets");
    g_autoptr(Run) rack = run_oledqc("burnin", "rack", "--json", "--config", burn->config, NULL);
    g_assert_cmpint(json_array_size(rack->json), ==, 32);
    g_assert_cmpfloat(number_at(rack->json, "16.fixture"), ==, 21);
    g_assert_cmpfloat(number_at(rack->json, "16.run"), ==, 3);
    g_assert_cmpstr(text_at(rack->json, "1.state"), ==, "free");
    burn_until(burn, 5, PHASE_DONE, 1);
    g_assert_cmpstr(burn_query(burn, "SELECT count(*) FROM runs WHERE result = 'pass'"), ==, "5");
}

static void test_second_service_is_refused(void)
{
    g_autoptr(Burn) burn = burn_new(SPARSE);
    burn_step(burn, burn_order(burn, PART, "burn-in", 1, NULL, "duration = 1 h"));
    g_autoptr(Run) second = run_oledqc("service", "--until-idle", "--config", burn->config, NULL);
    g_assert_cmpint(second->status, ==, 3);
    assert_holds(second->err, "another service is carrying out the runs");
}

static void order(const Burn *burn, const char *option, const char *value)
{
    g_autoptr(Run) run =
        run_oledqc("burnin", "start", "--config", burn->config, "--part", PART, "--profile",
                   "burn-in", "--pieces", "2", "--hours", "1", option, value, NULL);
    g_assert_cmpint(run->status, ==, 0);
}

/* Polls until the scheduler has nothing to do. */
static void settle(Burn *burn)
{
    g_assert_true(scheduler_poll(&burn->scheduler, NULL));
    while (burn->scheduler.busy)
        burn_step(burn, 1);
}

static void test_run_waits_for_its_start_time(void)
{
    g_autoptr(Burn) burn = burn_new(SPARSE);
    order(burn, "--at", "2099-01-01 06:00");
    settle(burn);
    g_assert_cmpstr(burn_query(burn, RUNS), ==, "queued  2");
    scheduler_close(&burn->scheduler);
    burn_query(burn, "UPDATE runs SET start = unixepoch() + 3");
    burn_start_scheduler(burn);
    while (burn_step(burn, 1).phase != PHASE_STRESS)
        g_usleep(20000);
    g_assert_cmpstr(burn_query(burn, "SELECT unixepoch() >= start FROM runs"), ==, "1");
}

static Burn *station_with_daily_schedule(void)
{
    Burn *burn = burn_new(SPARSE);
    order(burn, "--every", "day 06:00");
    return burn;
}

static void test_schedule_recovers_from_a_clock_that_ran_ahead(void)
{
    g_autoptr(Burn) burn = station_with_daily_schedule();
    burn_query(burn, "UPDATE schedules SET next = unixepoch() + 1e8");
    settle(burn);
    g_assert_cmpstr(burn_query(burn, "SELECT next - unixepoch() < 90000 FROM schedules"), ==, "1");
    g_assert_cmpstr(burn_query(burn, "SELECT count(*) FROM runs"), ==, "0");
}

static void test_five_missed_days_make_one_run(void)
{
    g_autoptr(Burn) burn = station_with_daily_schedule();
    burn_query(burn, "UPDATE schedules SET next = unixepoch() - 5 * 86400");
    settle(burn);
    g_assert_cmpstr(burn_query(burn, RUNS), ==, "done  2");
}

static void test_ended_schedule_makes_no_run(void)
{
    g_autoptr(Burn) burn = station_with_daily_schedule();
    run_free(run_oledqc("burnin", "schedules", "end", "1", "--config", burn->config, NULL));
    burn_query(burn, "UPDATE schedules SET next = 1");
    settle(burn);
    g_assert_cmpstr(burn_query(burn, RUNS), ==, "");
}

static void inspect(const Burn *burn, const char *lot, const char *part, const char *fault)
{
    run_free(run_oledqc("inspect", "--config", burn->config, "--lot", lot, "--part", part,
                        "--quantity", "1", fault ? "--sim-unit" : NULL, fault, NULL));
}

static void test_only_a_new_accepted_lot_of_the_part_gets_a_run(void)
{
    g_autoptr(Burn) burn = burn_new(SPARSE);
    inspect(burn, "EARLIER", PART, NULL);
    order(burn, "--each-lot", NULL);
    inspect(burn, "REJECTED", PART, "1:dead");
    inspect(burn, "OTHER", "QG-2832TLBFG02", NULL);
    inspect(burn, "GOOD", PART, NULL);
    settle(burn);
    g_assert_cmpstr(burn_query(burn, RUNS), ==, "done GOOD 1");
}

int main(int argc, char **argv)
{
    g_setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", TRUE);
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/queue/runs-take-turns-at-each-site", test_runs_take_turns_at_each_site);
    g_test_add_func("/queue/second-service-is-refused", test_second_service_is_refused);
    g_test_add_func("/queue/run-waits-for-its-start-time", test_run_waits_for_its_start_time);
    g_test_add_func("/queue/schedule-recovers-from-a-clock-that-ran-ahead",
                    test_schedule_recovers_from_a_clock_that_ran_ahead);
    g_test_add_func("/queue/five-missed-days-make-one-run", test_five_missed_days_make_one_run);
    g_test_add_func("/queue/ended-schedule-makes-no-run", test_ended_schedule_makes_no_run);
    g_test_add_func("/queue/only-a-new-accepted-lot-of-the-part-gets-a-run",
                    test_only_a_new_accepted_lot_of_the_part_gets_a_run);
    return g_test_run();
}
