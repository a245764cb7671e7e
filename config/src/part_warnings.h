/* Finds what may be a mistake in a part file that is valid. */
#ifndef CONFIG_SRC_PART_WARNINGS_H
#define CONFIG_SRC_PART_WARNINGS_H

#include "config/src/part.h"

/* Returns a sentence for each of these: limits that are marked as placeholders, a current that has
 * no upper limit or is not measured, an absolute maximum above the controller's own, and a rule for
 * chipped glass whose sizes have no direction. The array is empty if there is nothing to say. The
 * caller frees it with g_strfreev(). */
GStrv part_warnings(const Part *part);

#endif
