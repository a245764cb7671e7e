/* Tests the comparison on public photographs, as they are and made worse. They are not in the
 * repository, and the tests are skipped without them. */
#include "patterns/comparison.h"

#include <math.h>

#define PHOTOS "../shared/photos/"

typedef struct {
    const char *file, *part;
    Point corners[4];
    const char *cause; /* It is NULL for the module with a stain. */
} RealPhoto;

enum {
    STAINED,
    LOGO,
    BLOOM,
    BANDED,
    CLIPPED,
    SOFT
};

static const RealPhoto reals[] = {
    [STAINED] = {"20_invert_stain.jpg",
                 "QG-2864KSWEG01",
                 {{352.1, 406.4}, {803.9, 404.7}, {805.8, 623.2}, {365.4, 631.7}},
                 NULL},
    [LOGO] = {"21_logo_small.jpg",
              "QG-2864KSWEG01",
              {{787.6, 156.8}, {1147.5, 246.5}, {1098.9, 427.1}, {724.0, 324.9}},
              "overexposed"},
    [BLOOM] = {"22_text_bloom.jpg",
               "QG-2864KSWEG01",
               {{463.7, 637.2}, {770.7, 630.1}, {783.7, 818.2}, {473.2, 829.9}},
               "overexposed"},
    [BANDED] = {"23_ssd1322_row_loading.jpg",
                "VGM256064A1B01",
                {{131.7, 86.9}, {2178.4, 86.6}, {2185.4, 594.6}, {132.8, 603.1}},
                "scan-bands"},
    [CLIPPED] = {"24_text_overexposed.jpg",
                 "QG-2864KSWEG01",
                 {{286.9, 445.7}, {964.8, 450.2}, {959.4, 758.2}, {304.7, 749.5}},
                 "overexposed"},
    [SOFT] = {"25_128x32_blurred.png",
              "QG-2832TLBFG02",
              {{448.3, 744.1}, {871.6, 746.5}, {874.1, 860.1}, {447.7, 856.2}},
              "overexposed"},
};

/* What is done to a photograph. Zeroed, it does nothing. */
typedef struct {
    double gain, exponent; /* The light becomes (gain * light) ^ exponent. */
    int32_t blur_px;       /* The reach of a box blur. */
    bool upside_down, mirrored;
    int32_t dead_column; /* Unless it is 0, this column of the panel is painted black. */
    int32_t crop_px;     /* So many columns are cut from the left. */
} Change;

static const Change unchanged = {.gain = 0}, turned = {.upside_down = true},
                    cropped = {.crop_px = 400};

typedef struct {
    const char *cause;
    Findings findings;
} Judged;

/* Marks the test as skipped if they are absent. */
static bool have_photographs(void)
{
    if (g_file_test(PHOTOS "20_expected.png", G_FILE_TEST_EXISTS))
        return true;
    g_test_skip("the real photographs are not in " PHOTOS);
    return false;
}

static Plane load_expected(const RealPhoto *real)
{
    g_autofree char *path = g_strdup_printf(PHOTOS "%.2s_expected.png", real->file);
    g_auto(Photo) picture = {0};
    g_assert_true(photo_load(path, &picture, NULL));
    const Plane expected = plane_new(picture.width, picture.height);
    for (int32_t i = 0; i < plane_size(expected); i++)
        expected.at[i] = (float)photo_peak(&picture, i % picture.width, i / picture.width) / 255;
    return expected;
}

static void paint_dead_column(const Photo *photo, const Grid *grid, int32_t column)
{
    const int32_t steps = 20;
    for (int32_t i = 0; i < steps * steps * grid->height; i++) {
        const int32_t down = i / steps;
        const Point at = grid_point(grid, column + (i % steps + 0.5) / steps, (double)down / steps);
        for (int32_t c = 0; c < photo->channels; c++)
            photo_at(photo, (int32_t)at.x, (int32_t)at.y)[c] = 0;
    }
}

static uint8_t blurred_code(const Photo *photo, int32_t x, int32_t y, int32_t channel,
                            int32_t reach)
{
    int32_t sum = 0;
    for (int32_t v = y - reach; v <= y + reach; v++) {
        for (int32_t u = x - reach; u <= x + reach; u++)
            sum += photo_at(photo, CLAMP(u, 0, photo->width - 1),
                            CLAMP(v, 0, photo->height - 1))[channel];
    }
    return (uint8_t)(sum / ((2 * reach + 1) * (2 * reach + 1)));
}

static Photo changed(const Photo *photo, Change change)
{
    uint8_t tone[256];
    for (int32_t code = 0; code < 256; code++)
        tone[code] =
            change.gain > 0
                ? photo_code((float)pow(change.gain * photo_linear()[code], change.exponent))
                : (uint8_t)code;
    const Photo out = photo_new(photo->width - change.crop_px, photo->height, photo->channels);
    for (int32_t y = 0; y < out.height; y++) {
        for (int32_t x = 0; x < out.width; x++) {
            const int32_t u = change.upside_down != change.mirrored ? photo->width - 1 - x
                                                                    : x + change.crop_px,
                          v = change.upside_down ? photo->height - 1 - y : y;
            for (int32_t c = 0; c < out.channels; c++)
                photo_at(&out, x, y)[c] = tone[blurred_code(photo, u, v, c, change.blur_px)];
        }
    }
    return out;
}

