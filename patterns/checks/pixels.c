/* Reports the bad pixels that no whole line or area explains: parts of lines, patches and single
 * pixels. The thresholds here were tuned on simulated photographs, by
 * tests/benchmarks/envelope_sweep.c. */
#include "patterns/checks/checks.h"

#include <math.h>

/* A cluster is thin if it is at most this many pixels across. */
#define MAX_THIN 2
/* A thin cluster is part of a line if it is one part in LINE_PARTS of that line, and MIN_LINE_PART
 * pixels long. */
#define LINE_PARTS 8
#define MIN_LINE_PART 4
/* A thick cluster is a patch if it has more pixels than this. */
#define MAX_SPOT_PIXELS 9

/* Bad pixels that touch at a side or a corner. */
typedef struct {
    int32_t first; /* The index of the first of them in a plane. */
    int32_t top, bottom, left, right;
    int32_t row_sum, col_sum;
    int32_t count, stuck, bright; /* All of them, those that glow, and those too bright. */
} Cluster;

static bool is_unexplained(uint8_t marks)
{
    return marks == MARK_DARK || marks == MARK_STUCK || marks == MARK_BRIGHT;
}

static Cluster gather_cluster(Survey *survey, int32_t start)
{
    const int32_t width = survey->part->width, height = survey->part->height;
    Cluster cluster = {.first = start, .top = height, .left = width};
    g_autoptr(GArray) queue = g_array_new(FALSE, FALSE, sizeof(int32_t));
    g_array_append_val(queue, start);
    survey->marks[start] |= MARK_VISITED;
    for (; cluster.count < (int32_t)queue->len; cluster.count++) {
        const int32_t at = g_array_index(queue, int32_t, cluster.count), row = at / width,
                      col = at % width;
        cluster.row_sum += row;
        cluster.col_sum += col;
        cluster.top = MIN(cluster.top, row);
        cluster.bottom = MAX(cluster.bottom, row);
        cluster.left = MIN(cluster.left, col);
        cluster.right = MAX(cluster.right, col);
        cluster.stuck += (survey->marks[at] & MARK_STUCK) != 0;
        cluster.bright += (survey->marks[at] & MARK_BRIGHT) != 0;
        for (int32_t k = 0; k < 9; k++) {
            const int32_t next = CLAMP(row + k / 3 - 1, 0, height - 1) * width +
                                 CLAMP(col + k % 3 - 1, 0, width - 1);
            if (is_unexplained(survey->marks[next])) {
                survey->marks[next] |= MARK_VISITED;
                g_array_append_val(queue, next);
            }
        }
    }
    return cluster;
}

static void explain_box(Survey *survey, int32_t top, int32_t bottom, int32_t left, int32_t right)
{
    for (int32_t row = top; row <= bottom; row++) {
        for (int32_t col = left; col <= right; col++)
            survey->marks[row * survey->part->width + col] |= MARK_EXPLAINED;
    }
}

/* A thin cluster covers two lines if it has over one and a half pixels for each pixel of its
 * length. */
static int32_t lines_covered(const Cluster *cluster, int32_t length)
{
    return cluster->count > length * 3 / 2 ? 2 : 1;
}

/* Returns the first of `lines` lines that a thin cluster covers, from the sum of its pixels'
 * places. */
static int32_t first_line(const Cluster *cluster, int32_t sum, int32_t lines)
{
    return (sum + (lines == 1 ? cluster->count / 2 : 0)) / cluster->count;
}

/* Reports a cluster that is part of a line, or a patch. A smaller one is left unexplained. */
static void report_if_large(Survey *survey, const Cluster *cluster)
{
    if (cluster->count <= 0)
        return;
    const Part *part = survey->part;
    const int32_t wide = cluster->right - cluster->left + 1,
                  tall = cluster->bottom - cluster->top + 1;
    const bool stuck = 2 * cluster->stuck > cluster->count;
    const DefectKind lit_kind =
        2 * cluster->bright > cluster->count ? DEFECT_UN_UNIFORM : DEFECT_MISSING_LINE;
    const DefectKind kind = stuck ? DEFECT_PIXEL_SHORT : lit_kind;
    char note[40];
    if (tall <= MAX_THIN && wide >= MAX(MIN_LINE_PART, part->width / LINE_PARTS)) {
        g_snprintf(note, sizeof note, "columns %d to %d", cluster->left, cluster->right);
        const int32_t lines = lines_covered(cluster, wide),
                      first = first_line(cluster, cluster->row_sum, lines);
        for (int32_t row = first; row < first + lines; row++)
            findings_note(survey->findings, part, kind, row, NOWHERE, note);
        explain_box(survey, cluster->top, cluster->bottom, 0, part->width - 1);
    } else if (wide <= MAX_THIN && tall >= MAX(MIN_LINE_PART, part->height / LINE_PARTS)) {
        g_snprintf(note, sizeof note, "rows %d to %d", cluster->top, cluster->bottom);
        const int32_t lines = lines_covered(cluster, tall),
                      first = first_line(cluster, cluster->col_sum, lines);
        for (int32_t col = first; col < first + lines; col++)
            findings_note(survey->findings, part, kind, NOWHERE, col, note);
        explain_box(survey, 0, part->height - 1, cluster->left, cluster->right);
    } else if (wide > MAX_THIN && tall > MAX_THIN && cluster->count > MAX_SPOT_PIXELS) {
        g_snprintf(note, sizeof note, "a patch of %d x %d pixels", wide, tall);
        findings_note(survey->findings, part, stuck ? DEFECT_PIXEL_SHORT : DEFECT_UN_UNIFORM,
                      (cluster->top + cluster->bottom) / 2, (cluster->left + cluster->right) / 2,
                      note);
        explain_box(survey, cluster->top, cluster->bottom, cluster->left, cluster->right);
    }
}

