/* What a valid part file may have left out by mistake. */
#ifndef CONFIG_SRC_PART_WARNINGS_H
#define CONFIG_SRC_PART_WARNINGS_H

#include "config/src/part.h"

/* Returns a new array of sentences, one for each current that has no upper limit or is not
 * measured, and one for each rule on a chip whose sizes have no direction. It is empty if all is
 * well. */
GStrv part_warnings(const Part *part);

#endif
