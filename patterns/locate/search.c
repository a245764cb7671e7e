#include "patterns/locate/search.h"

#include <math.h>
#include <string.h>

/* The thresholds here were tuned on simulated photographs, and tried on six public photographs of
 * real modules. */

enum {
    RIM = 3,               /* This many dark pitches around the lit part take part in the match. */
    MAX_HALF_DEGREES = 24, /* The panel may be turned this far either way. */
    MAX_CLIMB_ROUNDS = 40,
    BOW_ROUNDS = 9, /* The step is halved after every three of them. */
};

/* A pixel that is sent more than this share of full luminance belongs to the lit part. */
#define SENT_SOME_LIGHT 0.2F
/* Light is capped at this many times the panel's white, so that a band or a glint does not pull. */
#define LIGHT_CAP 1.2F
/* A pixel is sampled at these shares of its pitch. */
#define NEAR_SIDE 0.15
#define FAR_SIDE 0.85
/* Below the first correlation it is another picture. From the second on, the search can stop. */
#define MIN_CORRELATION 0.5
#define GOOD_CORRELATION 0.9
/* A move must improve the correlation by more than this. */
#define MIN_IMPROVEMENT 1e-5
/* The first step of bowing, in pitches. */
#define BOW_STEP 0.3

typedef struct {
    const Part *part;
    const Photo *photo;
    Plane expected;
    Part box; /* the size of the picture's lit part, which alone can be seen */
    int32_t left, top;
    float white;
} Search;

static void find_box(Search *search)
{
    int32_t right = 0, bottom = 0;
    search->left = search->top = INT32_MAX;
    for (int32_t i = 0; i < plane_size(search->expected); i++) {
        const int32_t row = i / search->expected.width, col = i % search->expected.width;
        const int32_t down = row + (row >= search->part->zone_rows ? search->part->zone_gap : 0);
        if (search->expected.at[i] > SENT_SOME_LIGHT) {
            search->left = MIN(search->left, col);
            search->top = MIN(search->top, down);
            right = MAX(right, col);
            bottom = MAX(bottom, down);
        }
    }
    search->box = (Part){.width = right - search->left + 1, .height = bottom - search->top + 1};
}

static float expected_at(const Search *search, int32_t col, int32_t down)
{
    const int32_t row = down < search->part->zone_rows ? down : down - search->part->zone_gap;
    const bool in_gap = down >= search->part->zone_rows && row < search->part->zone_rows;
    return in_gap || row < 0 || col < 0 || row >= search->expected.height ||
                   col >= search->expected.width
               ? 0
               : plane_row(search->expected, row)[col];
}

/* Returns the interpolated light at a point of the frame, up to the cap. */
static double light_at(const Search *search, Point at)
{
    const float *linear = photo_linear();
    const int32_t x = (int32_t)floor(at.x - 0.5), y = (int32_t)floor(at.y - 0.5);
    const double fx = at.x - 0.5 - x, fy = at.y - 0.5 - y;
    const double light = (1 - fy) * ((1 - fx) * linear[photo_peak(search->photo, x, y)] +
                                     fx * linear[photo_peak(search->photo, x + 1, y)]) +
                         fy * ((1 - fx) * linear[photo_peak(search->photo, x, y + 1)] +
                               fx * linear[photo_peak(search->photo, x + 1, y + 1)]);
    return MIN(light, search->white);
}

/* Returns the correlation of the photograph with the picture. `grid` has its origin `left` and
 * `top` pitches into the panel. */
