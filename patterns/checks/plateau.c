#include "patterns/checks/plateau.h"

#include <math.h>

/* The thresholds here were tuned on simulated photographs, by tests/benchmarks/exposure_sweep.c. */

/* A tile at this share of the plateau's code is part of it. */
#define AS_BRIGHT 0.992F
/* A pixel that is sent more than this share of full luminance is fully lit. */
#define FULLY_LIT 0.9F
/* A step between two pixels is limited to this many standard deviations of all steps. */
#define STEP_SIGMAS 3
/* The standard deviation of a normal distribution over its median deviation. */
#define SIGMA_PER_MEDIAN 1.4826F
/* The rounding to whole codes alone gives the steps about this standard deviation. */
#define ROUNDING_SIGMA 0.42F
/* In sRGB, a small share of light is about this many times the same change as a share of a code. */
#define SRGB_GAMMA 2.2

enum {
    TILE_ROWS = 6, /* At most this many rows and columns of a tile are read. */
    TILE_COLS = 32,
    TILE_CELLS = TILE_ROWS * TILE_COLS,
    MIN_TILE_CELLS = 6,  /* A tile needs this many lit pixels to have a level. */
    TALL_ZONE_ROWS = 30, /* A zone with this many rows has four rows of tiles, and not two. */
    MAX_PAIRS = 2 * PLATEAU_TILES * TILE_CELLS,
    MIN_PAIRS = 24, /* Fewer samples tell nothing. */
    /* Stepping by POINT_STEP, CELL_POINTS points lie evenly over a square. */
    CELL_POINTS = 2048,
    POINT_STEP = 1547,
    /* Samples are spread with these primes, so that they never fall into step with the rows. */
    SMALL_PRIME = 97,
    LARGE_PRIME = 1009,
};

/* From each of these pitches on, a pixel's middle is one camera pixel wider. */
static const double wider_from_px[] = {4.6, 6.5, 8.5};

/* Returns the mean code in the middle of one pixel of the panel. */
static float read_middle(const Plateau *plateau, const Photo *photo, int32_t at)
{
    const int32_t side = plateau->side;
    const float back = (float)(side - 1) / 2;
    const int32_t left = CLAMP((int32_t)(plateau->cells->x.at[at] - back), 0, photo->width - side);
    const int32_t top = CLAMP((int32_t)(plateau->cells->y.at[at] - back), 0, photo->height - side);
    int32_t sum = 0;
    for (int32_t y = top; y < top + side; y++) {
        const uint8_t *codes = photo_at(photo, left, y) + plateau->channel;
        for (int32_t x = 0; x < side; x++)
            sum += codes[x * photo->channels];
    }
    return (float)sum / (float)(side * side);
}

static bool is_lit(const Plateau *plateau, int32_t at)
{
    return !plateau->expected.at || plateau->expected.at[at] > FULLY_LIT;
}

static bool is_lit_in_first(const Plateau *plateau, int32_t at)
{
    return plateau->second || is_lit(plateau, at);
}

/* Returns the index of the first pixel of one of the tile's rows that are read. */
static int32_t row_start(const Plateau *plateau, const Tile *tile, int32_t row)
{
    return (tile->top + row * tile->rows / MIN(tile->rows, TILE_ROWS)) * plateau->cells->x.width +
           tile->left;
}

static float read_level(const Plateau *plateau, const Tile *tile)
{
    float codes[TILE_CELLS];
    const int32_t step = plateau->second ? 5 : 1;
    int32_t count = 0;
    for (int32_t i = 0; i < MIN(tile->rows, TILE_ROWS) * tile->cols; i += step) {
        const int32_t at = row_start(plateau, tile, i / tile->cols) + i % tile->cols;
        if (is_lit_in_first(plateau, at))
            codes[count++] = read_middle(plateau, plateau->first, at);
    }
    return count >= MIN_TILE_CELLS ? quantile(codes, count, 0.5) : 0;
}

