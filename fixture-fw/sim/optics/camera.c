#include "fixture-fw/sim/optics/camera.h"

#include "patterns/image/plane.h"

#include <math.h>
#include <string.h>

enum {
    BORDER = 12, /* The dark pitches around the glass, for its blur and halo. */
    PHASES = 64, /* The blur is tabled for this many positions within a pitch. */
    LANES = 4,   /* This many taps of the blur are worked out at once. */
    MAX_TAPS = 8,
    SPAN = 16, /* The lens is traced at every so many pixels of a row, and is straight between. */
    CODES = 4096,   /* The tone curve is tabled for this many levels of light. */
    SAMPLES = 4096, /* The size of the table of noise. */
};

typedef float Lanes
    __attribute__((vector_size(LANES * sizeof(float)), aligned(sizeof(float)), may_alias));

/* The reflection of a lamp is this many pitches from the glass, and reaches this far up and down.
 * It is twice as wide as it is high. */
#define GLARE_DISTANCE 9
#define GLARE_RADIUS 6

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

/* Spreads `share` of the light over the pixels around it. */
static void add_halo(Plane light, double share)
{
    g_auto(Plane) halo = plane_copy(light);
    for (int pass = 0; pass < 8; pass++)
        plane_smooth(halo);
    for (int32_t i = 0; i < plane_size(halo); i++)
        light.at[i] += (float)share * (halo.at[i] - light.at[i]);
}

/* Fills `channels` with a new plane for each of the camera's channels. They hold the light that
 * leaves each pitch of the glass, with its halo. Returns false if there is no light at all. */
static bool render_glass(const View *view, const Specimen *specimen, Signal signal,
                         double brightness, Plane channels[3])
{
    const Part *part = specimen->part;
    bool lit = false;
    for (int32_t c = 0; c < view->channels; c++)
        channels[c] =
            plane_new(part->width + 2 * BORDER, part->height + part->zone_gap + 2 * BORDER);
    for (int32_t row = 0; row < part->height; row++) {
        const int32_t y = BORDER + row + (row >= part->zone_rows ? part->zone_gap : 0);
        float light[PART_MAX_WIDTH], colour[3];
        glass_row(specimen, signal, row, light);
        colour_of(specimen, row, colour);
        for (int32_t col = 0; col < part->width; col++) {
            const float peak = (float)(brightness * view->level) * light[col];
            float rgb[3] = {colour[0], colour[1], colour[2] * specimen->pixels[row][col].blue};
            if (view->channels == 1)
                rgb[0] = 0.25F * rgb[0] + 0.55F * rgb[1] + 0.2F * rgb[2];
            for (int32_t c = 0; c < view->channels && c < 3; c++)
                plane_row(channels[c], y)[BORDER + col] = peak * rgb[c];
            lit |= peak > 0;
        }
    }
    for (int32_t c = 0; c < view->channels && lit; c++)
        add_halo(channels[c], view->halo);
    return lit;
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
    View view; /* The shake has been added to its position. */
    Lens lens;
    Plane glass[3];
    bool lit;
    int32_t taps;
    float across[PHASES][MAX_TAPS], down[PHASES][MAX_TAPS];
    float band_top, band_height, band_slant, glare[2];
    uint32_t noise_state;
    uint8_t codes[CODES + 1];
} Scene;

/* Returns the channel that a pixel of an RGGB mosaic sees. */
static inline int32_t mosaic_channel(int32_t x, int32_t y)
{
    return (x & 1) + (y & 1);
}

