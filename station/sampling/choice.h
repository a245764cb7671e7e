/* Chooses a lot's plans. */
#ifndef STATION_SAMPLING_CHOICE_H
#define STATION_SAMPLING_CHOICE_H

#include "db/model/lot.h"

/* How a part is sampled. */
typedef struct {
    Standard standard;
    int32_t level;
    Scheme scheme;
    bool common_letter;
    double aql[CLASSES];
    const GArray *table; /* of PlanRow, for SCHEME_TABLE */
} Method;

/* Sets the plans for lot->quantity. Fails where a company's table has no row for it. */
bool choice_make(Lot *lot, const Method *method, const Severity severities[CLASSES],
                 GError **error);

#endif
