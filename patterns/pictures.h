/* The test pictures, as pure functions of the pixel. Compiled into the firmware too. Rows and
 * columns count from the viewer's top left. */
#ifndef PATTERNS_PICTURES_H
#define PATTERNS_PICTURES_H

#include <stdint.h>

/* The numbers travel to the fixture: append, never reorder. */
typedef enum {
    PICTURE_ALL_OFF,
    PICTURE_ALL_ON,
    PICTURE_SCATTER, /* half the pixels, with no symmetry and no period */
    PICTURE_GREY,    /* bars of the 16 levels, rising and then falling */
    PICTURE_COUNT
} Picture;

#define PICTURE_WHITE 15

/* The eight rows of one page in one column, top row in bit 0, of any picture but PICTURE_GREY. */
uint8_t picture_strip(Picture picture, uint8_t page, uint8_t col);

/* From 0 to PICTURE_WHITE. `width` is the panel's. */
uint8_t picture_level(Picture picture, uint16_t width, uint8_t row, uint8_t col);

/* The share of full luminance that a level gives with the controller's default grey table. */
float picture_light(uint8_t level);

/* The stem of the picture's file name, or NULL for an unknown picture. */
const char *picture_name(Picture picture);

#endif
