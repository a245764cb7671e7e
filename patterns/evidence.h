/* Pictures that show a person what the analysis saw. */
#ifndef PATTERNS_EVIDENCE_H
#define PATTERNS_EVIDENCE_H

#include "patterns/analysis.h"

#define EVIDENCE_MAP_HEALTHY 200

/* As PNG: the photograph that best shows the first finding, straightened, with every finding
 * marked; or the whole frame when the panel was not found. */
GBytes *evidence_picture(const Analysis *analysis, const Photo *photos);

/* As a grey PNG of the panel's size: each pixel's linear luminance, with a healthy one at
 * EVIDENCE_MAP_HEALTHY. NULL for an empty plane. */
GBytes *evidence_map(Plane light);

#endif
