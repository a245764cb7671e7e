/* The verdict of a lot, from its plans and its counts. The functions are pure and cannot fail. */
#ifndef STATION_SAMPLING_VERDICT_H
#define STATION_SAMPLING_VERDICT_H

#include "db/model/lot.h"

/* The result of one defect class. */
typedef enum {
    CLASS_VERDICT_NONE, /* The sample is not finished, or the lot is pending or being screened. */
    CLASS_VERDICT_ACCEPTED,
    /* The count lies between Ac and Re. That accepts, but ends reduced inspection. */
    CLASS_VERDICT_IN_GAP,
    CLASS_VERDICT_REJECTED
} ClassVerdict;

/* Returns the result of one class. The class is rejected as soon as its count reaches Re, but it is
 * accepted only when its own sample is finished. */
ClassVerdict lot_class_verdict(const Lot *lot, DefectClass counted);

/* Returns whether a class has reached Re, so that the lot will be rejected whatever the remaining
 * units give. */
bool lot_rejection_is_certain(const Lot *lot);

/* Returns the verdict of a planned lot: LOT_OPEN, LOT_ACCEPTED or LOT_REJECTED. A lot whose
 * rejection is certain stays open until its sample is finished, unless `stopped` is true. A
 * screened lot is accepted without its failed units, unless all of them failed. Holds play no part
 * here; see lot_standing(). */
LotStatus lot_verdict(const Lot *lot, bool stopped);

/* Returns whether the class would reach Re if all tested units counted, including those beyond its
 * own sample. It is false for a screening. */
bool lot_class_rejects_in_all(const Lot *lot, DefectClass counted);

#endif
