#include "tests/support/kill_sweep.h"

#include "tests/support/child.h"
#include "tests/support/db_files.h"
#include "tests/support/run.h"
#include "tests/support/synthetic.h"

#include <math.h>
#include <signal.h>
#include <stdio.h>

/* A lot to inspect, and how its inspection goes when nothing kills it. */
typedef struct {
    const char *fault; /* This is the argument of --sim-unit. */
    int status;        /* `inspect` exits with this status. */
    const char *summary;
    int64_t length_us;
} Scenario;

/* child_end() returns this for a program that a signal has ended. */
#define KILLED (-1)

static GSubprocess *start_inspect(const Scenario *scenario, const char *database, const char *log)
{
    return child_start(log, (const char *[]){g_getenv("OLEDQC"), "inspect", "--json", "--fixture",
                                             "sim", "--db", database, "--lot", "L", "--part",
                                             "GDOA0069W", "--quantity", "6", "--sim-unit",
                                             "2:empty", "--sim-unit", scenario->fault, NULL});
}

static int count_attempts(const char *database)
{
    if (!g_file_test(database, G_FILE_TEST_EXISTS))
        return 0;
    /* The query fails if the kill came before the tables were made. */
    const double count = sqlite_number(database, "SELECT count(*) FROM attempts");
    return isnan(count) ? 0 : (int)count;
}

/* Returns the number of units in the log, each of which must be stored as it was printed. */
static int check_printed(const char *log, const char *database, const char *where)
{
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(log, &text, NULL, NULL));
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    int count = 0;
    for (char **line = lines; *line; line++) {
        json_auto_t *unit = json_loads(*line, 0, NULL);
        if (!json_at(unit, "sample"))
            continue;
        g_autofree char *sql = g_strdup_printf(
            "SELECT count(*) FROM attempts a"
            " WHERE sample = %.0f AND attempt = %.0f AND verdict = '%s' AND tested = '%s'"
            "   AND (SELECT count(*) FROM readings WHERE attempt_id = a.id) = %zu",
            number_at(unit, "sample"), number_at(unit, "attempt"), text_at(unit, "verdict"),
            text_at(unit, "tested"), json_array_size(json_at(unit, "measurements")));
        if (sqlite_number(database, sql) != 1)
            g_error("%s: this was printed and is not stored: %s", where, *line);
        count++;
    }
    return count;
}

/* The checks read a copy, so that the next `inspect` meets the files as the kill left them. */
static const char *copy_remains(const char *database)
{
    const char *copy = scratch_path("remains.db");
    g_auto(GStrv) paths = db_files_beside(database, "");
    for (char **path = paths; *path; path++) {
        g_autofree char *name = g_strconcat(copy, *path + strlen(database), NULL);
        g_assert_cmpint(rename(db_file_copy(*path), name), ==, 0);
    }
    return copy;
}

static void run_lot(const Scenario *scenario, int kills, GRand *random, KillTally *tally)
{
    const char *database = scratch_path("lots.db"), *log = scratch_path("log");
    int status = KILLED;
    for (int stored = 0; status == KILLED;) {
        const int64_t after_us = (int64_t)(g_rand_double(random) * (double)scenario->length_us);
        g_autofree char *where =
            g_strdup_printf("kill %d, after %d ms", tally->kills + 1, (int)(after_us / 1000));
        remove(log);
        GSubprocess *child = start_inspect(scenario, database, log);
        const bool kill_it = tally->kills < kills;
        if (kill_it)
            g_usleep(after_us);
        status = child_end(child, kill_it ? SIGKILL : 0);
        const char *remains = copy_remains(database);
        db_file_check(remains, where);
        const int printed = check_printed(log, remains, where), now = count_attempts(remains);
        /* A kill can come between storing a unit and printing it. */
        g_assert_cmpint(now - stored - printed, <=, status == KILLED ? 1 : 0);
        if (status == KILLED) {
            g_assert_cmpint(tally->kills++, <, kills);
            tally->printed += printed;
            tally->unshown += now - stored - printed;
            if (sqlite_number(remains, "SELECT count(*) FROM lots") != 1)
                tally->unopened++;
        }
        stored = now;
        db_file_remove(remains);
    }
    g_assert_cmpint(status, ==, scenario->status);
    g_assert_cmpstr(db_file_summary(database), ==, scenario->summary);
    db_file_remove(database);
    tally->lots++;
}

KillTally kill_sweep(int kills, uint32_t seed)
{
    Scenario scenarios[] = {{.fault = "4:missing-row=2", .status = 1},
                            {.fault = "5:empty", .status = 0}};
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    KillTally tally = {0};
    while (tally.kills < kills) {
        Scenario *scenario = &scenarios[tally.lots % 2];
        if (!scenario->summary) {
            const char *database = scratch_path("whole.db");
            const int64_t start_us = g_get_monotonic_time();
            g_assert_cmpint(child_end(start_inspect(scenario, database, scratch_path("log")), 0),
                            ==, scenario->status);
            scenario->length_us = g_get_monotonic_time() - start_us;
            scenario->summary = db_file_summary(database);
        }
        run_lot(scenario, kills, random, &tally);
    }
    return tally;
}
