/* Makes the pictures that show a person what the analysis saw. */
#ifndef PATTERNS_EVIDENCE_H
#define PATTERNS_EVIDENCE_H

#include "patterns/analysis.h"

/* The code of a healthy pixel in a luminance map. */
#define EVIDENCE_MAP_HEALTHY 200

/* Returns a PNG of the photograph that best shows the first finding, straightened and with every
 * finding marked. If the panel was not found or the photographs could not be judged, it shows the
 * whole frame instead. `photos` is indexed by Picture. The caller unrefs the result. */
GBytes *evidence_picture(const Analysis *analysis, const Photo *photos);

/* Returns a grey PNG of the panel's size that shows each pixel's linear luminance, which the caller
 * unrefs. Returns NULL for an empty plane. */
GBytes *evidence_map(Plane light);

#endif
