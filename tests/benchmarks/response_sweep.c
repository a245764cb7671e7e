/* How well a camera's response is measured, and what the checks then make of a good unit and a dark
 * pixel. Poses are drawn from the camera envelope. Argument: the number of cameras of each kind. */
#include "patterns/image/develop.h"
#include "tests/support/response_trial.h"

#include <math.h>
#include <stdio.h>

/* A pixel at half light may be misread by this share of a lit pixel's light. */
#define MAX_ERROR 0.06
/* This share of the units must be judged right. */
#define MIN_RIGHT_SHARE 0.9

/* The exposures of `camera check`, and those of a unit when the frame rate allows no longer one. */
static const double series[2][8] = {{0.01, 0.3, 0.5, 1, 2, 3.2, 4, 0}, {0.01, 0.3, 0.5, 0.8, 1, 0}};

typedef struct {
    int measured, good_passed, bad_named;
    double worst_as_srgb, worst, squares;
} Row;

static bool is_judged_right(const Part *part, const Trial *trial, const Response *response)
{
    Photo photos[PICTURE_COUNT] = {0};
    g_auto(Analysis) analysis;
    envelope_shoot(part, &trial->view,
                   (const char *const[]){*trial->fault ? trial->fault : NULL, NULL}, trial->jpeg,
                   photos);
    g_assert_true(develop_photos(photos, expected_picture_count(part), response, NULL));
    analysis_run(part, photos, (Plane){0}, &analysis);
    for (int p = 0; p < PICTURE_COUNT; p++)
        photo_clear(&photos[p]);
    return envelope_exact(trial, &analysis);
}

static void try_camera(const Part *part, ToneCurve curve, const double *shares, uint32_t seed,
                       Row *row)
{
    Trial good, bad;
    Response response;
    bool white_seen = false;
    envelope_draw(part, ENVELOPE_GOOD, seed, &good);
    envelope_draw(part, ENVELOPE_DARK_PIXEL, seed, &bad);
    good.view.tone = bad.view.tone = (Tone){curve, seed % 2 ? 16 : 0, seed % 2 ? 235 : 255};
    if (response_trial_measure(part, &good.view, good.jpeg, shares, NULL, &response, &white_seen) !=
        BRACKET_MEASURED)
        return;
    const double error = fabs(response_trial_reading(&good.view, &response, 0.5) - 0.5);
    row->measured++;
    row->squares += error * error;
    row->worst = fmax(row->worst, error);
    row->worst_as_srgb = fmax(row->worst_as_srgb,
                              fabs(response_trial_reading(&good.view, &(Response){0}, 0.5) - 0.5));
    row->good_passed += is_judged_right(part, &good, &response);
    row->bad_named += is_judged_right(part, &bad, &response);
}

int main(int argc, char **argv)
{
    const uint32_t count = argc > 1 ? g_ascii_strtoull(argv[1], NULL, 10) : 24;
    Part narrow, wide;
    bool met = true;
    g_assert_true(part_find("GDOA0069W", &narrow, NULL));
    g_assert_true(part_find("QG-2832TLBFG02", &wide, NULL));
    puts("| Curve | Longest exposure | Tried | Measured | Worst as sRGB | Typical | Worst | Good "
         "passed | Dark pixel named |\n"
         "|---|---|---|---|---|---|---|---|---|");
    for (int i = 0; i < 2 * TONE_CURVES; i++) {
        Row row = {0};
        for (uint32_t n = 0; n < count; n++)
            try_camera(n / 2 % 2 ? &wide : &narrow, i / 2, series[i % 2], 1000 * i + n, &row);
        printf("| %s | %s | %u | %d | %.1f | %.1f | %.1f | %d | %d |\n", tone_names[i / 2],
               i % 2 ? "usual" : "4 times", count, row.measured, 100 * row.worst_as_srgb,
               100 * sqrt(row.squares / MAX(row.measured, 1)), 100 * row.worst, row.good_passed,
               row.bad_named);
        met &= row.worst <= MAX_ERROR && row.bad_named >= MIN_RIGHT_SHARE * count &&
               row.good_passed >= MIN_RIGHT_SHARE * count;
    }
    printf("response: the error at half light is in points (target %g), and 90 %% of the units "
           "must be judged right\n",
           100 * MAX_ERROR);
    return !met;
}
