/* The shipped image against the datasheets' floor, and a simulated lot against the time it stands
 * for. */
#include "config/src/part.h"
#include "tests/support/run.h"

#include <stdio.h>

/* A lot of 80 stands for about 200 s, and is to take about 20. */
#define LEAST_SPEED_UP 10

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
        printf("unit %-22s %.0f ms, %.3f times its floor (target 1.25); a lot of 80 on sim in %.1f "
               "s, %.1f times real time (%d)\n",
               part, fixture_ms, ratio, wall_s, speed_up, LEAST_SPEED_UP);
        met &= unit->status == 0 && lot->status == 0 && ratio <= 1.25 && speed_up >= LEAST_SPEED_UP;
    }
    return !met;
}
