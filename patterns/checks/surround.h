/* What the glass would look like without its mura. */
#ifndef PATTERNS_CHECKS_SURROUND_H
#define PATTERNS_CHECKS_SURROUND_H

#include "patterns/checks/survey.h"

/* Returns each pixel's all-on light over that of its surround, as a new plane that the caller
 * frees. The surround follows the lens's shading, an even fall and the scan bands. A pixel that is
 * dead or explained has 1. */
Plane surround_compare(const Survey *survey);

/* Returns the fall of a zone's smoothed all-on light, carried over the whole panel. It comes from
 * the median slope, which neither a blotch nor the edge of a scan band can move. */
Fall surround_fall(const Survey *survey, const Zone *zone);

#endif