static int brighter_first(const void *a, const void *b)
{
    const float first = ((const Tile *)a)->level, second = ((const Tile *)b)->level;
    return (first < second) - (first > second);
}

/* The outermost lines are left out, because JPEG rings most at the panel's edge. */
static void rank_tiles(Plateau *plateau)
{
    const int32_t rows = plateau->zone->rows - 2, cols = plateau->cells->x.width - 2;
    const int32_t down = rows < TALL_ZONE_ROWS ? 2 : 4, across = PLATEAU_TILES / down;
    int32_t lit_tiles = 0;
    for (int32_t i = 0; i < PLATEAU_TILES; i++) {
        Tile *tile = &plateau->tiles[i];
        *tile = (Tile){.top = plateau->zone->first + 1 + i / across * rows / down,
                       .left = 1 + i % across * cols / across,
                       .rows = rows / down,
                       .cols = MIN(cols / across, TILE_COLS)};
        tile->level = read_level(plateau, tile);
        lit_tiles += tile->level > 0;
    }
    qsort(plateau->tiles, PLATEAU_TILES, sizeof *plateau->tiles, brighter_first);
    plateau->lit_tiles = lit_tiles;
}

void plateau_find(Plateau *plateau)
{
    const double pitch_px = grid_pitch_px(&plateau->cells->grid);
    plateau->side = 1;
    for (size_t i = 0; i < G_N_ELEMENTS(wider_from_px) && pitch_px >= wider_from_px[i]; i++)
        plateau->side++;
    rank_tiles(plateau);
    plateau->first_tried = 0;
    /* The level is that of a tile inside the brightest quarter. The very brightest may have a
     * band. */
    plateau->level = plateau->tiles[plateau->lit_tiles / 6].level;
    plateau->tried_count = (plateau->lit_tiles + 3) / 4;
    while (plateau->tried_count < plateau->lit_tiles &&
           plateau->tiles[plateau->tried_count].level >= AS_BRIGHT * plateau->level)
        plateau->tried_count++;
}

void plateau_try_lower(Plateau *plateau, int32_t end)
{
    plateau->tried_count = 4;
    plateau->first_tried = end - plateau->tried_count;
    plateau->level = plateau->tiles[end - 2].level;
}

static const Tile *tried_tile(const Plateau *plateau, int32_t index)
{
    return &plateau->tiles[plateau->first_tried + index];
}

/* Limits the steps to three times their spread, so that defects and hot pixels do not count.
 * Returns their root mean square. */
static double limit_steps(float *steps, int32_t count)
{
    float sizes[512];
    const int32_t stride = count / 512 + 1;
    for (int32_t i = 0; i < count; i += stride)
        sizes[i / stride] = fabsf(steps[i]);
    const float limit =
        STEP_SIGMAS *
        fmaxf(SIGMA_PER_MEDIAN * quantile(sizes, (count - 1) / stride + 1, 0.5), ROUNDING_SIGMA);
    double sum = 0;
    for (int32_t i = 0; i < count; i++) {
        steps[i] = CLAMP(steps[i], -limit, limit);
        sum += steps[i] * steps[i];
    }
    return sqrt(sum / count);
}

/* Lists the steps between lit pixels that lie one or two columns apart. A scan band, vignetting and
 * a row's loading touch both alike. Returns how many there are. */
static int32_t list_steps(const Plateau *plateau, const Photo *photo, float *steps)
{
    int32_t count = 0;
    for (int32_t t = 0; t < plateau->tried_count; t++) {
        const Tile *tile = tried_tile(plateau, t);
        for (int32_t row = 0; row < MIN(tile->rows, TILE_ROWS); row++) {
            const int32_t start = row_start(plateau, tile, row);
            float codes[TILE_COLS];
            for (int32_t col = 0; col < tile->cols; col++) {
                codes[col] =
                    is_lit(plateau, start + col) ? read_middle(plateau, photo, start + col) : -1;
                for (int32_t other = MAX(0, col - 2); other < col && codes[col] >= 0; other++) {
                    if (codes[other] >= 0)
                        steps[count++] = codes[col] - codes[other];
                }
            }
        }
    }
    return count;
}

