/* What QA alone may do. Each act is checked and stored in one transaction, with its audit entry. */
#ifndef STATION_CORE_AUTHORITY_H
#define STATION_CORE_AUTHORITY_H

#include "db/audit.h"

typedef struct {
    Store *store;
    const char *name, *reason;
} Authority;

/* Those that take a lot need its code and submission, and leave it as it then stands. */
bool authority_dispose(const Authority *qa, Lot *lot, Disposition disposition, GError **error);
/* Makes the next submission, pending. `screened_by` may be NULL after a screening at the station,
 * and `quantity` 0 for what is left of the lot. */
bool authority_resubmit(const Authority *qa, Lot *lot, Severity severity, const char *screened_by,
                        uint32_t quantity, GError **error);
bool authority_void(const Authority *qa, Lot *lot, uint32_t sample, uint32_t attempt,
                    GError **error);
/* For a pending lot. NULL and 0 leave a figure as it is. */
bool authority_amend(const Authority *qa, Lot *lot, const char *part, const char *supplier,
                     uint32_t quantity, GError **error);
/* For a past inspection. NOWHERE leaves a count as it is. */
bool authority_recount(const Authority *qa, Lot *lot, const int32_t counts[CLASSES],
                       GError **error);

/* An order on switching, for one class, or with NOWHERE for each to which it can apply. `value` is
 * as the Action has it. */
bool authority_order(const Authority *qa, Action action, const char *part, const char *supplier,
                     int32_t counted, const char *value, GError **error);

#endif
