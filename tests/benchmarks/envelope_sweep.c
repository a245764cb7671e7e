/* The pattern checks over the whole camera envelope. Arguments: the number of units, the first
 * seed. */
#include "reports/text/format.h"
#include "tests/support/envelope.h"

#include <stdio.h>

enum {
    GOOD_SLOTS = 8, /* Each round has this many good units, which is a third of all. */
    SLOTS = ENVELOPE_CASES - 1 + GOOD_SLOTS
};

#define MAX_GOOD_NOT_PASSED_PERCENT 0.5
#define MIN_EXACT_PERCENT 99.0

static GArray *parts;
static GMutex lock;
static struct Row {
    int units, exact, escapes;
    int verdicts[VERDICT_RETEST + 1];
} rows[ENVELOPE_CASES];

static void print_misjudged(uint32_t seed, const Part *part, const Trial *trial,
                            const Analysis *analysis)
{
    const Unit unit = {.findings = analysis->findings};
    const View *v = &trial->view;
    g_autofree char *found = format_outcome(&unit);
    printf("  seed %u, %s, '%s' (%.1f px, blur %.2f, noise %.3f, level %.2f, band %.2f, %d "
           "channels%s): %.200s%s\n",
           seed, part->name, trial->fault, v->pitch_px, v->blur_pitches, v->noise, v->level,
           v->band, v->channels, trial->jpeg ? ", JPEG" : "", found,
           analysis->trouble ? analysis->trouble : "");
}

static void run_one(void *task, void *user G_GNUC_UNUSED)
{
    const uint32_t seed = GPOINTER_TO_UINT(task);
    const Part *part = &g_array_index(parts, Part, seed / SLOTS % parts->len);
    int which = MAX(0, (int)(seed % SLOTS) - GOOD_SLOTS + 1);
    Trial trial;
    if (!envelope_draw(part, which, seed, &trial))
        envelope_draw(part, which = ENVELOPE_GOOD, seed, &trial);
    g_auto(Analysis) analysis;
    envelope_analyse(part, &trial.view, (const char *const[]){which ? trial.fault : NULL, NULL},
                     trial.jpeg, &analysis);
    const Verdict verdict = analysis_verdict(&analysis);
    const bool exact = envelope_exact(&trial, &analysis);
    g_mutex_lock(&lock);
    struct Row *row = &rows[which];
    row->units++;
    row->exact += exact;
    row->verdicts[verdict]++;
    row->escapes += which && verdict == VERDICT_PASS && analysis.findings.count == 0;
    if (!exact)
        print_misjudged(seed, part, &trial, &analysis);
    g_mutex_unlock(&lock);
}

int main(int argc, char **argv)
{
    const guint count = argc > 1 ? g_ascii_strtoull(argv[1], NULL, 10) : 2400,
                first = argc > 2 ? g_ascii_strtoull(argv[2], NULL, 10) : 1;
    parts = parts_load_all(NULL);
    GThreadPool *pool = g_thread_pool_new(run_one, NULL, (int)g_get_num_processors(), TRUE, NULL);
    for (guint seed = first; seed < first + count; seed++)
        g_thread_pool_push(pool, GUINT_TO_POINTER(seed), NULL);
    g_thread_pool_free(pool, FALSE, TRUE);
    int escapes = 0, bad = 0, exact = 0;
    puts("| Unit | Tried | Pass | Fail | Retest | Named and placed |\n|---|---|---|---|---|---|");
    for (int i = 0; i < ENVELOPE_CASES; i++) {
        printf("| %s | %d | %d | %d | %d | %d |\n", envelope_case_name(i), rows[i].units,
               rows[i].verdicts[VERDICT_PASS], rows[i].verdicts[VERDICT_FAIL],
               rows[i].verdicts[VERDICT_RETEST], rows[i].exact);
        escapes += rows[i].escapes;
        bad += i ? rows[i].units : 0;
        exact += i ? rows[i].exact : 0;
    }
    const double rejects = 100.0 *
                           (rows[0].verdicts[VERDICT_FAIL] + rows[0].verdicts[VERDICT_RETEST]) /
                           rows[0].units,
                 named = 100.0 * exact / bad;
    printf("envelope: %d escapes (target 0), %.2f %% of good units not passed (%g), %.2f %% of "
           "bad ones exact (%g)\n",
           escapes, rejects, MAX_GOOD_NOT_PASSED_PERCENT, named, MIN_EXACT_PERCENT);
    return escapes > 0 || rejects > MAX_GOOD_NOT_PASSED_PERCENT || named < MIN_EXACT_PERCENT;
}
