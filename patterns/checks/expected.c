#include "patterns/checks/expected.h"

int32_t expected_picture_count(const Part *part)
{
    /* The grey picture is the last one, and only a grey-scale part shows it. */
    return part->criteria.grey_share > 0 ? PICTURE_COUNT : PICTURE_GREY;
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
