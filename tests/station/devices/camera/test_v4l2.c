/* The real v4l2src over the stand-in webcam of tests/support/preload/file_as_uvc.c. */
#include "station/devices/camera/camera.h"
#include "tests/support/webcam.h"

#include <glib/gstdio.h>
#include <unistd.h>

enum {
    WIDTH = 32,
    HEIGHT = 8,
    GREY = 150,
};

#define EXPOSURE_S 0.02

static Webcam webcam;
static Camera camera;

static void show(uint8_t red, uint8_t green, uint8_t blue)
{
    g_autoptr(GString) file = g_string_new("P6 32 8 255\n");
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        g_string_append_len(file, ((const char[]){(char)red, (char)green, (char)blue}), 3);
    g_assert_true(g_file_set_contents_full(webcam.scene, file->str, (gssize)file->len,
                                           G_FILE_SET_CONTENTS_CONSISTENT, 0600, NULL));
}

/* With its controls right, the camera gives the scene's own codes at EXPOSURE_S. */
static void plug_in(const char *description)
{
    webcam.scene = scratch_path("scene.ppm");
    g_autofree char *text = g_strdup_printf("[camera]\nscene = %s\nwidth = %d\nheight = "
                                            "%d\nscene_exposure = 200\nrates = 30;15;5\n%s\n",
                                            webcam.scene, WIDTH, HEIGHT, description);
    g_assert_true(g_file_set_contents(webcam.device, text, -1, NULL));
    show(GREY, GREY, GREY);
}

static void open_camera(const char *rest, double exposure_s)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *source = g_strdup_printf("v4l2src device=%s %s", webcam.device, rest);
    camera_open_pipeline(source, exposure_s, &camera, &error);
    g_assert_no_error(error);
}

static Photo shoot(void)
{
    g_autoptr(GError) error = NULL;
    Photo photo = {0};
    camera.shoot(camera.device, &photo, &error);
    g_assert_no_error(error);
    return photo;
}

static int middle_code(void)
{
    g_auto(Photo) photo = shoot();
    return photo_peak(&photo, WIDTH / 2, HEIGHT / 2);
}

static char *refusals(bool vital_only)
{
    return camera_refusals(camera.read_state(camera.device), vital_only);
}

static void test_undoes_the_last_program(void)
{
    static const char *const drivers[] = {"", "quiet_inactive = true",
                                          "reset = auto_exposure;focus_automatic_continuous"};
    for (size_t i = 0; i < G_N_ELEMENTS(drivers); i++) {
        g_autofree char *description = g_strconcat(
            "format = GREY\n[controls]\ngain = 70\ngamma = 200\nbrightness = 30\nsharpness = 7\n"
            "backlight_compensation = 2\nfocus_absolute = 200\nwhite_balance_temperature = 2800\n"
            "[quirks]\n",
            drivers[i], NULL);
        plug_in(description);
        open_camera("", EXPOSURE_S);
        g_assert_cmpint(middle_code(), ==, GREY);
        g_assert_cmpstr(refusals(false), ==, NULL);
        camera.close(camera.device);
        g_assert_cmpint(webcam_control(&webcam, "focus_automatic_continuous"), ==, 0);
        g_assert_cmpint(webcam_control(&webcam, "focus_absolute"), ==, 60);
        g_assert_cmpint(webcam_control(&webcam, "sharpness"), ==, 0);
        g_assert_cmpint(webcam_control(&webcam, "exposure_dynamic_framerate"), ==, 0);
    }
}

static void test_undoes_a_change_between_shots(void)
{
    plug_in("format = GREY");
    open_camera("", EXPOSURE_S);
    g_assert_cmpint(middle_code(), ==, GREY);
    plug_in("format = GREY\n[controls]\ngain = 90");
    g_usleep(200000);
    g_assert_cmpint(middle_code(), ==, GREY);
    camera.close(camera.device);
}

