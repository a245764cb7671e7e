/* Puts the verdicts of run_verdict.h into the words that are stored with a run. Nothing reads these
 * words to make a decision. */
#ifndef STATION_BURNIN_RUN_VERDICT_TEXT_H
#define STATION_BURNIN_RUN_VERDICT_TEXT_H

#include "station/burnin/run_verdict.h"

/* Returns the cause of a unit's verdict, which is "" for a unit that passed or was aborted. The
 * caller frees it. `damage` has the texts of the unit's damage events and ends in NULL. `complaint`
 * is the referee's. Each may be NULL where the facts have no such thing. */
char *run_verdict_explain_unit(const RunUnitVerdict *verdict, const RunUnitFacts *facts,
                               const char *const *damage, const char *complaint);

/* Returns the summary of a closed run, which the caller frees. */
char *run_verdict_explain_run(const BurninRun *run, const RunFacts *facts);

#endif
