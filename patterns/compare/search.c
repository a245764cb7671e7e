#include "patterns/compare/search.h"

#include "patterns/compare/align.h"
#include "patterns/compare/sweep.h"

#include <math.h>

/* The figures here are our own choices. In the real photographs of docs/figures.md, the picture
 * correlates at 0.77 or more, and the surroundings at under 0.7. */

/* Below the first correlation it is another picture. From the second on, the search stops. */
#define MIN_MATCH 0.72
#define SURE_MATCH 0.9
/* A blurred picture still correlates this well in cells of SHAPE_CELL pitches. */
#define MIN_SHAPE_MATCH 0.85
#define SHAPE_CELL 3
/* A picture shows the panel's outline if this share of its pixels is lit. */
#define MIN_COVER 0.4
/* From this correlation on, no other way to lie can fit better. */
#define PERFECT_MATCH 0.99
/* A match that is too weak to count still places the grid better than corners do, from this on. */
#define MIN_FAINT_MATCH 0.5
/* A match that is not where the corners say needs this correlation. */
#define MIN_MATCH_ELSEWHERE 0.85
/* A picture that is turned or not at its corners, and one that is mirrored, must leave this many
 * times less mismatch. */
#define UNUSUAL_COST 1.7
#define MIRRORED_COST 2.2
/* Every mismatch counts as this much more, so that two nearly perfect fits count as equal. */
#define LEAST_MISMATCH 0.02
/* A grid that is squeezed can be made to fit many things. So its score loses this many times the
 * square of the share by which it is shortened. */
#define SQUEEZE_COST 0.4
/* A lit box with a smaller ratio of its sides may lie on its side unnoticed. */
#define SQUARISH 1.5
/* This many places are aligned at the coarsest spacing, and a third as many at each finer one. */
#define FIRST_PLACES 36
#define LAST_PLACES 2
#define STEPS 8
/* Two grids are the same place if their lit boxes are within this many cells. */
#define SAME_PLACE_CELLS 0.7
/* Corners that were picked by hand are right to this many pitches on average. That is measured on
 * one lit pixel in CORNER_SAMPLING. */
#define CORNER_ERROR 1.7
#define CORNER_SAMPLING 7
#define TURN_STEP_DEGREES 5

/* The turns that are tried, the likely ones first. Each row stands for `each_way` steps to both
 * sides of its turn. */
static const struct {
    int16_t degrees, each_way;
    bool mirrored, compressed;
} turns[] = {
    {0, 2, false, false},  {0, 2, false, true},    {25, 2, false, false}, {-25, 2, false, false},
    {0, 2, true, false},   {0, 1, true, true},     {180, 2, true, false}, {180, 2, false, false},
    {90, 1, false, false}, {-90, 1, false, false},
};

typedef struct {
    Candidate found;
    bool mirrored;
    Lie lie;
} Match;

typedef struct {
    Pyramid pyramid;
    Target targets[2]; /* The picture as it was sent, and its mirror image. */
    const Grid *given; /* The grid on the corners that the user gave, or NULL. */
    Match best;
} Search;

static int by_falling_score(const void *a, const void *b)
{
    const double first = ((const Candidate *)a)->score, second = ((const Candidate *)b)->score;
    return (first < second) - (first > second);
}

/* Returns the largest distance between two grids at a corner of the lit box, in pitches. */
static double distance_between(const Target *target, const Grid *a, const Grid *b)
{
    const GlassBox lit = target->lit;
    Point first[4], second[4];
    grid_corners(a, lit.left, lit.top, lit.width, lit.height, first);
    grid_corners(b, lit.left, lit.top, lit.width, lit.height, second);
    double most = 0;
    for (int k = 0; k < 4; k++)
        most = fmax(most, hypot(first[k].x - second[k].x, first[k].y - second[k].y));
    return most / grid_pitch_px(a);
}

/* Keeps the best `count` different places, the best one first. */
static void keep_best(GArray *candidates, const Target *target, double cell, guint count)
{
    g_array_sort(candidates, by_falling_score);
    Candidate *all = (Candidate *)(void *)candidates->data;
    guint kept = 0;
    for (guint i = 0; i < candidates->len && kept < count && all[i].score > 0; i++) {
        double apart = INFINITY;
        for (guint k = 0; k < kept && apart > SAME_PLACE_CELLS * cell; k++)
            apart = distance_between(target, &all[k].grid, &all[i].grid);
        if (apart > SAME_PLACE_CELLS * cell)
            all[kept++] = all[i];
    }
    g_array_set_size(candidates, kept);
}

static void align_all(const Pyramid *pyramid, const Target *target, double cell, GArray *candidates)
{
    Sketch sketch = target_sketch(target, cell);
    for (guint i = 0; i < candidates->len; i++) {
        Candidate *candidate = &g_array_index(candidates, Candidate, i);
        candidate->score = align_grid(pyramid, target, &sketch, STEPS, &candidate->grid);
        const double shortened = 1 - target_scale(target, &candidate->grid).foreshortening;
        candidate->score -= SQUEEZE_COST * shortened * shortened;
    }
    plane_clear(&sketch.light);
}

