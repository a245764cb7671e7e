/* The thresholds here are our own choice, and have been tried only on simulated photographs. */
#include "patterns/surface/marks.h"

#include <math.h>

/* The side light has reached a camera pixel that gains this share of full scale, beyond twice what
 * it had without. The doubling keeps the noise of a bright reflection from counting. */
#define MIN_LIT_GAIN 0.05F
/* The light works if it has reached this many of the pixels that are tried, which are every second
 * one of every second row. */
#define MIN_LIT_PIXELS 16
/* A mark is brighter than the film around it by this share of full scale, and by this many standard
 * deviations of the noise. */
#define MIN_SHINE 0.03F
#define MIN_SHINE_SIGMAS 6
/* Noise grows with the light, so this share more than all of the unlit picture is subtracted. That
 * keeps a reflection beside the panel from showing as marks. */
#define UNLIT_NOISE_SHARE 0.25F
/* A mark has at least this many samples, which is a sixth of a pixel's cell. Anything smaller is a
 * hot pixel or JPEG's ringing, and could not hide a pixel. */
#define MIN_MARK_SAMPLES 6
/* The film's own sheen is the median of blocks of this many samples, which is 12 pitches. */
#define SHEEN_BLOCK (12 * SURFACE_SCALE)
/* A scratch is at least this many times as long as it is wide. */
#define MIN_SCRATCH_RATIO 3
/* The most blurred photograph that can be judged shows a point this many pitches across. */
#define POINT_PITCHES 0.8

static float light_at(const Photo *photo, const float *linear, int32_t x, int32_t y)
{
    const uint8_t *pixel = photo_at(photo, x, y);
    if (photo->channels == 1)
        return linear[*pixel];
    return (linear[pixel[0]] + linear[pixel[1]] + linear[pixel[2]]) / 3;
}

/* The camera may shake between two shots, so a pixel is compared with its neighbours too. */
static float brightest_around(const Photo *photo, const float *linear, int32_t x, int32_t y)
{
    float brightest = 0;
    for (int32_t k = 0; k < 9; k++)
        brightest = fmaxf(brightest, light_at(photo, linear, x + k % 3 - 1, y + k / 3 - 1));
    return brightest;
}

bool surface_is_lit(const Photo *lit, const Photo *unlit)
{
    const float *linear = photo_linear();
    int32_t reached = 0;
    for (int32_t y = 1; y < lit->height - 1 && reached < MIN_LIT_PIXELS; y += 2) {
        for (int32_t x = 1; x < lit->width - 1; x += 2) {
            const float spare = light_at(lit, linear, x, y) - MIN_LIT_GAIN;
            reached += spare > 0 && spare > 2 * brightest_around(unlit, linear, x, y);
        }
    }
    return reached >= MIN_LIT_PIXELS;
}

/* Interpolates the light that `lit` has beyond `unlit`. It is 0 outside the frame. */
static float added_light(const Photo *lit, const Photo *unlit, const float *linear, Point at)
{
    const double x = at.x - 0.5, y = at.y - 0.5;
    if (x < 0 || y < 0 || x >= lit->width - 1 || y >= lit->height - 1)
        return 0;
    const int32_t left = (int32_t)x, top = (int32_t)y;
    double sum = 0;
    for (int32_t k = 0; k < 4; k++) {
        const int32_t px = left + k % 2, py = top + k / 2;
        sum += (1 - fabs(x - px)) * (1 - fabs(y - py)) *
               (light_at(lit, linear, px, py) -
                (1 + UNLIT_NOISE_SHARE) * light_at(unlit, linear, px, py));
    }
    return (float)sum;
}

static Plane straighten(const Grid *grid, const Photo *lit, const Photo *unlit)
{
    const float *linear = photo_linear();
    const int32_t pitches = grid->width + 2 * SURFACE_MARGIN;
    const Plane shine =
        plane_new(pitches * SURFACE_SCALE,
                  (grid->height + grid->zone_gap + 2 * SURFACE_MARGIN) * SURFACE_SCALE);
    for (int32_t y = 0; y < shine.height; y++) {
        const double down = (y + 0.5) / SURFACE_SCALE - SURFACE_MARGIN;
        float *out = plane_row(shine, y);
        Point from = grid_point(grid, -SURFACE_MARGIN, down);
        for (int32_t pitch = 0; pitch < pitches; pitch++) {
            const Point to = grid_point(grid, pitch + 1 - SURFACE_MARGIN, down);
            for (int32_t k = 0; k < SURFACE_SCALE; k++) {
                const double share = (k + 0.5) / SURFACE_SCALE;
                const Point at = {from.x + (to.x - from.x) * share,
                                  from.y + (to.y - from.y) * share};
                *out++ = added_light(lit, unlit, linear, at);
            }
            from = to;
        }
    }
    return shine;
}