static double correlate(const Search *search, const Grid *grid, int32_t left, int32_t top)
{
    double n = 0, a = 0, b = 0, aa = 0, ab = 0, bb = 0;
    for (int32_t down = search->top - RIM; down < search->top + search->box.height + RIM; down++) {
        for (int32_t col = search->left - RIM + (down & 1);
             col < search->left + search->box.width + RIM; col += 2) {
            /* Each pixel is sampled near another corner, because its middle stays lit even with a
             * poor fit. */
            const uint32_t turn = (uint32_t)(col + down + 2 * RIM) / 2;
            const double seen =
                light_at(search, grid_point(grid, col - left + (turn & 1 ? NEAR_SIDE : FAR_SIDE),
                                            down - top + (turn & 2 ? NEAR_SIDE : FAR_SIDE)));
            const double wanted = expected_at(search, col, down);
            n++;
            a += seen;
            b += wanted;
            aa += seen * seen;
            ab += seen * wanted;
            bb += wanted * wanted;
        }
    }
    return (ab - a * b / n) / sqrt((aa - a * a / n + 1e-6) * (bb - b * b / n + 1e-6));
}

static double score_corners(const Search *search, const Point corners[4])
{
    const Grid grid = grid_from_corners(&search->box, corners);
    return correlate(search, &grid, search->left, search->top);
}

/* Moves single corners and whole sides by ever smaller steps, and returns the best correlation. If
 * that shows another picture, the corners are put back. */
static double refine_corners(const Search *search, Point corners[4], double step_px, double last_px)
{
    Point start[4];
    double best = score_corners(search, corners);
    memcpy(start, corners, sizeof start);
    for (int round = 0; step_px > last_px && round < MAX_CLIMB_ROUNDS; round++) {
        bool moved = false;
        for (int move = 0; move < 32; move++) {
            /* The bits of `move` choose the axis, the direction, a corner, and one or two
             * corners. */
            const double by = move & 2 ? step_px : -step_px;
            Point trial[4];
            memcpy(trial, corners, sizeof trial);
            for (int k = 0; k <= move / 16; k++) {
                Point *corner = &trial[(move / 4 + k) % 4];
                if (move & 1)
                    corner->x += by;
                else
                    corner->y += by;
            }
            const double found = score_corners(search, trial);
            if (found > best + MIN_IMPROVEMENT) {
                best = found;
                memcpy(corners, trial, sizeof trial);
                moved = true;
            }
        }
        if (!moved)
            step_px /= 2;
    }
    if (best < MIN_CORRELATION)
        memcpy(corners, start, sizeof start);
    return best;
}

/* Finds the box around the bright pixels of a patch, at the turn that fits best. Returns its score,
 * or -1 if there are no points. */
static double box_around(const Search *search, const GArray *points, Point corners[4])
{
    double best = -1;
    for (int turn = -MAX_HALF_DEGREES; turn <= MAX_HALF_DEGREES && points->len > 0; turn++) {
        const double c = cos(turn * G_PI / 360), n = sin(turn * G_PI / 360);
        Point low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY}, trial[4];
        for (guint i = 0; i < points->len; i++) {
            const Point p = g_array_index(points, Point, i),
                        q = {p.x * c + p.y * n, p.y * c - p.x * n};
            low = (Point){MIN(low.x, q.x - 0.5), MIN(low.y, q.y - 0.5)};
            high = (Point){MAX(high.x, q.x + 0.5), MAX(high.y, q.y + 0.5)};
        }
        for (int k = 0; k < 4; k++) {
            const Point q = {k == 1 || k == 2 ? high.x : low.x, k < 2 ? low.y : high.y};
            trial[k] = (Point){q.x * c - q.y * n, q.x * n + q.y * c};
        }
        /* A fine picture correlates only once it fits, so a tighter box scores a little higher. The
         * 2 keeps every score above 0. */
        const double found =
            2 + score_corners(search, trial) - log((high.x - low.x) * (high.y - low.y)) / 100;
        if (found > best) {
            best = found;
            memcpy(corners, trial, sizeof trial);
        }
    }
    return best;
}

static double pitch_of(const Search *search, const Point corners[4])
{
    return hypot(corners[2].x - corners[0].x, corners[2].y - corners[0].y) /
           hypot(search->box.width, search->box.height);
}

