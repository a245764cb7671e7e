#include "patterns/locate/search.h"

#include <math.h>
#include <string.h>

enum {
    RIM = 3, /* dark pitches around the lit part that take part in the match */
};

typedef struct {
    const Part *part;
    const Photo *photo;
    Plane expected;
    Part box; /* the size of the picture's lit part, which alone can be seen */
    int32_t left, top;
    float white;
} Search;

static void find_box(Search *s)
{
    int32_t right = 0, bottom = 0;
    s->left = s->top = INT32_MAX;
    for (int32_t i = 0; i < plane_size(s->expected); i++) {
        const int32_t row = i / s->expected.width, col = i % s->expected.width;
        const int32_t down = row + (row >= s->part->zone_rows ? s->part->zone_gap : 0);
        if (s->expected.at[i] > 0.2F) {
            s->left = MIN(s->left, col);
            s->top = MIN(s->top, down);
            right = MAX(right, col);
            bottom = MAX(bottom, down);
        }
    }
    s->box = (Part){.width = right - s->left + 1, .height = bottom - s->top + 1};
}

static float expected_at(const Search *s, int32_t col, int32_t down)
{
    const int32_t row = down < s->part->zone_rows ? down : down - s->part->zone_gap;
    const bool in_gap = down >= s->part->zone_rows && row < s->part->zone_rows;
    return in_gap || row < 0 || col < 0 || row >= s->expected.height || col >= s->expected.width
               ? 0
               : plane_row(s->expected, row)[col];
}

/* Capped, so that a band or a glint does not pull. */
static double light_at(const Search *s, Point at)
{
    const float *linear = photo_linear();
    const int32_t x = (int32_t)floor(at.x - 0.5), y = (int32_t)floor(at.y - 0.5);
    const double fx = at.x - 0.5 - x, fy = at.y - 0.5 - y;
    const double light = (1 - fy) * ((1 - fx) * linear[photo_peak(s->photo, x, y)] +
                                     fx * linear[photo_peak(s->photo, x + 1, y)]) +
                         fy * ((1 - fx) * linear[photo_peak(s->photo, x, y + 1)] +
                               fx * linear[photo_peak(s->photo, x + 1, y + 1)]);
    return MIN(light, s->white);
}

