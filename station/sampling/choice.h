/* Chooses the sampling plan of each defect class for a lot. */
#ifndef STATION_SAMPLING_CHOICE_H
#define STATION_SAMPLING_CHOICE_H

#include "db/model/lot.h"

/* How a part is sampled. */
typedef struct {
    Standard standard;
    int32_t level;      /* The inspection level, as an index into level_names. */
    Scheme scheme;      /* SCHEME_DOUBLE needs STANDARD_105E. */
    bool common_letter; /* Both classes use the larger of the letters that their arrows lead to. */
    double aql[CLASSES];
    const GArray *table; /* With SCHEME_TABLE, it is the company's table from plan_table_load(). */
} SamplingMethod;

/* Sets the lot's standard, level, code letter and plans for its quantity. No sample is larger than
 * the lot, and a lot that is too small for two samples gets the single plan. Returns false with an
 * INPUT_ERROR if a company's table has no row for the lot. */
bool lot_set_plans(Lot *lot, const SamplingMethod *method, const Severity severities[CLASSES],
                   GError **error);

#endif