static Judged compare(const RealPhoto *real, Change change, const Point *corners)
{
    Part part;
    g_assert_true(part_find(real->part, &part, NULL));
    g_autofree char *path = g_strconcat(PHOTOS, real->file, NULL);
    g_auto(Photo) original = {0};
    g_assert_true(photo_load(path, &original, NULL));
    const Grid grid = grid_from_corners(&part, real->corners);
    if (change.dead_column)
        paint_dead_column(&original, &grid, change.dead_column);
    g_auto(Photo) photo = changed(&original, change);
    g_auto(Plane) expected = load_expected(real);
    g_auto(Analysis) analysis;
    const Causes causes = comparison_run(&part, expected, &photo, corners, &analysis).causes;
    g_test_message("%s", real->file);
    return (Judged){causes ? cause_name(causes_first(causes)) : NULL, analysis.findings};
}

static void test_true_cause_is_named_with_and_without_corners(void)
{
    for (size_t i = LOGO; i < G_N_ELEMENTS(reals) && have_photographs(); i++) {
        g_assert_cmpstr(compare(&reals[i], unchanged, reals[i].corners).cause, ==, reals[i].cause);
        g_assert_cmpstr(compare(&reals[i], unchanged, NULL).cause, ==, reals[i].cause);
    }
}

static void test_healthy_panel_never_fails_in_a_worse_photograph(void)
{
    static const Change changes[] = {{.gain = 0.7, .exponent = 0.58},
                                     {.gain = 2.5, .exponent = 1},
                                     {.gain = 0.5, .exponent = 1.27, .blur_px = 1}};
    for (size_t i = LOGO; i < G_N_ELEMENTS(reals) && have_photographs(); i++) {
        for (size_t k = 0; k < G_N_ELEMENTS(changes); k++)
            g_assert_cmpuint(compare(&reals[i], changes[k], reals[i].corners).findings.count, ==,
                             0);
    }
}

static void test_stain_is_the_only_finding(void)
{
    static const Change changes[] = {{.gain = 0}, {.gain = 0.7, .exponent = 0.58}, {.blur_px = 1}};
    for (size_t k = 0; k < G_N_ELEMENTS(changes) && have_photographs(); k++) {
        const Findings found =
            compare(&reals[STAINED], changes[k], reals[STAINED].corners).findings;
        g_assert_cmpuint(found.count, ==, 1);
        g_assert_cmpint(found.at[0].kind, ==, DEFECT_UN_UNIFORM);
        g_assert_cmpint(found.at[0].row, >=, 59);
        g_assert_cmpfloat_with_epsilon(found.at[0].col, 57, 8);
    }
}

static void test_missing_line_is_found_in_a_poor_photograph(void)
{
    if (!have_photographs())
        return;
    const Findings found = compare(&reals[LOGO], (Change){.dead_column = 58}, NULL).findings;
    g_assert_cmpuint(found.count, ==, 1);
    g_assert_cmpint(found.at[0].kind, ==, DEFECT_MISSING_LINE);
    g_assert_cmpint(found.at[0].col, ==, 58);
}

/* The logo's cog and the text's two bars are symmetric, and outweigh the rest. */
static void test_upside_down_photograph_is_no_mirrored_picture(void)
{
    if (!have_photographs())
        return;
    g_assert_cmpuint(compare(&reals[LOGO], turned, NULL).findings.count, ==, 0);
    g_assert_cmpuint(compare(&reals[CLIPPED], turned, NULL).findings.count, ==, 0);
}

static void test_mirrored_picture_fails(void)
{
    if (!have_photographs())
        return;
    const Findings found = compare(&reals[CLIPPED], (Change){.mirrored = true}, NULL).findings;
    g_assert_cmpuint(found.count, ==, 1);
    g_assert_cmpint(found.at[0].kind, ==, DEFECT_WRONG_DISPLAY);
}

static void test_cropped_panel_is_cut_off(void)
{
    if (have_photographs())
        g_assert_cmpstr(compare(&reals[CLIPPED], cropped, NULL).cause, ==, "cut-off");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/real/true-cause-is-named-with-and-without-corners",
                    test_true_cause_is_named_with_and_without_corners);
    g_test_add_func("/real/healthy-panel-never-fails-in-a-worse-photograph",
                    test_healthy_panel_never_fails_in_a_worse_photograph);
    g_test_add_func("/real/stain-is-the-only-finding", test_stain_is_the_only_finding);
    g_test_add_func("/real/missing-line-is-found-in-a-poor-photograph",
                    test_missing_line_is_found_in_a_poor_photograph);
    g_test_add_func("/real/upside-down-photograph-is-no-mirrored-picture",
                    test_upside_down_photograph_is_no_mirrored_picture);
    g_test_add_func("/real/mirrored-picture-fails", test_mirrored_picture_fails);
    g_test_add_func("/real/cropped-panel-is-cut-off", test_cropped_panel_is_cut_off);
    return g_test_run();
}