/* Aligns the candidates at ever finer spacings from `cell` on, and returns the best one. Its score
 * is 0 if there is none. */
static Candidate narrow_down(const Pyramid *pyramid, const Target *target, double cell,
                             GArray *candidates)
{
    for (guint count = FIRST_PLACES;; count = MAX(LAST_PLACES, count / 3)) {
        keep_best(candidates, target, cell, count);
        align_all(pyramid, target, cell, candidates);
        if (cell <= 1)
            break;
        cell = cell < 2.5 ? 1 : cell / 2;
    }
    keep_best(candidates, target, 1, 1);
    return candidates->len ? g_array_index(candidates, Candidate, 0) : (Candidate){0};
}

/* Returns 0 for an upright panel, 1 for one on either side, and 2 for one that is upside down. */
static int32_t quarter_turns(const Grid *grid)
{
    const Point left = grid_point(grid, 0, grid->height / 2.0),
                right = grid_point(grid, grid->width, grid->height / 2.0);
    if (fabs(right.y - left.y) > fabs(right.x - left.x))
        return 1;
    return right.x > left.x ? 0 : 2;
}

/* Only the lit pixels are compared, because the picture places nothing else. */
static bool is_at_corners(const Search *search, const Match *match)
{
    const Target *target = &search->targets[match->mirrored];
    double sum = 0, count = 0;
    for (int32_t i = 0, lit = 0; i < plane_size(target->glass); i++) {
        if (target->glass.at[i] <= TARGET_LIT || lit++ % CORNER_SAMPLING != 0)
            continue;
        const int32_t across = i % target->glass.width, down = i / target->glass.width;
        const Point found = grid_point(&match->found.grid, across, down),
                    given = grid_point(search->given, across, down);
        sum += hypot(found.x - given.x, found.y - given.y);
        count++;
    }
    return sum <= CORNER_ERROR * grid_pitch_px(search->given) * count;
}

static Lie lie_of(const Search *search, const Match *match)
{
    const bool elsewhere = search->given && !is_at_corners(search, match);
    if (match->found.score < (elsewhere ? MIN_MATCH_ELSEWHERE : MIN_MATCH))
        return LIE_UNMATCHED;
    if (match->mirrored)
        return LIE_MIRRORED;
    if (elsewhere)
        return LIE_ELSEWHERE;
    return !search->given && quarter_turns(&match->found.grid) == 2 ? LIE_UPSIDE_DOWN : LIE_AS_SENT;
}

/* Returns the mismatch of a fit, made larger for the less usual ways to lie. Any match costs less
 * than none. */
static double cost_of(const Search *search, const Match *match)
{
    const double mismatch = 1 - match->found.score + LEAST_MISMATCH;
    const bool usual =
        search->given ? is_at_corners(search, match) : quarter_turns(&match->found.grid) == 0;
    if (match->lie == LIE_UNMATCHED)
        return mismatch + (usual && !match->mirrored ? 1 : 2);
    if (match->mirrored)
        return MIRRORED_COST * mismatch;
    return usual ? mismatch : UNUSUAL_COST * mismatch;
}

static void keep_better(Search *search, Candidate found, bool mirrored)
{
    if (found.score <= 0)
        return;
    Match match = {.found = found, .mirrored = mirrored};
    match.lie = lie_of(search, &match);
    if (search->best.lie == LIE_NOWHERE || cost_of(search, &match) < cost_of(search, &search->best))
        search->best = match;
}

/* A good grid is best refined at once, and a rough one from a coarse spacing. */
static void try_near(Search *search, bool mirrored, const Grid *grid)
{
    const Target *target = &search->targets[mirrored];
    const double cells[] = {1, target_coarse_cell(target)};
    for (size_t i = 0; i < G_N_ELEMENTS(cells); i++) {
        g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
        const Candidate start = {*grid, 1};
        g_array_append_val(candidates, start);
        const Candidate found = narrow_down(&search->pyramid, target, cells[i], candidates);
        keep_better(search, found, mirrored);
        if (found.score >= PERFECT_MATCH)
            return;
    }
}

/* Many pictures are nearly symmetric, and match fairly well when they are turned or mirrored. So
 * each quarter turn of both the picture and its mirror image is tried on the best match's lit box.
 */
static void try_other_ways(Search *search)
{
    const GlassBox from = search->targets[search->best.mirrored].lit;
    Point box[4];
    grid_corners(&search->best.found.grid, from.left, from.top, from.width, from.height, box);
    const bool squarish = MAX(from.width, from.height) < SQUARISH * MIN(from.width, from.height);
    for (int32_t way = 0; way < 8; way += squarish ? 1 : 2) {
        const bool mirrored = way >= 4;
        const Target *target = &search->targets[mirrored];
        const GlassBox to = target->lit;
        Point corners[4];
        for (int32_t k = 0; k < 4; k++)
            corners[k] = box[(k + way) % 4];
        const Grid boxed =
            grid_from_corners(&(Part){.width = to.width, .height = to.height}, corners);
        grid_corners(&boxed, -to.left, -to.top, target->glass.width, target->glass.height, corners);
        const Grid start = grid_from_corners(target->part, corners);
        try_near(search, mirrored, &start);
    }
}

