/* The keys of a part file that each set one field of Part. Only the part reader uses this. */
#ifndef CONFIG_SRC_PART_KEYS_H
#define CONFIG_SRC_PART_KEYS_H

#include "config/src/part_check.h"

/* Returns whether any of these keys belongs in that section. */
bool part_keys_have_section(const char *section);

/* Reads the value of a key into its field of `part`. The section and the key must be in lower case.
 * Returns NULL on success. If the key is unknown or the value is wrong, it returns the cause, which
 * the caller frees. */
char *part_keys_read(const char *section, const char *key, const char *value, Part *part);

/* Checks that the file has every key that is not optional. It fails as part_require() does. */
bool part_keys_require_all(const PartFile *file, GError **error);

#endif
