#include "station/unit/response_test.h"

#include <math.h>

/* The shot that stands for black has this share of the usual exposure. */
#define BLACK_SHARE 0.01
/* An exposure must be this many times the one before it, or its shots would tell nothing new. */
#define MIN_EXPOSURE_STEP 1.05
/* bracket_add() wants the last two exposures about a quarter apart. */
#define NEXT_TO_LONGEST_SHARE 0.8

static double whole_scans(const Part *part, double exposure_s)
{
    return fmax(1, floor(exposure_s * part->scan_hz + RIG_SCAN_SLACK)) / part->scan_hz;
}

/* Takes `count` shots, and returns the exposure that the camera used. If that is not clearly longer
 * than `previous_s`, it takes none and returns `previous_s`. */
static double add_shots(Steps *steps, double wanted_s, double previous_s, int32_t count,
                        Bracket *bracket)
{
    const Camera *camera = &steps->rig->camera;
    const double exposure_s = camera->set_exposure(camera->device, wanted_s);
    if (!(exposure_s > MIN_EXPOSURE_STEP * previous_s))
        return previous_s;
    for (int32_t i = 0; i < count && !steps->failure; i++) {
        g_auto(Photo) photo = {0};
        step_photo(steps, &photo);
        step_keep_alive(steps);
        if (photo.pixels)
            bracket_add(bracket, &photo, exposure_s);
    }
    return exposure_s;
}

ResponseTest response_test_run(Steps *steps, int32_t repeats)
{
    const Camera *camera = &steps->rig->camera;
    const Part *part = &steps->rig->part;
    const double usual_s = camera->exposure_s;
    const double longest_s = camera->set_exposure(camera->device, RESPONSE_TEST_REACH * usual_s);
    const double series_s[] = {0.3 * usual_s,
                               0.5 * usual_s,
                               fmin(usual_s, NEXT_TO_LONGEST_SHARE * longest_s),
                               fmin(2 * usual_s, NEXT_TO_LONGEST_SHARE * longest_s),
                               NEXT_TO_LONGEST_SHARE * longest_s,
                               longest_s};
    g_auto(Bracket) bracket = {0};
    ResponseTest test = {0};
    double previous_s = add_shots(steps, BLACK_SHARE * usual_s, 0, 1, &bracket);
    for (size_t i = 0; i < G_N_ELEMENTS(series_s); i++)
        previous_s =
            add_shots(steps, whole_scans(part, series_s[i]), previous_s, repeats, &bracket);
    camera->set_exposure(camera->device, usual_s);
    test.outcome = steps->failure ? BRACKET_TOO_LITTLE
                                  : bracket_solve(&bracket, &test.response, &test.white_seen);
    return test;
}

const char *response_test_cause(BracketOutcome outcome)
{
    static const char *const causes[] = {
        [BRACKET_MEASURED] = NULL,
        [BRACKET_TOO_LITTLE] = "too little of the picture is lit and unclipped to measure the "
                               "camera's response; set the aperture first",
        [BRACKET_NO_EFFECT] = "the camera accepts an exposure time and does not use it; its "
                              "automatic exposure or gain may still be on",
        [BRACKET_NOT_PROPORTIONAL] =
            "the pictures do not follow the exposure time, so the camera's "
            "response cannot be measured; state it as [camera] response",
    };
    return causes[outcome];
}