/* The manual values come first here, so v4l2src's own attempt at them fails. */
static void test_keeps_what_the_pipeline_sets(void)
{
    plug_in("");
    open_camera(
        "extra-controls=c,focus_absolute=102,gain=5,exposure_absolute=500,exposure_auto=1,zoon=2",
        EXPOSURE_S);
    g_autofree char *refused = refusals(false);
    g_assert_cmpstr(refused, ==, "the camera refused zoon (it has no such control)");
    g_assert_cmpfloat_with_epsilon(camera.exposure_s, 0.05, 1e-9);
    camera.close(camera.device);
    g_assert_cmpint(webcam_control(&webcam, "focus_absolute"), ==, 100);
    g_assert_cmpint(webcam_control(&webcam, "gain"), ==, 5);
}

static void test_names_what_is_refused(void)
{
    static const struct {
        const char *quirk, *rest, *words;
        bool vital;
    } cases[] = {
        {"refused = auto_exposure", "", "auto_exposure (set to 1, it reads 3: Input/output", true},
        {"ignored = auto_exposure", "", "exposure_time_absolute (set to 200, it reads 156: Perm",
         true},
        {"ignored = focus_automatic_continuous", "", "continuous (set to 0, it reads 1)", true},
        {"ignored = gain_automatic", "", "gain_automatic", true},
        {"", "extra-controls=c,auto_exposure=3", "auto_exposure (extra-controls", true},
        {"ignored = sharpness", "", "sharpness (set to 0, it reads 2)", false},
        {"max_exposure = 120", "", "exposure_time_absolute (set to 200, it reads 120)", false},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *description = g_strconcat("[quirks]\n", cases[i].quirk, NULL);
        plug_in(description);
        open_camera(cases[i].rest, EXPOSURE_S);
        g_autofree char *all = refusals(false), *vital = refusals(true);
        assert_holds(all, cases[i].words);
        g_assert_cmpint(vital != NULL, ==, cases[i].vital);
        camera.close(camera.device);
    }
}

static void test_picks_a_rate_for_the_exposure(void)
{
    static const struct {
        const char *rest;
        double wanted_s, frame_s, exposure_s;
    } cases[] = {{"", 0.02, 1.0 / 30, 0.02},
                 {"", 0.06, 1.0 / 15, 0.06},
                 {"! videoconvert", 0.114, 0.2, 0.114},
                 {"", 0.5, 0.2, 0.2},
                 {"! video/x-raw,framerate=30/1", 0.114, 1.0 / 30, 1.0 / 30}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        plug_in("format = GREY\ncurve = linear");
        show(50, 50, 50);
        open_camera(cases[i].rest, cases[i].wanted_s);
        g_autofree char *refused = refusals(false);
        g_assert_cmpfloat_with_epsilon(camera.read_state(camera.device)->frame_s, cases[i].frame_s,
                                       1e-6);
        g_assert_cmpfloat_with_epsilon(camera.exposure_s, cases[i].exposure_s, 1e-6);
        g_assert_cmpint(refused != NULL, ==, cases[i].exposure_s < cases[i].wanted_s);
        g_assert_cmpfloat_with_epsilon(
            middle_code(), 255 * photo_linear()[50] * camera.exposure_s / EXPOSURE_S, 1);
        camera.close(camera.device);
    }
}

/* A frame that began before the change would be a mixture. One camera holds a frame back. */
static void test_shots_are_fresh(void)
{
    for (int lag = 0; lag < 2; lag++) {
        g_autofree char *description =
            g_strdup_printf("format = GREY\nrates = 5\nscene_exposure = 2000\nlag = %d", lag);
        plug_in(description);
        open_camera("", 0.2);
        for (int shot = 0; shot < 3; shot++) {
            const uint8_t code = shot % 2 ? 200 : 40;
            g_usleep(70000 * shot);
            show(code, code, code);
            g_assert_cmpint(middle_code(), ==, code);
        }
        camera.close(camera.device);
    }
}

