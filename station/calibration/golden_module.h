/* Tests a part's golden module, and records how it compares with its first test. */
#ifndef STATION_CALIBRATION_GOLDEN_MODULE_H
#define STATION_CALIBRATION_GOLDEN_MODULE_H

#include "db/store/golden.h"
#include "station/unit/sequence.h"

/* Tests the golden module that is in the socket, stores the result in the name of operator `name`,
 * and copies it to `entry`. With `setting`, this test becomes the reference. Otherwise it is
 * compared with the reference, and a module that differs gives true with the outcome GOLDEN_FAILED.
 * So does a current range that misreads.
 *
 * Returns false with `error` set, and stores nothing, if the test gives no verdict, if there is no
 * usable reference, or if the module cannot become the reference. On the bench the golden module is
 * always the same one, with `faults`, which ends in NULL or is NULL. */
bool golden_module_test(Store *store, Rig *rig, bool setting, const char *name,
                        const char *const *faults, GoldenEntry *entry, GError **error);

#endif
