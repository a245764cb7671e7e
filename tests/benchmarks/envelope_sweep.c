/* The pattern checks over the whole camera envelope. Arguments: the number of units, the first
 * seed. */
#include "reports/text/format.h"
#include "tests/support/envelope.h"

#include <stdio.h>

enum {
    GOOD_SLOTS = 8, /* in each round of the cases, so that a third of the units are good */
    SLOTS = ENVELOPE_CASES - 1 + GOOD_SLOTS
};

static GArray *parts;
static GMutex lock;
static struct Row {
    int units, exact, pass, fail, retest, escapes;
} rows[ENVELOPE_CASES];

static void explain(uint32_t seed, const Part *part, const Trial *trial, const Analysis *analysis)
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
        envelope_draw(part, which = 0, seed, &trial);
    g_auto(Analysis) analysis;
    envelope_analyse(part, &trial.view, (const char *const[]){which ? trial.fault : NULL, NULL},
                     trial.jpeg, &analysis);
    const Verdict verdict = analysis_verdict(&analysis);
    const bool exact = envelope_exact(&trial, &analysis);
    g_mutex_lock(&lock);
    struct Row *row = &rows[which];
    row->units++;
    row->exact += exact;
    ++*(verdict == VERDICT_PASS ? &row->pass : verdict == VERDICT_FAIL ? &row->fail : &row->retest);
    row->escapes += which && verdict == VERDICT_PASS && analysis.findings.count == 0;
    if (!exact)
        explain(seed, part, &trial, &analysis);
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
        printf("| %s | %d | %d | %d | %d | %d |\n", envelope_cases[i], rows[i].units, rows[i].pass,
               rows[i].fail, rows[i].retest, rows[i].exact);
        escapes += rows[i].escapes;
        bad += i ? rows[i].units : 0;
        exact += i ? rows[i].exact : 0;
    }
    const double rejects = 100.0 * (rows[0].fail + rows[0].retest) / rows[0].units,
                 named = 100.0 * exact / bad;
    printf("envelope: %d escapes (target 0), %.2f %% of good units not passed (0.5), %.2f %% of "
           "bad ones exact (99)\n",
           escapes, rejects, named);
    return escapes > 0 || rejects > 0.5 || named < 99;
}
