/* The bench's camera, against what its view asks for. */
#include "tests/support/envelope.h"

#include <math.h>

static Part part;

/* The light of a photograph. */
typedef struct {
    double sums[3]; /* by channel */
    double x, y;    /* its centre of gravity */
} Light;

static View clean_view(void)
{
    View view = camera_on_bench(&part, 1);
    view.glow = view.band = view.noise = view.vignetting = 0;
    view.hot_pixels = 0;
    return view;
}

static Light shoot_all_on(const View *view, const char *fault, uint32_t shot)
{
    g_auto(Plane) picture = expected_light(&part, PICTURE_ALL_ON);
    g_auto(Photo) photo =
        camera_shoot(view, envelope_specimen(&part, 1, (const char *const[]){fault, NULL}),
                     envelope_signal(&picture), 1, shot);
    Light light = {0};
    for (int32_t y = 0; y < photo.height; y++) {
        for (int32_t i = 0; i < 3 * photo.width; i++) {
            const int32_t x = i / 3;
            const double sample = photo_linear()[photo_at(&photo, x, y)[i % 3]];
            light.sums[i % 3] += sample;
            light.x += sample * x;
            light.y += sample * y;
        }
    }
    const double total = light.sums[0] + light.sums[1] + light.sums[2];
    light.x /= total;
    light.y /= total;
    return light;
}

static void test_shake_moves_the_panel_by_its_amount(void)
{
    View view = clean_view();
    view.shake_px = 0.5;
    double left = INFINITY, right = -INFINITY;
    for (uint32_t shot = 0; shot < 16; shot++) {
        const Light light = shoot_all_on(&view, NULL, shot);
        left = fmin(left, light.x);
        right = fmax(right, light.x);
    }
    g_assert_cmpfloat_with_epsilon(right - left, 0.5, 0.05);
}

static void test_mosaic_keeps_colour_and_place(void)
{
    View view = clean_view();
    const Light full = shoot_all_on(&view, "stain=8:20:0:8", 0);
    view.mosaic = true;
    const Light interpolated = shoot_all_on(&view, "stain=8:20:0:8", 0);
    for (int c = 0; c < 3; c++)
        g_assert_cmpfloat_with_epsilon(interpolated.sums[c] / full.sums[c], 1, 0.01);
    g_assert_cmpfloat_with_epsilon(interpolated.x, full.x, 0.2);
    g_assert_cmpfloat_with_epsilon(interpolated.y, full.y, 0.2);
}

static void test_blur_keeps_the_light(void)
{
    View view = clean_view();
    const Light sharp = shoot_all_on(&view, NULL, 0);
    view.blur_pitches = 0.8;
    const Light blurred = shoot_all_on(&view, NULL, 0);
    g_assert_cmpfloat_with_epsilon(blurred.sums[1] / sharp.sums[1], 1, 0.01);
    g_assert_cmpfloat_with_epsilon(blurred.x, sharp.x, 0.2);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_assert_true(part_find("GDOA0069W", &part, NULL));
    g_test_add_func("/rendering/shake-moves-the-panel-by-its-amount",
                    test_shake_moves_the_panel_by_its_amount);
    g_test_add_func("/rendering/mosaic-keeps-colour-and-place", test_mosaic_keeps_colour_and_place);
    g_test_add_func("/rendering/blur-keeps-the-light", test_blur_keeps_the_light);
    return g_test_run();
}