double plateau_light_from_neighbour(const Plateau *plateau, bool lit)
{
    static const double spreads[] = {1e3, 1e3};
    const int32_t width = plateau->cells->x.width;
    Fit fit = fit_start(2, spreads);
    /* The fit needs both pixels with many lit neighbours and pixels with few. */
    const double many_neighbours = lit ? 2.5 : 1.5;
    int32_t crowded = 0, lonely = 0;
    for (int32_t t = 0; t < plateau->tried_count; t++) {
        const Tile *tile = tried_tile(plateau, t);
        for (int32_t i = 0; i < MIN(tile->rows, TILE_ROWS) * tile->cols; i++) {
            const int32_t at = row_start(plateau, tile, i / tile->cols) + i % tile->cols;
            const float *sent = plateau->expected.at + at;
            const double neighbours = sent[-1] + sent[1] + sent[-width] + sent[width];
            if (lit ? !is_lit(plateau, at) : *sent > 0)
                continue;
            if (neighbours > many_neighbours)
                crowded++;
            else
                lonely++;
            fit_add(&fit, (const double[]){1, neighbours},
                    photo_linear()[(int)(read_middle(plateau, plateau->first, at) + 0.5F)]);
        }
    }
    double found[2];
    fit_solve(fit, found);
    return MIN(crowded, lonely) < MIN_PAIRS ? NAN : found[1] / photo_linear()[(int)plateau->level];
}

/* It takes the larger of two measures: the one between the shots is spoilt by bands and by a row's
 * loading, and the one within the second shot by sharpening. */
double plateau_neighbour_gain(const Plateau *plateau)
{
    float gains[PLATEAU_TILES];
    Plateau of_second = *plateau;
    of_second.first = plateau->second;
    of_second.second = NULL;
    for (int32_t i = 0; i < plateau->tried_count; i++)
        gains[i] = tried_tile(plateau, i)->level - read_level(&of_second, tried_tile(plateau, i));
    /* With all pixels on, a pixel has two more lit neighbours than in the scatter. */
    const double within_scatter = 2 * plateau_light_from_neighbour(&of_second, true) / SRGB_GAMMA;
    return fmax(quantile(gains, plateau->tried_count, 0.5) / plateau->level, within_scatter);
}

Texture plateau_texture(const Plateau *plateau)
{
    float first[MAX_PAIRS], second[MAX_PAIRS];
    const int32_t count = list_steps(plateau, plateau->first, first);
    if (count < MIN_PAIRS)
        return (Texture){.roughness = NAN};
    const double unit = G_SQRT2 * plateau->level;
    Texture texture = {.roughness = limit_steps(first, count) / unit};
    if (!plateau->second || list_steps(plateau, plateau->second, second) != count)
        return texture;
    texture.doubt = texture.roughness * limit_steps(second, count) / unit / sqrt(count / 2.0);
    for (int32_t i = 0; i < count; i++)
        texture.pattern += first[i] * second[i] / (unit * unit * count);
    return texture;
}

/* Returns the code at one of `count` points that together cover a pixel and its gaps evenly. */
static uint8_t code_in_cell(const Plateau *plateau, int32_t at, int32_t point, int32_t count)
{
    const float *x = plateau->cells->x.at + at, *y = plateau->cells->y.at + at;
    const int32_t width = plateau->cells->x.width;
    const float across = (float)(point * POINT_STEP % CELL_POINTS) / CELL_POINTS - 0.5F;
    const float down = (float)point / (float)count - 0.5F;
    const int32_t px = (int32_t)(x[0] + across * (x[1] - x[0]) + down * (x[width] - x[0]));
    const int32_t py = (int32_t)(y[0] + across * (y[1] - y[0]) + down * (y[width] - y[0]));
    return photo_at(plateau->first, CLAMP(px, 0, plateau->first->width - 1),
                    CLAMP(py, 0, plateau->first->height - 1))[plateau->channel];
}

