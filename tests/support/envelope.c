#include "tests/support/envelope.h"

#include <math.h>
#include <string.h>
#include <turbojpeg.h>

/* A blotch is found within this many pixels of its middle, and lies that far from the edge. */
#define BLOTCH_RADIUS 4

/* What a fault is given as its place. */
typedef enum {
    PLACE_NONE,
    PLACE_ROW,
    PLACE_COL,
    PLACE_ROW_END, /* the last quarter of a row */
    PLACE_COL_END, /* the last quarter of a column */
    PLACE_PIXEL,
    PLACE_AREA,
    PLACE_SIDE,
} FaultPlace;

static const struct {
    const char *name;
    FaultPlace place;
    DefectKind kind;
} cases[ENVELOPE_CASES] = {
    [ENVELOPE_GOOD] = {.name = "good"},
    [ENVELOPE_MISSING_ROW] = {"missing-row", PLACE_ROW, DEFECT_MISSING_LINE},
    [ENVELOPE_MISSING_COL] = {"missing-col", PLACE_COL, DEFECT_MISSING_LINE},
    [ENVELOPE_BROKEN_ROW] = {"broken-row", PLACE_ROW_END, DEFECT_MISSING_LINE},
    [ENVELOPE_BROKEN_COL] = {"broken-col", PLACE_COL_END, DEFECT_MISSING_LINE},
    [ENVELOPE_SHORT_ROW] = {"short-row", PLACE_ROW, DEFECT_PIXEL_SHORT},
    [ENVELOPE_SHORT_COL] = {"short-col", PLACE_COL, DEFECT_PIXEL_SHORT},
    [ENVELOPE_STUCK_PIXEL] = {"stuck-pixel", PLACE_PIXEL, DEFECT_PIXEL_SHORT},
    [ENVELOPE_DARK_PIXEL] = {"dark-pixel", PLACE_PIXEL, DEFECT_DARKER_PIXEL},
    [ENVELOPE_BLOTCH] = {"blotch", PLACE_AREA, DEFECT_UN_UNIFORM},
    [ENVELOPE_FALL] = {"fall", PLACE_SIDE, DEFECT_UN_UNIFORM},
    [ENVELOPE_MIRRORED] = {"mirrored", PLACE_NONE, DEFECT_WRONG_DISPLAY},
    [ENVELOPE_FLIPPED] = {"flipped", PLACE_NONE, DEFECT_WRONG_DISPLAY},
    [ENVELOPE_SHIFTED] = {"shifted", PLACE_NONE, DEFECT_WRONG_DISPLAY},
    [ENVELOPE_INTERLEAVED] = {"interleaved", PLACE_NONE, DEFECT_WRONG_DISPLAY},
    [ENVELOPE_INVERTED] = {"inverted", PLACE_NONE, DEFECT_WRONG_DISPLAY},
    [ENVELOPE_GREY_BIT] = {"grey-bit", PLACE_NONE, DEFECT_WRONG_DISPLAY},
};

const char *envelope_case_name(EnvelopeCase which)
{
    return cases[which].name;
}

double envelope_between(GRand *chance, double min, double max)
{
    const double share = g_rand_double_range(chance, -0.25, 1.25);
    return min + CLAMP(share, 0, 1) * (max - min);
}

static bool in_frame(const View *view, const Part *part)
{
    const int32_t round = view->width + view->height;
    for (int32_t i = 0; i < 2 * round; i += 5) {
        const int32_t at = i % round, far = i / round;
        double place[2];
        camera_trace(view, part, at < view->width ? at : far * view->width,
                     at < view->width ? far * view->height : at - view->width, place);
        if (place[0] > -0.7 && place[0] < part->width + 0.7 && place[1] > -0.7 &&
            place[1] < part->height + part->zone_gap + 0.7)
            return false;
    }
    return true;
}

View envelope_view(const Part *part, GRand *chance, double pitch_px, uint32_t seed)
{
    View view = {.channels = g_rand_boolean(chance) ? 3 : 1,
                 .pitch_px = pitch_px,
                 .turn_rad = envelope_between(chance, -10, 10) * G_PI / 180,
                 .keystone_x = envelope_between(chance, -0.05, 0.05),
                 .keystone_y = envelope_between(chance, -0.05, 0.05),
                 .barrel = envelope_between(chance, -0.02, 0.02),
                 .blur_pitches = envelope_between(chance, 0.03, 0.3),
                 .halo = envelope_between(chance, 0, 0.03),
                 .vignetting = envelope_between(chance, 0, 0.08),
                 .glow = envelope_between(chance, 0, 0.03),
                 .reflection = g_rand_boolean(chance),
                 .level = envelope_between(chance, 0.4, 0.95),
                 .noise = envelope_between(chance, 0.005, 0.04),
                 .band = envelope_between(chance, 0, 0.1),
                 .hot_pixels = 12,
                 .seed = seed};
    const double wide = part->width * view.pitch_px * 1.05,
                 tall = part->height * view.pitch_px * 1.15;
    for (double room = envelope_between(chance, 1, 1.25);; room += 0.02) {
        view.width = (int32_t)(room * (wide + tall * fabs(view.turn_rad)));
        view.height = (int32_t)(room * (tall + wide * fabs(view.turn_rad)) + (room - 1) * wide / 2);
        view.x = view.width / 2.0 + envelope_between(chance, -0.5, 0.5) * (room - 1) * wide;
        view.y = view.height / 2.0 + envelope_between(chance, -0.25, 0.25) * (room - 1) * wide;
        if (in_frame(&view, part))
            return view;
    }
}

