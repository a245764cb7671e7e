/* Tests `oledqc camera` on the virtual bench. */
#include "tests/support/run.h"

static void test_check_passes_a_good_view(void)
{
    g_autoptr(Run) good = run_oledqc("camera", "check", "--json", "--part", "GDOA0069W", NULL);
    g_assert_cmpint(good->status, ==, 0);
    g_assert_cmpfloat_with_epsilon(number_at(good->json, "pitch_px"), 4.1, 0.05);
    g_assert_cmpfloat_with_epsilon(number_at(good->json, "exposure_s"), 10.0 / 350, 1e-9);
}

static void test_check_advises_on_a_bad_view(void)
{
    static const char *const cases[][2] = {
        {"defocus", "focus"}, {"overexposed", "aperture"}, {"lens-cap", "uncover the lens"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Run) run = run_oledqc("camera", "check", "--json", "--part", "GDOA0069W",
                                        "--sim-fault", cases[i][0], NULL);
        g_assert_cmpint(run->status, ==, 1);
        assert_holds(text_at(run->json, "advice.0"), cases[i][1]);
    }
}

static Run *run_grey_part(const char *response, const char *fault)
{
    return run_oledqc("test", "--json", "--part", "VGM256064A1B01", "--sim-fault", response,
                      "--sim-fault", "white=235", "--sim-fault", fault, NULL);
}

/* This part's grey levels are judged, so it passes only with the right response. */
static void test_measured_response_is_used(void)
{
    g_setenv("XDG_DATA_HOME", scratch_path("home"), TRUE);
    g_autoptr(Run) before = run_grey_part("response=linear", "exposure=1");
    g_assert_cmpint(before->status, ==, 3);
    assert_holds(text_at(before->json, "cause"), "camera's response");
    g_autoptr(Run) check =
        run_oledqc("camera", "check", "--json", "--part", "GDOA0069W", "--sim-fault",
                   "response=linear", "--sim-fault", "white=235", NULL);
    g_assert_cmpint(check->status, ==, 0);
    g_assert_cmpfloat(number_at(check->json, "white"), ==, 235);
    g_autoptr(Run) good = run_grey_part("response=linear", "exposure=1");
    g_assert_cmpint(good->status, ==, 0);
    g_autoptr(Run) other_camera = run_grey_part("response=srgb", "blotch");
    g_assert_cmpstr(text_at(other_camera->json, "defects.0.kind"), ==, "un-uniform");
    g_assert_null(json_at(other_camera->json, "defects.1"));
}

static void test_stated_response_is_checked(void)
{
    const char *config = scratch_file("station.ini", "[camera]\nresponse = linear\n");
    g_autoptr(Run) run =
        run_oledqc("camera", "check", "--json", "--part", "GDOA0069W", "--config", config, NULL);
    g_assert_cmpint(run->status, ==, 1);
    assert_holds(run->out, "is not what was measured");
}

static void test_wrong_camera_fault_is_refused(void)
{
    static const char *const faults[] = {"exposure=0", "exposure", "white=300", "black=x",
                                         "response=log"};
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
        g_autoptr(Run) run =
            run_oledqc("test", "--part", "GDOA0069W", "--sim-fault", faults[i], NULL);
        g_assert_cmpint(run->status, ==, 2);
        assert_holds(run->err, "write it as");
    }
}

/* A module that falls off to one side stands in for a lens that does. */
static void test_flat_field_needs_a_flawless_module(void)
{
    const char *flat = scratch_path("flat.png");
    g_autoptr(Run) refused = run_oledqc("camera", "flat", "--part", "GDOA0069W", "--out", flat,
                                        "--sim-fault", "missing-row=3", NULL);
    g_assert_cmpint(refused->status, ==, 3);
}

static void test_flat_field_corrects_only_its_own_shading(void)
{
    const char *flat = scratch_path("flat.png");
    g_autoptr(Run) made = run_oledqc("camera", "flat", "--part", "GDOA0069W", "--out", flat,
                                     "--sim-fault", "fall=1", NULL);
    const char *config = scratch_file("station.ini", made->out);
    static const char *const faults[][2] = {{"fall=1", NULL}, {"fall=3", "un-uniform"}};
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
        g_autoptr(Run) run =
            run_oledqc("test", "--json", "--config", config, "--part", "GDOA0069W", "--sim-fault",
                       faults[i][0], "--sim-fault", "luminance=200", NULL);
        g_assert_cmpint(run->status, ==, i);
        g_assert_cmpstr(text_at(run->json, "defects.0.kind"), ==, faults[i][1]);
    }
    g_autoptr(Run) other =
        run_oledqc("analyze", "--part", "QG-2832TLBFG02", "--flat", flat, ".", NULL);
    assert_holds(other->err, "is no flat field of");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    /* What `camera check` keeps must not reach the other test programs. */
    g_setenv("XDG_DATA_HOME", scratch_path("home"), TRUE);
    g_test_add_func("/camera/check-passes-a-good-view", test_check_passes_a_good_view);
    g_test_add_func("/camera/check-advises-on-a-bad-view", test_check_advises_on_a_bad_view);
    g_test_add_func("/camera/measured-response-is-used", test_measured_response_is_used);
    g_test_add_func("/camera/stated-response-is-checked", test_stated_response_is_checked);
    g_test_add_func("/camera/wrong-camera-fault-is-refused", test_wrong_camera_fault_is_refused);
    g_test_add_func("/camera/flat-field-needs-a-flawless-module",
                    test_flat_field_needs_a_flawless_module);
    g_test_add_func("/camera/flat-field-corrects-only-its-own-shading",
                    test_flat_field_corrects_only_its_own_shading);
    return g_test_run();
}
