/* Making colour photographs from Bayer mosaics. */
#include "patterns/image/demosaic.h"
#include "patterns/image/develop.h"
#include "tests/support/envelope.h"

#include <string.h>

static Photo mosaic_of(const Photo *photo, const char *order)
{
    const Photo mosaic = photo_new(photo->width, photo->height, 1);
    for (int32_t y = 0; y < photo->height; y++) {
        for (int32_t x = 0; x < photo->width; x++)
            *photo_at(&mosaic, x, y) =
                photo_at(photo, x, y)[strcspn("rgb", (const char[]){order[y % 2 * 2 + x % 2], 0})];
    }
    return mosaic;
}

static void test_plain_colour_survives_every_order(void)
{
    static const char *const orders[] = {"rggb", "bggr", "grbg", "gbrg"};
    g_auto(Photo) plain = photo_new(7, 5, 3);
    for (int i = 0; i < 7 * 5 * 3; i++)
        plain.pixels[i] = 200 - 90 * (i % 3);
    for (size_t i = 0; i < G_N_ELEMENTS(orders); i++) {
        g_auto(Photo) mosaic = mosaic_of(&plain, orders[i]);
        g_auto(Photo) photo = demosaic(&mosaic, orders[i]);
        g_assert_cmpmem(photo.pixels, 7 * 5 * 3, plain.pixels, 7 * 5 * 3);
    }
}

/* The hardest case is the blue zone, which lights a quarter of the samples, at the smallest
 * scale. */
static void test_hot_pixels_go_and_a_stuck_one_stays(void)
{
    Part part;
    g_assert_true(part_find("OED096-12864YB101-H30", &part, NULL));
    View view = camera_on_bench(&part, 1);
    view.pitch_px = 3.5;
    view.hot_pixels = 30;
    view.tone.curve = TONE_LINEAR;
    Photo photos[PICTURE_COUNT] = {0};
    envelope_shoot(&part, &view, (const char *const[]){"stuck-pixel=40:70", NULL}, false, photos);
    for (int p = 0; p < PICTURE_GREY; p++) {
        g_auto(Photo) mosaic = mosaic_of(&photos[p], "rggb");
        photo_clear(&photos[p]);
        photos[p] = demosaic(&mosaic, "rggb");
    }
    g_assert_true(
        develop_photos(photos, PICTURE_GREY, &(Response){.curve = RESPONSE_LINEAR}, NULL));
    g_auto(Analysis) analysis;
    analysis_run(&part, photos, (Plane){0}, &analysis);
    for (uint32_t i = 0; i < analysis.findings.count; i++)
        g_test_message("%d, %d: %s", analysis.findings.at[i].row, analysis.findings.at[i].col,
                       analysis.findings.at[i].note);
    g_assert_cmpuint(analysis.findings.count, ==, 1);
    g_assert_cmpint(analysis.findings.at[0].row, ==, 40);
    g_assert_cmpint(analysis.findings.at[0].col, ==, 70);
    for (int p = 0; p < PICTURE_COUNT; p++)
        photo_clear(&photos[p]);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/demosaic/plain-colour-survives-every-order",
                    test_plain_colour_survives_every_order);
    g_test_add_func("/demosaic/hot-pixels-go-and-a-stuck-one-stays",
                    test_hot_pixels_go_and_a_stuck_one_stays);
    return g_test_run();
}
