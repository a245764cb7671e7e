/* `oledqc compare` on simulated units anywhere in the camera envelope, without their corners. Each
 * unit's all-on picture and scatter are judged alone. Arguments: the number of units, the first
 * seed. */
#include "patterns/comparison.h"
#include "tests/support/envelope.h"
#include "tests/support/seed_sweep.h"

#include <stdio.h>

/* A stuck pixel and a wrong grey level are left out, because these two pictures need not show them.
 */
static const EnvelopeCase cases[] = {
    ENVELOPE_GOOD,       ENVELOPE_MISSING_ROW, ENVELOPE_MISSING_COL, ENVELOPE_GOOD,
    ENVELOPE_BROKEN_ROW, ENVELOPE_BROKEN_COL,  ENVELOPE_GOOD,        ENVELOPE_SHORT_ROW,
    ENVELOPE_SHORT_COL,  ENVELOPE_GOOD,        ENVELOPE_DARK_PIXEL,  ENVELOPE_BLOTCH,
    ENVELOPE_GOOD,       ENVELOPE_FALL,        ENVELOPE_MIRRORED,    ENVELOPE_GOOD,
    ENVELOPE_FLIPPED,    ENVELOPE_INTERLEAVED, ENVELOPE_INVERTED};

static GArray *parts;
static GMutex lock;
static int verdicts[ENVELOPE_CASES][VERDICT_RETEST + 1];

static Verdict compare_one(const Part *part, Picture picture, const Photo *photo)
{
    g_auto(Plane) expected = expected_light(part, picture);
    g_auto(Analysis) analysis;
    comparison_run(part, expected, photo, NULL, &analysis);
    return analysis_verdict(&analysis);
}

/* Each photograph of a good unit counts. A bad unit fails if either photograph fails it, and passes
 * if both pass it. */
static void run_one(uint32_t seed)
{
    const EnvelopeCase which = cases[seed % G_N_ELEMENTS(cases)];
    const Part *part = &g_array_index(parts, Part, seed % parts->len);
    Trial trial;
    if (!envelope_draw(part, which, seed, &trial))
        return;
    Photo photos[PICTURE_COUNT] = {0};
    envelope_shoot(part, &trial.view,
                   (const char *const[]){*trial.fault ? trial.fault : NULL, NULL}, trial.jpeg,
                   photos);
    const Verdict all_on = compare_one(part, PICTURE_ALL_ON, &photos[PICTURE_ALL_ON]),
                  scatter = compare_one(part, PICTURE_SCATTER, &photos[PICTURE_SCATTER]);
    for (Picture p = 0; p < PICTURE_COUNT; p++)
        photo_clear(&photos[p]);
    g_mutex_lock(&lock);
    if (which == ENVELOPE_GOOD) {
        verdicts[which][all_on]++;
        verdicts[which][scatter]++;
    } else if (all_on == VERDICT_FAIL || scatter == VERDICT_FAIL) {
        verdicts[which][VERDICT_FAIL]++;
    } else {
        verdicts[which][all_on == scatter ? all_on : VERDICT_RETEST]++;
    }
    g_mutex_unlock(&lock);
}

int main(int argc, char **argv)
{
    parts = parts_load_all(NULL);
    seeds_run(seeds_asked(argc, argv, 380), run_one);
    int escapes = 0;
    puts("| Unit | Pass | Fail | Retest |\n|---|---|---|---|");
    for (EnvelopeCase which = 0; which < ENVELOPE_CASES; which++) {
        const int *row = verdicts[which];
        if (row[VERDICT_PASS] + row[VERDICT_FAIL] + row[VERDICT_RETEST] == 0)
            continue;
        printf("| %s | %d | %d | %d |\n", envelope_case_name(which), row[VERDICT_PASS],
               row[VERDICT_FAIL], row[VERDICT_RETEST]);
        escapes += which == ENVELOPE_GOOD ? 0 : row[VERDICT_PASS];
    }
    const int false_fails = verdicts[ENVELOPE_GOOD][VERDICT_FAIL];
    printf("compare: %d escapes (target 0), %d photographs of good units failed (0)\n", escapes,
           false_fails);
    return escapes > 0 || false_fails > 0;
}