static void draw_fault(const Part *part, EnvelopeCase which, GRand *chance, Trial *trial)
{
    const char *name = cases[which].name;
    /* A bridge needs a line after its own. */
    const int32_t last = which == ENVELOPE_SHORT_ROW || which == ENVELOPE_SHORT_COL ? 2 : 1;
    const int32_t row = (int32_t)envelope_between(chance, 0, part->height - last);
    const int32_t col = (int32_t)envelope_between(chance, 0, part->width - last);
    Finding *expected = &trial->expected;
    *expected =
        (Finding){.kind = cases[which].kind, .severity = CLASS_MAJOR, .row = row, .col = col};
    switch (cases[which].place) {
    case PLACE_NONE:
        trial->slack = -1;
        g_strlcpy(trial->fault, name, sizeof trial->fault);
        break;
    case PLACE_ROW:
        expected->col = NOWHERE;
        g_snprintf(trial->fault, sizeof trial->fault, "%s=%d", name, row);
        break;
    case PLACE_COL:
        expected->row = NOWHERE;
        g_snprintf(trial->fault, sizeof trial->fault, "%s=%d", name, col);
        break;
    case PLACE_ROW_END:
        expected->col = NOWHERE;
        g_snprintf(trial->fault, sizeof trial->fault, "%s=%d:%d", name, row, part->width * 3 / 4);
        break;
    case PLACE_COL_END:
        expected->row = NOWHERE;
        g_snprintf(trial->fault, sizeof trial->fault, "%s=%d:%d", name, part->height * 3 / 4, col);
        break;
    case PLACE_PIXEL:
        if (*part->criteria.spot.name) {
            expected->kind = DEFECT_SPOT;
            expected->severity = CLASS_ACCEPTABLE;
        }
        g_snprintf(trial->fault, sizeof trial->fault, "%s=%d:%d", name, row, col);
        break;
    case PLACE_AREA:
        expected->row = CLAMP(row, BLOTCH_RADIUS, part->height - BLOTCH_RADIUS);
        expected->col = CLAMP(col, BLOTCH_RADIUS, part->width - BLOTCH_RADIUS);
        trial->slack = BLOTCH_RADIUS;
        g_snprintf(trial->fault, sizeof trial->fault, "%s=%d:%d", name, expected->row,
                   expected->col);
        break;
    case PLACE_SIDE:
        trial->slack = -1;
        g_snprintf(trial->fault, sizeof trial->fault, "%s=%d", name,
                   g_rand_int_range(chance, 0, 4));
        break;
    }
}

bool envelope_draw(const Part *part, EnvelopeCase which, uint32_t seed, Trial *trial)
{
    g_autoptr(GRand) chance = g_rand_new_with_seed(seed);
    *trial = (Trial){.view = envelope_view(part, chance, envelope_between(chance, 3.5, 10), seed)};
    trial->jpeg = g_rand_boolean(chance);
    if (which != ENVELOPE_GOOD)
        draw_fault(part, which, chance, trial);
    return which != ENVELOPE_GREY_BIT || part->criteria.grey_share > 0;
}

GBytes *envelope_jpeg(const Photo *photo)
{
    tjhandle encoder = tjInitCompress();
    unsigned char *bytes = NULL;
    unsigned long size = 0;
    const bool colour = photo->channels == 3;
    g_assert_cmpint(tjCompress2(encoder, photo->pixels, photo->width, 0, photo->height,
                                colour ? TJPF_RGB : TJPF_GRAY, &bytes, &size,
                                colour ? TJSAMP_420 : TJSAMP_GRAY, 85, 0),
                    ==, 0);
    GBytes *jpeg = g_bytes_new(bytes, size);
    tjFree(bytes);
    tjDestroy(encoder);
    return jpeg;
}

static void read_plane(const void *plane, int32_t row, float *duties)
{
    const Plane *picture = plane;
    memcpy(duties, plane_row(*picture, row), picture->width * sizeof *duties);
}

Signal envelope_signal(const Plane *picture)
{
    return (Signal){.read = read_plane, .user = picture};
}