/* Returns the blurred light of one channel. `cell` is the first of the pitches under the taps. */
static inline float blur(const Scene *scene, const float *cell, const float *across,
                         const float *down)
{
    const int32_t stride = scene->glass[0].width;
    Lanes sum = {0};
    if (scene->taps == 3) {
        sum = (down[0] * *(const Lanes *)cell + down[1] * *(const Lanes *)(cell + stride) +
               down[2] * *(const Lanes *)(cell + 2 * stride)) *
              *(const Lanes *)across;
    } else {
        for (int32_t j = 0; j < scene->taps; j++, cell += stride)
            sum += down[j] * (*(const Lanes *)cell * *(const Lanes *)across +
                              *(const Lanes *)(cell + LANES) * *(const Lanes *)(across + LANES));
    }
    return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

/* A stretch of SPAN pixels in a row of the frame. */
typedef struct {
    int32_t y;
    float place[2], step[2]; /* Where its first pixel lies on the glass, and the way to the next. */
    float gain;              /* What the vignetting leaves. */
} Span;

/* Adds the panel's light to the span's samples. */
static void add_panel(const Scene *scene, const Span *span, int32_t per_pixel, float *samples)
{
    const Plane glass = scene->glass[0];
    const float corner = BORDER - (float)(scene->taps - 1) / 2;
    const uint32_t columns = (glass.width - MAX_TAPS) * PHASES,
                   rows = (glass.height - MAX_TAPS) * PHASES;
    const float banded = span->gain * (float)(1 + scene->view.band);
    const float band_top = scene->band_top + scene->band_slant * (float)scene->lens.half_x;
    for (int32_t i = 0; i < SPAN; i++, samples += per_pixel) {
        const float x = span->place[0] + (float)i * span->step[0];
        const float y = span->place[1] + (float)i * span->step[1];
        /* A place before the plane's start wraps round to a large number. */
        const uint32_t u = (int32_t)((x + corner) * PHASES), v = (int32_t)((y + corner) * PHASES);
        if (u >= columns || v >= rows)
            continue;
        const float in_band = y + scene->band_slant * x - band_top;
        const float gain = in_band > 0 && in_band < scene->band_height ? banded : span->gain;
        const uint32_t cell = v / PHASES * glass.width + u / PHASES;
        const Plane *channels =
            scene->glass + (scene->view.mosaic ? mosaic_channel(i, span->y) : 0);
        for (int32_t c = 0; c < per_pixel; c++)
            samples[c] += gain * blur(scene, channels[c].at + cell, scene->across[u % PHASES],
                                      scene->down[v % PHASES]);
    }
}

/* Adds the lamp's reflection to the span's samples. */
static void add_glare(const Scene *scene, const Span *span, int32_t per_pixel, float *samples)
{
    if (fabsf(span->place[1] - scene->glare[1]) > GLARE_RADIUS + SPAN * fabsf(span->step[1]))
        return;
    for (int32_t i = 0; i < SPAN; i++) {
        const float across = span->place[0] + (float)i * span->step[0] - scene->glare[0];
        const float down = span->place[1] + (float)i * span->step[1] - scene->glare[1];
        const float away = (across * across / 4 + down * down) / (GLARE_RADIUS * GLARE_RADIUS);
        for (int32_t c = 0; c < per_pixel && away < 1; c++)
            samples[i * per_pixel + c] += 1.2F * (1 - away);
    }
}

/* Adds the light of the panel and of the lamp to one row of samples, which has room for a whole
 * number of spans. */
static void add_row(const Scene *scene, int32_t y, int32_t per_pixel, float *samples)
{
    const View *view = &scene->view;
    double from[2], to[2];
    double off_axis = trace(view, &scene->lens, 0.5, y + 0.5, to);
    for (int32_t x = 0; x < view->width; x += SPAN, samples += SPAN * per_pixel) {
        const double off_axis_before = off_axis;
        memcpy(from, to, sizeof from);
        off_axis = trace(view, &scene->lens, x + SPAN + 0.5, y + 0.5, to);
        const Span span = {
            .y = y,
            .place = {(float)from[0], (float)from[1]},
            .step = {(float)(to[0] - from[0]) / SPAN, (float)(to[1] - from[1]) / SPAN},
            .gain = (float)(1 - view->vignetting * (off_axis_before + off_axis) / 2)};
        if (scene->lit)
            add_panel(scene, &span, per_pixel, samples);
        if (view->reflection)
            add_glare(scene, &span, per_pixel, samples);
    }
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

/* Adds shot noise to `count` samples, which is a multiple of LANES, and sets `levels` to them in
 * steps of 1 / CODES of full scale. The noise in the dark is a quarter of that at a lit pixel. */
static void digitise(Scene *scene, const float *samples, int32_t count, uint16_t *levels)
{
    const float level = (float)scene->view.level, noise = (float)scene->view.noise;
    uint32_t state = scene->noise_state;
    for (int32_t i = 0; i < count; i += LANES) {
        const Lanes light = *(const Lanes *)(samples + i);
        Lanes deviation = level * (0.94F * light + 0.06F * level), chance = {0};
        for (int lane = 0; lane < LANES; lane++)
            deviation[lane] = sqrtf(deviation[lane]);
#pragma GCC unroll 4
        for (int lane = 0; lane < LANES; lane++) {
            state = state * 1664525 + 1013904223;
            chance[lane] = normal[state >> 20];
        }
        const Lanes noisy = (light + noise * deviation * chance) * (float)CODES + 0.5F;
#pragma GCC unroll 4
        for (int lane = 0; lane < LANES; lane++)
            levels[i + lane] = (uint16_t)CLAMP((int32_t)noisy[lane], 0, CODES);
    }
    scene->noise_state = state;
}

/* Returns what the sensor reads, as a new array with `per_pixel` levels for each pixel. */
static uint16_t *read_sensor(Scene *scene, int32_t per_pixel)
{
    const View *view = &scene->view;
    const int32_t count = view->width * per_pixel, padded = (view->width + SPAN) * per_pixel;
    g_auto(Plane) room = plane_new(padded, 1);
    g_auto(Plane) samples = plane_new(padded, 1);
    uint16_t *levels = g_new0(uint16_t, (size_t)count * view->height + LANES);
    for (int32_t i = 0; i < count; i++) {
        const int32_t x = i / per_pixel;
        room.at[i] = (float)(view->glow * (1 - 0.7 * x * x / (1.0 * view->width * view->width)));
    }
    for (int32_t y = 0; y < view->height; y++) {
        memcpy(samples.at, room.at, padded * sizeof *samples.at);
        add_row(scene, y, per_pixel, samples.at);
        digitise(scene, samples.at, (count + LANES - 1) / LANES * LANES,
                 levels + (size_t)y * count);
    }
    return levels;
}

/* Fills the photograph from a mosaic's levels. A colour that a pixel lacks is the mean of its
 * neighbours of that colour. */
static void demosaic(const Scene *scene, const uint16_t *levels, const Photo *photo)
{
    const int32_t width = photo->width, height = photo->height;
    uint8_t *out = photo->pixels;
    for (int32_t y = 0; y < height; y++) {
        const uint16_t *row = levels + (size_t)y * width;
        const uint16_t *above = y > 0 ? row - width : row + width;
        const uint16_t *below = y < height - 1 ? row + width : row - width;
        const int32_t in_row = 2 * (y & 1), in_other_rows = 2 - in_row;
        for (int32_t x = 0; x < width; x++, out += 3) {
            const int32_t left = x > 0 ? x - 1 : 1, right = x < width - 1 ? x + 1 : x - 1;
            const int32_t across = row[left] + row[right], down = above[x] + below[x];
            if (mosaic_channel(x, y) == 1) {
                out[1] = scene->codes[row[x]];
                out[in_row] = scene->codes[(across + 1) / 2];
                out[in_other_rows] = scene->codes[(down + 1) / 2];
            } else {
                const int32_t corners = above[left] + above[right] + below[left] + below[right];
                out[in_row] = scene->codes[row[x]];
                out[1] = scene->codes[(across + down + 2) / 4];
                out[in_other_rows] = scene->codes[(corners + 2) / 4];
            }
        }
    }
}

View camera_expose(View view, double times)
{
    view.level *= times;
    view.glow *= times;
    view.noise /= sqrt(times);
    return view;
}

/* Half of the draws lie at one end or the other. */
static double draw_shake(const View *view, GRand *shot)
{
    const double share = g_rand_double_range(shot, -1, 1);
    return view->shake_px * CLAMP(share, -0.5, 0.5);
}

static void set_scene(Scene *scene, const Part *part, GRand *module_rng, GRand *shot)
{
    View *view = &scene->view;
    const double glass_rows = 2 * scene->lens.half_y;
    scene->taps = view->blur_pitches > 0.35 ? MAX_TAPS - 1 : 3;
    tabulate_blur(view, part->pixel_x_m / part->pitch_x_m, scene->taps, scene->across);
    tabulate_blur(view, part->pixel_y_m / part->pitch_y_m, scene->taps, scene->down);
    const double band_height = glass_rows * g_rand_double_range(shot, 0.1, 0.6);
    scene->band_height = (float)band_height;
    scene->band_top =
        (float)g_rand_double_range(shot, -band_height / 2, glass_rows - band_height / 2);
    scene->band_slant =
        g_rand_boolean(module_rng) ? 0 : (float)g_rand_double_range(module_rng, -0.3, 0.3);
    scene->glare[0] = (float)g_rand_double_range(module_rng, 0, part->width);
    scene->glare[1] =
        g_rand_boolean(module_rng) ? -GLARE_DISTANCE : (float)glass_rows + GLARE_DISTANCE;
    scene->noise_state = g_rand_int(shot);
    view->x += draw_shake(view, shot);
    view->y += draw_shake(view, shot);
    for (int i = 0; i <= CODES; i++)
        scene->codes[i] = tone_code(view->tone, (double)i / CODES);
}

Photo camera_shoot(const View *view, const Specimen *specimen, Signal signal, double brightness,
                   uint32_t shot)
{
    g_autoptr(GRand) module_rng = g_rand_new_with_seed(view->seed);
    g_autoptr(GRand) shot_rng = g_rand_new_with_seed_array((const guint32[]){view->seed, shot}, 2);
    Scene scene = {.view = *view, .lens = lens_of(view, specimen->part)};
    scene.view.mosaic &= view->channels == 3;
    scene.lit = render_glass(view, specimen, signal, brightness, scene.glass);
    make_noise_table();
    set_scene(&scene, specimen->part, module_rng, shot_rng);
    const int32_t per_pixel = scene.view.mosaic ? 1 : view->channels;
    uint16_t *levels = read_sensor(&scene, per_pixel);
    for (int32_t i = 0; i < view->hot_pixels; i++) {
        const size_t y = g_rand_int_range(module_rng, 0, view->height);
        const size_t x = g_rand_int_range(module_rng, 0, view->width);
        for (int32_t c = 0; c < per_pixel; c++)
            levels[(y * view->width + x) * per_pixel + c] = CODES;
    }
    const Photo photo = photo_new(view->width, view->height, view->channels);
    const size_t count = (size_t)view->width * view->height * per_pixel;
    if (scene.view.mosaic) {
        demosaic(&scene, levels, &photo);
    } else {
        for (size_t i = 0; i < count; i++)
            photo.pixels[i] = scene.codes[levels[i]];
    }
    g_free(levels);
    for (int c = 0; c < 3; c++)
        plane_clear(&scene.glass[c]);
    return photo;
}
