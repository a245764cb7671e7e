/* Measures the longest turn of the window's main loop, at 1920 x 1080 on a database of a million
 * units. */
#include "tests/support/run.h"
#include "tests/support/screen.h"
#include "tests/support/synthetic.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

/* A user notices a longer pause. */
#define MAX_TURN_MS 50

static const char *stalls;

/* Returns whether every turn since the last call was short enough. It prints the longest one,
 * unless `during` is NULL. */
static bool check_turns(const char *during)
{
    g_autofree char *text = NULL;
    g_usleep(500000);
    g_assert_true(g_file_get_contents(stalls, &text, NULL, NULL));
    g_assert_no_errno(truncate(stalls, 0));
    double longest = 0;
    int turns = 0;
    for (char *at = text; *at && at[1]; turns++)
        longest = fmax(longest, g_ascii_strtod(at, &at));
    if (during)
        printf("window %-24s the longest of %5d turns takes %4.1f ms, %.2f of the %d ms allowed\n",
               during, turns, longest, longest / MAX_TURN_MS, MAX_TURN_MS);
    return turns > 0 && longest < MAX_TURN_MS;
}

int main(void)
{
    const char *db = synthetic_database(1000000);
    g_autofree char *code = g_strdup_printf("W-%u", g_random_int()),
                    *label = g_strconcat("[)>{RS}06{GS}1PQG-2864KSWEG01{GS}1VWindow Works{GS}1T",
                                         code, NULL);
    stalls = scratch_file("stalls", "");
    g_setenv("TEST_STALLS", stalls, TRUE);
    screen_start("1920x1080");
    screen_open(db, "operator = Line 1\n", "--sim-unit 2:missing-row=5", NULL);
    screen_scan(label);
    screen_await("^New lot");
    screen_type("810");
    check_turns(NULL);
    screen_keys("Return");
    screen_await(": 0 of");
    for (int i = 1; i <= 3; i++) {
        g_autofree char *title = g_strdup_printf(": %d of", i);
        screen_keys("Return");
        screen_await(title);
    }
    screen_keys("F5 Escape F9");
    screen_await("Lot accepted");
    bool met = check_turns("during a lot:");
    screen_keys("F3");
    screen_await("^Quality - ");
    screen_keys("F6 F7 F5 Down");
    screen_await("^Quality - ");
    met &= check_turns("in the Quality view:");
    screen_keys("F2");
    screen_type("L0123");
    screen_keys("Down Down");
    met &= check_turns("in the Lots view:");
    screen_close();
    screen_stop();
    return !met;
}
