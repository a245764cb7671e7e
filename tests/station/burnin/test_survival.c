/* A run of 54 modules must survive kills of the service, power cuts and steps of the clock. */
#include "tests/support/burn.h"
#include "tests/support/child.h"
#include "tests/support/run.h"

#include <signal.h>

#define KILLS 50
#define PIECES 54
#define HOURS 240

static double ask(const Burn *burn, const char *sql)
{
    return g_ascii_strtod(burn_query(burn, sql), NULL);
}

/* Returns a text that changes if any reading of the first rounds is lost or changed. */
static const char *digest(const Burn *burn, int rounds)
{
    g_autofree char *sql = g_strdup_printf("SELECT count(*) || ' ' || total(light * unit + icc * "
                                           "hours) FROM run_readings WHERE round <= %d",
                                           rounds);
    return burn_query(burn, sql);
}

static void step_clock(const char *path)
{
    g_autofree char *seconds = g_strdup_printf("%d", g_test_rand_int_range(-400, 400) * 86399);
    g_assert_true(
        g_file_set_contents_full(path, seconds, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0600, NULL));
}

static void expect_truly_lit(Burn *burn, double hours)
{
    for (uint32_t unit = 1; unit <= PIECES && hours > 0; unit++)
        g_assert_cmpfloat(burn_truth(burn, 1, unit, 70).lit_hours, >=, hours);
}

/* The host is away for less than the lease, for more, or with the power cut. */
static void stay_away(Burn *burn, int kill)
{
    const bool was_lit =
        ask(burn, "SELECT exposure_s FROM runs") > 0 && burn_truth(burn, 1, PIECES, 70).powered;
    if (kill % 5 == 4)
        burn_bench(burn, "power-cut");
    burn_bench(burn, kill % 5 == 3 ? "wait 7200" : "wait 60");
    if (was_lit)
        g_assert_cmpint(burn_truth(burn, 1, PIECES, 70).powered, ==, kill % 5 < 3);
}

/* Waits until the run has that exposure, and more events than it had. It gives up after two
 * minutes. */
static void await_progress(const Burn *burn, double goal_h, double events)
{
    for (int polls = 0; polls < 30000; polls++) {
        if (ask(burn, "SELECT exposure_s / 3600 FROM runs") >= goal_h &&
            ask(burn, "SELECT count(*) FROM run_events") != events)
            return;
        g_usleep(4000);
    }
}

static void test_kills_lose_no_reading_and_credit_no_false_time(void)
{
    g_autoptr(Burn) burn = burn_new("watch = 15 min\nlease = 1 h\n");
    const char *clock = scratch_file("clock", "0");
    const char *const service[] = {g_getenv("OLEDQC"), "service",    "--until-idle",
                                   "--config",         burn->config, NULL};
    const char *digests[KILLS];
    int rounds[KILLS];
    burn_order(burn, "GDOA0069W", "hot-running", PIECES, NULL,
               "readings_every = 12 h\nrefresh_every = 12 h");
    burn_bench(burn, "wait 0");
    g_setenv("TEST_CLOCK", clock, TRUE);
    preload("stepped_clock");
    double hours = 0;
    for (int kill = 0; kill < KILLS; kill++) {
        /* The first few fall in the first tests, and the others are spread over the stress. */
        const double goal_h = kill < 3 ? 0 : g_test_rand_double_range(kill - 3, kill - 2) * 4.5,
                     events = ask(burn, "SELECT count(*) FROM run_events");
        GSubprocess *child = child_start(scratch_path("service.log"), service);
        if (kill >= 3)
            await_progress(burn, goal_h, events);
        step_clock(clock);
        g_usleep(g_test_rand_int_range(0, kill < 3 ? 600000 : 15000));
        g_assert_cmpint(child_end(child, SIGKILL), ==, -1);
        step_clock(clock);
        g_assert_cmpfloat(ask(burn, "SELECT exposure_s / 3600 FROM runs"), >=, hours);
        hours = ask(burn, "SELECT exposure_s / 3600 FROM runs");
        expect_truly_lit(burn, hours);
        rounds[kill] = (int)ask(burn, "SELECT rounds FROM runs");
        digests[kill] = digest(burn, rounds[kill]);
        stay_away(burn, kill);
    }
    g_assert_cmpint(child_end(child_start(scratch_path("service.log"), service), 0), ==, 0);
    preload(NULL);
    for (int kill = 0; kill < KILLS; kill++)
        g_assert_cmpstr(digest(burn, rounds[kill]), ==, digests[kill]);
    g_assert_cmpstr(burn_query(burn, "SELECT result || ' ' || round(hours, 3) FROM run_results"),
                    ==, "pass 240.0");
    expect_truly_lit(burn, HOURS);
    g_test_message("lit for %.1f h", burn_truth(burn, 1, 1, 70).lit_hours);
    /* Each unit is read before and after the stress, at its start, and every twelve hours. */
    g_assert_cmpint(ask(burn, "SELECT count(*) FROM run_readings"), ==,
                    PIECES * (2 + HOURS / 12 + 1));
    g_assert_cmpint(ask(burn, "SELECT count(*) FROM run_tests"), ==, 2 * PIECES);
    g_assert_cmpint(
        ask(burn, "SELECT count(*) FROM run_events WHERE text LIKE 'the service was away%'"), >=,
        KILLS - 4);
    g_assert_cmpint(
        ask(burn,
            "SELECT unixepoch(max(time)) - unixepoch(min(time)) > 100 * 86400 FROM run_events"),
        ==, 1);
    g_assert_cmpstr(burn_query(burn, "PRAGMA integrity_check"), ==, "ok");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/survival/kills-lose-no-reading-and-credit-no-false-time",
                    test_kills_lose_no_reading_and_credit_no_false_time);
    return g_test_run();
}
