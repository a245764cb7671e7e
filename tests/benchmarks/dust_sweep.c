/* How well the side light tells dust from dark pixels, and how well it sizes scratches and spots.
 * Poses are drawn from the camera envelope. Argument: the number of units of each kind. */
#include "station/unit/surface_doubts.h"
#include "tests/support/dusty.h"
#include "tests/support/envelope.h"

#include <math.h>
#include <stdio.h>

/* A mark of at least a pitch may be mis-sized by this much. */
#define MAX_LENGTH_ERROR_MM 0.15
#define MAX_WIDTH_ERROR_MM 0.06

typedef struct {
    int units, unjudged, marks_on_clean_film, dead_light_missed, working_light_doubted;
    int shaded, shaded_without_doubt, dark, dark_with_doubt, marks, marks_missed;
    double worst_length_mm, worst_width_mm;
} Totals;

/* Returns the finding at that pixel with the doubt that the side light gives it, or NULL. */
static const Finding *finding_at(const Part *part, Dusty *dusty, int32_t row, int32_t col)
{
    const Findings *findings = &dusty->analysis.findings;
    surface_doubts_mark(part, dusty->surface.covered, &dusty->analysis);
    for (uint32_t i = 0; i < findings->count; i++) {
        if (findings->at[i].row == row && findings->at[i].col == col)
            return &findings->at[i];
    }
    return NULL;
}

static void check_size(const Mark *mark, bool is_scratch, double length_mm, double width_mm,
                       Totals *totals)
{
    totals->marks++;
    if (!mark || mark->is_scratch != is_scratch) {
        totals->marks_missed++;
        return;
    }
    totals->worst_length_mm = fmax(totals->worst_length_mm, fabs(1e3 * mark->length_m - length_mm));
    totals->worst_width_mm = fmax(totals->worst_width_mm, fabs(1e3 * mark->width_m - width_mm));
}

static const Mark *mark_near(const Surface *surface, int32_t row, int32_t col)
{
    for (guint i = 0; i < surface->marks->len; i++) {
        const Mark *mark = &g_array_index(surface->marks, Mark, i);
        if (abs(mark->row - row) <= 1 && abs(mark->col - col) <= 1)
            return mark;
    }
    return NULL;
}

/* Each quarter of the panel has one thing: a speck, a dark pixel, a scratch and a spot. */
static void try_marked_unit(const Part *part, const Trial *pose, GRand *rng, Totals *totals)
{
    int32_t cols[4];
    for (int i = 0; i < 4; i++)
        cols[i] = (2 * i + 1) * part->width / 8 + g_rand_int_range(rng, -2, 3);
    const int32_t row = g_rand_int_range(rng, 0, part->height), middle = part->height * 5 / 8;
    const double length = g_rand_double_range(rng, 1, 2.5),
                 width = g_rand_double_range(rng, 0.12, 0.3),
                 diameter = g_rand_double_range(rng, 0.2, 0.5);
    g_autofree char *faults = g_strdup_printf(
        "speck=%d:%d:0.14 dark-pixel=%d:%d scratch=%d:%d:%f:%f:%d fixed-speck=%d:%d:%f", row,
        cols[0], row, cols[1], middle, cols[2], length, width, g_rand_int_range(rng, -90, 90),
        middle, cols[3], diameter);
    g_auto(Dusty) dusty = dusty_inspect(part, &pose->view, faults, pose->jpeg);
    totals->units++;
    if (!dusty.surface.marks) {
        totals->unjudged++;
        return;
    }
    totals->working_light_doubted += !dusty.lit;
    const Finding *shaded = finding_at(part, &dusty, row, cols[0]);
    const Finding *dark = finding_at(part, &dusty, row, cols[1]);
    totals->shaded += shaded != NULL;
    totals->shaded_without_doubt += shaded && shaded->doubt != DOUBT_SPECK;
    totals->dark += dark != NULL;
    totals->dark_with_doubt += dark && dark->doubt != DOUBT_NONE;
    check_size(mark_near(&dusty.surface, middle, cols[2]), true, length, width, totals);
    check_size(mark_near(&dusty.surface, middle, cols[3]), false, diameter, diameter, totals);
}

static void try_clean_unit(const Part *part, const Trial *pose, bool dead_light, Totals *totals)
{
    g_auto(Dusty) dusty =
        dusty_inspect(part, &pose->view, dead_light ? "dead-side-light" : "", pose->jpeg);
    totals->units++;
    totals->unjudged += !dusty.surface.marks;
    totals->dead_light_missed += dead_light && dusty.lit;
    totals->marks_on_clean_film += dusty.surface.marks ? (int)dusty.surface.marks->len : 0;
}

int main(int argc, char **argv)
{
    static const char *const names[] = {"GDOA0069W", "QG-2832TLBFG02", "OED096-12864YB101-H30"};
    const uint32_t count = argc > 1 ? g_ascii_strtoull(argv[1], NULL, 10) : 30;
    g_autoptr(GRand) rng = g_rand_new_with_seed(1);
    Totals totals = {0};
    for (uint32_t seed = 0; seed < count; seed++) {
        Part part;
        Trial pose;
        g_assert_true(part_find(names[seed % G_N_ELEMENTS(names)], &part, NULL));
        envelope_draw(&part, ENVELOPE_GOOD, seed, &pose);
        try_marked_unit(&part, &pose, rng, &totals);
        try_clean_unit(&part, &pose, seed % 2, &totals);
    }
    printf("dust: %d units, of which %d could not be judged\n", totals.units, totals.unjudged);
    printf("dust: %d of %d pixels under a speck counted at once (target 0)\n",
           totals.shaded_without_doubt, totals.shaded);
    printf("dust: %d of %d dark pixels on clean film were doubted (target 0)\n",
           totals.dark_with_doubt, totals.dark);
    printf("dust: %d marks on clean film, %d dead lights missed, %d working lights doubted "
           "(targets 0)\n",
           totals.marks_on_clean_film, totals.dead_light_missed, totals.working_light_doubted);
    printf("dust: %d of %d marks missed or misnamed (target 0); the worst length is off by %.3f mm "
           "(target %g), and the worst width by %.3f mm (target %g)\n",
           totals.marks_missed, totals.marks, totals.worst_length_mm, MAX_LENGTH_ERROR_MM,
           totals.worst_width_mm, MAX_WIDTH_ERROR_MM);
    return totals.shaded_without_doubt || totals.dark_with_doubt || totals.marks_on_clean_film ||
           totals.dead_light_missed || totals.working_light_doubted || totals.marks_missed ||
           totals.worst_length_mm > MAX_LENGTH_ERROR_MM ||
           totals.worst_width_mm > MAX_WIDTH_ERROR_MM;
}
