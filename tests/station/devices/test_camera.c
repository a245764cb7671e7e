/* GStreamer pipelines that go wrong. test_serial.c tests a whole unit through one that works. */
#include "station/devices/camera.h"
#include "tests/support/run.h"

static void test_odd_width(void)
{
    Camera camera;
    g_auto(Photo) photo = {0};
    g_assert_true(camera_of_pipeline(
        "videotestsrc is-live=true pattern=red ! video/x-raw,format=RGB,width=321,height=5", 0.05,
        &camera, NULL));
    g_assert_true(camera.shoot(camera.device, &photo, NULL));
    camera.close(camera.device);
    g_assert_true(photo.width == 321 && photo.height == 5);
    g_assert_cmpmem(photo_at(&photo, 320, 4), 3, "\xFF\0\0", 3);
}

static void test_refusals(void)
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
        if (camera_of_pipeline(cases[i][0], 0.05, &camera, &error)) {
            camera.shoot(camera.device, &photo, &error);
            camera.close(camera.device);
        }
        assert_holds(error ? error->message : NULL, cases[i][1]);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/camera/odd-width", test_odd_width);
    g_test_add_func("/camera/refusals", test_refusals);
    return g_test_run();
}
