/* The photographs of one unit. */
#ifndef PATTERNS_CHECKS_SHOTS_H
#define PATTERNS_CHECKS_SHOTS_H

#include "patterns/pictures.h"

/* A unit's shots start with one of each Picture, under the picture's number. These follow. Each
 * shows all pixels on, from the same place as the others, and each may be left out. */
typedef enum {
    /* A second shot in the same supply mode and at the same exposure. Flicker is judged on it. */
    SHOT_REPEAT = PICTURE_COUNT,
    /* A shot in the part's other supply mode, at any exposure. */
    SHOT_OTHER_MODE,
    /* A shot at a low contrast setting, at any exposure. It may be dim and noisy. */
    SHOT_LOW_CONTRAST,
    SHOT_COUNT
} Shot;

#endif
