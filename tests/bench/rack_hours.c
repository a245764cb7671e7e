/* The scheduler's memory, and its cost for a reading, early and late in 10,000 hours on 64 sockets.
 */
#include "tests/support/burn.h"

#include <stdio.h>
#include <time.h>

#define SOCKETS 64
#define MOST_MEMORY 1.1
#define MOST_COST 1.25

typedef struct {
    double processor_s, resident_mb;
    int32_t rounds;
} Mark;

static Mark mark_at(Burn *burn, double hours)
{
    const Burnin run = burn_until(burn, 1, PHASE_STRESS, hours);
    g_autofree char *statm = NULL;
    char *resident = NULL;
    g_file_get_contents("/proc/self/statm", &statm, NULL, NULL);
    g_ascii_strtod(statm, &resident);
    return (Mark){(double)clock() / CLOCKS_PER_SEC, g_ascii_strtod(resident, NULL) * 4096 / 1e6,
                  run.rounds};
}

static double cost_ms(Mark from, Mark to)
{
    return 1e3 * (to.processor_s - from.processor_s) / (to.rounds - from.rounds) / SOCKETS;
}

int main(void)
{
    g_autoptr(Burn) burn = burn_new("watch = 20 min\nlease = 1 h\n");
    burn_order(burn, "GDOA0069W", "lifetime", SOCKETS, NULL,
               "readings_every = 6 h\nduration = 10012 h");
    const Mark start = mark_at(burn, 1), early = mark_at(burn, 1000), before = mark_at(burn, 9000),
               late = mark_at(burn, 10000);
    const double memory = late.resident_mb / early.resident_mb,
                 cost = cost_ms(before, late) / cost_ms(start, early);
    const Burnin run = burn_until(burn, 1, PHASE_DONE, 0);
    printf("rack: %d readings, %s. At 10,000 h against 1,000 h: memory %.1f MB, %.3f times (target "
           "%g); processor time a reading %.2f ms, %.3f times (%g)\n",
           SOCKETS * run.rounds, result_names[run.result], late.resident_mb, memory, MOST_MEMORY,
           cost_ms(before, late), cost, MOST_COST);
    return !(memory <= MOST_MEMORY && cost <= MOST_COST && run.result == RESULT_PASS);
}
