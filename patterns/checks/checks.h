/* The checks of a module's pictures, one in each file of this folder. They run on a Survey in the
 * order below, and add to its findings. Each marks the pixels that it has explained, so that one
 * cause gives one finding. None of them can fail. */
#ifndef PATTERNS_CHECKS_CHECKS_H
#define PATTERNS_CHECKS_CHECKS_H

#include "patterns/checks/survey.h"

/* Finds neighbouring rows or columns that are bridged, and counts them in `bridges`. */
void survey_check_bridges(Survey *survey);

/* Finds whole rows and columns that are dark or stuck on, and sets `shifted`. */
void survey_check_lines(Survey *survey);

/* Finds a blotch, or a fall of luminance across the panel. It sets `dimmest`, `scatter_gain` and
 * `band_span`, and scales the scatter to the brightness of the all-on picture. */
void survey_check_uniformity(Survey *survey);

/* Finds a stain that shows in one colour channel only. It does nothing with grey photographs. */
void survey_check_stains(Survey *survey, const Photo *lit, const Photo *unlit);

/* Reports the dark and stuck pixels that are still unexplained: as parts of lines, as patches, and
 * as single pixels or spots. It needs only `part`, `marks` and `findings`. */
void survey_check_pixels(Survey *survey);

/* Finds pixels of the scatter that are wrong for no known cause. Returns false if there are so many
 * of them, or so many bridges, that the module shows another picture. */
bool survey_check_strays(Survey *survey);

/* Checks the 16 grey levels of a part that has them. Returns the light of the brightest level, as a
 * share of the all-on picture's. Returns 1 for a part without grey levels, and NAN if the part has
 * them and the picture is wrong. */
float survey_check_grey(Survey *survey);

/* Finds a change of luminance between the shots, if the part has a limit for flicker. `grey_white`
 * is the result of survey_check_grey(). With NAN, it does nothing. */
void survey_check_flicker(Survey *survey, float grey_white);

/* Returns whether the whole picture is shifted on the panel. It adds no finding. */
bool survey_is_shifted(const Survey *survey, const Photo *photos);

/* Returns whether the module or the camera moved between the shots. It adds no finding. */
bool survey_has_moved(const Survey *survey);

#endif
