#include "fixture-fw/sim/optics/camera.h"

#include "patterns/image/plane.h"

#include <math.h>

enum {
    BORDER = 12, /* dark pitches around the glass, for its blur and halo */
    PHASES = 64, /* places within a pitch for which the blur is tabled */
    MAX_TAPS = 7,
    CODES = 4096,
    SAMPLES = 4096,
};

View camera_on_bench(const Part *part, uint32_t seed)
{
    g_autoptr(GRand) rng = g_rand_new_with_seed(seed);
    const double pitch_m = fmin(part->pitch_x_m, part->pitch_y_m), pitch_px = 4.1;
    const int32_t width = (int32_t)(part->width * part->pitch_x_m / pitch_m * pitch_px) + 64;
    const int32_t height =
        (int32_t)((part->height + part->zone_gap) * part->pitch_y_m / pitch_m * pitch_px) + 40 +
        width / 25;
    return (View){.width = width,
                  .height = height,
                  .channels = 3,
                  .x = width / 2.0 + g_rand_double_range(rng, -8, 8),
                  .y = height / 2.0 + g_rand_double_range(rng, -8, 8),
                  .pitch_px = pitch_px,
                  .turn_rad = g_rand_double_range(rng, -0.025, 0.025),
                  .keystone_x = 0.01,
                  .keystone_y = 0.02,
                  .barrel = 0.01,
                  .blur_pitches = 0.2,
                  .halo = 0.02,
                  .vignetting = 0.05,
                  .glow = 0.01,
                  .level = 0.7,
                  .noise = 0.025,
                  .band = 0.1,
                  .hot_pixels = 3,
                  .seed = seed};
}

/* The view's constants, worked out once. */
typedef struct {
    double mid_x, mid_y, radius2_inverse, cos, sin, scale_x, scale_y, lean_x, lean_y, half_x,
        half_y;
} Lens;

static Lens lens_of(const View *view, const Part *part)
{
    const double pitch_m = fmin(part->pitch_x_m, part->pitch_y_m);
    const double tall = part->height + part->zone_gap;
    return (Lens){view->width / 2.0,
                  view->height / 2.0,
                  4 / (1.0 * view->width * view->width + 1.0 * view->height * view->height),
                  cos(view->turn_rad),
                  sin(view->turn_rad),
                  pitch_m / part->pitch_x_m / view->pitch_px,
                  pitch_m / part->pitch_y_m / view->pitch_px,
                  view->keystone_x / part->width,
                  view->keystone_y / tall,
                  part->width / 2.0,
                  tall / 2};
}

/* Returns the square of the distance from the axis, which is 1 at the frame's corner. */
static inline double trace(const View *view, const Lens *lens, double x, double y, double place[2])
{
    x -= lens->mid_x;
    y -= lens->mid_y;
    const double off_axis = (x * x + y * y) * lens->radius2_inverse,
                 stretch = 1 + view->barrel * off_axis;
    x = x * stretch + lens->mid_x - view->x;
    y = y * stretch + lens->mid_y - view->y;
    const double u = (x * lens->cos + y * lens->sin) * lens->scale_x,
                 v = (y * lens->cos - x * lens->sin) * lens->scale_y;
    const double depth = 1 + u * lens->lean_x + v * lens->lean_y, nearness = 1 / MAX(depth, 0.2);
    place[0] = u * nearness + lens->half_x;
    place[1] = v * nearness + lens->half_y;
    return off_axis;
}

void camera_trace(const View *view, const Part *part, double x, double y, double place[2])
{
    const Lens lens = lens_of(view, part);
    trace(view, &lens, x, y, place);
}

static void colour_of(const Specimen *specimen, int32_t row, float rgb[3])
{
    static const float zones[2][3] = {{1, 0.75F, 0.04F}, {0.08F, 0.42F, 0.85F}};
    static const double to_rgb[3][3] = {
        {3.2406, -1.5372, -0.4986}, {-0.9689, 1.8758, 0.0415}, {0.0557, -0.2040, 1.0570}};
    const double x = specimen->truth[MEASURE_CIE_X], y = specimen->truth[MEASURE_CIE_Y];
    float most = 0;
    for (int c = 0; c < 3; c++) {
        rgb[c] =
            (float)fmax(0.02, to_rgb[c][0] * x + to_rgb[c][1] * y + to_rgb[c][2] * (1 - x - y));
        most = fmaxf(most, rgb[c]);
    }
    for (int c = 0; c < 3; c++)
        rgb[c] =
            specimen->part->zone_rows ? zones[row >= specimen->part->zone_rows][c] : rgb[c] / most;
}

