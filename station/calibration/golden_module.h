/* Tests a part's golden module, and records how it compares with its first test. */
#ifndef STATION_CALIBRATION_GOLDEN_MODULE_H
#define STATION_CALIBRATION_GOLDEN_MODULE_H

#include "db/store/golden.h"
#include "station/unit/sequence.h"

/* With `setting`, this test becomes the reference. A test with no verdict is an error, and is not
 * recorded. On the bench the golden module is always the same one, with `faults` (or NULL). */
bool golden_module_test(Store *store, Rig *rig, bool setting, const char *name,
                        const char *const *faults, Golden *entry, GError **error);

#endif
