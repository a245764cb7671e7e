/* Tests every limit of every part on 200 simulated fixtures. Half of them have their components at
 * the corners of the tolerances. */
#include "tests/support/limit_sweep.h"

#include <stdio.h>

#define FIXTURES 200

int main(void)
{
    g_autoptr(GArray) parts = parts_load_all(NULL);
    LimitSweep sweep = {0};
    for (guint i = 0; i < FIXTURES * parts->len; i++)
        limit_sweep_run(&g_array_index(parts, Part, i % parts->len), i / parts->len, 0, &sweep);
    printf("tolerances: %d fixtures, %u limits each, %u modules %g %% inside or outside: %u not "
           "failed, %u not passed, %u complaints (targets 0)\n",
           FIXTURES, sweep.limits / FIXTURES, sweep.units, 100 * LIMIT_SWEEP_MARGIN, sweep.escapes,
           sweep.false_calls, sweep.complaints);
    for (int measure = 0; measure < MEASURES; measure++) {
        if (sweep.worst[measure] > 0)
            printf("  worst error of %-10s %.2f %%\n", measure_table[measure].name,
                   100 * sweep.worst[measure]);
    }
    return sweep.escapes + sweep.false_calls + sweep.complaints > 0;
}