/* The glass's light with its halo, three numbers a pitch. */
static Plane paint(const View *view, const Specimen *specimen, Signal signal, double brightness)
{
    const Part *part = specimen->part;
    const int32_t width = part->width + 2 * BORDER,
                  height = part->height + part->zone_gap + 2 * BORDER;
    const Plane glass = plane_new(3 * width, height);
    for (int32_t row = 0; row < part->height; row++) {
        float light[PART_MAX_WIDTH], rgb[3];
        float *out =
            plane_row(glass, BORDER + row + (row >= part->zone_rows ? part->zone_gap : 0)) +
            3 * BORDER;
        glass_row(specimen, signal, row, light);
        colour_of(specimen, row, rgb);
        for (int32_t i = 0; i < 3 * part->width; i++)
            out[i] = (float)(brightness * view->level) * light[i / 3] * rgb[i % 3] *
                     (i % 3 == 2 ? specimen->pixels[row][i / 3].blue : 1);
    }
    for (int c = 0; c < 3; c++) {
        g_auto(Plane) halo = plane_new(width, height);
        for (int32_t i = 0; i < plane_size(halo); i++)
            halo.at[i] = glass.at[3 * i + c];
        for (int pass = 0; pass < 8; pass++)
            plane_smooth(halo);
        for (int32_t i = 0; i < plane_size(halo); i++)
            glass.at[3 * i + c] += (float)view->halo * (halo.at[i] - glass.at[3 * i + c]);
    }
    return glass;
}

/* A pixel `fill` of a pitch wide, through the lens and a camera pixel's own width. */
static void table_blur(const View *view, double fill, int32_t taps, float weights[PHASES][MAX_TAPS])
{
    const double spread = G_SQRT2 * hypot(view->blur_pitches, 0.29 / view->pitch_px);
    for (int phase = 0; phase < PHASES; phase++) {
        for (int32_t k = 0; k < taps; k++) {
            const double away = (phase + 0.5) / PHASES - 0.5 + (taps - 1) / 2.0 - k;
            weights[phase][k] =
                (float)((erf((away + fill / 2) / spread) - erf((away - fill / 2) / spread)) / 2);
        }
    }
}

typedef struct {
    const View *view;
    Lens lens;
    Plane glass;
    int32_t taps;
    float across[PHASES][MAX_TAPS], down[PHASES][MAX_TAPS];
    double band_top, band_height, band_slant, glare[2];
    uint32_t dice;
    uint8_t codes[CODES + 1];
} Scene;

static inline void look(const Scene *s, int32_t x, int32_t y, float rgb[3])
{
    double place[2];
    const double off_axis = trace(s->view, &s->lens, x + 0.5, y + 0.5, place);
    const double u = place[0] + BORDER - (s->taps - 1) / 2.0,
                 v = place[1] + BORDER - (s->taps - 1) / 2.0;
    if (u >= 0 && v >= 0 && 3 * (u + s->taps) < s->glass.width && v + s->taps < s->glass.height) {
        const float *across = s->across[(int32_t)(u * PHASES) % PHASES],
                    *down = s->down[(int32_t)(v * PHASES) % PHASES];
        const double in_band = place[1] + s->band_slant * (place[0] - s->lens.half_x) - s->band_top;
        const float gain =
            (float)((1 - s->view->vignetting * off_axis) *
                    (in_band > 0 && in_band < s->band_height ? 1 + s->view->band : 1));
        for (int32_t j = 0; j < s->taps; j++) {
            const float *cell = plane_row(s->glass, (int32_t)v + j) + 3 * (int32_t)u;
            for (int32_t i = 0; i < s->taps; i++, cell += 3) {
                const float weight = gain * down[j] * across[i];
                rgb[0] += weight * cell[0];
                rgb[1] += weight * cell[1];
                rgb[2] += weight * cell[2];
            }
        }
    }
    const double from_glare = (place[0] - s->glare[0]) * (place[0] - s->glare[0]) / 4 +
                              (place[1] - s->glare[1]) * (place[1] - s->glare[1]);
    const float room =
        (float)(s->view->glow * (1 - 0.7 * x * x / (1.0 * s->view->width * s->view->width)) +
                (s->view->reflection && from_glare < 36 ? 1.2 - from_glare / 30 : 0));
    for (int c = 0; c < 3; c++)
        rgb[c] += room;
}

