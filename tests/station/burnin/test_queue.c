/* When runs are made, and when they get their turn. */
#include "station/burnin/calendar.h"
#include "tests/support/burn.h"
#include "tests/support/run.h"

#define PART "GDOA0069W"
#define SPARSE "watch = 20 min\nlease = 1 h\n"
#define RUNS "SELECT group_concat(phase || ' ' || lot || ' ' || pieces, ', ') FROM runs"

static int64_t utc(const char *text)
{
    g_autoptr(GDateTime) time = g_date_time_new_from_iso8601(text, NULL);
    return g_date_time_to_unix(time);
}

/* The zone is Central Europe's. */
static void test_calendar(void)
{
    static const char *const cases[][3] = {
        {"day 06:00", "2027-03-27T05:00:00Z", "2027-03-28T04:00:00Z"},
        {"day 2:30", "2027-03-27T12:00:00Z", "2027-03-28T01:00:00Z"},
        {"Mon, thu 06:00", "2026-12-31T05:00:01Z", "2027-01-04T05:00:00Z"}};
    int64_t time_s = 0, again_s = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_assert_true(calendar_next(cases[i][0], utc(cases[i][1]), &time_s, NULL));
        g_assert_cmpint(time_s, ==, utc(cases[i][2]));
    }
    /* On that night 02:30 comes twice. */
    g_assert_true(calendar_next("day 02:30", utc("2027-10-30T12:00:00Z"), &time_s, NULL) &&
                  calendar_next("day 02:30", time_s, &again_s, NULL));
    g_assert_cmpint(again_s, ==, utc("2027-11-01T01:30:00Z"));
    g_assert_true(calendar_time("2027-07-02 6:00", 0, &time_s, NULL) &&
                  time_s == utc("2027-07-02T04:00:00Z"));
    g_assert_false(calendar_time("2027-07-01 22:00", time_s, &time_s, NULL) ||
                   calendar_time("25:00", 0, &time_s, NULL) ||
                   calendar_next("monthly 06:00", 0, &time_s, NULL));
}

static void test_turns(void)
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
        burn_ask(burn, "SELECT group_concat(doing, ', ') FROM runs"), ==,
        "Running, Waiting for the chamber, Running, Waiting for sockets, Waiting for sockets");
    g_autoptr(Run) rack = run_oledqc("burnin", "rack", "--json", "--config", burn->config, NULL),
                   second = run_oledqc("service", "--until-idle", "--config", burn->config, NULL);
    g_assert_true(json_array_size(rack->json) == 32 && number_at(rack->json, "16.fixture") == 21 &&
                  number_at(rack->json, "16.run") == 3);
    g_assert_cmpstr(text_at(rack->json, "1.state"), ==, "free");
    g_assert_cmpint(second->status, ==, 3);
    assert_holds(second->err, "another service is carrying out the runs");
    burn_until(burn, 5, PHASE_DONE, 1);
    g_assert_cmpstr(burn_ask(burn, "SELECT count(*) FROM runs WHERE result = 'pass'"), ==, "5");
}

static void order(const Burn *burn, const char *option, const char *value)
{
    g_autoptr(Run) run =
        run_oledqc("burnin", "start", "--config", burn->config, "--part", PART, "--profile",
                   "burn-in", "--pieces", "2", "--hours", "1", option, value, NULL);
    g_assert_cmpint(run->status, ==, 0);
}

static void settle(Burn *burn)
{
    g_assert_true(scheduler_poll(&burn->scheduler, NULL));
    while (burn->scheduler.busy)
        burn_step(burn, 1);
}

static void test_at_a_time(void)
{
    g_autoptr(Burn) burn = burn_new(SPARSE);
    order(burn, "--at", "2099-01-01 06:00");
    settle(burn);
    g_assert_cmpstr(burn_ask(burn, RUNS), ==, "queued  2");
    scheduler_close(&burn->scheduler);
    burn_ask(burn, "UPDATE runs SET start = unixepoch() + 3");
    burn_start_scheduler(burn);
    while (burn_step(burn, 1).phase != PHASE_STRESS)
        g_usleep(20000);
    g_assert_cmpstr(burn_ask(burn, "SELECT unixepoch() >= start FROM runs"), ==, "1");
}

static void test_on_a_schedule(void)
{
    g_autoptr(Burn) burn = burn_new(SPARSE);
    order(burn, "--every", "day 06:00");
    /* A time from a clock that ran years ahead, and then five missed days. */
    burn_ask(burn, "UPDATE schedules SET next = unixepoch() + 1e8");
    settle(burn);
    g_assert_cmpstr(
        burn_ask(
            burn,
            "SELECT (next - unixepoch() < 90000) || (SELECT count(*) FROM runs) FROM schedules"),
        ==, "10");
    burn_ask(burn, "UPDATE schedules SET next = unixepoch() - 5 * 86400");
    settle(burn);
    g_assert_cmpstr(burn_ask(burn, RUNS), ==, "done  2");
    run_free(run_oledqc("burnin", "schedules", "end", "1", "--config", burn->config, NULL));
    burn_ask(burn, "UPDATE schedules SET next = 1");
    settle(burn);
    g_assert_cmpstr(burn_ask(burn, RUNS), ==, "done  2");
}

static void inspect(const Burn *burn, const char *lot, const char *part, const char *fault)
{
    run_free(run_oledqc("inspect", "--config", burn->config, "--lot", lot, "--part", part,
                        "--quantity", "1", fault ? "--sim-unit" : NULL, fault, NULL));
}

static void test_each_accepted_lot(void)
{
    g_autoptr(Burn) burn = burn_new(SPARSE);
    inspect(burn, "EARLIER", PART, NULL);
    order(burn, "--each-lot", NULL);
    inspect(burn, "REJECTED", PART, "1:dead");
    inspect(burn, "OTHER", "QG-2832TLBFG02", NULL);
    inspect(burn, "GOOD", PART, NULL);
    settle(burn);
    g_assert_cmpstr(burn_ask(burn, RUNS), ==, "done GOOD 1");
}

int main(int argc, char **argv)
{
    g_setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", TRUE);
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/queue/calendar", test_calendar);
    g_test_add_func("/queue/turns", test_turns);
    g_test_add_func("/queue/at-a-time", test_at_a_time);
    g_test_add_func("/queue/on-a-schedule", test_on_a_schedule);
    g_test_add_func("/queue/each-accepted-lot", test_each_accepted_lot);
    return g_test_run();
}