static bool search_frame(const Search *search, const Thumbnail *thumbnail, Point corners[4])
{
    /* The lit parts of a picture may lie far apart, so ever wider gaps are bridged. */
    static const int32_t gaps_px[] = {12, 40, 200};
    double best = -2;
    for (size_t i = 0; i < G_N_ELEMENTS(gaps_px) && best < GOOD_CORRELATION; i++) {
        g_autoptr(GArray) points = outline_rim(thumbnail, gaps_px[i]);
        Point trial[4] = {0};
        if (box_around(search, points, trial) < 0)
            continue;
        const double found =
            refine_corners(search, trial, 4 * pitch_of(search, trial), pitch_of(search, trial) / 3);
        if (found > best) {
            best = found;
            memcpy(corners, trial, sizeof trial);
        }
    }
    return best > -2;
}

/* Bows the edges as a lens does. Only the terms that a plain picture's outline can tell are moved:
 * each alone, and each curve with its opposite shift, which leaves the corners where they are. */
static void bow_edges(const Search *search, Grid *grid)
{
    enum {
        ACROSS,
        DOWN,
        NONE = -1
    };
    /* `term` and `opposite` are indexes into the terms of a Grid's bend. */
    static const struct {
        int8_t axis, term, opposite;
    } moves[] = {{ACROSS, 0, NONE}, {ACROSS, 1, NONE}, {ACROSS, 2, NONE}, {ACROSS, 4, NONE},
                 {ACROSS, 5, 0},    {ACROSS, 8, 1},    {DOWN, 0, NONE},   {DOWN, 1, NONE},
                 {DOWN, 2, NONE},   {DOWN, 4, NONE},   {DOWN, 3, 0},      {DOWN, 7, 2}};
    const double aspect = (double)grid->height / grid->width;
    double best = correlate(search, grid, 0, 0);
    for (int round = 0; round < BOW_ROUNDS; round++) {
        for (size_t i = 0; i < 2 * G_N_ELEMENTS(moves); i++) {
            const int8_t axis = moves[i / 2].axis, term = moves[i / 2].term,
                         opposite = moves[i / 2].opposite;
            const double step = (i % 2 ? BOW_STEP : -BOW_STEP) / (1 << round / 3);
            Grid trial = *grid;
            trial.bend[axis][term] +=
                opposite != NONE && axis == ACROSS ? step / aspect / aspect : step;
            if (opposite != NONE)
                trial.bend[axis][opposite] -= step;
            const double found = correlate(search, &trial, 0, 0);
            if (found > best + MIN_IMPROVEMENT) {
                best = found;
                *grid = trial;
            }
        }
    }
}

bool search_picture(const Part *part, Plane expected, const Photo *photo, const Point *hint,
                    Grid *grid)
{
    g_auto(Thumbnail) thumbnail = thumbnail_take(photo, NULL);
    Search search = {
        .part = part, .photo = photo, .expected = expected, .white = LIGHT_CAP * thumbnail.white};
    Point corners[4] = {0};
    find_box(&search);
    if (hint) {
        *grid = grid_from_corners(part, hint);
        grid_corners(grid, search.left, search.top, search.box.width, search.box.height, corners);
    } else if (!search_frame(&search, &thumbnail, corners)) {
        return false;
    }
    refine_corners(&search, corners, pitch_of(&search, corners) / 4,
                   pitch_of(&search, corners) / 20);
    const Grid boxed = grid_from_corners(&search.box, corners);
    grid_corners(&boxed, -search.left, -search.top, part->width, part->height + part->zone_gap,
                 corners);
    *grid = grid_from_corners(part, corners);
    /* A picture with enough detail gives the lens's distortion too. */
    Grid bent = *grid;
    if (grid_register(&bent, photo, expected) &&
        correlate(&search, &bent, 0, 0) > correlate(&search, grid, 0, 0))
        *grid = bent;
    else
        bow_edges(&search, grid);
    return true;
}
