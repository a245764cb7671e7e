/* Tests `oledqc compare` on real and simulated photographs. */
#include "tests/support/cli_checks.h"
#include "tests/support/envelope.h"

#include <math.h>

#define PHOTOS "../shared/photos/"
#define PART "QG-2864KSWEG01"

static const char *save(const Photo *photo)
{
    g_autoptr(GBytes) png = photo_to_png(photo);
    const char *path = scratch_path("picture.png");
    g_assert_true(
        g_file_set_contents(path, g_bytes_get_data(png, NULL), g_bytes_get_size(png), NULL));
    return path;
}

/* Returns the path of a picture whose first `lit` columns are lit, or of a rising ramp if that is
 * 0. */
static const char *draw(int32_t width, int32_t lit)
{
    g_auto(Photo) picture = photo_new(width, 64, 1);
    for (int32_t i = 0; i < width * 64; i++)
        picture.pixels[i] =
            lit ? 255 * (i % width < lit) : lroundf(255 * picture_light(i % width * 16 / width));
    return save(&picture);
}

static Run *compare(const char *part, const char *picture, const char *photo, const char *corners)
{
    return run_oledqc("compare", "--json", "--part", part, "--expect", picture, photo,
                      corners ? "--corners" : NULL, corners, NULL);
}

static void expect_stain(const Run *run)
{
    g_assert_cmpint(run->status, ==, 1);
    g_assert_cmpfloat(number_at(run->json, "agreement"), >=, 0.99);
    g_assert_cmpstr(text_at(run->json, "defects.0.kind"), ==, "un-uniform");
    g_assert_cmpfloat(number_at(run->json, "defects.0.row"), >=, 59);
    g_assert_cmpfloat_with_epsilon(number_at(run->json, "defects.0.col"), 62, 13);
    g_assert_null(strstr(run->out, "missing-line"));
}

/* Marks the test as skipped if they are absent. */
static bool have_real_photographs(void)
{
    if (g_file_test(PHOTOS "01_expected.png", G_FILE_TEST_EXISTS))
        return true;
    g_test_skip("the real photographs are not in " PHOTOS);
    return false;
}

static void expect_no_pass(const Run *run)
{
    if (run->status != 1 && run->status != 3)
        g_error("the exit status is %d, not 1 or 3: %s%s", run->status, run->out, run->err);
}

static void test_real_stain_is_found(void)
{
    if (!have_real_photographs())
        return;
    for (int hinted = 0; hinted < 2; hinted++) {
        g_autoptr(Run) run =
            compare(PART, PHOTOS "01_expected.png", PHOTOS "01_quadrants_band_stain.jpg",
                    hinted ? "504.8,515.8 863.4,527.2 856.4,697.9 500.9,691.4" : NULL);
        expect_stain(run);
        g_assert_null(json_at(run->json, "defects.1"));
        g_assert_cmpfloat_with_epsilon(number_at(run->json, "corners.2.0"), 856.4, 2.8);
        g_assert_cmpfloat_with_epsilon(number_at(run->json, "corners.2.1"), 697.9, 2.8);
    }
    g_autoptr(Run) half = compare(PART, draw(128, 64), PHOTOS "02_halflit_band_stain_1.jpg", NULL);
    expect_stain(half);
}

static void test_real_overexposure_is_named(void)
{
    if (!have_real_photographs())
        return;
    /* Nearly all of its lit pixels clip. */
    g_autoptr(Run) clipped =
        compare(PART, PHOTOS "24_expected.png", PHOTOS "24_text_overexposed.jpg",
                "286.9,445.7,964.8,450.2,959.4,758.2,304.7,749.5");
    assert_holds(text_at(clipped->json, "cause"), "overexposed");
    g_autoptr(Run) bloomed =
        compare("QG-2832TLBFG02", PHOTOS "25_expected.png", PHOTOS "25_128x32_blurred.png",
                "448.3,744.1,871.6,746.5,874.1,860.1,447.7,856.2");
    assert_holds(text_at(bloomed->json, "cause"), "overexposed");
}

