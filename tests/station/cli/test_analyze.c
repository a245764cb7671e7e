/* Tests `oledqc analyze` on folders of simulated photographs. */
#include "tests/support/cli_checks.h"
#include "tests/support/envelope.h"

#include <glib/gstdio.h>
#include <png.h>

#define NOTHING_CUT PICTURE_COUNT

/* Returns a new folder with the photographs of a module, each in another format. The file of the
 * picture `cut` is cut short. */
static const char *photograph(const char *fault, Picture cut)
{
    const Part part = shipped_part("GDOA0069W");
    View view = camera_on_bench(&part, 1);
    view.channels = 1;
    Photo photos[PICTURE_COUNT] = {0};
    envelope_shoot(&part, &view, (const char *const[]){fault, NULL}, false, photos);
    const char *folder = scratch_path("unit");
    g_mkdir(folder, 0700);
    g_autoptr(GBytes) png = photo_to_png(&photos[PICTURE_ALL_OFF]),
                      jpeg = envelope_jpeg(&photos[PICTURE_ALL_ON]);
    g_autoptr(GString) pgm = g_string_new("");
    g_string_printf(pgm, "P5\n# 16 bits\n%d %d\n65535\n", view.width, view.height);
    for (int32_t i = 0; i < 2 * view.width * view.height; i++)
        g_string_append_c(pgm, (char)photos[PICTURE_SCATTER].pixels[i / 2]);
    put_file(folder, "all-off.png", g_bytes_get_data(png, NULL),
             g_bytes_get_size(png) * (cut == PICTURE_ALL_OFF ? 0.9 : 1));
    put_file(folder, "ALL-ON.JPG", g_bytes_get_data(jpeg, NULL),
             g_bytes_get_size(jpeg) * (cut == PICTURE_ALL_ON ? 0.9 : 1));
    put_file(folder, "scatter.pgm", pgm->str, cut == PICTURE_SCATTER ? pgm->len - 1 : pgm->len);
    for (int p = 0; p < PICTURE_COUNT; p++)
        photo_clear(&photos[p]);
    return folder;
}

static Run *analyze(const char *folder)
{
    return run_oledqc("analyze", "--part", "GDOA0069W", "--json", folder, "--evidence", folder,
                      NULL);
}

static void test_good_module_passes(void)
{
    g_autoptr(Run) good = analyze(photograph(NULL, NOTHING_CUT));
    g_assert_cmpint(good->status, ==, 0);
}

static void test_missing_column_fails_with_evidence(void)
{
    const char *folder = photograph("missing-col=95", NOTHING_CUT);
    g_autoptr(Run) bad = analyze(folder);
    g_assert_cmpint(bad->status, ==, 1);
    g_assert_cmpstr(text_at(bad->json, "defects.0.kind"), ==, "missing-line");
    g_assert_cmpint(number_at(bad->json, "defects.0.col"), ==, 95);
    g_assert_null(json_at(bad->json, "defects.0.row"));
    g_auto(Photo) map = {0}, picture = {0};
    g_autoptr(GError) error = NULL;
    photo_load_named(folder, "map", &map, &error);
    g_assert_no_error(error);
    photo_load_named(folder, "picture", &picture, &error);
    g_assert_no_error(error);
    g_assert_cmpint(*photo_at(&map, 95, 8), <, 30);
    g_assert_cmpint(*photo_at(&map, 94, 8), >, 160);
    const uint8_t red[] = {255, 32, 32};
    g_assert_cmpmem(photo_at(&picture, (4 + 95) * 4 - 7, 40), 3, red, 3);
}

static void expect_refusal(const char *folder, const char *words)
{
    g_autoptr(Run) run = analyze(folder);
    g_assert_cmpint(run->status, ==, 2);
    assert_holds(run->err, words);
}

static void test_file_that_is_cut_short_is_refused(void)
{
    for (int cut = 0; cut < PICTURE_GREY; cut++)
        expect_refusal(photograph(NULL, cut), "cut short");
}

