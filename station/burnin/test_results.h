/* What a unit's full tests show, under the rules of its run. All functions are pure. */
#ifndef STATION_BURNIN_TEST_RESULTS_H
#define STATION_BURNIN_TEST_RESULTS_H

#include "config/src/profile.h"
#include "db/model/run.h"

/* What a run's units are judged by. */
typedef struct {
    const Part *part;
    const Profile *profile;
} RunRules;

/* The sum of one unit's attempts at its first test, or at its last. */
typedef struct {
    /* The defects that count in this run, from all attempts, so that a retest removes none. */
    Findings defects;
    /* The rest comes from the attempt that has a verdict. */
    double values[MODES][MEASURES]; /* A value is NAN where nothing was read. */
    uint32_t not_checked; /* A bit for each Check that the run requires and that was not made. */
    bool unfinished;      /* The attempt was cut short. */
    char cause[RUN_TEXT]; /* Why it was cut short. */
} TestResults;

/* Sums up that unit's attempts at that moment. `tests` is the run's array of RunTest. */
TestResults test_results_gather(const RunRules *rules, const GArray *tests, uint32_t unit,
                                Moment moment);

/* Returns the last luminance as a share of the first, in the supply mode where that is lowest.
 * Returns NAN if no mode has both readings. */
double test_results_luminance_kept(const TestResults *first, const TestResults *last);

/* Returns the largest change of any running current, as a signed share of the first reading.
 * Returns NAN if no current has both readings. */
double test_results_current_change(const TestResults *first, const TestResults *last);

#endif
