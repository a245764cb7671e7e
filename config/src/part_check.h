/* Whether a part file's entries make sense together. For part.c alone. Errors read "line: cause".
 */
#ifndef CONFIG_SRC_PART_CHECK_H
#define CONFIG_SRC_PART_CHECK_H

#include "config/src/part.h"

typedef struct {
    Part *part;
    GHashTable *lines; /* "section key" to its line; a heading's key is empty */
} PartFile;

const char *part_supply_key(SupplyMode mode);
bool part_require(const PartFile *file, const char *section, const char *key, GError **error);
bool part_check(const PartFile *file, GError **error);

#endif
