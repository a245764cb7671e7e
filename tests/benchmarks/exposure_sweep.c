/* The pattern checks at 1 to 6 times the right exposure, with the camera's white at several codes.
 * Arguments: the number of units, the first seed. */
#include "tests/support/exposure_sweep.h"
#include "reports/text/format.h"
#include "tests/support/seed_sweep.h"

#include <stdio.h>

#define WHITES 4
/* 0 stands for any code from 200 to 254. */
static const int32_t whites[WHITES] = {235, 250, 255, 0};
#define MAX_GOOD_NOT_PASSED_PERCENT 1.0

static GArray *parts;
static GMutex lock;
static struct Row {
    int units, overexposed, misjudged;
    int verdicts[VERDICT_RETEST + 1];
} rows[EXPOSED_KINDS][WHITES];

static void run_one(uint32_t seed)
{
    const uint32_t column = seed / EXPOSED_KINDS % WHITES;
    const Part *part = &g_array_index(parts, Part, seed / (EXPOSED_KINDS * WHITES) % parts->len);
    const int32_t white = whites[column] ? whites[column] : 200 + (int32_t)(seed * 7 / 20 % 55);
    const ExposedUnit unit = exposed_draw(part, seed % EXPOSED_KINDS, white, seed);
    g_auto(Analysis) analysis;
    exposed_analyse(part, &unit, &analysis);
    const Verdict verdict = analysis_verdict(&analysis);
    const bool misjudged = exposed_is_misjudged(&unit, &analysis);
    g_autoptr(GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new(&lock);
    struct Row *row = &rows[unit.kind][column];
    row->units++;
    row->verdicts[verdict]++;
    row->overexposed += analysis.trouble == trouble_clipped;
    row->misjudged += misjudged;
    if (misjudged || (unit.kind == EXPOSED_GOOD && verdict != VERDICT_PASS)) {
        g_autofree char *what = exposed_describe(part, &unit);
        g_autofree char *found = format_outcome(&(Unit){.findings = analysis.findings});
        printf("  %s: %.100s%s\n", what, found, analysis.trouble ? analysis.trouble : "");
    }
}

int main(int argc, char **argv)
{
    parts = parts_load_all(NULL);
    seeds_run(seeds_asked(argc, argv, 1500), run_one);
    int escapes = 0, false_fails = 0, good = 0, good_passed = 0;
    puts("| Unit | White | Tried | Pass | Fail | Retest | As overexposed |\n"
         "|---|---|---|---|---|---|---|");
    for (int i = 0; i < EXPOSED_KINDS * WHITES; i++) {
        const int kind = i / WHITES;
        const struct Row *row = &rows[kind][i % WHITES];
        g_autofree char *white =
            whites[i % WHITES] ? g_strdup_printf("%d", whites[i % WHITES]) : g_strdup("200 to 254");
        printf("| %s | %s | %d | %d | %d | %d | %d |\n", exposed_names[kind], white, row->units,
               row->verdicts[VERDICT_PASS], row->verdicts[VERDICT_FAIL],
               row->verdicts[VERDICT_RETEST], row->overexposed);
        if (kind == EXPOSED_GOOD || kind == EXPOSED_GOOD_OVER)
            false_fails += row->misjudged;
        else
            escapes += row->misjudged;
        good += kind == EXPOSED_GOOD ? row->units : 0;
        good_passed += kind == EXPOSED_GOOD ? row->verdicts[VERDICT_PASS] : 0;
    }
    const double not_passed = 100.0 * (good - good_passed) / MAX(good, 1);
    printf(
        "exposure: %d escapes (target 0), %d good units failed (0), %.2f %% of good units at the "
        "right exposure not passed (%g)\n",
        escapes, false_fails, not_passed, MAX_GOOD_NOT_PASSED_PERCENT);
    return escapes > 0 || false_fails > 0 || not_passed > MAX_GOOD_NOT_PASSED_PERCENT;
}
