#include "fixture-fw/sim/optics/camera.h"

#include "patterns/image/plane.h"

#include <math.h>

enum {
    BORDER = 12, /* The dark pitches around the glass, for its blur and halo. */
    PHASES = 64, /* The blur is tabled for this many positions within a pitch. */
    MAX_TAPS = 7,
    CODES = 4096,   /* The tone curve is tabled for this many levels of light. */
    SAMPLES = 4096, /* The size of the table of noise. */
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

/* The constants of a view, which are worked out once for a shot. */
typedef struct {
    double mid_x, mid_y, radius2_inverse, cos, sin, scale_x, scale_y, lean_x, lean_y, half_x,
        half_y;
} Lens;

static Lens lens_of(const View *view, const Part *part)
{
    const double pitch_m = fmin(part->pitch_x_m, part->pitch_y_m);
    const double glass_rows = part->height + part->zone_gap;
    return (Lens){.mid_x = view->width / 2.0,
                  .mid_y = view->height / 2.0,
                  .radius2_inverse =
                      4 / (1.0 * view->width * view->width + 1.0 * view->height * view->height),
                  .cos = cos(view->turn_rad),
                  .sin = sin(view->turn_rad),
                  .scale_x = pitch_m / part->pitch_x_m / view->pitch_px,
                  .scale_y = pitch_m / part->pitch_y_m / view->pitch_px,
                  .lean_x = view->keystone_x / part->width,
                  .lean_y = view->keystone_y / glass_rows,
                  .half_x = part->width / 2.0,
                  .half_y = glass_rows / 2};
}

/* Sets `place` as camera_trace() does. Returns the square of the distance from the axis, which is 1
 * at the frame's corner. */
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

/* A two-colour panel is yellow above and blue below. Any other has the colour of its CIE x
 * and y. */
static void colour_of(const Specimen *specimen, int32_t row, float rgb[3])
{
    static const float zones[2][3] = {{1, 0.75F, 0.04F}, {0.08F, 0.42F, 0.85F}};
    static const double to_rgb[3][3] = {
        {3.2406, -1.5372, -0.4986}, {-0.9689, 1.8758, 0.0415}, {0.0557, -0.2040, 1.0570}};
    const double x = specimen->truth[MEASURE_CIE_X], y = specimen->truth[MEASURE_CIE_Y];
    float peak = 0;
    for (int c = 0; c < 3; c++) {
        rgb[c] =
            (float)fmax(0.02, to_rgb[c][0] * x + to_rgb[c][1] * y + to_rgb[c][2] * (1 - x - y));
        peak = fmaxf(peak, rgb[c]);
    }
    for (int c = 0; c < 3; c++)
        rgb[c] =
            specimen->part->zone_rows ? zones[row >= specimen->part->zone_rows][c] : rgb[c] / peak;
}

/* Returns the light that leaves the glass, with its halo. The plane has red, green and blue for
 * each pitch. */
static Plane render_glass(const View *view, const Specimen *specimen, Signal signal,
                          double brightness)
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

/* Tables the blur of a pixel that is `fill` of a pitch wide. It comes from the lens, and from the
 * width of a camera's pixel. */
static void tabulate_blur(const View *view, double fill, int32_t taps,
                          float weights[PHASES][MAX_TAPS])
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

/* Everything that is worked out once for a shot. */
typedef struct {
    const View *view;
    Lens lens;
    Plane glass;
    int32_t taps;
    float across[PHASES][MAX_TAPS], down[PHASES][MAX_TAPS];
    double band_top, band_height, band_slant, glare[2];
    uint32_t noise_state;
    uint8_t codes[CODES + 1];
} Scene;

/* Adds the light that reaches one of the camera's pixels to `rgb`. */
static inline void gather_light(const Scene *scene, int32_t x, int32_t y, float rgb[3])
{
    double place[2];
    const double off_axis = trace(scene->view, &scene->lens, x + 0.5, y + 0.5, place);
    const double u = place[0] + BORDER - (scene->taps - 1) / 2.0,
                 v = place[1] + BORDER - (scene->taps - 1) / 2.0;
    if (u >= 0 && v >= 0 && 3 * (u + scene->taps) < scene->glass.width &&
        v + scene->taps < scene->glass.height) {
        const float *across = scene->across[(int32_t)(u * PHASES) % PHASES],
                    *down = scene->down[(int32_t)(v * PHASES) % PHASES];
        const double in_band =
            place[1] + scene->band_slant * (place[0] - scene->lens.half_x) - scene->band_top;
        const float gain =
            (float)((1 - scene->view->vignetting * off_axis) *
                    (in_band > 0 && in_band < scene->band_height ? 1 + scene->view->band : 1));
        for (int32_t j = 0; j < scene->taps; j++) {
            const float *cell = plane_row(scene->glass, (int32_t)v + j) + 3 * (int32_t)u;
            for (int32_t i = 0; i < scene->taps; i++, cell += 3) {
                const float weight = gain * down[j] * across[i];
                rgb[0] += weight * cell[0];
                rgb[1] += weight * cell[1];
                rgb[2] += weight * cell[2];
            }
        }
    }
    const double from_glare = (place[0] - scene->glare[0]) * (place[0] - scene->glare[0]) / 4 +
                              (place[1] - scene->glare[1]) * (place[1] - scene->glare[1]);
    const float room =
        (float)(scene->view->glow *
                    (1 - 0.7 * x * x / (1.0 * scene->view->width * scene->view->width)) +
                (scene->view->reflection && from_glare < 36 ? 1.2 - from_glare / 30 : 0));
    for (int c = 0; c < 3; c++)
        rgb[c] += room;
}

/* Samples of the standard normal distribution. */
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

/* Returns the code of one sample, with shot noise. The noise in the dark is a quarter of that at a
 * lit pixel. */
static inline uint8_t digitise(Scene *scene, float light)
{
    const float level = (float)scene->view->level;
    scene->noise_state = scene->noise_state * 1664525 + 1013904223;
    light += (float)scene->view->noise * sqrtf(level * (0.94F * light + 0.06F * level)) *
             normal[scene->noise_state >> 20];
    return scene->codes[CLAMP((int32_t)(light * CODES + 0.5F), 0, CODES)];
}

View camera_expose(View view, double times)
{
    view.level *= times;
    view.glow *= times;
    view.noise /= sqrt(times);
    return view;
}

static void set_scene(Scene *scene, const Part *part, GRand *module_rng, GRand *shot)
{
    const double glass_rows = 2 * scene->lens.half_y;
    scene->taps = scene->view->blur_pitches > 0.35 ? MAX_TAPS : 3;
    tabulate_blur(scene->view, part->pixel_x_m / part->pitch_x_m, scene->taps, scene->across);
    tabulate_blur(scene->view, part->pixel_y_m / part->pitch_y_m, scene->taps, scene->down);
    scene->band_height = glass_rows * g_rand_double_range(shot, 0.1, 0.6);
    scene->band_top =
        g_rand_double_range(shot, -scene->band_height / 2, glass_rows - scene->band_height / 2);
    scene->band_slant = g_rand_boolean(module_rng) ? 0 : g_rand_double_range(module_rng, -0.3, 0.3);
    scene->glare[0] = g_rand_double_range(module_rng, 0, part->width);
    scene->glare[1] = g_rand_boolean(module_rng) ? -9 : glass_rows + 9;
    scene->noise_state = g_rand_int(shot);
    for (int i = 0; i <= CODES; i++)
        scene->codes[i] = tone_code(scene->view->tone, (double)i / CODES);
}

Photo camera_shoot(const View *view, const Specimen *specimen, Signal signal, double brightness,
                   uint32_t shot)
{
    g_autoptr(GRand) module_rng = g_rand_new_with_seed(view->seed);
    g_autoptr(GRand) shot_rng = g_rand_new_with_seed_array((const guint32[]){view->seed, shot}, 2);
    g_auto(Plane) glass = render_glass(view, specimen, signal, brightness);
    Scene scene = {.view = view, .lens = lens_of(view, specimen->part), .glass = glass};
    make_noise_table();
    set_scene(&scene, specimen->part, module_rng, shot_rng);
    const Photo photo = photo_new(view->width, view->height, view->channels);
    uint8_t *out = photo.pixels;
    for (int32_t y = 0; y < photo.height; y++) {
        for (int32_t x = 0; x < photo.width; x++) {
            float rgb[3] = {0};
            gather_light(&scene, x, y, rgb);
            if (photo.channels == 1)
                rgb[0] = 0.25F * rgb[0] + 0.55F * rgb[1] + 0.2F * rgb[2];
            for (int32_t c = 0; c < photo.channels && c < 3; c++)
                *out++ = digitise(&scene, rgb[c]);
        }
    }
    for (int32_t i = 0; i < view->hot_pixels; i++) {
        uint8_t *hot = photo_at(&photo, g_rand_int_range(module_rng, 0, photo.width),
                                g_rand_int_range(module_rng, 0, photo.height));
        for (int32_t c = 0; c < photo.channels; c++)
            hot[c] = scene.codes[CODES];
    }
    return photo;
}
