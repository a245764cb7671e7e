#include "patterns/pictures.h"

/* The hash works in 16 bits, so that the AVR is quick and agrees with the host. The offset is
 * chosen so that neighbouring columns differ in five or more of the top 16 rows, which a bridge
 * needs to show. */
static uint8_t scatter(uint8_t page, uint8_t col)
{
    uint16_t hash = (uint16_t)((page * 256U + col) * 0x9E37U + 0x1069U);
    hash ^= hash >> 8;
    hash = (uint16_t)(hash * 0x6B4DU);
    hash ^= hash >> 8;
    return (uint16_t)(hash * 0xC2A5U) >> 8;
}

uint8_t picture_strip(Picture picture, uint8_t page, uint8_t col)
{
    if (picture == PICTURE_SCATTER)
        return scatter(page, col);
    if (picture == PICTURE_INVERSE)
        return (uint8_t)~scatter(page, col);
    return picture == PICTURE_ALL_ON ? 0xFF : 0;
}

uint8_t picture_level(Picture picture, uint16_t width, uint8_t row, uint8_t col)
{
    if (picture != PICTURE_GREY)
        return picture_strip(picture, row / 8, col) >> row % 8 & 1 ? PICTURE_WHITE : 0;
    /* There are 32 bars: the 16 levels rising, and then falling. */
    const uint8_t bar = col * 32U / width;
    return bar <= PICTURE_WHITE ? bar : 31 - bar;
}

float picture_light(uint8_t level)
{
    return level > 1 ? (float)(level - 1) / (PICTURE_WHITE - 1) : 0;
}

const char *picture_name(Picture picture)
{
    static const char *const names[PICTURE_COUNT] = {[PICTURE_ALL_OFF] = "all-off",
                                                     [PICTURE_ALL_ON] = "all-on",
                                                     [PICTURE_SCATTER] = "scatter",
                                                     [PICTURE_GREY] = "grey",
                                                     [PICTURE_INVERSE] = "inverse"};
    return (unsigned)picture < PICTURE_COUNT ? names[picture] : 0;
}
