#include "patterns/pictures.h"

#include <glib.h>

static void test_stripes_are_complementary(void)
{
    for (uint16_t i = 0; i < 256; i++) {
        g_assert_true(picture_lit(PICTURE_COLS_EVEN, 3, i) != picture_lit(PICTURE_COLS_ODD, 3, i));
        g_assert_true(picture_lit(PICTURE_ROWS_EVEN, i, 3) != picture_lit(PICTURE_ROWS_ODD, i, 3));
    }
    g_assert_false(picture_lit(PICTURE_COUNT, 0, 0));
    g_assert_null(picture_name(PICTURE_COUNT));
}

/* Every even shift leaves the stripes unchanged, so the scatter has to show it. */
static void test_scatter_shows_every_shift(void)
{
    enum {
        WIDTH = 96,
        HEIGHT = 16,
        PIXELS = WIDTH * HEIGHT
    };
    for (int down = 0; down < HEIGHT; down += 2) {
        for (int right = down ? 0 : 2; right < WIDTH; right += 2) {
            int changed = 0;
            for (int i = 0; i < PIXELS; i++)
                changed +=
                    picture_lit(PICTURE_SCATTER, i / WIDTH, i % WIDTH) !=
                    picture_lit(PICTURE_SCATTER, (i / WIDTH + down) % HEIGHT, (i + right) % WIDTH);
            g_assert_cmpint(changed, >, PIXELS / 3);
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/pictures/stripes", test_stripes_are_complementary);
    g_test_add_func("/pictures/scatter", test_scatter_shows_every_shift);
    return g_test_run();
}
