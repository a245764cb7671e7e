/* What the glass would look like without its mura. */
#ifndef PATTERNS_CHECKS_SURROUND_H
#define PATTERNS_CHECKS_SURROUND_H

#include "patterns/checks/survey.h"

/* Returns each pixel's all-on light over that of its surround, as a new plane that the caller
 * frees. The surround follows the lens's shading, an even fall and the scan bands. A pixel that is
 * dead or explained has 1. */
Plane surround_compare(const Survey *survey);

#endif
