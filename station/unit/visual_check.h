/* Turns what an operator reports about a module into findings, by the part's cosmetic rules. */
#ifndef STATION_UNIT_VISUAL_CHECK_H
#define STATION_UNIT_VISUAL_CHECK_H

#include "db/model/record.h"

/* The longest report that is accepted. */
#define VISUAL_CHECK_MAX_BYTES 2000

/* Reads a report such as "crack; scratch 1.5 0.2; dirt 0.3 0.2 C", and adds to `findings`. An item
 * is the name of a cosmetic rule, then the sizes that the rule needs, then an optional zone A, B or
 * C. Length and width are in mm, and depth is in per cent of the glass. An item may also be only
 * the name of a visible kind of defect, such as no-display. Returns false with an INPUT_ERROR at
 * the first bad item. The items before it have then been added. */
bool visual_check_parse(const Part *part, const char *text, Findings *findings, GError **error);

/* Reads more of a report, as visual_check_parse() does. `earlier` has the module's blemishes so
 * far, which count toward the number that a rule allows. */
bool visual_check_parse_after(const Part *part, const char *text, const Findings *earlier,
                              Findings *findings, GError **error);

/* Returns how many sizes the operator must give for that rule: 0, 2 or 3. */
guint visual_check_sizes(const CosmeticRule *rule);

/* Returns the label of the field for SIZE_LENGTH, SIZE_WIDTH or SIZE_DEPTH under that rule, with
 * its unit. It is a constant in English; translate it with _(). */
const char *visual_check_size_name(const CosmeticRule *rule, Size size);

#endif
