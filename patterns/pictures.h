/* The test pictures, as pure functions of the pixel. The firmware compiles them too. Rows and
 * columns count from the viewer's top left. */
#ifndef PATTERNS_PICTURES_H
#define PATTERNS_PICTURES_H

#include <stdint.h>

/* These numbers are sent to the fixture, so add new ones at the end and never reorder them. */
typedef enum {
    PICTURE_ALL_OFF,
    PICTURE_ALL_ON,
    PICTURE_SCATTER, /* half the pixels, with no symmetry and no period */
    PICTURE_GREY,    /* bars of the 16 levels, rising and then falling */
    PICTURE_INVERSE, /* the pixels that the scatter leaves unlit */
    PICTURE_COUNT
} Picture;

/* The highest grey level. */
#define PICTURE_WHITE 15

/* Returns the eight rows of one page in one column, with the top row in bit 0. It gives 0 for
 * PICTURE_GREY, which needs picture_level(). */
uint8_t picture_strip(Picture picture, uint8_t page, uint8_t col);

/* Returns a pixel's grey level, from 0 to PICTURE_WHITE. `width` is the width of the panel. */
uint8_t picture_level(Picture picture, uint16_t width, uint8_t row, uint8_t col);

/* Returns the share of full luminance that a level gives with the controller's default grey
 * table. */
float picture_light(uint8_t level);

/* Returns the stem of the picture's file name as a constant, or NULL for an unknown picture. */
const char *picture_name(Picture picture);

#endif
