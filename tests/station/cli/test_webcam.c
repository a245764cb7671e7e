/* Tests the whole station with only its equipment simulated. It runs through libserialport,
 * Arduino's bootloader, the shipped image, and v4l2src on a webcam. */
#include "tests/support/cli_checks.h"
#include "tests/support/webcam.h"

/* These are the controls that a video call might leave set. */
#define LEFT_OVER "\n[controls]\ngain = 60\ngamma = 180\nsharpness = 6\nfocus_absolute = 10\n"

static void test_lot_goes_from_inspection_to_report(void)
{
    const Webcam webcam = webcam_new("curve = s-curve" LEFT_OVER);
    const char *database = scratch_path("lots.db"), *page = scratch_path("report.html");
    g_autofree char *command = g_strdup_printf("inspect --lot L1 --quantity 2 --db %s", database);
    g_autoptr(Run) lot = webcam_run(&webcam, "", NULL, command);
    g_assert_cmpint(lot->status, ==, 0);
    g_assert_cmpstr(text_at(lot->lines, "2.status"), ==, "accepted");
    g_autoptr(Run) report = run_oledqc("report", "--db", database, "--lot", "L1", "--format",
                                       "json", "--out", "-", NULL);
    g_assert_cmpint(report->status, ==, 0);
    for (size_t i = 0; i < 2; i++) {
        const json_t *unit = json_array_get(lot->lines, i);
        g_assert_cmpstr(text_at(unit, "verdict"), ==, "pass");
        g_assert_true(json_is_false(json_at(unit, "simulated")));
        g_assert_null(json_at(unit, "not_checked.0"));
    }
    assert_holds(report->out, "\"accepted\"");
    g_autoptr(Run) printed =
        run_oledqc("report", "--db", database, "--lot", "L1", "--out", page, NULL);
    g_assert_cmpint(printed->status, ==, 0);
    assert_holds(file_text(page), WEBCAM_PART);
}

static const json_t *doctor_row(const Run *run, const char *check)
{
    for (size_t i = 0; i < json_array_size(run->json); i++) {
        if (g_strcmp0(text_at(json_array_get(run->json, i), "check"), check) == 0)
            return json_array_get(run->json, i);
    }
    g_error("doctor has no row '%s': %s", check, run->out);
}

static void test_check_measures_and_stores_the_response(void)
{
    const Webcam webcam = webcam_new(
        "format = Y16\nbits = 12\ncurve = linear\nblack = 200\nwhite = 3900\nrates = 30;12");
    g_autoptr(Run) check = webcam_run(&webcam, "", NULL, "camera check");
    g_assert_cmpint(check->status, ==, 0);
    g_assert_cmpstr(text_at(check->json, "response_origin"), ==, "measured");
    g_assert_cmpfloat_with_epsilon(number_at(check->json, "gamma"), 1, 0.08);
    g_assert_cmpfloat_with_epsilon(number_at(check->json, "black"), 200, 5);
    g_assert_cmpfloat(number_at(check->json, "white"), ==, 3900);
    g_assert_cmpstr(text_at(check->json, "controls.auto_exposure"), ==, "1");
    g_autoptr(Run) bad = webcam_run(&webcam, "dark-pixel=5:50", NULL, "test");
    g_assert_cmpstr(text_at(bad->json, "defects.0.kind"), ==, "darker-pixel");
    g_assert_null(json_at(bad->json, "defects.1"));
    g_autoptr(Run) doctor = webcam_run(&webcam, "", NULL, "doctor");
    assert_holds(text_at(doctor_row(doctor, "camera response"), "detail"), "measured by");
}

/* The camera's longest exposure is four scans, and the aperture is far too wide even for that. */
static void test_overexposure_names_the_refused_exposure(void)
{
    const Webcam webcam = webcam_new("format = GREY\nblack = 16\nwhite = 235\nscene_exposure = "
                                     "35\n[quirks]\nmax_exposure = 125");
    g_autoptr(Run) run =
        webcam_run(&webcam, "blotch", "source = v4l2src device=DEVICE\nresponse = srgb", "test");
    g_assert_cmpstr(text_at(run->json, "verdict"), ==, "retest");
    assert_holds(text_at(run->json, "cause"), "overexposed");
    assert_holds(text_at(run->json, "cause"), "exposure_time_absolute (set to 286, it reads 125)");
    g_assert_cmpint(webcam_control(&webcam, "exposure_time_absolute"), ==, 114);
}

/* The camera has no exposure control, and a gamma that makes a fall to 66 % read just inside its
 * limit. */
static void test_unmeasurable_response_gives_a_retest(void)
{
    const Webcam webcam =
        webcam_new("scene_exposure = 450\n[quirks]\nabsent = auto_exposure;exposure_time_absolute");
    g_autoptr(Run) run =
        webcam_run(&webcam, "fall=1:0.66",
                   "source = v4l2src device=DEVICE extra-controls=c,gamma=228", "test");
    g_assert_cmpstr(text_at(run->json, "verdict"), ==, "retest");
    assert_holds(text_at(run->json, "cause"), "camera's response");
}

static void test_refused_control_is_named(void)
{
    const Webcam webcam = webcam_new("[quirks]\nignored = gain_automatic");
    g_autoptr(Run) unit = webcam_run(&webcam, "", NULL, "test");
    g_assert_cmpstr(text_at(unit->json, "verdict"), ==, "retest");
    assert_holds(text_at(unit->json, "cause"), "refused gain_automatic");
    g_autoptr(Run) check = webcam_run(&webcam, "", NULL, "camera check");
    g_assert_cmpint(check->status, ==, 1);
    g_assert_cmpstr(text_at(check->json, "refused.0.control"), ==, "gain_automatic");
    g_autoptr(Run) doctor = webcam_run(&webcam, "", NULL, "doctor");
    g_assert_cmpint(doctor->status, ==, 3);
    assert_holds(text_at(doctor_row(doctor, "camera controls"), "detail"), "gain_automatic");
}

/* Every control reads back right, and the camera carries on with automatic exposure. */
static void test_hidden_automatic_exposure_gives_a_retest(void)
{
    const Webcam webcam = webcam_new("[quirks]\ndead = auto_exposure");
    g_autoptr(Run) run = webcam_run(&webcam, "", NULL, "test");
    g_assert_cmpstr(text_at(run->json, "verdict"), ==, "retest");
    assert_holds(text_at(run->json, "cause"), "automatic exposure");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/webcam/lot-goes-from-inspection-to-report",
                    test_lot_goes_from_inspection_to_report);
    g_test_add_func("/webcam/check-measures-and-stores-the-response",
                    test_check_measures_and_stores_the_response);
    g_test_add_func("/webcam/overexposure-names-the-refused-exposure",
                    test_overexposure_names_the_refused_exposure);
    g_test_add_func("/webcam/unmeasurable-response-gives-a-retest",
                    test_unmeasurable_response_gives_a_retest);
    g_test_add_func("/webcam/refused-control-is-named", test_refused_control_is_named);
    g_test_add_func("/webcam/hidden-automatic-exposure-gives-a-retest",
                    test_hidden_automatic_exposure_gives_a_retest);
    return g_test_run();
}
