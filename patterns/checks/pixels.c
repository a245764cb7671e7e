/* What is left when whole lines and areas are accounted for: parts of lines, and single pixels. */
#include "patterns/checks/survey.h"

#include <math.h>

enum {
    MOST_STRAYS = 8,
    MOST_BRIDGES = 4,
    MARK_VISITED = 8,
};

/* Pixels that touch, at a side or a corner. */
typedef struct {
    int32_t first; /* one of them */
    int32_t top, bottom, left, right, count, stuck;
} Cluster;

static bool unexplained(uint8_t marks)
{
    return marks == MARK_DARK || marks == MARK_STUCK;
}

static Cluster gather(Survey *survey, int32_t start)
{
    const int32_t width = survey->part->width, height = survey->part->height;
    Cluster cluster = {start, height, 0, width, 0, 0, 0};
    g_autoptr(GArray) queue = g_array_new(FALSE, FALSE, sizeof(int32_t));
    g_array_append_val(queue, start);
    survey->marks[start] |= MARK_VISITED;
    for (; cluster.count < (int32_t)queue->len; cluster.count++) {
        const int32_t at = g_array_index(queue, int32_t, cluster.count), row = at / width,
                      col = at % width;
        cluster.top = MIN(cluster.top, row);
        cluster.bottom = MAX(cluster.bottom, row);
        cluster.left = MIN(cluster.left, col);
        cluster.right = MAX(cluster.right, col);
        cluster.stuck += (survey->marks[at] & MARK_STUCK) != 0;
        for (int32_t k = 0; k < 9; k++) {
            const int32_t next = CLAMP(row + k / 3 - 1, 0, height - 1) * width +
                                 CLAMP(col + k % 3 - 1, 0, width - 1);
            if (unexplained(survey->marks[next])) {
                survey->marks[next] |= MARK_VISITED;
                g_array_append_val(queue, next);
            }
        }
    }
    return cluster;
}

static void explain(Survey *survey, int32_t top, int32_t bottom, int32_t left, int32_t right)
{
    for (int32_t row = top; row <= bottom; row++) {
        for (int32_t col = left; col <= right; col++)
            survey->marks[row * survey->part->width + col] |= MARK_EXPLAINED;
    }
}

/* A thin cluster an eighth of a line long is part of a line, and a thick one is a patch. */
static void judge_large(Survey *survey, const Cluster *c)
{
    const Part *part = survey->part;
    const int32_t wide = c->right - c->left + 1, tall = c->bottom - c->top + 1;
    const bool stuck = 2 * c->stuck > c->count;
    const DefectKind kind = stuck ? DEFECT_PIXEL_SHORT : DEFECT_MISSING_LINE;
    char note[40];
    if (tall <= 2 && wide >= MAX(4, part->width / 8)) {
        g_snprintf(note, sizeof note, "columns %d to %d", c->left, c->right);
        for (int32_t row = c->top; row < c->top + (c->count > wide * 3 / 2 ? 2 : 1); row++)
            findings_note(survey->findings, part, kind, row, NOWHERE, note);
        explain(survey, c->top, c->bottom, 0, part->width - 1);
    } else if (wide <= 2 && tall >= MAX(4, part->height / 8)) {
        g_snprintf(note, sizeof note, "rows %d to %d", c->top, c->bottom);
        for (int32_t col = c->left; col < c->left + (c->count > tall * 3 / 2 ? 2 : 1); col++)
            findings_note(survey->findings, part, kind, NOWHERE, col, note);
        explain(survey, 0, part->height - 1, c->left, c->right);
    } else if (wide > 2 && tall > 2 && c->count > 9) {
        g_snprintf(note, sizeof note, "a patch of %d x %d pixels", wide, tall);
        findings_note(survey->findings, part, stuck ? DEFECT_PIXEL_SHORT : DEFECT_UN_UNIFORM,
                      (c->top + c->bottom) / 2, (c->left + c->right) / 2, note);
        explain(survey, c->top, c->bottom, c->left, c->right);
    }
}

/* Applies the part's rule in millimetres. Once there are too many, each that counted is a defect.
 */
static void judge_spots(Survey *survey, const GArray *clusters)
{
    const Part *part = survey->part;
    uint32_t allowed = 0;
    for (int pass = 0; pass < 2; pass++) {
        const bool too_many = allowed > part->criteria.spot.allowed_count;
        allowed = too_many ? allowed : 0;
        for (guint i = 0; i < clusters->len; i++) {
            const Cluster *c = &g_array_index(clusters, Cluster, i);
            if (survey->marks[c->first] & MARK_EXPLAINED)
                continue;
            const double a = (c->right - c->left) * part->pitch_x_m + part->pixel_x_m;
            const double b = (c->bottom - c->top) * part->pitch_y_m + part->pixel_y_m;
            const double sizes[SIZES] = {fmax(a, b), fmin(a, b), 0, (a + b) / 2};
            Finding spot = {.kind = DEFECT_SPOT,
                            .severity =
                                cosmetic_judge(&part->criteria.spot, sizes, false, &allowed),
                            .row = c->first / part->width,
                            .col = c->first % part->width};
            g_snprintf(spot.note, sizeof spot.note, "%s, %.2f mm", c->stuck ? "white" : "black",
                       1e3 * sizes[SIZE_DIAMETER]);
            if (pass == 1)
                findings_add(survey->findings, spot);
        }
    }
}

void survey_pixels(Survey *survey)
{
    const Part *part = survey->part;
    g_autoptr(GArray) clusters = g_array_new(FALSE, FALSE, sizeof(Cluster));
    for (int32_t i = 0; i < part->width * part->height; i++) {
        if (!unexplained(survey->marks[i]))
            continue;
        const Cluster cluster = gather(survey, i);
        judge_large(survey, &cluster);
        g_array_append_val(clusters, cluster);
    }
    if (*part->criteria.spot.name) {
        judge_spots(survey, clusters);
        return;
    }
    for (int32_t i = 0; i < part->width * part->height && clusters->len > 0; i++) {
        const uint8_t marks = survey->marks[i] & ~MARK_VISITED;
        if (unexplained(marks))
            findings_note(survey->findings, part,
                          marks == MARK_DARK ? DEFECT_DARKER_PIXEL : DEFECT_PIXEL_SHORT,
                          i / part->width, i % part->width, marks == MARK_DARK ? "" : "stuck on");
    }
}

bool survey_strays(Survey *survey)
{
    const Plane seen = survey->seen[PICTURE_SCATTER];
    int32_t strays = 0;
    for (int32_t i = 0; i < plane_size(seen) && strays <= MOST_STRAYS; i++) {
        const float own = survey->seen[PICTURE_ALL_ON].at[i], around = survey->level.at[i];
        const float lit = MAX(own, around);
        if (survey->marks[i] || fabsf(seen.at[i] - survey->scatter.at[i] * own) < 0.6F * lit)
            continue;
        findings_note(survey->findings, survey->part, DEFECT_PIXEL_SHORT, i / seen.width,
                      i % seen.width, "follows other pixels");
        strays++;
    }
    return strays <= MOST_STRAYS && survey->bridges <= MOST_BRIDGES;
}
