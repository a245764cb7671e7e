/* GStreamer pipelines with unusual frames, and ones that go wrong. */
#include "station/devices/camera/camera.h"
#include "tests/support/run.h"

static void test_odd_width_keeps_its_rows(void)
{
    Camera camera;
    g_auto(Photo) photo = {0};
    g_assert_true(camera_open_pipeline(
        "videotestsrc is-live=true pattern=red ! video/x-raw,format=RGB,width=321,height=5", 0.05,
        &camera, NULL));
    g_assert_true(camera.shoot(camera.device, &photo, NULL));
    camera.close(camera.device);
    g_assert_cmpint(photo.width, ==, 321);
    g_assert_cmpint(photo.height, ==, 5);
    g_assert_cmpmem(photo_at(&photo, 320, 4), 3, "\xFF\0\0", 3);
}

/* A live picture of 16 bytes, which are 2, 1, 2, 1 and so on, is passed off as other frames. */
static bool shoot_as(const char *caps, Photo *photo, GError **error)
{
    Camera camera;
    g_autofree char *source = g_strconcat(
        "videotestsrc is-live=true pattern=solid-color foreground-color=0x01020102 ! "
        "video/x-raw,format=BGRA,width=2,height=2 ! capssetter replace=true join=false caps=",
        caps, ",framerate=30/1", NULL);
    g_assert_true(camera_open_pipeline(source, 0.01, &camera, NULL));
    const bool taken = camera.shoot(camera.device, photo, error);
    camera.close(camera.device);
    return taken;
}

/* v4l2src gives such frames from GStreamer 1.24 on. */
static void test_deep_bayer_keeps_its_bits(void)
{
    g_auto(Photo) little = {0}, big = {0};
    g_assert_true(shoot_as("video/x-bayer,format=rggb10le,width=4,height=2", &little, NULL));
    g_assert_cmpint(little.channels, ==, 3);
    g_assert_cmpint(little.deep_top, ==, 1023);
    g_assert_cmpint(little.deep[23], ==, 0x102);
    g_assert_true(shoot_as("video/x-bayer,format=gbrg12be,width=4,height=2", &big, NULL));
    g_assert_cmpint(big.deep_top, ==, 4095);
    g_assert_cmpint(big.deep[0], ==, 0x201);
}

static void test_short_frame_is_refused(void)
{
    g_auto(Photo) photo = {0};
    g_autoptr(GError) error = NULL;
    g_assert_false(shoot_as("video/x-bayer,format=rggb12le,width=6,height=2", &photo, &error));
    assert_holds(error->message, "shorter than their format");
}

static void test_bad_source_names_its_cause(void)
{
    static const char *const cases[][2] = {
        {"no-such-element", "nor a GStreamer pipeline"},
        {"v4l2src device=tests/no-such-camera", "Cannot identify device"},
        {"videotestsrc is-live=true num-buffers=1", "no fresh frame"},
        {"videotestsrc timestamp-offset=60000000000", "no true time"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        Camera camera;
        g_auto(Photo) photo = {0};
        g_autoptr(GError) error = NULL;
        if (camera_open_pipeline(cases[i][0], 0.05, &camera, &error)) {
            camera.shoot(camera.device, &photo, &error);
            camera.close(camera.device);
        }
        assert_holds(error ? error->message : NULL, cases[i][1]);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/camera/odd-width-keeps-its-rows", test_odd_width_keeps_its_rows);
    g_test_add_func("/camera/deep-bayer-keeps-its-bits", test_deep_bayer_keeps_its_bits);
    g_test_add_func("/camera/short-frame-is-refused", test_short_frame_is_refused);
    g_test_add_func("/camera/bad-source-names-its-cause", test_bad_source_names_its_cause);
    return g_test_run();
}
