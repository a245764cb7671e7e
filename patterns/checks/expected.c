#include "patterns/checks/expected.h"

int32_t expected_picture_count(const Part *part)
{
    return expected_has_picture(part, PICTURE_GREY) ? PICTURE_GREY + 1 : PICTURE_GREY;
}

bool expected_has_picture(const Part *part, Picture picture)
{
    return picture != PICTURE_GREY || part->criteria.grey_share > 0;
}

Plane expected_light(const Part *part, Picture picture)
{
    const Plane plane = plane_new(part->width, part->height);
    for (int32_t page = 0; page < part->height / 8; page++) {
        for (int32_t col = 0; col < part->width; col++) {
            const float grey = picture == PICTURE_GREY
                                   ? picture_light(picture_level(picture, part->width, 0, col))
                                   : 0;
            const uint8_t strip = picture_strip(picture, page, col);
            for (int32_t bit = 0; bit < 8; bit++)
                plane_row(plane, 8 * page + bit)[col] = grey + (float)(strip >> bit & 1);
        }
    }
    return plane;
}