static void count_call(void *count)
{
    ++*(int *)count;
}

/* The shot takes longer than the fixture waits for a silent host. */
static void test_slow_shot_calls_idle(void)
{
    int calls = 0;
    plug_in("format = GREY\nrates = 1");
    open_camera("", EXPOSURE_S);
    camera.set_idle(camera.device, count_call, &calls);
    g_assert_cmpint(middle_code(), ==, GREY);
    g_assert_cmpint(calls, >=, 2);
    camera.close(camera.device);
}

static void test_colour_formats(void)
{
    static const char *const cases[][2] = {
        {"format = YUYV", ""},
        {"format = RGGB", ""},
        {"format = MJPG", ""},
        {"format = MJPG", "! image/jpeg,framerate=15/1 ! jpegdec"}};
    static const uint8_t colour[] = {90, 140, 200};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        plug_in(cases[i][0]);
        show(colour[0], colour[1], colour[2]);
        open_camera(cases[i][1], EXPOSURE_S);
        g_auto(Photo) photo = shoot();
        g_assert_cmpint(photo.channels, ==, 3);
        for (int c = 0; c < 3; c++)
            g_assert_cmpfloat_with_epsilon(photo_at(&photo, 9, 4)[c], colour[c], 6);
        camera.close(camera.device);
    }
}

static void test_twelve_bits(void)
{
    plug_in("format = Y16\nbits = 12\ncurve = linear");
    open_camera("", EXPOSURE_S);
    g_auto(Photo) photo = shoot();
    g_assert_cmpfloat_with_epsilon(photo.deep[3 * WIDTH + 9], 4095 * photo_linear()[GREY], 1.5);
    g_assert_true(camera.read_state(camera.device)->is_raw);
    camera.close(camera.device);
}

static void test_unplugged_camera_fails(void)
{
    g_autoptr(GError) error = NULL;
    g_auto(Photo) photo = {0};
    plug_in("");
    open_camera("", EXPOSURE_S);
    g_unlink(webcam.device);
    g_assert_false(camera.shoot(camera.device, &photo, &error));
    assert_holds(error->message, "check its cable");
    camera.close(camera.device);
}

static void test_missing_rate_is_refused(void)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *source =
        g_strdup_printf("v4l2src device=%s ! video/x-raw,framerate=7/1", webcam.device);
    plug_in("");
    g_assert_false(camera_open_pipeline(source, EXPOSURE_S, &camera, &error));
    assert_holds(error->message, "does not have the format, size or frame rate");
}

int main(int argc, char **argv)
{
    if (!g_getenv("TEST_UVC")) {
        g_setenv("TEST_UVC", scratch_path("video0"), TRUE);
        preload("file_as_uvc");
        execv("/proc/self/exe", argv);
    }
    webcam.device = g_getenv("TEST_UVC");
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/v4l2/undoes-the-last-program", test_undoes_the_last_program);
    g_test_add_func("/v4l2/undoes-a-change-between-shots", test_undoes_a_change_between_shots);
    g_test_add_func("/v4l2/keeps-what-the-pipeline-sets", test_keeps_what_the_pipeline_sets);
    g_test_add_func("/v4l2/names-what-is-refused", test_names_what_is_refused);
    g_test_add_func("/v4l2/picks-a-rate-for-the-exposure", test_picks_a_rate_for_the_exposure);
    g_test_add_func("/v4l2/shots-are-fresh", test_shots_are_fresh);
    g_test_add_func("/v4l2/slow-shot-calls-idle", test_slow_shot_calls_idle);
    g_test_add_func("/v4l2/colour-formats", test_colour_formats);
    g_test_add_func("/v4l2/twelve-bits", test_twelve_bits);
    g_test_add_func("/v4l2/unplugged-camera-fails", test_unplugged_camera_fails);
    g_test_add_func("/v4l2/missing-rate-is-refused", test_missing_rate_is_refused);
    return g_test_run();
}
