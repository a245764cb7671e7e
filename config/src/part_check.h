/* Checks that the entries of a part file make sense together. Only the part reader uses this. Each
 * check stops at the first mistake, and returns false with an INPUT_ERROR that reads
 * "line: cause". */
#ifndef CONFIG_SRC_PART_CHECK_H
#define CONFIG_SRC_PART_CHECK_H

#include "config/src/part.h"

/* A part file that has been read, and not yet checked. */
typedef struct {
    Part *part;
    GHashTable *lines; /* It maps "section key" to a line number. A heading has an empty key. */
} PartFile;

/* Returns the key that gives the panel's supply in that mode: "vbat" or "vcc". */
const char *part_supply_key(SupplyMode mode);

/* Checks that the file has that key. The error names the section's line if it does not. */
bool part_require(const PartFile *file, const char *section, const char *key, GError **error);

/* Checks the glass, the sampling, the thresholds, the buses, the supplies and each initialisation
 * against each other and against the controller. */
bool part_check(const PartFile *file, GError **error);

/* Checks that the fixture's regulators can reach every voltage that the file asks for. */
bool part_check_fixture_range(const PartFile *file, GError **error);

#endif
