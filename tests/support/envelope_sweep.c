#include "tests/support/envelope_sweep.h"

#include "patterns/image/develop.h"
#include "reports/text/format.h"

#include <math.h>

/* These are the envelope's edges for good glass. */
#define MAX_ROW_LOADING 0.45
#define MAX_ROW_FALL 0.12
#define MAX_CROSSTALK 0.03
#define MAX_LINE_DEVIATION 0.06

/* A unit with several defects has as many as fit in this many draws. */
#define MAX_DRAWS 100

static Role role_of(uint32_t seed)
{
    static const uint32_t in_a_round[ROLES] = {[ROLE_GOOD] = 7,
                                               [ROLE_ONE_DEFECT] = 10,
                                               [ROLE_SEVERAL_DEFECTS] = 3,
                                               [ROLE_PROBE] = SWEPT_ROUND - SWEPT_ROUND_UNITS};
    Role role = ROLE_GOOD;
    for (uint32_t slot = seed % SWEPT_ROUND; slot >= in_a_round[role]; role++)
        slot -= in_a_round[role];
    return role;
}

static bool one_in(GRand *chance, int32_t odds)
{
    return g_rand_int_range(chance, 0, odds) == 0;
}

static double either_way(GRand *chance, double value)
{
    return g_rand_boolean(chance) ? value : -value;
}

/* Draws the unit's healthy glass. Returns how much brighter the scatter is than all-on. */
static double draw_glass(SweptUnit *unit, GRand *chance)
{
    const double loading = envelope_between(chance, 0, MAX_ROW_LOADING);
    const double fall = envelope_between(chance, -MAX_ROW_FALL, MAX_ROW_FALL);
    const double crosstalk = envelope_between(chance, 0, MAX_CROSSTALK);
    const double columns = envelope_between(chance, 0.005, MAX_LINE_DEVIATION);
    /* The spread of the rows and the difference of odd and even ones share one allowance. */
    const double rows = envelope_between(chance, 0, MAX_LINE_DEVIATION);
    const double odd_even = rows * g_rand_int_range(chance, 0, 3) / 2;
    g_snprintf(unit->glass, sizeof unit->glass,
               "row-loading=%.3f row-fall=%.3f crosstalk=%.3f col-spread=%.3f row-spread=%.3f "
               "odd-even=%.3f",
               loading, fall, crosstalk, columns, rows - odd_even, either_way(chance, odd_even));
    return 1 / (1 - loading / 2);
}

static void draw_response(SweptUnit *unit, GRand *chance)
{
    static const ToneCurve curves[] = {TONE_SRGB,  TONE_SRGB,    TONE_SRGB,    TONE_BT709,
                                       TONE_BT709, TONE_S_CURVE, TONE_S_CURVE, TONE_LINEAR};
    Tone *tone = &unit->view.tone;
    *tone =
        (Tone){.curve = curves[g_rand_int_range(chance, 0, G_N_ELEMENTS(curves))], .white = 255};
    if (one_in(chance, 4)) {
        tone->white = 235;
        tone->black = g_rand_boolean(chance) ? 16 : 0;
    }
    if (tone->curve == TONE_LINEAR)
        unit->response =
            (Response){.curve = RESPONSE_LINEAR, .black = tone->black, .white = tone->white};
}

/* The level is that of the brightest picture, which is `scatter_gain` times as bright as all-on. */
static void draw_camera(SweptUnit *unit, double scatter_gain, GRand *chance, uint32_t seed)
{
    /* Most views have few pixels in a pitch. They are the harder ones, and quicker to render. */
    const double share = g_rand_double_range(chance, -0.15, 1.05);
    const double pitch_px = 3.5 + 6.5 * pow(CLAMP(share, 0, 1), 2.5);
    unit->view = envelope_view(unit->part, chance, pitch_px, seed);
    unit->view.level /= scatter_gain;
    unit->view.shake_px = envelope_between(chance, 0, 0.5);
    unit->view.mosaic = unit->view.channels == 3 && g_rand_boolean(chance);
    draw_response(unit, chance);
    Processing *processing = &unit->processing;
    processing->jpeg = g_rand_boolean(chance);
    processing->sharpening = one_in(chance, 3) ? envelope_between(chance, 0.2, 0.6) : 0;
    processing->low_contrast = envelope_between(chance, 0.15, 0.25);
    processing->low_contrast_times = envelope_between(chance, 1, 3);
}