static void test_file_that_is_no_image_is_refused(void)
{
    const char *folder = photograph(NULL, NOTHING_CUT);
    static const char *const cases[][2] = {{"P5 8000 7000 255 ", "above 50 megapixels"},
                                           {"<html>", "not an image"},
                                           {"", "not an image"},
                                           {"P5 9 9", "bad header"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        put_file(folder, "scatter.pgm", cases[i][0], strlen(cases[i][0]));
        expect_refusal(folder, cases[i][1]);
    }
}

static void test_photographs_of_different_sizes_give_no_verdict(void)
{
    const char *folder = photograph(NULL, NOTHING_CUT);
    put_file(folder, "scatter.pgm", "P5 1 1 255 x", 12);
    g_autoptr(Run) unlike = analyze(folder);
    g_assert_cmpint(unlike->status, ==, 3);
    assert_holds(text_at(unlike->json, "cause"), "differ in size");
}

static void test_two_photographs_of_one_picture_are_refused(void)
{
    const char *folder = photograph(NULL, NOTHING_CUT);
    put_file(folder, "all-on.png", "", 0);
    expect_refusal(folder, "more than one");
}

static void test_missing_photograph_is_named(void)
{
    const char *empty = scratch_path("empty");
    g_mkdir(empty, 0700);
    expect_refusal(empty, "no photograph all-off");
}

/* Returns a new folder of photographs as a 12-bit camera's program saves them: linear, in the low
 * bits of a 16-bit PNG. */
static const char *photograph_in_12_bits(const char *fault, double exposure)
{
    const Part part = shipped_part("GDOA0069W");
    const View view = camera_expose(camera_on_bench(&part, 1), exposure);
    Photo photos[PICTURE_COUNT] = {0};
    envelope_shoot(&part, &view, (const char *const[]){fault, NULL}, false, photos);
    const char *folder = scratch_path("deep");
    g_mkdir(folder, 0700);
    for (int p = 0; p < PICTURE_GREY; p++) {
        png_image image = {.version = PNG_IMAGE_VERSION,
                           .width = view.width,
                           .height = view.height,
                           .format = PNG_FORMAT_LINEAR_RGB};
        g_autofree char *path = g_strdup_printf("%s/%s.png", folder, picture_name(p));
        photo_add_deep(&photos[p], 4095);
        for (int32_t i = 0; i < 3 * view.width * view.height; i++)
            photos[p].deep[i] = (uint16_t)(100.5 + 3800 * photo_linear()[photos[p].pixels[i]]);
        g_assert_true(png_image_write_to_file(&image, path, 0, photos[p].deep, 0, NULL));
        photo_clear(&photos[p]);
    }
    return folder;
}

static Run *analyze_as(const char *response, const char *folder)
{
    return run_oledqc("analyze", "--part", "GDOA0069W", "--json", "--response", response, folder,
                      NULL);
}

static void test_good_module_passes_in_12_bits(void)
{
    g_autoptr(Run) good = analyze_as("linear", photograph_in_12_bits(NULL, 1));
    g_assert_cmpint(good->status, ==, 0);
}

static void test_stated_response_measures_a_blotch(void)
{
    g_autoptr(Run) bad =
        analyze_as("linear, black 100, white 3900", photograph_in_12_bits("blotch", 1));
    const char *note = text_at(bad->json, "defects.0.note");
    assert_holds(note, "area at");
    g_assert_cmpfloat_with_epsilon(g_ascii_strtod(note + strlen("area at"), NULL), 58, 5);
}

static void test_clipping_in_12_bits_is_found(void)
{
    g_autoptr(Run) clipped = analyze_as("linear", photograph_in_12_bits("blotch", 4));
    assert_holds(text_at(clipped->json, "cause"), "overexposed");
}

static void test_damaged_inverse_is_refused(void)
{
    const char *folder = photograph(NULL, NOTHING_CUT);
    put_file(folder, "inverse.pgm", "P5 9 9 255 x", 12);
    expect_refusal(folder, "inverse.pgm");
}

static void test_wrong_response_is_refused(void)
{
    const char *folder = photograph(NULL, NOTHING_CUT);
    g_autoptr(Run) unknown = analyze_as("cineon", folder);
    g_assert_cmpint(unknown->status, ==, 2);
    assert_holds(unknown->err, "--response: a response is srgb");
    g_autoptr(Run) too_deep = analyze_as("linear, white 4095", folder);
    g_assert_cmpint(too_deep->status, ==, 2);
    assert_holds(too_deep->err, "codes up to 255");
}

/* The files are cut off after 2000 bytes, so their size must be refused from the header alone. */
static void test_huge_image_is_refused(void)
{
    g_auto(Photo) huge = photo_new(7100, 7100, 1);
    g_autoptr(GBytes) png = photo_to_png(&huge), jpeg = envelope_jpeg(&huge);
    const char *folder = photograph(NULL, NOTHING_CUT);
    put_file(folder, "ALL-ON.JPG", g_bytes_get_data(jpeg, NULL), 2000);
    expect_refusal(folder, "JPG: the image is 7100 x 7100");
    put_file(folder, "all-off.png", g_bytes_get_data(png, NULL), 2000);
    expect_refusal(folder, "png: the image is 7100 x 7100");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/analyze/good-module-passes", test_good_module_passes);
    g_test_add_func("/analyze/missing-column-fails-with-evidence",
                    test_missing_column_fails_with_evidence);
    g_test_add_func("/analyze/file-that-is-cut-short-is-refused",
                    test_file_that_is_cut_short_is_refused);
    g_test_add_func("/analyze/file-that-is-no-image-is-refused",
                    test_file_that_is_no_image_is_refused);
    g_test_add_func("/analyze/photographs-of-different-sizes-give-no-verdict",
                    test_photographs_of_different_sizes_give_no_verdict);
    g_test_add_func("/analyze/two-photographs-of-one-picture-are-refused",
                    test_two_photographs_of_one_picture_are_refused);
    g_test_add_func("/analyze/missing-photograph-is-named", test_missing_photograph_is_named);
    g_test_add_func("/analyze/good-module-passes-in-12-bits", test_good_module_passes_in_12_bits);
    g_test_add_func("/analyze/stated-response-measures-a-blotch",
                    test_stated_response_measures_a_blotch);
    g_test_add_func("/analyze/clipping-in-12-bits-is-found", test_clipping_in_12_bits_is_found);
    g_test_add_func("/analyze/damaged-inverse-is-refused", test_damaged_inverse_is_refused);
    g_test_add_func("/analyze/wrong-response-is-refused", test_wrong_response_is_refused);
    g_test_add_func("/analyze/huge-image-is-refused", test_huge_image_is_refused);
    return g_test_run();
}
