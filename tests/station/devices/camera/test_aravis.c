/* The real aravissrc on Aravis's own fake camera, which lives inside this process. */
#include "station/devices/camera/camera.h"
#include "tests/support/run.h"

#include <dlfcn.h>

static Camera camera;

/* The other two interfaces would search the machine's network and USB ports. */
static void use_only_the_fake_interface(void)
{
    void *aravis = dlopen("libaravis-0.8.so.0", RTLD_NOW);
    g_assert_nonnull(aravis);
    void (*enable)(const char *) = (void (*)(const char *))dlsym(aravis, "arv_enable_interface");
    void (*disable)(const char *) = (void (*)(const char *))dlsym(aravis, "arv_disable_interface");
    disable("GigEVision");
    disable("USB3Vision");
    enable("Fake");
}

static const CameraState *open_camera(const char *rest, double exposure_s)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *source = g_strconcat("aravissrc camera-name=Fake_1 ", rest, NULL);
    camera_open_pipeline(source, exposure_s, &camera, &error);
    g_assert_no_error(error);
    return camera.read_state(camera.device);
}

static const char *value_of(const CameraState *state, const char *name)
{
    for (int32_t i = 0; i < state->control_count; i++) {
        if (strcmp(state->controls[i].name, name) == 0)
            return state->controls[i].value;
    }
    return NULL;
}

static Photo shoot(void)
{
    g_autoptr(GError) error = NULL;
    Photo photo = {0};
    camera.shoot(camera.device, &photo, &error);
    g_assert_no_error(error);
    return photo;
}

static int brightest_code(void)
{
    g_auto(Photo) photo = shoot();
    int brightest = 0;
    for (int32_t x = 0; x < photo.width; x++)
        brightest = MAX(brightest, photo_peak(&photo, x, 0));
    return brightest;
}

/* The fake camera starts at 25 frames a second. */
static void test_locks_and_slows_down(void)
{
    const CameraState *state = open_camera("gain-auto=on ! video/x-raw,format=GRAY8", 0.1);
    g_assert_cmpstr(camera_refusals(state, false), ==, NULL);
    g_assert_cmpstr(value_of(state, "GainAuto"), ==, "Off");
    g_assert_cmpstr(value_of(state, "ExposureTime"), ==, "100000");
    g_assert_cmpfloat(state->frame_s, >, 0.1);
    g_assert_cmpfloat(state->frame_s, <, 0.13);
    g_assert_true(state->is_raw);
    camera.close(camera.device);
}

/* Its picture is a ramp up to 254 at 10 ms, and each tenth of that exposure takes 254 off. */
static void test_exposure_reaches_the_picture(void)
{
    open_camera("! video/x-raw,format=GRAY8", 0.01);
    g_assert_cmpint(brightest_code(), ==, 254);
    g_assert_cmpfloat_with_epsilon(camera.set_exposure(camera.device, 0.003162), 0.003162, 1e-9);
    g_assert_cmpfloat_with_epsilon(brightest_code(), 127, 1.5);
    camera.close(camera.device);
}

static void test_keeps_what_the_pipeline_sets(void)
{
    const CameraState *state = open_camera("exposure=5000 gain=3 ! video/x-raw,format=GRAY8", 0.1);
    g_assert_cmpfloat_with_epsilon(camera.exposure_s, 0.005, 1e-9);
    g_assert_cmpstr(value_of(state, "Gain"), ==, "3");
    camera.close(camera.device);
}

static void test_stated_auto_gain_stops_a_verdict(void)
{
    g_autofree char *vital =
        camera_refusals(open_camera("features=GainAuto=Continuous", 0.01), true);
    assert_holds(vital, "GainAuto (features");
    camera.close(camera.device);
}

static void test_deep_frames(void)
{
    open_camera("! video/x-raw,format=GRAY16_LE", 0.01);
    g_auto(Photo) deep = shoot();
    camera.close(camera.device);
    g_assert_cmpuint(deep.deep_top, ==, 65535);
    g_assert_cmpint(deep.deep[1] - deep.deep[0], ==, 256);
}

static void test_bayer_frames(void)
{
    open_camera("! video/x-bayer,format=grbg", 0.01);
    g_auto(Photo) colour = shoot();
    camera.close(camera.device);
    g_assert_cmpint(colour.channels, ==, 3);
    g_assert_cmpint(colour.width, ==, 512);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    use_only_the_fake_interface();
    g_test_add_func("/aravis/locks-and-slows-down", test_locks_and_slows_down);
    g_test_add_func("/aravis/exposure-reaches-the-picture", test_exposure_reaches_the_picture);
    g_test_add_func("/aravis/keeps-what-the-pipeline-sets", test_keeps_what_the_pipeline_sets);
    g_test_add_func("/aravis/stated-auto-gain-stops-a-verdict",
                    test_stated_auto_gain_stops_a_verdict);
    g_test_add_func("/aravis/deep-frames", test_deep_frames);
    g_test_add_func("/aravis/bayer-frames", test_bayer_frames);
    return g_test_run();
}
