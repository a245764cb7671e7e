/* The verdict of a lot, from its plans and its counts. The functions are pure and cannot fail. */
#ifndef STATION_SAMPLING_JUDGE_H
#define STATION_SAMPLING_JUDGE_H

#include "db/model/lot.h"

/* The result of one defect class. */
typedef enum {
    JUDGED_NOT_YET, /* The sample is not finished, or the lot is pending or being screened. */
    JUDGED_ACCEPTED,
    JUDGED_IN_GAP, /* The count lies between Ac and Re. That accepts, but ends reduced inspection.
                    */
    JUDGED_REJECTED
} Judgement;

/* Returns the result of one class. The class is rejected as soon as its count reaches Re, but it is
 * accepted only when its own sample is finished. */
Judgement judge_class(const Lot *lot, DefectClass counted);

/* Returns whether a class has reached Re, so that the lot will be rejected whatever the remaining
 * units give. */
bool judge_doomed(const Lot *lot);

/* Returns the verdict of a planned lot: LOT_OPEN, LOT_ACCEPTED or LOT_REJECTED. A lot whose
 * rejection is certain stays open until its sample is finished, unless `stopped` is true. A
 * screened lot is accepted without its failed units, unless all of them failed. Holds play no part
 * here; see lot_standing(). */
LotStatus judge_status(const Lot *lot, bool stopped);

/* Returns whether the class would reach Re if all tested units counted, including those beyond its
 * own sample. It is false for a screening. */
bool judge_rejects_in_all(const Lot *lot, DefectClass counted);

#endif