double plateau_fill(const Plateau *plateau)
{
    const int32_t count = CELL_POINTS;
    double sum = 0;
    for (int32_t i = 0; i < count; i++) {
        const Tile *tile = tried_tile(plateau, i % plateau->tried_count);
        const int32_t row = i / PLATEAU_TILES % MIN(tile->rows, TILE_ROWS);
        sum += photo_linear()[code_in_cell(
            plateau, row_start(plateau, tile, row) + i % SMALL_PRIME % tile->cols, i, count)];
    }
    return sum / count / photo_linear()[(int)(plateau->level + 0.5F)];
}

double plateau_hidden_fall(const Plateau *plateau)
{
    static const double spreads[] = {1e3, 1e3, 1e3};
    const int32_t width = plateau->cells->x.width, rows = plateau->zone->rows - 2, points = 9;
    const int32_t size = rows * (width - 2), offsets = SMALL_PRIME;
    Fit whole = fit_start(3, spreads), middle = whole;
    for (int32_t i = 0; i < size; i += size / 1500 | 1) {
        const int32_t row = i / (width - 2), col = i % (width - 2);
        const int32_t at = (plateau->zone->first + 1 + row) * width + 1 + col;
        const double terms[] = {1, (double)col / width - 0.5, (double)row / rows - 0.5};
        double light = 0;
        for (int32_t k = 0; k < points; k++)
            light += photo_linear()[code_in_cell(plateau, at, k * offsets + i % offsets,
                                                 points * offsets)] /
                     points;
        fit_add(&whole, terms, light);
        fit_add(&middle, terms,
                photo_linear()[(int)(read_middle(plateau, plateau->first, at) + 0.5F)]);
    }
    double a[3], b[3];
    fit_solve(whole, a);
    fit_solve(middle, b);
    return hypot(a[1] / a[0] - b[1] / b[0], a[2] / a[0] - b[2] / b[0]);
}

double plateau_share_at_level(const Plateau *plateau)
{
    Plateau single = *plateau;
    int32_t lit = 0, same = 0;
    single.side = 1;
    for (int32_t t = 0; t < plateau->tried_count; t++) {
        const Tile *tile = tried_tile(plateau, t);
        for (int32_t i = 0; i < MIN(tile->rows, TILE_ROWS) * tile->cols; i++) {
            const int32_t at = row_start(plateau, tile, i / tile->cols) + i % tile->cols;
            if (!is_lit_in_first(plateau, at))
                continue;
            lit++;
            same += read_middle(&single, plateau->first, at) == roundf(plateau->level);
        }
    }
    return (double)same / MAX(lit, 1);
}

double plateau_share_above(const Plateau *plateau, double code)
{
    const int32_t width = plateau->cells->x.width, size = plateau->zone->rows * width;
    int32_t lit = 0, above = 0;
    for (int32_t i = 0; i < size; i += size / 1000 | 1) {
        const int32_t at = plateau->zone->first * width + i;
        if (!is_lit_in_first(plateau, at))
            continue;
        lit++;
        above += read_middle(plateau, plateau->first, at) >= code;
    }
    return (double)above / MAX(lit, 1);
}

double plateau_share_at_one_code(const Plateau *plateau, uint8_t min_code)
{
    const int32_t width = plateau->cells->x.width, size = (plateau->zone->rows - 2) * width;
    int32_t counts[256] = {0}, total = 0, mode = min_code;
    for (int32_t i = 0; i < CELL_POINTS; i++) {
        const int32_t at = (plateau->zone->first + 1) * width + i * LARGE_PRIME % size;
        if (at % width == width - 1 || !is_lit(plateau, at))
            continue;
        const uint8_t code = code_in_cell(plateau, at, i, CELL_POINTS);
        total++;
        counts[code]++;
        if (code >= min_code && counts[code] > counts[mode])
            mode = code;
    }
    return total >= 4 * MIN_PAIRS ? (double)counts[mode] / total : 0;
}
