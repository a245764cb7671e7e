#include "tests/support/exposure_sweep.h"

#include <math.h>

const char *const exposed_names[EXPOSED_KINDS] = {[EXPOSED_GOOD] = "good",
                                                  [EXPOSED_GOOD_OVER] = "good, overexposed",
                                                  [EXPOSED_DARK_PIXEL] = "dark-pixel",
                                                  [EXPOSED_BLOTCH] = "blotch",
                                                  [EXPOSED_FALL] = "fall"};

static const EnvelopeCase envelope_cases[EXPOSED_KINDS] = {[EXPOSED_GOOD] = ENVELOPE_GOOD,
                                                           [EXPOSED_GOOD_OVER] = ENVELOPE_GOOD,
                                                           [EXPOSED_DARK_PIXEL] =
                                                               ENVELOPE_DARK_PIXEL,
                                                           [EXPOSED_BLOTCH] = ENVELOPE_BLOTCH,
                                                           [EXPOSED_FALL] = ENVELOPE_FALL};

/* How a camera comes to have its white below 255. */
enum {
    SCALED_FROM_0,
    SCALED_FROM_16,
    CUT_AT_WHITE,
    WAYS
};

ExposedUnit exposed_draw(const Part *part, ExposedKind kind, int32_t white, uint32_t seed)
{
    g_autoptr(GRand) chance = g_rand_new_with_seed(~seed);
    ExposedUnit unit = {.kind = kind, .white = white, .times = 1};
    envelope_draw(part, envelope_cases[kind], seed, &unit.trial);
    View *view = &unit.trial.view;
    /* Most of the draws lie below 3 times, where clipping is hardest to see. */
    if (kind != EXPOSED_GOOD)
        unit.times = fmin(6, exp(g_rand_double_range(chance, 0, 1.05) * log(6)));
    const double glow = view->glow;
    const int32_t way = white == 255 ? SCALED_FROM_0 : g_rand_int_range(chance, 0, WAYS);
    if (way == CUT_AT_WHITE) {
        unit.processing.clip_code = white;
        view->level *= photo_linear()[white];
    } else {
        view->tone = (Tone){.black = way == SCALED_FROM_16 ? 16 : 0, .white = white};
    }
    *view = camera_expose(*view, unit.times);
    view->glow = g_rand_boolean(chance) ? glow : view->glow;
    static const double sharpenings[] = {0, 0, 0, -0.5, 0.5};
    unit.processing.sharpening = sharpenings[g_rand_int_range(chance, 0, 5)];
    unit.processing.noise_codes = g_rand_int_range(chance, 0, 6) == 0 ? 1 : 0;
    unit.processing.jpeg = unit.trial.jpeg;
    unit.processing.even_glass = kind != EXPOSED_FALL && g_rand_int_range(chance, 0, 4) == 0;
    return unit;
}

void exposed_shoot(const Part *part, const ExposedUnit *unit, Photo *photos)
{
    const char *const faults[] = {*unit->trial.fault ? unit->trial.fault : NULL, NULL};
    envelope_shoot_with(part, &unit->trial.view, faults, &unit->processing, photos);
}

void exposed_analyse(const Part *part, const ExposedUnit *unit, Analysis *analysis)
{
    Photo photos[PICTURE_COUNT] = {0};
    exposed_shoot(part, unit, photos);
    analysis_run(part, photos, (Plane){0}, analysis);
    for (int p = 0; p < PICTURE_COUNT; p++)
        photo_clear(&photos[p]);
}

bool exposed_is_misjudged(const ExposedUnit *unit, const Analysis *analysis)
{
    if (!*unit->trial.fault)
        return analysis_verdict(analysis) == VERDICT_FAIL;
    return analysis_verdict(analysis) == VERDICT_PASS && analysis->findings.count == 0;
}

char *exposed_describe(const Part *part, const ExposedUnit *unit)
{
    const View *view = &unit->trial.view;
    const Processing *processing = &unit->processing;
    return g_strdup_printf(
        "seed %u, %s, '%s' (%.1f times, level %.2f, codes %d to %d%s, %.1f px, blur %.2f, noise "
        "%.3f, %d channels, sharpening %.1f%s%s%s)",
        view->seed, part->name, unit->trial.fault, unit->times, view->level, view->tone.black,
        unit->white, processing->clip_code ? " cut" : "", view->pitch_px, view->blur_pitches,
        view->noise, view->channels, processing->sharpening,
        processing->noise_codes > 0 ? ", late noise" : "", processing->jpeg ? ", JPEG" : "",
        processing->even_glass ? ", even glass" : "");
}
