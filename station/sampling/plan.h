/* Looks up sampling plans in the tables of MIL-STD-105E and ISO 2859-1. The functions are pure and
 * cannot fail. */
#ifndef STATION_SAMPLING_PLAN_H
#define STATION_SAMPLING_PLAN_H

#include "db/model/lot.h"

/* Returns the sample size code letter for a lot of that size. `level` is an index into level_names.
 * A lot of one unit gets the letter of the smallest range. */
char code_letter(uint32_t lot_size, int level);

/* Returns the single plan for a code letter from A to R, after following any arrow. `aql` is an
 * index into aql_names. The plan's `letter` is the row that was reached, and its `n` may exceed the
 * lot size. */
ClassPlan plan_for(Standard standard, Severity severity, char letter, int aql);

/* Returns the double plan that corresponds to `single`, or `single` itself if there is none.
 * `single` must come from plan_for() with STANDARD_105E. */
ClassPlan plan_doubled(ClassPlan single);

#endif
