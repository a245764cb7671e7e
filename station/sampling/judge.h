/* A lot against its plans. Pure functions. */
#ifndef STATION_SAMPLING_JUDGE_H
#define STATION_SAMPLING_JUDGE_H

#include "db/model/lot.h"

typedef enum {
    JUDGED_NOT_YET, /* and always, in a screening */
    JUDGED_ACCEPTED,
    JUDGED_IN_GAP, /* accepted, but above Ac */
    JUDGED_REJECTED
} Judgement;

Judgement judge_class(const Lot *lot, DefectClass counted);

/* Whether the lot will be rejected, whatever the remaining samples give. */
bool judge_doomed(const Lot *lot);

/* The status that the counts give. A doomed lot stays open until its sample is finished, unless it
 * is `stopped`. A screened lot is accepted, less its failed units, unless those are all. */
LotStatus judge_status(const Lot *lot, bool stopped);
/* Whether the class would be rejected if every tested unit counted, beyond its own sample too. */
bool judge_rejects_in_all(const Lot *lot, DefectClass counted);

#endif
