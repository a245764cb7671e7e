/* Compares the time of one test on the firmware's image with the shortest time that the datasheet
 * allows. It also measures how much faster than real time the bench inspects a lot. */
#include "config/src/part.h"
#include "tests/support/run.h"

#include <stdio.h>

/* A test may take this many times as long as the waits that the datasheet demands. */
#define MAX_TIME_RATIO 1.25
/* A lot of 80 takes about 200 s on a real fixture, and should take about 20 s on the bench. */
#define MIN_SPEED_UP 10

int main(void)
{
    g_autoptr(GArray) parts = parts_load_all(NULL);
    bool met = true;
    for (guint i = 0; i < parts->len; i++) {
        const char *part = g_array_index(parts, Part, i).name;
        g_autoptr(Run) unit =
            run_oledqc("test", "--json", "--fixture", "sim-avr", "--part", part, NULL);
        const double fixture_ms = number_at(unit->json, "fixture_ms"),
                     ratio = fixture_ms / number_at(unit->json, "floor_ms");
        g_autoptr(GTimer) timer = g_timer_new();
        g_autoptr(Run) lot =
            run_oledqc("inspect", "--json", "--fixture", "sim", "--db", scratch_path("lots.db"),
                       "--part", part, "--lot", "L", "--quantity", "810", NULL);
        const double wall_s = g_timer_elapsed(timer, NULL),
                     speed_up = 80 * number_at(lot->lines, "0.fixture_ms") / 1e3 / wall_s;
        printf("unit %-22s %.0f ms, %.3f times its floor (target %g); a lot of 80 on sim in %.1f "
               "s, %.1f times real time (%d)\n",
               part, fixture_ms, ratio, MAX_TIME_RATIO, wall_s, speed_up, MIN_SPEED_UP);
        met &= unit->status == 0 && lot->status == 0 && ratio <= MAX_TIME_RATIO &&
               speed_up >= MIN_SPEED_UP;
    }
    return !met;
}
