/* What a unit's full tests show, under the rules of its run. */
#ifndef STATION_BURNIN_TEST_RESULTS_H
#define STATION_BURNIN_TEST_RESULTS_H

#include "config/src/profile.h"
#include "db/store/runs.h"

/* A run's rules, and the tests that it has stored. */
typedef struct {
    const Part *part;
    const Profile *profile;
    const GArray *tests; /* RunTest */
} RunTests;

/* All of one unit's attempts at its first test, or at its last. */
typedef struct {
    double values[MODES][MEASURES]; /* NAN where nothing was read */
    /* Of the attempt that has a verdict: a bit for each Check that the run requires and that was
     * not made, and why the attempt was not finished, or "". */
    uint32_t not_checked;
    char unfinished[RUN_WORDS];
} TestResults;

/* Reads the attempts, and adds the defects that count in this run to `defects`, in words. No retest
 * washes out what an earlier attempt proved. */
TestResults test_results_gather(const RunTests *run, uint32_t unit, Moment moment,
                                GString *defects);
/* Sets the unit's luminance_kept and current_change to the worst of both supply modes, or to NAN.
 */
void test_results_measure_drift(const TestResults *first, const TestResults *last, RunUnit *unit);
/* Adds to `defects` whichever of those two is beyond the part's limit. */
void test_results_judge_drift(const RunTests *run, const RunUnit *unit, GString *defects);
/* Returns whether the unit's tests so far fail it, by a defect that counts or by its drift. */
bool test_results_fail(const RunTests *run, uint32_t unit);
/* Appends `more` to a list of defects, unless it is there already. */
void test_results_add_defect(GString *defects, const char *more);

#endif
