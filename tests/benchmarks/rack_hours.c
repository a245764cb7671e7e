/* Checks that the scheduler's memory and its processor time for a reading do not grow with the
 * length of a run. It compares 1,000 and 10,000 hours on 64 sockets. */
#include "tests/support/burn.h"

#include <stdio.h>
#include <time.h>

#define SOCKETS 64
/* The targets are ratios of the late figure to the early one. */
#define MAX_MEMORY 1.1
#define MAX_COST 1.25
/* The processor time is summed over this many slices of this many hours. */
#define SLICES 20
#define SLICE_H 48

typedef struct {
    Burn *burn;
    double processor_s;
    int32_t rounds;
} Timed;

static Timed start(void)
{
    Burn *burn = burn_new("watch = 20 min\nlease = 1 h\n");
    burn_order(burn, "GDOA0069W", "lifetime", SOCKETS, NULL,
               "readings_every = 6 h\nduration = 11000 h");
    return (Timed){.burn = burn};
}

static double resident_mb_at(Burn *burn, double hours)
{
    g_autofree char *statm = NULL;
    char *resident = NULL;
    burn_until(burn, 1, PHASE_STRESS, hours);
    g_file_get_contents("/proc/self/statm", &statm, NULL, NULL);
    g_ascii_strtod(statm, &resident);
    return g_ascii_strtod(resident, NULL) * 4096 / 1e6;
}

static void time_slice(Timed *timed, double from_h)
{
    const int32_t before = burn_until(timed->burn, 1, PHASE_STRESS, from_h).rounds;
    const clock_t began = clock();
    timed->rounds += burn_until(timed->burn, 1, PHASE_STRESS, from_h + SLICE_H).rounds - before;
    timed->processor_s += (double)(clock() - began) / CLOCKS_PER_SEC;
}

static double cost_ms(const Timed *timed)
{
    return 1e3 * timed->processor_s / timed->rounds / SOCKETS;
}

int main(void)
{
    Timed old = start();
    const double early_mb = resident_mb_at(old.burn, 1000),
                 late_mb = resident_mb_at(old.burn, 10000);
    /* A new run and the old one take turns, since the machine's speed drifts. */
    Timed young = start();
    for (int slice = 0; slice < SLICES; slice++) {
        time_slice(&young, 40 + slice * SLICE_H);
        time_slice(&old, 10000 + slice * SLICE_H);
    }
    const double memory = late_mb / early_mb, cost = cost_ms(&old) / cost_ms(&young);
    const BurninRun run = burn_until(old.burn, 1, PHASE_DONE, 0);
    printf("rack: %d readings, %s. At 10,000 h against 1,000 h: memory %.1f MB, %.3f times (target "
           "%g); processor time a reading %.2f ms, %.3f times (%g)\n",
           SOCKETS * run.rounds, result_names[run.result], late_mb, memory, MAX_MEMORY,
           cost_ms(&old), cost, MAX_COST);
    burn_free(young.burn);
    burn_free(old.burn);
    return !(memory <= MAX_MEMORY && cost <= MAX_COST && run.result == RESULT_PASS);
}