/* Classes a cluster by the part's rule in millimetres. `allowed` counts the spots that the rule
 * allows only a few of. */
static Finding classify_spot(const Part *part, const Cluster *cluster, uint32_t *allowed)
{
    const double wide = (cluster->right - cluster->left) * part->pitch_x_m + part->pixel_x_m;
    const double tall = (cluster->bottom - cluster->top) * part->pitch_y_m + part->pixel_y_m;
    const double sizes[SIZES] = {[SIZE_LENGTH] = fmax(wide, tall),
                                 [SIZE_WIDTH] = fmin(wide, tall),
                                 [SIZE_DIAMETER] = (wide + tall) / 2};
    Finding spot = {.kind = DEFECT_SPOT,
                    .severity = cosmetic_judge(&part->criteria.spot, sizes, false, allowed),
                    .row = cluster->first / part->width,
                    .col = cluster->first % part->width,
                    .source = FOUND_BY_CAMERA,
                    .symptom = cluster->stuck ? SYMPTOM_STUCK_ON : SYMPTOM_OTHER};
    if (cluster->bright && !cluster->stuck)
        spot.symptom = SYMPTOM_TOO_BRIGHT;
    g_snprintf(spot.note, sizeof spot.note, "%s, %.2f mm",
               spot.symptom == SYMPTOM_OTHER ? "black" : "white", 1e3 * sizes[SIZE_DIAMETER]);
    return spot;
}

/* The spots are counted first. If there are more than the rule allows, each of them is a defect. */
static void report_spots(Survey *survey, const GArray *clusters)
{
    const Part *part = survey->part;
    uint32_t allowed = 0;
    for (guint i = 0; i < clusters->len; i++) {
        const Cluster *cluster = &g_array_index(clusters, Cluster, i);
        if (!(survey->marks[cluster->first] & MARK_EXPLAINED))
            classify_spot(part, cluster, &allowed);
    }
    if (allowed <= part->criteria.spot.allowed_count)
        allowed = 0;
    for (guint i = 0; i < clusters->len; i++) {
        const Cluster *cluster = &g_array_index(clusters, Cluster, i);
        if (!(survey->marks[cluster->first] & MARK_EXPLAINED))
            findings_add(survey->findings, classify_spot(part, cluster, &allowed));
    }
}

static void report_single_pixels(Survey *survey)
{
    const int32_t width = survey->part->width;
    for (int32_t i = 0; i < width * survey->part->height; i++) {
        const uint8_t marks = survey->marks[i] & ~MARK_VISITED;
        if (marks == MARK_DARK)
            survey_report(survey, DEFECT_DARKER_PIXEL, SYMPTOM_OTHER, i / width, i % width, "");
        else if (marks == MARK_STUCK)
            survey_report(survey, DEFECT_PIXEL_SHORT, SYMPTOM_STUCK_ON, i / width, i % width,
                          "stuck on");
        else if (marks == MARK_BRIGHT)
            survey_report(survey, DEFECT_PIXEL_SHORT, SYMPTOM_TOO_BRIGHT, i / width, i % width,
                          "too bright");
    }
}

void survey_check_pixels(Survey *survey)
{
    const Part *part = survey->part;
    g_autoptr(GArray) clusters = g_array_new(FALSE, FALSE, sizeof(Cluster));
    for (int32_t i = 0; i < part->width * part->height; i++) {
        if (!is_unexplained(survey->marks[i]))
            continue;
        const Cluster cluster = gather_cluster(survey, i);
        report_if_large(survey, &cluster);
        g_array_append_val(clusters, cluster);
    }
    if (*part->criteria.spot.name)
        report_spots(survey, clusters);
    else if (clusters->len > 0)
        report_single_pixels(survey);
}