/* Returns the picture without the film's sheen, which is brighter near the lamps. */
static Plane remove_sheen(Plane shine)
{
    enum {
        TRIED = 12 /* A block's median is taken from this many samples in each direction. */
    };
    g_auto(Plane) blocks =
        plane_new(MAX(2, shine.width / SHEEN_BLOCK), MAX(2, shine.height / SHEEN_BLOCK));
    for (int32_t block = 0; block < plane_size(blocks); block++) {
        float values[TRIED * TRIED];
        for (int32_t k = 0; k < TRIED * TRIED; k++) {
            const int32_t across = block % blocks.width * TRIED + k % TRIED,
                          down = block / blocks.width * TRIED + k / TRIED;
            values[k] = plane_row(
                shine, down * shine.height /
                           (blocks.height * TRIED))[across * shine.width / (blocks.width * TRIED)];
        }
        blocks.at[block] = quantile(values, TRIED * TRIED, 0.5);
    }
    const Plane rest = plane_new(shine.width, shine.height);
    plane_enlarge(blocks, rest);
    for (int32_t i = 0; i < plane_size(rest); i++)
        rest.at[i] = shine.at[i] - rest.at[i];
    return rest;
}

/* Marks only add light, so the darker half of the samples shows the noise alone. */
static float find_threshold(Plane light)
{
    const double one_sigma_below = 0.159;
    const float sigma = plane_quantile(light, 0.5) - plane_quantile(light, one_sigma_below);
    return fmaxf(MIN_SHINE, MIN_SHINE_SIGMAS * sigma);
}

/* The state of one search. */
typedef struct {
    const Part *part;
    const Grid *grid;
    Plane light;
    float threshold;
    uint8_t *taken;  /* It is set for each sample that belongs to a mark. */
    GArray *samples; /* The indices of the present mark's samples, as int32_t. */
} Search;

static void take_sample(Search *search, int32_t x, int32_t y)
{
    const Plane light = search->light;
    const int32_t at = y * light.width + x;
    if (x < 0 || y < 0 || x >= light.width || y >= light.height || search->taken[at] ||
        light.at[at] < search->threshold / 2)
        return;
    search->taken[at] = true;
    g_array_append_val(search->samples, at);
}

static void gather_mark(Search *search, int32_t start)
{
    const int32_t width = search->light.width;
    g_array_set_size(search->samples, 0);
    take_sample(search, start % width, start / width);
    for (guint i = 0; i < search->samples->len; i++) {
        const int32_t at = g_array_index(search->samples, int32_t, i);
        for (int32_t k = 0; k < 9; k++)
            take_sample(search, at % width + k % 3 - 1, at / width + k / 3 - 1);
    }
}

/* Blur leaves an edge where the light has fallen to half. The peak is taken from within a pitch,
 * because a scratch does not shine evenly along its length. */
static bool is_inside_edge(Plane light, int32_t at)
{
    const int32_t x = at % light.width, y = at / light.width;
    for (int32_t j = MAX(0, y - SURFACE_SCALE); j <= MIN(light.height - 1, y + SURFACE_SCALE);
         j++) {
        const float *row = plane_row(light, j);
        for (int32_t i = MAX(0, x - SURFACE_SCALE); i <= MIN(light.width - 1, x + SURFACE_SCALE);
             i++) {
            if (row[i] > 2 * light.at[at])
                return false;
        }
    }
    return true;
}

static void trim_to_edge(Search *search)
{
    int32_t *samples = (int32_t *)(void *)search->samples->data;
    guint kept = 0;
    for (guint i = 0; i < search->samples->len; i++) {
        if (is_inside_edge(search->light, samples[i]))
            samples[kept++] = samples[i];
    }
    g_array_set_size(search->samples, kept);
}

/* Returns a sample's place in metres from the corner of the straightened picture. */
static Point place_of(const Search *search, guint sample)
{
    const int32_t at = g_array_index(search->samples, int32_t, sample);
    const int32_t x = at % search->light.width, y = at / search->light.width;
    return (Point){x * search->part->pitch_x_m / SURFACE_SCALE,
                   y * search->part->pitch_y_m / SURFACE_SCALE};
}

