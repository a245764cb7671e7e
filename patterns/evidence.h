/* Pictures that show a person what the analysis saw. */
#ifndef PATTERNS_EVIDENCE_H
#define PATTERNS_EVIDENCE_H

#include "patterns/analysis.h"

/* As PNG: the photograph that best shows the first finding, straightened, with every finding
 * marked; or the whole frame when the panel was not found. */
GBytes *evidence_picture(const Analysis *analysis, const Photo *photos);

/* As a grey PNG of the panel's size: each pixel's linear luminance, with a healthy one at 200. NULL
 * when the pixels were not measured. */
GBytes *evidence_map(const Analysis *analysis);

#endif