static void test_real_wrong_pictures_never_pass(void)
{
    if (!have_real_photographs())
        return;
    for (int ramp = 0; ramp < 2; ramp++) {
        g_autoptr(Run) impostor =
            compare(PART, draw(128, ramp ? 0 : 128), PHOTOS "06_sh1106_wrong_driver.jpg", NULL);
        g_autoptr(Run) banded = compare("VGM256064A1B01", draw(256, ramp ? 0 : 256),
                                        PHOTOS "16_ssd1322_grey_ramp_bands.jpg", NULL);
        expect_no_pass(impostor);
        expect_no_pass(banded);
    }
}

static void test_simulated_defects_are_named(void)
{
    static const struct {
        Picture picture;
        const char *fault, *kind;
    } cases[] = {{PICTURE_ALL_ON, NULL, NULL},
                 {PICTURE_SCATTER, NULL, NULL},
                 {PICTURE_ALL_ON, "dark-pixel=9:9", "darker-pixel"},
                 {PICTURE_ALL_ON, "blotch", "un-uniform"},
                 {PICTURE_SCATTER, "missing-col=70", "missing-line"},
                 {PICTURE_SCATTER, "mirrored", "wrong-display"}};
    static const char *const names[] = {PART, "OED096-12864YB101-H30"};
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(cases); i++) {
        const char *folder = scratch_path("pictures");
        const Part part = shipped_part(names[i % 2]);
        run_free(run_oledqc("patterns", "--part", part.name, "--out", folder, NULL));
        const View view = camera_on_bench(&part, i);
        Photo photos[PICTURE_COUNT] = {0};
        envelope_shoot(&part, &view, (const char *const[]){cases[i / 2].fault, NULL}, true, photos);
        g_autofree char *picture =
            g_strdup_printf("%s/%s.png", folder, picture_name(cases[i / 2].picture));
        g_autoptr(Run) run = compare(part.name, picture, save(&photos[cases[i / 2].picture]), NULL);
        g_test_message("%zu: %s", i, run->out);
        g_assert_cmpint(run->status, ==, cases[i / 2].kind != NULL);
        g_assert_cmpstr(text_at(run->json, "defects.0.kind"), ==, cases[i / 2].kind);
        g_assert_null(json_at(run->json, "defects.1"));
        for (int p = 0; p < PICTURE_COUNT; p++)
            photo_clear(&photos[p]);
    }
}

static void test_black_photograph_gives_no_verdict(void)
{
    g_auto(Photo) black = photo_new(500, 300, 3);
    g_autoptr(Run) dark = compare(PART, draw(128, 128), save(&black), NULL);
    g_assert_cmpint(dark->status, ==, 3);
}

static void test_picture_of_another_size_is_refused(void)
{
    g_auto(Photo) black = photo_new(500, 300, 3);
    g_autoptr(Run) size = compare(PART, draw(96, 96), save(&black), NULL);
    assert_holds(size->err, "must be 128 x 64");
}

static void test_anticlockwise_corners_are_refused(void)
{
    g_auto(Photo) black = photo_new(500, 300, 3);
    g_autoptr(Run) corners = compare(PART, draw(128, 128), save(&black), "0,0 0,9 9,9 9,0");
    assert_holds(corners->err, "clockwise");
}

static void test_corners_outside_the_photograph_give_no_verdict(void)
{
    g_auto(Photo) black = photo_new(500, 300, 3);
    g_autoptr(Run) away =
        compare(PART, draw(128, 128), save(&black), "-900,-900 90000,0 90000,9 0,9");
    g_assert_cmpint(away->status, ==, 3);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/compare/real-stain-is-found", test_real_stain_is_found);
    g_test_add_func("/compare/real-overexposure-is-named", test_real_overexposure_is_named);
    g_test_add_func("/compare/real-wrong-pictures-never-pass", test_real_wrong_pictures_never_pass);
    g_test_add_func("/compare/simulated-defects-are-named", test_simulated_defects_are_named);
    g_test_add_func("/compare/black-photograph-gives-no-verdict",
                    test_black_photograph_gives_no_verdict);
    g_test_add_func("/compare/picture-of-another-size-is-refused",
                    test_picture_of_another_size_is_refused);
    g_test_add_func("/compare/anticlockwise-corners-are-refused",
                    test_anticlockwise_corners_are_refused);
    g_test_add_func("/compare/corners-outside-the-photograph-give-no-verdict",
                    test_corners_outside_the_photograph_give_no_verdict);
    return g_test_run();
}
