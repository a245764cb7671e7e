#include "tests/support/response_trial.h"

BracketOutcome response_trial_measure(const Part *part, const View *view, bool jpeg,
                                      const double *shares, const double *taken, Response *response,
                                      bool *white_seen)
{
    const Specimen *specimen = envelope_specimen(part, view->seed, (const char *const[]){NULL});
    g_auto(Plane) scatter = expected_light(part, PICTURE_SCATTER);
    g_auto(Bracket) bracket = {0};
    for (uint32_t i = 0; shares[i] > 0; i++) {
        View exposed = camera_expose(*view, taken ? taken[i] : shares[i]);
        exposed.reflection = false; /* The bench's does not follow the exposure. */
        g_auto(Photo) photo = camera_shoot(&exposed, specimen, envelope_signal(&scatter), 1, i);
        if (jpeg) {
            g_autoptr(GBytes) file = envelope_jpeg(&photo);
            photo_clear(&photo);
            g_assert_true(
                photo_decode(g_bytes_get_data(file, NULL), g_bytes_get_size(file), &photo, NULL));
        }
        bracket_add(&bracket, &photo, shares[i]);
    }
    return bracket_solve(&bracket, response, white_seen);
}

/* The mean over a few percent of light, which takes out the rounding to codes. */
static double mean_light(const View *view, const Response *response, double light)
{
    double sum = 0;
    for (int step = -10; step <= 10; step++)
        sum += response_light(response, tone_code(view->tone, light * (1 + 0.003 * step)), 255);
    return sum;
}

double response_trial_reading(const View *view, const Response *response, double share)
{
    return mean_light(view, response, share * view->level) /
           mean_light(view, response, view->level);
}
