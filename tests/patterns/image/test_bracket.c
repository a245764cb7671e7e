/* Measuring a simulated camera's response. */
#include "tests/support/response_trial.h"
#include "tests/support/run.h"

/* Exposures as shares of the usual one. The far series goes on until the camera clips. */
static const double far[] = {0.01, 0.3, 0.5, 1, 2, 3.2, 4, 0};
static const double near[] = {0.01, 0.3, 0.5, 0.8, 1, 0};

static Part part;

/* Half of the cameras have a limited range, and half cannot be exposed until they clip. */
static void test_every_tone_curve_is_measured(void)
{
    for (uint32_t i = 0; i < 2 * TONE_CURVES; i++) {
        View view = camera_on_bench(&part, i);
        const bool clips = i < TONE_CURVES, limited = clips ? i % 2 == 0 : i % 2 == 1;
        view.tone = (Tone){i % TONE_CURVES, limited ? 16 : 0, limited ? 235 : 255};
        Response response, again;
        bool white_seen = false;
        g_assert_cmpint(response_trial_measure(&part, &view, i % 3 == 0, clips ? far : near, NULL,
                                               &response, &white_seen),
                        ==, BRACKET_MEASURED);
        g_autofree char *text = response_format(&response);
        g_assert_cmpstr(response_parse(text, &again), ==, NULL);
        g_assert_cmpint(white_seen, ==, clips);
        g_assert_cmpfloat_with_epsilon(again.white, view.tone.white, 2.5);
        g_assert_cmpfloat_with_epsilon(response_trial_reading(&view, &again, 0.5), 0.5, 0.035);
        g_assert_cmpfloat_with_epsilon(response_trial_reading(&view, &again, 0.78), 0.78, 0.025);
    }
}

static void test_unmeasurable_camera_gives_its_cause(void)
{
    static const struct {
        double taken[G_N_ELEMENTS(far)];
        BracketOutcome outcome;
    } cases[] = {{{1, 1, 1, 1, 1, 1, 1}, BRACKET_NO_EFFECT},
                 {{0.01, 0.25, 0.25, 1, 1, 1, 4}, BRACKET_NOT_PROPORTIONAL},
                 {{1e-5, 3e-4, 5e-4, 1e-3, 2e-3, 3.2e-3, 4e-3}, BRACKET_TOO_LITTLE}};
    const View view = camera_on_bench(&part, 1);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        Response response;
        bool white_seen = false;
        g_assert_cmpint(response_trial_measure(&part, &view, false, far, cases[i].taken, &response,
                                               &white_seen),
                        ==, cases[i].outcome);
        g_assert_cmpint(response.curve, ==, RESPONSE_UNKNOWN);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_assert_true(part_find("GDOA0069W", &part, NULL));
    g_test_add_func("/bracket/every-tone-curve-is-measured", test_every_tone_curve_is_measured);
    g_test_add_func("/bracket/unmeasurable-camera-gives-its-cause",
                    test_unmeasurable_camera_gives_its_cause);
    return g_test_run();
}