/* `grid` has its origin `left` and `top` pitches into the panel. */
static double correlate(const Search *s, const Grid *grid, int32_t left, int32_t top)
{
    double n = 0, a = 0, b = 0, aa = 0, ab = 0, bb = 0;
    for (int32_t down = s->top - RIM; down < s->top + s->box.height + RIM; down++) {
        for (int32_t col = s->left - RIM + (down & 1); col < s->left + s->box.width + RIM;
             col += 2) {
            /* Near each pixel's corners in turn: its middle stays lit through a poor fit. */
            const uint32_t turn = (uint32_t)(col + down + 2 * RIM) / 2;
            const double seen = light_at(s, grid_point(grid, col - left + (turn & 1 ? 0.15 : 0.85),
                                                       down - top + (turn & 2 ? 0.15 : 0.85)));
            const double wanted = expected_at(s, col, down);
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

static double score(const Search *s, const Point corners[4])
{
    const Grid grid = grid_from_corners(&s->box, corners);
    return correlate(s, &grid, s->left, s->top);
}

/* Moves single corners and whole sides, by ever smaller steps. On another picture they would only
 * wander, and are left where they were. */
static double climb(const Search *s, Point corners[4], double step_px, double last_px)
{
    Point start[4];
    double best = score(s, corners);
    memcpy(start, corners, sizeof start);
    for (int round = 0; step_px > last_px && round < 40; round++) {
        bool moved = false;
        for (int move = 0; move < 32; move++) {
            Point trial[4];
            memcpy(trial, corners, sizeof trial);
            for (int k = 0; k <= move / 16; k++) {
                Point *corner = &trial[(move / 4 + k) % 4];
                *(move & 1 ? &corner->x : &corner->y) += move & 2 ? step_px : -step_px;
            }
            const double found = score(s, trial);
            if (found > best + 1e-5) {
                best = found;
                memcpy(corners, trial, sizeof trial);
                moved = true;
            }
        }
        step_px /= moved ? 1 : 2;
    }
    if (best < 0.5)
        memcpy(corners, start, sizeof start);
    return best;
}

/* The box around the bright pixels of a patch, at the best of the turns that a camera may have. */
static double box_around(const Search *s, const GArray *points, Point corners[4])
{
    double best = -1;
    for (int degrees = -24; degrees <= 24 && points->len > 0; degrees++) {
        const double c = cos(degrees * G_PI / 360), n = sin(degrees * G_PI / 360);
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
        /* A fine picture correlates only once it fits, so the tighter box counts too. */
        const double found = 2 + score(s, trial) - log((high.x - low.x) * (high.y - low.y)) / 100;
        if (found > best) {
            best = found;
            memcpy(corners, trial, sizeof trial);
        }
    }
    return best;
}

static double pitch_of(const Search *s, const Point corners[4])
{
    return hypot(corners[2].x - corners[0].x, corners[2].y - corners[0].y) /
           hypot(s->box.width, s->box.height);
}

static bool search_frame(const Search *s, const Thumbnail *thumbnail, Point corners[4])
{
    static const int32_t gaps_px[] = {12, 40, 200};
    double best = -2;
    for (size_t i = 0; i < G_N_ELEMENTS(gaps_px) && best < 0.9; i++) {
        g_autoptr(GArray) points = outline_rim(thumbnail, gaps_px[i]);
        Point trial[4] = {0};
        if (box_around(s, points, trial) < 0)
            continue;
        const double found = climb(s, trial, 4 * pitch_of(s, trial), pitch_of(s, trial) / 3);
        if (found > best) {
            best = found;
            memcpy(corners, trial, sizeof trial);
        }
    }
    return best > -2;
}

/* Bows the edges as a lens does. Only the terms that a plain picture's outline can tell are moved:
 * each alone, and each curve with its opposite shift, which leaves the corners where they are. */
static void bow(const Search *s, Grid *grid)
{
    static const int8_t moves[][3] = {{0, 0, -1}, {0, 1, -1}, {0, 2, -1}, {0, 4, -1},
                                      {0, 5, 0},  {0, 8, 1},  {1, 0, -1}, {1, 1, -1},
                                      {1, 2, -1}, {1, 4, -1}, {1, 3, 0},  {1, 7, 2}};
    const double aspect = (double)grid->height / grid->width;
    double best = correlate(s, grid, 0, 0);
    for (int round = 0; round < 9; round++) {
        for (size_t i = 0; i < 2 * G_N_ELEMENTS(moves); i++) {
            const int8_t *move = moves[i / 2];
            const double step = (i % 2 ? 0.3 : -0.3) / (1 << round / 3);
            Grid trial = *grid;
            trial.bend[move[0]][move[1]] +=
                move[2] >= 0 && move[0] == 0 ? step / aspect / aspect : step;
            if (move[2] >= 0)
                trial.bend[move[0]][move[2]] -= step;
            const double found = correlate(s, &trial, 0, 0);
            if (found > best + 1e-5) {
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
    Search s = {
        .part = part, .photo = photo, .expected = expected, .white = 1.2F * thumbnail.white};
    Point corners[4] = {0};
    find_box(&s);
    if (hint) {
        *grid = grid_from_corners(part, hint);
        grid_corners(grid, s.left, s.top, s.box.width, s.box.height, corners);
    } else if (!search_frame(&s, &thumbnail, corners)) {
        return false;
    }
    climb(&s, corners, pitch_of(&s, corners) / 4, pitch_of(&s, corners) / 20);
    const Grid boxed = grid_from_corners(&s.box, corners);
    grid_corners(&boxed, -s.left, -s.top, part->width, part->height + part->zone_gap, corners);
    *grid = grid_from_corners(part, corners);
    /* A picture with enough detail gives the lens's distortion too. */
    Grid bent = *grid;
    if (grid_register(&bent, photo, expected) &&
        correlate(&s, &bent, 0, 0) > correlate(&s, grid, 0, 0))
        *grid = bent;
    else
        bow(&s, grid);
    return true;
}
