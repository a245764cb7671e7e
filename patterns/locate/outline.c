#include "patterns/locate/outline.h"

#include <math.h>

/* The thresholds here were tuned on simulated photographs, by tests/benchmarks/envelope_sweep.c. */

enum {
    PROBES = 12,    /* Each side is crossed this many times. */
    MIN_PROBES = 3, /* This many of the probes must find an edge. */
    /* A probe reaches this far to each side, plus one part in REACH_PARTS of the panel's length. */
    MIN_REACH_PX = 20,
    REACH_PARTS = 60,
    MAX_REACH_PX = 100,
    HOT_PIXEL_SPAN = 3,  /* A hot camera pixel lights this many samples after smoothing. */
    MIN_PATCH_SPANS = 3, /* A patch with fewer spans has no shape. */
    GAP_SAMPLES = 5,     /* With `across_gaps`, spans this many samples apart are joined. */
};

/* The probes start at this share of a side and cover the second share, clear of the corners. */
#define FIRST_PROBE 0.08
#define PROBED_SHARE 0.84
/* The light inside an edge is this quantile of a probe's inner half, which passes over dark
 * gaps. */
#define INNER_QUANTILE 0.85
/* The width of an edge is measured between these shares of that light. */
#define EDGE_FOOT 0.2F
#define EDGE_TOP 0.8F
/* Two sides must meet at an angle whose sine is at least this, which is 30 degrees. */
#define MIN_CORNER_SINE 0.5

/* A run of lit samples in one row. Runs that are near each other share a root. */
typedef struct {
    int32_t row, first, last, parent;
    float light;
} Span;

static Span *span_at(const GArray *spans, int32_t index)
{
    return &g_array_index(spans, Span, index);
}

static int32_t root_of(const GArray *spans, int32_t index)
{
    while (span_at(spans, index)->parent != index)
        index = span_at(spans, index)->parent =
            span_at(spans, span_at(spans, index)->parent)->parent;
    return index;
}

static void add_span(GArray *spans, Span span, int32_t reach)
{
    span.parent = (int32_t)spans->len;
    g_array_append_val(spans, span);
    for (int32_t i = span.parent - 1; i >= 0 && span_at(spans, i)->row >= span.row - reach; i--) {
        if (span_at(spans, i)->first <= span.last + reach &&
            span_at(spans, i)->last >= span.first - reach)
            span_at(spans, root_of(spans, i))->parent = span.parent;
    }
}

/* Returns the spans of the patch that holds the most light. */
static GArray *brightest_patch(const Thumbnail *thumbnail, int32_t reach)
{
    g_autoptr(GArray) spans = g_array_new(FALSE, FALSE, sizeof(Span));
    const float threshold = THUMBNAIL_LIT * thumbnail->white;
    for (int32_t row = 0; row < thumbnail->gain.height; row++) {
        const float *gain = plane_row(thumbnail->gain, row);
        for (int32_t col = 0; col < thumbnail->gain.width; col++) {
            Span span = {.row = row, .first = col};
            for (; col < thumbnail->gain.width && gain[col] > threshold; col++)
                span.light += gain[col];
            span.last = col - 1;
            if (col - span.first > HOT_PIXEL_SPAN)
                add_span(spans, span, reach);
        }
    }
    int32_t best = 0;
    for (int32_t i = 0; i < (int32_t)spans->len; i++) {
        const int32_t root = root_of(spans, i);
        if (root != i)
            span_at(spans, root)->light += span_at(spans, i)->light;
        best = span_at(spans, root)->light > span_at(spans, best)->light ? root : best;
    }
    GArray *patch = g_array_new(FALSE, FALSE, sizeof(Span));
    for (int32_t i = 0; i < (int32_t)spans->len; i++) {
        if (root_of(spans, i) == root_of(spans, best))
            g_array_append_vals(patch, span_at(spans, i), 1);
    }
    return patch;
}

/* Finds the patch's farthest points along the diagonals of its principal axes. */
static void rough_corners(const GArray *patch, Point corners[4])
{
    double n = 0, sx = 0, sy = 0, sxx = 0, sxy = 0, syy = 0;
    for (int32_t i = 0; i < (int32_t)patch->len; i++) {
        const Span *span = span_at(patch, i);
        const double length = span->last - span->first + 1, x = (span->first + span->last) / 2.0;
        n += length;
        sx += length * x;
        sy += length * span->row;
        sxx += length * (x * x + length * length / 12);
        sxy += length * x * span->row;
        syy += length * span->row * span->row;
    }
    const double angle = atan2(2 * (sxy - sx * sy / n), sxx - sx * sx / n - syy + sy * sy / n) / 2;
    for (int corner = 0; corner < 4; corner++) {
        const double toward = angle + G_PI * (1.25 + corner / 2.0);
        const Point way = {cos(toward), sin(toward)};
        double farthest = -INFINITY;
        for (int32_t i = 0; i < (int32_t)patch->len; i++) {
            const Span *span = span_at(patch, i);
            const Point end = {((way.x > 0 ? span->last : span->first) + 0.5) * THUMBNAIL_STEP_PX,
                               (span->row + 0.5) * THUMBNAIL_STEP_PX};
            if (end.x * way.x + end.y * way.y > farthest) {
                farthest = end.x * way.x + end.y * way.y;
                corners[corner] = end;
            }
        }
    }
}

typedef struct {
    Point from, way; /* `way` is one side long */
} Line;

