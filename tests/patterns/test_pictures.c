/* The properties of the test pictures that the checks rely on. */
#include "patterns/pictures.h"

#include <glib.h>
#include <stdbool.h>

static bool lit(int row, int col)
{
    return picture_level(PICTURE_SCATTER, 256, row, col) == PICTURE_WHITE;
}

/* A bridge shows only where its two lines are sent different data. */
static void test_neighbouring_lines_differ(void)
{
    for (int col = 0; col < 255; col++) {
        int differences = 0;
        for (int row = 0; row < (col < 127 ? 16 : 64); row++)
            differences += lit(row, col) != lit(row, col + 1);
        g_assert_cmpint(differences, >=, 5);
    }
    for (int row = 0; row < 63; row++) {
        int differences = 0;
        for (int col = 0; col < 32; col++)
            differences += lit(row, col) != lit(row + 1, col);
        g_assert_cmpint(differences, >=, 5);
    }
}

static void test_unknown_picture_has_no_name(void)
{
    g_assert_null(picture_name(PICTURE_COUNT));
}

static void test_scatter_shows_every_shift(void)
{
    enum {
        WIDTH = 96,
        HEIGHT = 16,
        PIXELS = WIDTH * HEIGHT
    };
    for (int down = 0; down < HEIGHT; down++) {
        for (int right = down ? 0 : 1; right < WIDTH; right++) {
            int changed = 0;
            for (int i = 0; i < PIXELS; i++)
                changed += lit(i / WIDTH, i % WIDTH) !=
                           lit((i / WIDTH + down) % HEIGHT, (i + right) % WIDTH);
            g_assert_cmpint(changed, >, PIXELS / 3);
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/pictures/neighbouring-lines-differ", test_neighbouring_lines_differ);
    g_test_add_func("/pictures/unknown-picture-has-no-name", test_unknown_picture_has_no_name);
    g_test_add_func("/pictures/scatter-shows-every-shift", test_scatter_shows_every_shift);
    return g_test_run();
}