/* Mixes each code with its four neighbours, adds noise, and clips, in the camera's own codes. */
static void process(Photo *photo, const View *view, const Processing *processing, GRand *chance)
{
    const int32_t next = photo->channels, row = next * photo->width, size = row * photo->height;
    const int32_t white = view->tone.white ? view->tone.white : 255;
    for (int32_t i = 0; i < size && processing->clip_code; i++)
        photo->pixels[i] = MIN(photo->pixels[i], processing->clip_code);
    if (processing->sharpening == 0 && processing->noise_codes == 0)
        return;
    g_autofree uint8_t *old = g_memdup2(photo->pixels, size);
    int32_t top = processing->clip_code ? processing->clip_code : white;
    if (processing->noise_codes > 0)
        top = 255;
    /* These two count in 1/1024 of a code. */
    const int32_t amount = (int32_t)lround(256 * processing->sharpening);
    const int32_t noise = (int32_t)lround(8 * processing->noise_codes);
    uint32_t dice = g_rand_int(chance);
    uint8_t *codes = photo->pixels;
    for (int32_t i = row; i < size - row; i++) {
        const int32_t around = old[i - next] + old[i + next] + old[i - row] + old[i + row];
        int32_t code = 1024 * old[i] + amount * (4 * old[i] - around) + 512;
        if (noise) {
            dice = dice * 1664525 + 1013904223;
            code +=
                noise * ((int32_t)((dice >> 24) + (dice >> 16 & 255) + (dice >> 8 & 255)) - 382);
        }
        codes[i] = (uint8_t)(CLAMP(code, 0, 1024 * top) >> 10);
    }
}

Specimen *envelope_specimen(const Part *part, uint32_t seed, const char *const *faults)
{
    static _Thread_local Specimen specimen;
    g_autoptr(GRand) chance = g_rand_new_with_seed(seed);
    g_autoptr(GError) error = NULL;
    specimen_make(&specimen, part, faults, chance, &error);
    g_assert_no_error(error);
    return &specimen;
}

static void make_even(Specimen *specimen)
{
    const Part *part = specimen->part;
    specimen->col_spread = specimen->row_spread = specimen->row_fall = 0;
    for (int32_t i = 0; i < part->width * part->height; i++) {
        float *glow = &specimen->pixels[i / part->width][i % part->width].glow;
        *glow = *glow > 0.95F ? (1 + *glow) / 2 : *glow;
    }
}

static Photo take_shot(const Specimen *specimen, View view, const Processing *processing,
                       int32_t shot)
{
    g_auto(Plane) picture =
        expected_light(specimen->part, shot < PICTURE_COUNT ? shot : PICTURE_ALL_ON);
    Signal signal = envelope_signal(&picture);
    signal.pumping = (part_last_mode(specimen->part) == MODE_PUMP) != (shot == SHOT_OTHER_MODE);
    if (shot == SHOT_LOW_CONTRAST) {
        signal.dimming = (float)(1 - processing->low_contrast);
        view = camera_expose(view, processing->low_contrast_times);
    }
    return camera_shoot(&view, specimen, signal, 1 - signal.dimming, shot);
}

void envelope_shoot_with(const Part *part, const View *view, const char *const *faults,
                         const Processing *processing, Photo *photos)
{
    g_autoptr(GRand) chance = g_rand_new_with_seed(view->seed);
    Specimen *specimen = envelope_specimen(part, view->seed, faults);
    if (processing->even_glass)
        make_even(specimen);
    for (int32_t p = 0; p < SHOT_COUNT; p++) {
        if (p >= expected_picture_count(part) && !(processing->optional_shots >> p & 1))
            continue;
        photos[p] = take_shot(specimen, *view, processing, p);
        process(&photos[p], view, processing, chance);
        if (!processing->jpeg)
            continue;
        g_autoptr(GBytes) file = envelope_jpeg(&photos[p]);
        photo_clear(&photos[p]);
        g_assert_true(
            photo_decode(g_bytes_get_data(file, NULL), g_bytes_get_size(file), &photos[p], NULL));
    }
}

void envelope_shoot(const Part *part, const View *view, const char *const *faults, bool jpeg,
                    Photo *photos)
{
    envelope_shoot_with(part, view, faults, &(Processing){.jpeg = jpeg}, photos);
}

void envelope_analyse(const Part *part, const View *view, const char *const *faults, bool jpeg,
                      Analysis *analysis)
{
    Photo photos[PICTURE_COUNT] = {0};
    envelope_shoot(part, view, faults, jpeg, photos);
    analysis_run(part, photos, (Plane){0}, analysis);
    for (int p = 0; p < PICTURE_COUNT; p++)
        photo_clear(&photos[p]);
}

bool envelope_exact(const Trial *trial, const Analysis *analysis)
{
    const Finding *found = &analysis->findings.at[0], *expected = &trial->expected;
    if (analysis->trouble)
        return false;
    if (!*trial->fault)
        return analysis->findings.count == 0;
    if (analysis->findings.count != 1 || found->kind != expected->kind ||
        found->severity != expected->severity)
        return false;
    if (trial->slack < 0)
        return true;
    return abs(found->row - expected->row) <= trial->slack &&
           abs(found->col - expected->col) <= trial->slack;
}