/* What the probes of one side found: where each lies along the side, how far inward the edge is,
 * and how wide. `cut` counts those whose light runs out of the frame. */
typedef struct {
    float along[PROBES], inward[PROBES], width[PROBES];
    int32_t count, cut;
} Probes;

/* Returns the position at which the profile first rises above `level` and stays there for two
 * samples. */
static float find_rise(const float *profile, int32_t count, float level)
{
    int32_t at = 0;
    while (at < count - 1 && !(profile[at] > level && profile[at + 1] > level))
        at++;
    if (at == 0 || !(profile[at] > level && profile[at - 1] <= level))
        return (float)at;
    return (float)at - (profile[at] - level) / (profile[at] - profile[at - 1]);
}

/* Walks into the panel across one side, and notes where the light begins. */
static void probe(const Thumbnail *thumbnail, Line side, double along, int32_t reach,
                  Probes *probes)
{
    const double length = hypot(side.way.x, side.way.y);
    const Point unit = {side.way.x / length, side.way.y / length};
    float profile[2 * MAX_REACH_PX] = {0}, inner[MAX_REACH_PX] = {0};
    int32_t first_in_frame = 2 * reach;
    for (int32_t at = 2 * reach - 1; at >= 0; at--) {
        const double x = side.from.x + along * side.way.x - (at - reach) * unit.y;
        const double y = side.from.y + along * side.way.y + (at - reach) * unit.x;
        if (x >= 0 && y >= 0 && x < thumbnail->lit->width && y < thumbnail->lit->height)
            first_in_frame = at;
        profile[at] = thumbnail_across(thumbnail, (Point){x, y}, unit);
        inner[MAX(at - reach, 0)] = profile[MAX(at, reach)];
    }
    const float level = quantile(inner, reach, INNER_QUANTILE);
    if (level < THUMBNAIL_LIT * thumbnail->white)
        return;
    const float edge = find_rise(profile, 2 * reach, level / 2);
    probes->cut += first_in_frame > 0 && edge < (float)first_in_frame;
    probes->along[probes->count] = (float)along;
    probes->inward[probes->count] = edge - (float)reach;
    probes->width[probes->count++] = find_rise(profile, 2 * reach, EDGE_TOP * level) -
                                     find_rise(profile, 2 * reach, EDGE_FOOT * level);
}

/* Moves a side onto its probes by the median of slopes, which a missing stretch cannot tilt. */
static Line fit_side(Line side, const Probes *probes)
{
    float values[PROBES * PROBES] = {0};
    int32_t count = 0;
    for (int32_t i = 0; i < probes->count; i++) {
        for (int32_t j = 0; j < i; j++)
            values[count++] =
                (probes->inward[i] - probes->inward[j]) / (probes->along[i] - probes->along[j]);
    }
    const double slope = quantile(values, count, 0.5);
    for (int32_t i = 0; i < probes->count; i++)
        values[i] = (float)(probes->inward[i] - slope * probes->along[i]);
    const double offset = quantile(values, probes->count, 0.5);
    const double length = hypot(side.way.x, side.way.y);
    const Point in = {-side.way.y / length, side.way.x / length};
    return (Line){{side.from.x + offset * in.x, side.from.y + offset * in.y},
                  {side.way.x + slope * in.x, side.way.y + slope * in.y}};
}

static double cross(Point a, Point b)
{
    return a.x * b.y - a.y * b.x;
}

static Point from_to(Point a, Point b)
{
    return (Point){b.x - a.x, b.y - a.y};
}

bool outline_find(const Thumbnail *thumbnail, bool across_gaps, Outline *outline)
{
    g_autoptr(GArray) patch = brightest_patch(thumbnail, across_gaps ? GAP_SAMPLES : 1);
    *outline = (Outline){0};
    if (patch->len < MIN_PATCH_SPANS)
        return false;
    Point *corners = outline->corners;
    rough_corners(patch, corners);
    const double long_px = hypot(corners[1].x - corners[0].x, corners[1].y - corners[0].y);
    Line sides[4];
    float widths[4];
    for (int i = 0; i < 4; i++) {
        const Line side = {corners[i], from_to(corners[i], corners[(i + 1) % 4])};
        Probes probes = {0};
        for (int k = 0; k < PROBES && hypot(side.way.x, side.way.y) > THUMBNAIL_STEP_PX; k++)
            probe(thumbnail, side, FIRST_PROBE + PROBED_SHARE * k / (PROBES - 1),
                  (int32_t)fmin(MAX_REACH_PX, MIN_REACH_PX + long_px / REACH_PARTS), &probes);
        outline->cut_off |= probes.cut > 0;
        if (probes.count < MIN_PROBES)
            return false;
        sides[i] = fit_side(side, &probes);
        widths[i] = quantile(probes.width, probes.count, 0.5);
    }
    outline->edge_px = quantile(widths, 4, 0.25);
    for (int i = 0; i < 4; i++) {
        const Line before = sides[(i + 3) % 4], after = sides[i];
        const double turn = cross(before.way, after.way);
        if (turn <
            MIN_CORNER_SINE * hypot(before.way.x, before.way.y) * hypot(after.way.x, after.way.y))
            return false;
        const double along = cross(from_to(before.from, after.from), after.way) / turn;
        corners[i] =
            (Point){before.from.x + along * before.way.x, before.from.y + along * before.way.y};
    }
    return true;
}