/* Returns the distance between the mark's outermost samples, along its principal axis. */
static double measure_extent(const Search *search)
{
    const guint count = search->samples->len;
    double x = 0, y = 0, xx = 0, yy = 0, xy = 0;
    for (guint i = 0; i < count; i++) {
        const Point place = place_of(search, i);
        x += place.x;
        y += place.y;
        xx += place.x * place.x;
        yy += place.y * place.y;
        xy += place.x * place.y;
    }
    const double angle = atan2(2 * (xy - x * y / count), xx - yy - (x * x - y * y) / count) / 2;
    double first = INFINITY, last = -INFINITY;
    for (guint i = 0; i < count; i++) {
        const Point place = place_of(search, i);
        const double along = place.x * cos(angle) + place.y * sin(angle);
        first = fmin(first, along);
        last = fmax(last, along);
    }
    return last - first;
}

static int32_t column_at(const Grid *grid, int32_t x)
{
    return CLAMP(x / SURFACE_SCALE - SURFACE_MARGIN, 0, grid->width - 1);
}

static int32_t row_at(const Grid *grid, int32_t y)
{
    const int32_t down = y / SURFACE_SCALE - SURFACE_MARGIN;
    const int32_t row = down < grid->zone_rows ? down : MAX(grid->zone_rows, down - grid->zone_gap);
    return CLAMP(row, 0, grid->height - 1);
}

static Mark measure_mark(const Search *search)
{
    const Part *part = search->part;
    Mark mark = {.left = G_MAXINT32, .top = G_MAXINT32};
    for (guint i = 0; i < search->samples->len; i++) {
        const int32_t at = g_array_index(search->samples, int32_t, i);
        mark.left = MIN(mark.left, at % search->light.width);
        mark.right = MAX(mark.right, at % search->light.width);
        mark.top = MIN(mark.top, at / search->light.width);
        mark.bottom = MAX(mark.bottom, at / search->light.width);
    }
    mark.row = row_at(search->grid, (mark.top + mark.bottom) / 2);
    mark.col = column_at(search->grid, (mark.left + mark.right) / 2);
    const double step_m = sqrt(part->pitch_x_m * part->pitch_y_m) / SURFACE_SCALE;
    const double area_m2 = search->samples->len * step_m * step_m;
    mark.length_m = measure_extent(search) + step_m;
    /* A scratch is taken as a strip of that area, and a spot as an ellipse. */
    mark.width_m = area_m2 / mark.length_m;
    mark.is_scratch = mark.length_m >= MIN_SCRATCH_RATIO * mark.width_m;
    if (!mark.is_scratch)
        mark.width_m = fmin(mark.length_m, mark.width_m * 4 / G_PI);
    mark.is_point = !mark.is_scratch &&
                    (mark.length_m + mark.width_m) / 2 < POINT_PITCHES * SURFACE_SCALE * step_m;
    return mark;
}

/* The film lies above the pixels, so away from the camera's axis a mark shades a neighbour of the
 * pixel that it appears on. */
static void cover_pixels(const Search *search, Plane covered)
{
    for (guint i = 0; i < search->samples->len; i++) {
        const int32_t at = g_array_index(search->samples, int32_t, i);
        const int32_t x = at % search->light.width, y = at / search->light.width;
        for (int32_t k = 0; k < 9; k++)
            plane_row(covered, row_at(search->grid, y + (k / 3 - 1) * SURFACE_SCALE))[column_at(
                search->grid, x + (k % 3 - 1) * SURFACE_SCALE)] = 1;
    }
}

static int compare_lengths(const void *a, const void *b)
{
    const double first = ((const Mark *)a)->length_m, second = ((const Mark *)b)->length_m;
    return (first < second) - (first > second);
}

Surface surface_find(const Part *part, const Grid *grid, const Photo *lit, const Photo *unlit)
{
    const Surface surface = {.shine = straighten(grid, lit, unlit),
                             .marks = g_array_new(FALSE, FALSE, sizeof(Mark)),
                             .covered = plane_new(part->width, part->height)};
    g_auto(Plane) light = remove_sheen(surface.shine);
    uint8_t *taken = g_new0(uint8_t, plane_size(light));
    g_autoptr(GArray) samples = g_array_new(FALSE, FALSE, sizeof(int32_t));
    Search search = {part, grid, light, find_threshold(light), taken, samples};
    for (int32_t at = 0; at < plane_size(light); at++) {
        if (light.at[at] < search.threshold || taken[at])
            continue;
        gather_mark(&search, at);
        trim_to_edge(&search);
        if (samples->len < MIN_MARK_SAMPLES)
            continue;
        const Mark mark = measure_mark(&search);
        g_array_append_val(surface.marks, mark);
        cover_pixels(&search, surface.covered);
    }
    g_free(taken);
    g_array_sort(surface.marks, compare_lengths);
    return surface;
}

void surface_clear(Surface *surface)
{
    plane_clear(&surface->shine);
    plane_clear(&surface->covered);
    if (surface->marks)
        g_array_unref(surface->marks);
    surface->marks = NULL;
}
