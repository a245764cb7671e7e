#include "patterns/pictures.h"
#include "tests/support/run.h"

#include <glib/gstdio.h>
#include <png.h>

static void test_files(void)
{
    g_autofree char *folder = g_dir_make_tmp("patterns-XXXXXX", NULL);
    g_autoptr(Run) run = run_oledqc("patterns", "--part", "GDOA0069W", "--out", folder, NULL);
    g_assert_cmpint(run->status, ==, 0);
    for (int picture = 0; picture < PICTURE_COUNT; picture++) {
        g_autofree char *path = g_strdup_printf("%s/%s.png", folder, picture_name(picture));
        png_image image = {.version = PNG_IMAGE_VERSION};
        uint8_t pixels[96 * 16];
        g_assert_true(png_image_begin_read_from_file(&image, path));
        g_assert_true(image.width == 96 && image.height == 16 && image.format == PNG_FORMAT_GRAY);
        g_assert_true(png_image_finish_read(&image, NULL, pixels, 0, NULL));
        for (int i = 0; i < 96 * 16; i++)
            g_assert_cmpint(pixels[i], ==, 255 * picture_lit(picture, i / 96, i % 96));
        g_unlink(path);
    }
    g_assert_cmpint(g_rmdir(folder), ==, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/patterns/files", test_files);
    return g_test_run();
}
