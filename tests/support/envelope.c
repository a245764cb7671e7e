#include "tests/support/envelope.h"

#include <math.h>
#include <string.h>
#include <turbojpeg.h>

const char *const envelope_cases[ENVELOPE_CASES] = {
    "good",      "missing-row", "missing-col", "broken-row", "broken-col", "short-row",
    "short-col", "stuck-pixel", "dark-pixel",  "blotch",     "fall",       "mirrored",
    "flipped",   "shifted",     "interleaved", "inverted",   "grey-bit"};

/* A third of the draws lie on the envelope's very edge. */
static double within(GRand *chance, double least, double most)
{
    const double share = g_rand_double_range(chance, -0.25, 1.25);
    return least + CLAMP(share, 0, 1) * (most - least);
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

static View draw_view(const Part *part, GRand *chance, uint32_t seed)
{
    View view = {.channels = g_rand_boolean(chance) ? 3 : 1,
                 .pitch_px = within(chance, 3.5, 10),
                 .turn_rad = within(chance, -10, 10) * G_PI / 180,
                 .keystone_x = within(chance, -0.05, 0.05),
                 .keystone_y = within(chance, -0.05, 0.05),
                 .barrel = within(chance, -0.02, 0.02),
                 .blur_pitches = within(chance, 0.03, 0.3),
                 .halo = within(chance, 0, 0.03),
                 .vignetting = within(chance, 0, 0.08),
                 .glow = within(chance, 0, 0.03),
                 .reflection = g_rand_boolean(chance),
                 .level = within(chance, 0.4, 0.95),
                 .noise = within(chance, 0.005, 0.04),
                 .band = within(chance, 0, 0.1),
                 .hot_pixels = 12,
                 .seed = seed};
    const double wide = part->width * view.pitch_px * 1.05,
                 tall = part->height * view.pitch_px * 1.15;
    for (double room = within(chance, 1, 1.25);; room += 0.02) {
        view.width = (int32_t)(room * (wide + tall * fabs(view.turn_rad)));
        view.height = (int32_t)(room * (tall + wide * fabs(view.turn_rad)) + (room - 1) * wide / 2);
        view.x = view.width / 2.0 + within(chance, -0.5, 0.5) * (room - 1) * wide;
        view.y = view.height / 2.0 + within(chance, -0.25, 0.25) * (room - 1) * wide;
        if (in_frame(&view, part))
            return view;
    }
}

static bool draw_fault(const Part *part, int which, GRand *chance, Trial *trial)
{
    const char *name = envelope_cases[which];
    const int32_t last = g_str_has_prefix(name, "short") ? 2 : 1;
    int32_t row = (int32_t)within(chance, 0, part->height - last),
            col = (int32_t)within(chance, 0, part->width - last);
    const bool is_row = g_str_has_suffix(name, "-row"), is_col = g_str_has_suffix(name, "-col");
    Finding *expected = &trial->expected;
    if (g_str_has_prefix(name, "broken")) {
        *(is_row ? &col : &row) = (is_row ? part->width : part->height) * 3 / 4;
    } else if (strcmp(name, "blotch") == 0) {
        row = CLAMP(row, 4, part->height - 4);
        col = CLAMP(col, 4, part->width - 4);
        trial->slack = 4;
    }
    *expected = (Finding){.row = is_col ? NOWHERE : row, .col = is_row ? NOWHERE : col};
    static const DefectKind kinds[] = {0,
                                       DEFECT_MISSING_LINE,
                                       DEFECT_MISSING_LINE,
                                       DEFECT_MISSING_LINE,
                                       DEFECT_MISSING_LINE,
                                       DEFECT_PIXEL_SHORT,
                                       DEFECT_PIXEL_SHORT,
                                       DEFECT_PIXEL_SHORT,
                                       DEFECT_DARKER_PIXEL,
                                       DEFECT_UN_UNIFORM,
                                       DEFECT_UN_UNIFORM};
    expected->kind = which < (int)G_N_ELEMENTS(kinds) ? kinds[which] : DEFECT_WRONG_DISPLAY;
    if (g_str_has_suffix(name, "pixel") && *part->criteria.spot.name)
        *expected =
            (Finding){.kind = DEFECT_SPOT, .severity = CLASS_ACCEPTABLE, .row = row, .col = col};
    if (strcmp(name, "fall") == 0 || expected->kind == DEFECT_WRONG_DISPLAY)
        trial->slack = -1;
    if (strcmp(name, "fall") == 0)
        g_snprintf(trial->fault, sizeof trial->fault, "fall=%d", g_rand_int_range(chance, 0, 4));
    else if (expected->kind == DEFECT_WRONG_DISPLAY)
        g_strlcpy(trial->fault, name, sizeof trial->fault);
    else if ((is_row || is_col) && !g_str_has_prefix(name, "broken"))
        g_snprintf(trial->fault, sizeof trial->fault, "%s=%d", name, is_row ? row : col);
    else
        g_snprintf(trial->fault, sizeof trial->fault, "%s=%d:%d", name, row, col);
    return strcmp(name, "grey-bit") != 0 || part->criteria.grey_share > 0;
}

bool envelope_draw(const Part *part, int which, uint32_t seed, Trial *trial)
{
    g_autoptr(GRand) chance = g_rand_new_with_seed(seed);
    *trial = (Trial){.view = draw_view(part, chance, seed)};
    trial->jpeg = g_rand_boolean(chance);
    return which == 0 || draw_fault(part, which, chance, trial);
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
    const double top = processing->noise_codes > 0 ? 255
                       : processing->clip_code     ? processing->clip_code
                                                   : white;
    uint32_t dice = g_rand_int(chance);
    for (int32_t i = row; i < size - row; i++) {
        const double around = (old[i - next] + old[i + next] + old[i - row] + old[i + row]) / 4.0;
        dice = dice * 1664525 + 1013904223;
        const double noise = ((dice >> 24) + (dice >> 16 & 255) + (dice >> 8 & 255) - 382.5) / 128;
        const double code =
            old[i] + processing->sharpening * (old[i] - around) + processing->noise_codes * noise;
        photo->pixels[i] = (uint8_t)(CLAMP(code, 0, top) + 0.5);
    }
}

void envelope_shoot_with(const Part *part, const View *view, const char *const *faults,
                         const Processing *processing, Photo *photos)
{
    static _Thread_local Specimen specimen;
    g_autoptr(GRand) chance = g_rand_new_with_seed(view->seed);
    g_autoptr(GError) error = NULL;
    specimen_make(&specimen, part, faults, chance, &error);
    g_assert_no_error(error);
    for (int32_t i = 0; i < part->width * part->height && processing->even_glass; i++) {
        float *glow = &specimen.pixels[i / part->width][i % part->width].glow;
        specimen.segment_gain[i % part->width] = 1;
        *glow = *glow > 0.95F ? (1 + *glow) / 2 : *glow;
    }
    for (int32_t p = 0; p < analysis_picture_count(part); p++) {
        g_auto(Plane) picture = analysis_expected(part, p);
        photos[p] = camera_shoot(view, &specimen, (Signal){read_plane, &picture}, 1, p);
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
    if (analysis->trouble || analysis->findings.count != (*trial->fault != '\0'))
        return false;
    return !*trial->fault ||
           (found->kind == expected->kind && found->severity == expected->severity &&
            (trial->slack < 0 || (abs(found->row - expected->row) <= trial->slack &&
                                  abs(found->col - expected->col) <= trial->slack)));
}