/* Returns a new plane with the light of the unit's healthy glass, with all pixels on. */
static Plane healthy_light(const SweptUnit *unit)
{
    g_auto(GStrv) settings = g_strsplit(unit->glass, " ", -1);
    const Specimen *specimen =
        envelope_specimen(unit->part, unit->view.seed, (const char *const *)settings);
    g_auto(Plane) picture = expected_light(unit->part, PICTURE_ALL_ON);
    const Plane light = plane_new(picture.width, picture.height);
    for (int32_t row = 0; row < light.height; row++)
        glass_row(specimen, envelope_signal(&picture), row, plane_row(light, row));
    return light;
}

static bool has_both_modes(const Part *part)
{
    return part->modes[MODE_PUMP].present && part->modes[MODE_EXTERNAL].present;
}

static bool suits(const SweptUnit *unit, const BadGlass *glass)
{
    if (glass->need == NEEDS_GREY && !expected_has_picture(unit->part, PICTURE_GREY))
        return false;
    if (glass->need == NEEDS_PUMP && !has_both_modes(unit->part))
        return false;
    if (unit->role == ROLE_PROBE)
        return glass->limit > 0;
    /* A defect of the whole panel leaves no room for another. */
    const bool whole = glass->kind == DEFECT_WRONG_DISPLAY || glass->extent == EXTENT_FALL ||
                       glass->extent == EXTENT_SECOND_LINES;
    return unit->role == ROLE_ONE_DEFECT || !whole;
}

/* A quarter of the defects lie on their limit, and most of the others near it. */
static double draw_share(const SweptUnit *unit, const BadGlass *glass, GRand *chance)
{
    if (unit->role == ROLE_PROBE)
        return glass->good + (glass->limit - glass->good) * g_rand_double_range(chance, 0.3, 1);
    const double beyond = one_in(chance, 4) ? 0 : g_rand_double(chance);
    return glass->limit + (glass->worst - glass->limit) * beyond * beyond;
}

static void draw_defects(SweptUnit *unit, int32_t wanted, Plane light, GRand *chance)
{
    for (int draws = 0; draws < MAX_DRAWS && unit->defect_count < wanted; draws++) {
        const BadGlass *glass = &bad_glass[g_rand_int_range(chance, 0, BAD_GLASS_KINDS)];
        if (!suits(unit, glass))
            continue;
        const TrueDefect defect =
            defect_draw(unit->part, glass, draw_share(unit, glass, chance), light, chance);
        bool apart = true;
        for (int32_t i = 0; i < unit->defect_count; i++)
            apart &= !defects_touch(&defect, &unit->defects[i]);
        if (!apart)
            continue;
        unit->defects[unit->defect_count++] = defect;
        if (glass->need == NEEDS_LOW_CONTRAST || glass->need == NEEDS_PUMP)
            unit->folder = FOLDER_ALL_SHOTS;
    }
}

/* Gives good glass one line that differs from its neighbours by all that the envelope allows. */
static void add_allowed_line(SweptUnit *unit, Plane light, GRand *chance)
{
    static const BadGlass line = {.fault = " dim-", .extent = EXTENT_LINE, .good = 1, .limit = 1};
    const double share = 1 + either_way(chance, MAX_LINE_DEVIATION);
    const TrueDefect allowed = defect_draw(unit->part, &line, share, light, chance);
    g_strlcat(unit->glass, allowed.fault, sizeof unit->glass);
}

static uint32_t optional_shots(const SweptUnit *unit)
{
    uint32_t shots = unit->folder == FOLDER_NECESSARY ? 0 : 1U << PICTURE_INVERSE;
    if (unit->folder == FOLDER_ALL_SHOTS) {
        shots |= 1U << SHOT_LOW_CONTRAST;
        shots |= unit->part->criteria.flicker_share > 0 ? 1U << SHOT_REPEAT : 0;
        shots |= has_both_modes(unit->part) ? 1U << SHOT_OTHER_MODE : 0;
    }
    return shots;
}

