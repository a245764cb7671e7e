/* The pattern checks over the whole envelope. Arguments: the number of seeds, the first seed. Four
 * seeds in five are units, and the fifth is a probe with a defect below its limit. With SWEEP_KIND
 * in the environment, only "good" units or those whose kind of defect contains that text are tried.
 */
#include "tests/support/envelope_sweep.h"
#include "tests/support/seed_sweep.h"

#include <math.h>
#include <stdio.h>

#define UNITS 5000
#define MAX_GOOD_NOT_PASSED_PERCENT 0.2
#define MIN_EXACT_PERCENT 99.0

typedef struct {
    int units, exact, escapes;
    int verdicts[VERDICT_RETEST + 1];
} Tally;

/* A unit with one defect, or a probe. */
typedef struct {
    double severity; /* How far its share is from that of good glass. */
    bool caught;
} Sample;

static GArray *parts;
static GMutex lock;
static Tally good[FOLDERS], bad[FOLDERS], by_kind[BAD_GLASS_KINDS], several, all_good, all_bad;
static GArray *samples[BAD_GLASS_KINDS];

static void count(Tally *tally, const SweptUnit *unit, const Analysis *analysis)
{
    tally->units++;
    tally->exact += swept_is_exact(unit, analysis);
    tally->escapes += swept_escaped(unit, analysis);
    tally->verdicts[analysis_verdict(analysis)]++;
}

static void record(const SweptUnit *unit, const Analysis *analysis)
{
    const TrueDefect *defect = &unit->defects[0];
    if (unit->role == ROLE_ONE_DEFECT || unit->role == ROLE_PROBE) {
        const Sample sample = {fabs(defect->share - defect->glass->good),
                               !swept_escaped(unit, analysis)};
        g_array_append_val(samples[defect->glass - bad_glass], sample);
    }
    if (unit->role == ROLE_PROBE)
        return;
    const bool is_good = unit->role == ROLE_GOOD;
    count(is_good ? &all_good : &all_bad, unit, analysis);
    count(is_good ? &good[unit->folder] : &bad[unit->folder], unit, analysis);
    if (!is_good)
        count(unit->role == ROLE_ONE_DEFECT ? &by_kind[defect->glass - bad_glass] : &several, unit,
              analysis);
    if (swept_is_exact(unit, analysis))
        return;
    g_autofree char *what = swept_describe(unit, analysis);
    const char *fault = swept_escaped(unit, analysis) ? "escape" : "misnamed";
    printf("  %s: %s\n", is_good ? "good" : fault, what);
}

static void run_one(uint32_t seed)
{
    const SweptUnit unit = swept_draw(parts, seed);
    const char *wanted = g_getenv("SWEEP_KIND");
    if (wanted && !strstr(unit.defect_count ? unit.defects[0].glass->name : "good", wanted))
        return;
    g_auto(Analysis) analysis;
    swept_analyse(&unit, &analysis);
    g_mutex_lock(&lock);
    record(&unit, &analysis);
    g_mutex_unlock(&lock);
}

/* Returns the least severity from which every sample was caught, or INFINITY if there is none. */
static double always_caught_from(const GArray *tried)
{
    const Sample *first = (const Sample *)tried->data;
    double worst_missed = -1, least = INFINITY;
    for (guint i = 0; i < tried->len; i++)
        worst_missed = first[i].caught ? worst_missed : fmax(worst_missed, first[i].severity);
    for (guint i = 0; i < tried->len; i++)
        least = first[i].severity > worst_missed ? fmin(least, first[i].severity) : least;
    return least;
}

/* Prints a row of the table, but for its last two cells. */
static void print_tally(const char *name, const Tally *tally)
{
    printf("| %s | %d | %d | %d | %d | %d | %d |", name, tally->units,
           tally->verdicts[VERDICT_PASS], tally->verdicts[VERDICT_FAIL],
           tally->verdicts[VERDICT_RETEST], tally->escapes, tally->exact);
}

static void print_kind(int kind)
{
    const BadGlass *glass = &bad_glass[kind];
    const double severity = always_caught_from(samples[kind]);
    print_tally(glass->name, &by_kind[kind]);
    if (glass->limit == 0)
        puts(" | |");
    else if (isinf(severity))
        printf(" %.1f %% | none |\n", 100 * glass->limit);
    else
        printf(" %.1f %% | %.1f %% |\n", 100 * glass->limit,
               100 * (glass->good + copysign(severity, glass->limit - glass->good)));
}

static void print_table(void)
{
    const struct {
        const char *name;
        const Tally *tally;
    } rows[] = {
        {"several defects", &several},
        {"good, necessary pictures", &good[FOLDER_NECESSARY]},
        {"good, with the inverse", &good[FOLDER_WITH_INVERSE]},
        {"good, all shots", &good[FOLDER_ALL_SHOTS]},
        {"bad, necessary pictures", &bad[FOLDER_NECESSARY]},
        {"bad, with the inverse", &bad[FOLDER_WITH_INVERSE]},
        {"bad, all shots", &bad[FOLDER_ALL_SHOTS]},
    };
    puts("| Unit | Tried | Pass | Fail | Retest | Escapes | Exact | Limit | Always caught from |\n"
         "|---|---|---|---|---|---|---|---|---|");
    for (int kind = 0; kind < BAD_GLASS_KINDS; kind++) {
        if (samples[kind]->len > 0)
            print_kind(kind);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        print_tally(rows[i].name, rows[i].tally);
        puts(" | |");
    }
}

int main(int argc, char **argv)
{
    parts = parts_load_all(NULL);
    g_assert_nonnull(parts);
    for (int kind = 0; kind < BAD_GLASS_KINDS; kind++)
        samples[kind] = g_array_new(FALSE, FALSE, sizeof(Sample));
    seeds_run(seeds_asked(argc, argv, UNITS / SWEPT_ROUND_UNITS * SWEPT_ROUND), run_one);
    print_table();
    const double not_passed =
        100.0 * (all_good.units - all_good.verdicts[VERDICT_PASS]) / MAX(all_good.units, 1);
    const double exact = 100.0 * all_bad.exact / MAX(all_bad.units, 1);
    printf("envelope: %d units, %d escapes (target 0), %.2f %% of good units not passed (%g), "
           "%.2f %% of bad ones named and placed (%g)\n",
           all_good.units + all_bad.units, all_bad.escapes, not_passed, MAX_GOOD_NOT_PASSED_PERCENT,
           exact, MIN_EXACT_PERCENT);
    return all_bad.escapes > 0 || not_passed > MAX_GOOD_NOT_PASSED_PERCENT ||
           exact < MIN_EXACT_PERCENT;
}
