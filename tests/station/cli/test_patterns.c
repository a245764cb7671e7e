/* Tests `oledqc patterns`. */
#include "patterns/image/photo.h"
#include "tests/support/run.h"

static void test_monochrome_part_has_four_pictures(void)
{
    const char *folder = scratch_path("pictures");
    g_autoptr(Run) mono =
        run_oledqc("patterns", "--part", "GDOA0069W", "--out", folder, "--json", NULL);
    g_assert_cmpuint(json_array_size(mono->json), ==, 4);
}

static void test_grey_part_has_a_fifth_picture_of_levels(void)
{
    const char *folder = scratch_path("pictures");
    g_autoptr(Run) run =
        run_oledqc("patterns", "--part", "VGM256064A1B01", "--out", folder, "--json", NULL);
    g_assert_cmpuint(json_array_size(run->json), ==, 5);
    g_auto(Photo) on = {0}, grey = {0};
    g_autoptr(GError) error = NULL;
    photo_load_named(folder, "all-on", &on, &error);
    g_assert_no_error(error);
    photo_load_named(folder, "grey", &grey, &error);
    g_assert_no_error(error);
    g_assert_cmpint(on.width, ==, 256);
    g_assert_cmpint(on.height, ==, 64);
    g_assert_cmpint(on.channels, ==, 1);
    g_assert_null(memchr(on.pixels, 0, 256 * 64));
    /* Levels 0 and 1 are both dark, and level 8 gives half the light. */
    g_assert_cmpint(*photo_at(&grey, 8, 0), ==, 0);
    g_assert_cmpint(*photo_at(&grey, 64, 63), ==, 128);
    g_assert_cmpint(*photo_at(&grey, 127, 5), ==, 255);
}

static void test_inverse_lights_the_other_pixels(void)
{
    const char *folder = scratch_path("pictures");
    g_autoptr(Run) run = run_oledqc("patterns", "--part", "GDOA0069W", "--out", folder, NULL);
    g_assert_cmpint(run->status, ==, 0);
    g_auto(Photo) scatter = {0}, inverse = {0};
    g_assert_true(photo_load_named(folder, "scatter", &scatter, NULL));
    g_assert_true(photo_load_named(folder, "inverse", &inverse, NULL));
    for (int32_t i = 0; i < scatter.width * scatter.height; i++)
        g_assert_cmpint(scatter.pixels[i] + inverse.pixels[i], ==, UINT8_MAX);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/patterns/monochrome-part-has-four-pictures",
                    test_monochrome_part_has_four_pictures);
    g_test_add_func("/patterns/grey-part-has-a-fifth-picture-of-levels",
                    test_grey_part_has_a_fifth_picture_of_levels);
    g_test_add_func("/patterns/inverse-lights-the-other-pixels",
                    test_inverse_lights_the_other_pixels);
    return g_test_run();
}