static void search_frame(Search *search)
{
    for (size_t i = 0; i < G_N_ELEMENTS(turns) && search->best.found.score < SURE_MATCH; i++) {
        const Target *target = &search->targets[turns[i].mirrored];
        g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
        for (int32_t step = -turns[i].each_way; step <= turns[i].each_way; step++)
            sweep_frame(&search->pyramid, target, turns[i].degrees + step * TURN_STEP_DEGREES,
                        turns[i].compressed, candidates);
        const Candidate found =
            narrow_down(&search->pyramid, target, target_coarse_cell(target), candidates);
        keep_better(search, found, turns[i].mirrored);
    }
}

static double align_at(const Search *search, bool mirrored, double cell, Grid *grid)
{
    const Target *target = &search->targets[mirrored];
    Sketch sketch = target_sketch(target, cell);
    Grid aligned = *grid;
    const double match = align_grid(&search->pyramid, target, &sketch, STEPS, &aligned);
    if (match > 0)
        *grid = aligned;
    plane_clear(&sketch.light);
    return match;
}

/* A picture that covers the whole panel keeps its outline when its rows are mixed up or inverted.
 */
static bool find_outline(const Search *search, Grid *grid)
{
    const Target *sent = &search->targets[0];
    if (sent->fill < MIN_COVER || sent->lit.width < sent->glass.width ||
        sent->lit.height < sent->glass.height)
        return false;
    g_auto(Plane) all_on = plane_new(sent->part->width, sent->part->height);
    for (int32_t i = 0; i < plane_size(all_on); i++)
        all_on.at[i] = 1;
    g_auto(Target) solid = target_make(sent->part, all_on, false);
    g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
    for (int32_t step = -turns[0].each_way; step <= turns[0].each_way; step++)
        sweep_frame(&search->pyramid, &solid, step * TURN_STEP_DEGREES, true, candidates);
    keep_best(candidates, &solid, target_coarse_cell(&solid), FIRST_PLACES);
    align_all(&search->pyramid, &solid, target_coarse_cell(&solid), candidates);
    keep_best(candidates, &solid, SHAPE_CELL, LAST_PLACES);
    align_all(&search->pyramid, &solid, SHAPE_CELL, candidates);
    keep_best(candidates, &solid, SHAPE_CELL, 1);
    if (candidates->len == 0 || g_array_index(candidates, Candidate, 0).score < MIN_SHAPE_MATCH)
        return false;
    *grid = g_array_index(candidates, Candidate, 0).grid;
    return true;
}

static Location conclude(const Search *search)
{
    const Match *best = &search->best;
    Location location = {best->lie, best->found.grid, best->found.score, true};
    if (best->lie != LIE_NOWHERE && best->lie != LIE_UNMATCHED) {
        align_at(search, best->mirrored, 0.5, &location.grid);
        return location;
    }
    if (search->given && (location.match < MIN_FAINT_MATCH || !is_at_corners(search, best)))
        location = (Location){.lie = LIE_UNMATCHED, .grid = *search->given};
    if (!search->given && find_outline(search, &location.grid))
        return (Location){.lie = LIE_UNMATCHED, .grid = location.grid, .like_shape = true};
    Grid rough = location.grid;
    location.like_shape = location.lie == LIE_UNMATCHED &&
                          align_at(search, false, SHAPE_CELL, &rough) >= MIN_SHAPE_MATCH;
    return location;
}

Location search_picture(const Part *part, Plane expected, const Photo *photo, const Point *corners)
{
    const Grid given = corners ? grid_from_corners(part, corners) : (Grid){0};
    Search search = {
        .pyramid = pyramid_build(photo),
        .targets = {target_make(part, expected, false), target_make(part, expected, true)},
        .given = corners ? &given : NULL};
    if (corners)
        try_near(&search, false, &given);
    if (corners && search.best.found.score < PERFECT_MATCH)
        try_near(&search, true, &given);
    if (search.best.lie == LIE_NOWHERE || search.best.lie == LIE_UNMATCHED)
        search_frame(&search);
    /* Corners say which way up the panel is, so there only a mirror image needs its rivals. */
    const double score = search.best.found.score;
    if (score >= MIN_MATCH && (search.best.mirrored || (!corners && score < PERFECT_MATCH)))
        try_other_ways(&search);
    const Location location = conclude(&search);
    pyramid_clear(&search.pyramid);
    target_clear(&search.targets[0]);
    target_clear(&search.targets[1]);
    return location;
}
