/* What a healthy module shows in the pictures of its test. */
#ifndef PATTERNS_CHECKS_EXPECTED_H
#define PATTERNS_CHECKS_EXPECTED_H

#include "config/src/part.h"
#include "patterns/image/plane.h"
#include "patterns/pictures.h"

/* Returns how many pictures the analysis cannot do without. They are the first ones of Picture. */
int32_t expected_picture_count(const Part *part);

/* Returns whether the part's test uses that picture, as a necessary one or as an optional one. */
bool expected_has_picture(const Part *part, Picture picture);

/* Returns what each pixel should show in that picture, as a share of full luminance. The caller
 * frees the plane with plane_clear(). */
Plane expected_light(const Part *part, Picture picture);

#endif
