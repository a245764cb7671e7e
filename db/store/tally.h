/* Keeps the table `units`, which has each unit's result, and the sums that sums.h reads. Both
 * follow from the attempts and the audit trail alone. Only db/ includes this header. Call these
 * functions inside a writing transaction. A failure shows at store_end().
 *
 * The sums are kept by slice. A daily slice holds one submission's units of one day. Each unit is
 * summed again in an all-time slice, which holds all units of its part, supplier and submission
 * number, and whose lot and day are empty. */
#ifndef DB_STORE_TALLY_H
#define DB_STORE_TALLY_H

#include "db/model/lot.h"
#include "db/sql/connection.h"

/* The value is the factor with which a unit enters the sums. */
typedef enum {
    TALLY_REMOVE = -1,
    TALLY_ADD = 1
} TallySign;

/* Removes a sample from the sums, or adds it, as its attempts are stored now. So remove it before
 * they change, and add it afterwards. It does nothing for a sample that has no verdict. */
void tally_unit(Store *store, const Lot *lot, uint32_t sample, TallySign sign);

/* Calls tally_unit() for each sample of the lot. */
void tally_lot(Store *store, const Lot *lot, TallySign sign);

/* Adds every unit of every lot to the sums, which must be empty. */
void tally_everything(Store *store);

#endif
