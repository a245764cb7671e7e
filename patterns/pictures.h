/* The test pictures, as a pure function of the pixel. Compiled into the firmware too. */
#ifndef PATTERNS_PICTURES_H
#define PATTERNS_PICTURES_H

#include <stdbool.h>
#include <stdint.h>

/* The numbers travel to the fixture: append, never reorder. */
typedef enum {
    PICTURE_ALL_OFF,
    PICTURE_ALL_ON,
    PICTURE_COLS_EVEN,
    PICTURE_COLS_ODD,
    PICTURE_ROWS_EVEN,
    PICTURE_ROWS_ODD,
    PICTURE_SCATTER, /* 2 x 2 blocks with no symmetry and no period */
    PICTURE_COUNT
} Picture;

/* Whether the pixel is fully lit. Rows and columns count from the viewer's top left.
 * An unknown picture is dark. */
bool picture_lit(Picture picture, uint16_t row, uint16_t col);

/* The stem of the picture's file name, or NULL for an unknown picture. */
const char *picture_name(Picture picture);

#endif
