#include "patterns/pictures.h"

/* Unsigned 16-bit steps only, so that the AVR is quick and agrees with the host. */
static bool scatter(uint16_t block_row, uint16_t block_col)
{
    uint16_t hash = (uint16_t)(block_row * 0x3A6Du + block_col * 0x9E37u + 0x51u);
    hash ^= hash >> 8;
    hash = (uint16_t)(hash * 0x6B4Du);
    hash ^= hash >> 8;
    hash = (uint16_t)(hash * 0xC2A5u);
    return hash >= 0x8000u;
}

bool picture_lit(Picture picture, uint16_t row, uint16_t col)
{
    switch (picture) {
    case PICTURE_ALL_ON:
        return true;
    case PICTURE_COLS_EVEN:
        return col % 2 == 0;
    case PICTURE_COLS_ODD:
        return col % 2 == 1;
    case PICTURE_ROWS_EVEN:
        return row % 2 == 0;
    case PICTURE_ROWS_ODD:
        return row % 2 == 1;
    case PICTURE_SCATTER:
        return scatter(row / 2, col / 2);
    default:
        return false;
    }
}

const char *picture_name(Picture picture)
{
    static const char *const names[PICTURE_COUNT] = {
        "all-off", "all-on", "cols-even", "cols-odd", "rows-even", "rows-odd", "scatter",
    };
    return (unsigned)picture < PICTURE_COUNT ? names[picture] : 0;
}
