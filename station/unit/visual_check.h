/* What an operator says of a unit, turned into findings by the part's rules. */
#ifndef STATION_UNIT_VISUAL_CHECK_H
#define STATION_UNIT_VISUAL_CHECK_H

#include "db/model/record.h"

#define VISUAL_CHECK_MAX_BYTES 2000

/* Reads "crack; scratch 1.5 0.2; dirt 0.3 0.2 C" and adds to `findings`: each a cosmetic rule's
 * name, length and width in mm and depth in per cent as far as the rule needs them, and a zone. A
 * kind of display defect, such as no-display, stands alone. */
bool visual_check_parse(const Part *part, const char *text, Findings *findings, GError **error);

/* How many sizes that rule needs: 0, 2 or 3. */
guint visual_check_sizes(const CosmeticRule *rule);
/* Returns the label of the field for SIZE_LENGTH, SIZE_WIDTH or SIZE_DEPTH under that rule, with
 * its unit. It is a constant in English; translate it with _(). */
const char *visual_check_size_name(const CosmeticRule *rule, Size size);

#endif