static float normal[SAMPLES];

static void make_noise_table(void)
{
    static gsize ready;
    if (!g_once_init_enter(&ready))
        return;
    g_autoptr(GRand) rng = g_rand_new_with_seed(1);
    for (int i = 0; i < SAMPLES; i++)
        normal[i] =
            (float)(sqrt(-2 * log((i + 0.5) / SAMPLES)) * cos(2 * G_PI * g_rand_double(rng)));
    g_once_init_leave(&ready, 1);
}

/* Shot noise, with a floor of a quarter of that at a lit pixel. */
static inline uint8_t sense(Scene *s, float light)
{
    const float level = (float)s->view->level;
    s->dice = s->dice * 1664525 + 1013904223;
    light += (float)s->view->noise * sqrtf(level * (0.94F * light + 0.06F * level)) *
             normal[s->dice >> 20];
    return s->codes[CLAMP((int32_t)(light * CODES + 0.5F), 0, CODES)];
}

View camera_expose(View view, double times)
{
    view.level *= times;
    view.glow *= times;
    view.noise /= sqrt(times);
    return view;
}

static void set_scene(Scene *s, const Part *part, GRand *unit, GRand *shot)
{
    const double tall = 2 * s->lens.half_y;
    s->taps = s->view->blur_pitches > 0.35 ? MAX_TAPS : 3;
    table_blur(s->view, part->pixel_x_m / part->pitch_x_m, s->taps, s->across);
    table_blur(s->view, part->pixel_y_m / part->pitch_y_m, s->taps, s->down);
    s->band_height = tall * g_rand_double_range(shot, 0.1, 0.6);
    s->band_top = g_rand_double_range(shot, -s->band_height / 2, tall - s->band_height / 2);
    s->band_slant = g_rand_boolean(unit) ? 0 : g_rand_double_range(unit, -0.3, 0.3);
    s->glare[0] = g_rand_double_range(unit, 0, part->width);
    s->glare[1] = g_rand_boolean(unit) ? -9 : tall + 9;
    s->dice = g_rand_int(shot);
    for (int i = 0; i <= CODES; i++)
        s->codes[i] = tone_code(s->view->tone, (double)i / CODES);
}

Photo camera_shoot(const View *view, const Specimen *specimen, Signal signal, double brightness,
                   uint32_t shot)
{
    g_autoptr(GRand) unit_chance = g_rand_new_with_seed(view->seed);
    g_autoptr(GRand) shot_chance =
        g_rand_new_with_seed_array((const guint32[]){view->seed, shot}, 2);
    g_auto(Plane) glass = paint(view, specimen, signal, brightness);
    Scene scene = {.view = view, .lens = lens_of(view, specimen->part), .glass = glass};
    make_noise_table();
    set_scene(&scene, specimen->part, unit_chance, shot_chance);
    const Photo photo = photo_new(view->width, view->height, view->channels);
    uint8_t *out = photo.pixels;
    for (int32_t y = 0; y < photo.height; y++) {
        for (int32_t x = 0; x < photo.width; x++) {
            float rgb[3] = {0};
            look(&scene, x, y, rgb);
            if (photo.channels == 1)
                rgb[0] = 0.25F * rgb[0] + 0.55F * rgb[1] + 0.2F * rgb[2];
            for (int32_t c = 0; c < photo.channels && c < 3; c++)
                *out++ = sense(&scene, rgb[c]);
        }
    }
    for (int32_t i = 0; i < view->hot_pixels; i++) {
        uint8_t *hot = photo_at(&photo, g_rand_int_range(unit_chance, 0, photo.width),
                                g_rand_int_range(unit_chance, 0, photo.height));
        for (int32_t c = 0; c < photo.channels; c++)
            hot[c] = scene.codes[CODES];
    }
    return photo;
}