SweptUnit swept_draw(const GArray *parts, uint32_t seed)
{
    g_autoptr(GRand) chance = g_rand_new_with_seed(~seed);
    SweptUnit unit = {.part = &g_array_index(parts, Part, seed / SWEPT_ROUND % parts->len),
                      .role = role_of(seed)};
    if (g_rand_boolean(chance))
        unit.folder = g_rand_boolean(chance) ? FOLDER_WITH_INVERSE : FOLDER_ALL_SHOTS;
    draw_camera(&unit, draw_glass(&unit, chance), chance, seed);
    g_auto(Plane) light = healthy_light(&unit);
    if (unit.role == ROLE_SEVERAL_DEFECTS)
        draw_defects(&unit, g_rand_int_range(chance, 2, SWEPT_MAX_DEFECTS + 1), light, chance);
    else if (unit.role != ROLE_GOOD)
        draw_defects(&unit, 1, light, chance);
    else if (one_in(chance, 3))
        add_allowed_line(&unit, light, chance);
    unit.processing.optional_shots = optional_shots(&unit);
    return unit;
}

/* Returns a new string of the unit's settings and faults, with spaces between them. */
static char *list_faults(const SweptUnit *unit)
{
    GString *list = g_string_new(unit->glass);
    for (int32_t i = 0; i < unit->defect_count; i++)
        g_string_append_printf(list, " %s", unit->defects[i].fault);
    return g_string_free(list, FALSE);
}

void swept_shoot(const SweptUnit *unit, Photo *shots)
{
    g_autofree char *list = list_faults(unit);
    g_auto(GStrv) faults = g_strsplit(list, " ", -1);
    envelope_shoot_with(unit->part, &unit->view, (const char *const *)faults, &unit->processing,
                        shots);
}

void swept_analyse(const SweptUnit *unit, Analysis *analysis)
{
    Photo shots[SHOT_COUNT] = {0};
    swept_shoot(unit, shots);
    g_assert_true(develop_photos(shots, SHOT_COUNT, &unit->response, NULL));
    analysis_run_shots(unit->part, shots, (Plane){0}, analysis);
    for (int shot = 0; shot < SHOT_COUNT; shot++)
        photo_clear(&shots[shot]);
}

static bool all_are_named(const SweptUnit *unit, const Findings *findings)
{
    for (int32_t d = 0; d < unit->defect_count; d++) {
        bool named = false;
        for (uint32_t f = 0; f < findings->count; f++)
            named |= defect_is_named_by(&unit->defects[d], &findings->at[f]);
        if (!named)
            return false;
    }
    return true;
}

/* A unit may rightly pass with spots that its part allows, but they must be recorded. */
bool swept_escaped(const SweptUnit *unit, const Analysis *analysis)
{
    return analysis_verdict(analysis) == VERDICT_PASS && !all_are_named(unit, &analysis->findings);
}

bool swept_is_exact(const SweptUnit *unit, const Analysis *analysis)
{
    const Findings *findings = &analysis->findings;
    for (uint32_t f = 0; f < findings->count; f++) {
        bool real = false;
        for (int32_t d = 0; d < unit->defect_count; d++)
            real |= defect_is_named_by(&unit->defects[d], &findings->at[f]);
        if (!real)
            return false;
    }
    return !analysis->trouble && all_are_named(unit, findings);
}

char *swept_describe(const SweptUnit *unit, const Analysis *analysis)
{
    static const char *const folders[FOLDERS] = {[FOLDER_NECESSARY] = "necessary pictures",
                                                 [FOLDER_WITH_INVERSE] = "with the inverse",
                                                 [FOLDER_ALL_SHOTS] = "all shots"};
    const View *view = &unit->view;
    g_autofree char *faults = list_faults(unit);
    g_autofree char *found = format_outcome(&(Unit){.findings = analysis->findings});
    return g_strdup_printf(
        "seed %u, %s, %s; %s; %.1f px, blur %.2f, noise %.3f, level %.2f, band %.2f, shake %.2f, "
        "%s %d to %d, %s, sharpening %.1f%s%s => %.200s%s",
        view->seed, unit->part->name, folders[unit->folder], faults, view->pitch_px,
        view->blur_pitches, view->noise, view->level, view->band, view->shake_px,
        tone_names[view->tone.curve], view->tone.black, view->tone.white,
        view->channels == 1 ? "grey" : "colour", unit->processing.sharpening,
        view->mosaic ? ", mosaic" : "", unit->processing.jpeg ? ", JPEG" : "", found,
        analysis->trouble ? analysis->trouble : "");
}
