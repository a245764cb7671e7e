#include "tests/support/line_sweep.h"

#include "fixture-fw/sim/module/module.h"
#include "station/unit/sequence.h"

/* A reset after a test's last reply costs the next attempt too. */
#define MAX_ATTEMPTS 3

typedef struct {
    const Subject *subject;
    Rig rig;
    Unit expected; /* The result on a quiet line. */
    char where[256];
} Sweep;

#define require(sweep, holds, what)                                                                \
    G_STMT_START                                                                                   \
    {                                                                                              \
        if (!(holds))                                                                              \
            g_error("%s: %s", (sweep)->where, what);                                               \
    }                                                                                              \
    G_STMT_END

/* Stands in for an operator who notices only that a module is dark. */
static enum Answer judge_by_eye(void *part, Picture picture G_GNUC_UNUSED, bool first G_GNUC_UNUSED,
                                Findings *findings)
{
    if (module_brightness() == 0)
        findings_note(findings, part, DEFECT_NO_DISPLAY, NOWHERE, NOWHERE, "");
    return ANSWER_GIVEN;
}

/* A rig that does not open gives no verdict, as in `inspect`. */
static void attempt(Sweep *sweep, Unit *unit)
{
    Rig *rig = &sweep->rig;
    *unit = (Unit){.verdict = VERDICT_RETEST};
    if (rig_open(rig, NULL)) {
        if (!sweep->subject->by_eye)
            rig->camera = wire_camera(rig->settings.exposure_scans / rig->part.scan_hz);
        sequence_run(rig, &(Operator){.judge_picture = judge_by_eye, .user = &rig->part}, unit);
        unit_clear(unit);
    }
    wire_replug();
    /* The bench sees the switches at its next step. */
    wire_ask("photo\n1000");
    require(sweep, !module_logic_on(), "the module is left powered");
    require(sweep, !*wire_ask("referee"), wire_ask("referee"));
}

static void load(Sweep *sweep)
{
    const char *fault = sweep->subject->fault;
    g_autofree char *request = g_strconcat("load\n7", fault ? "\n" : NULL, fault, NULL);
    rig_close(&sweep->rig);
    require(sweep, !*wire_ask(request), "the bench refuses the fault");
}

static bool has_all_of(const Findings *some, const Findings *others)
{
    for (const Finding *f = others->at; f < others->at + others->count; f++) {
        bool found = f->severity == CLASS_ACCEPTABLE;
        for (const Finding *g = some->at; g < some->at + some->count; g++)
            found |= f->kind == g->kind && f->row == g->row && f->col == g->col;
        if (!found)
            return false;
    }
    return true;
}

/* Runs one trial. What an attempt has found counts against the module later, so the attempts go on
 * until one gives a verdict. */
static void run_trial(Sweep *sweep, Mishap mishap, int step, uint32_t seed, LineTally *tally)
{
    Unit *units = g_new0(Unit, MAX_ATTEMPTS);
    uint32_t count = 0;
    g_snprintf(sweep->where, sizeof sweep->where, "%s, %s, %s at step %d", sweep->subject->part,
               sweep->subject->fault ? sweep->subject->fault : "good", mishap_names[mishap], step);
    load(sweep);
    wire_plan(mishap, step, seed);
    attempt(sweep, &units[count++]);
    require(sweep, wire_log().struck, "the mishap never came");
    const bool retest = units[0].verdict == VERDICT_RETEST;
    require(sweep, !retest || !mishap_is_noise(mishap), "one bad frame cost a retest");
    for (; units[count - 1].verdict == VERDICT_RETEST; count++) {
        require(sweep, count < MAX_ATTEMPTS, "the station does not recover");
        attempt(sweep, &units[count]);
    }
    attempts_mark_counted(units, count);
    const Unit *last = &units[count - 1];
    require(sweep, last->verdict == sweep->expected.verdict, "the verdict is wrong");
    require(sweep, has_all_of(&sweep->expected.findings, &last->findings), "a defect is made up");
    require(sweep, has_all_of(&last->findings, &sweep->expected.findings), "a defect is missed");
    require(sweep,
            last->reading_count == sweep->expected.reading_count &&
                last->not_checked == sweep->expected.not_checked,
            "a check is left out");
    tally->trials++;
    if (retest)
        tally->retests++;
    else
        tally->verdicts++;
    if (wire_log().cut_live)
        tally->cut_live++;
    g_free(units);
}

/* Tests the module on a quiet line, which counts the steps. */
static Sweep *start(const Subject *subject)
{
    /* The bench keeps a pointer to the part. */
    static Part part;
    g_assert_true(part_find(subject->part, &part, NULL));
    wire_start(&part, subject->image);
    Sweep *sweep = g_new0(Sweep, 1);
    sweep->subject = subject;
    g_strlcpy(sweep->where, "on a quiet line", sizeof sweep->where);
    load(sweep);
    const Settings settings = {.fixture = "wire",
                               .camera = "none",
                               .exposure_scans = 10,
                               .camera_response = {.curve = RESPONSE_SRGB},
                               .lights = {{{part.name, wire_ask("light")}}, 1}};
    g_assert_true(rig_init(&sweep->rig, &settings, &part, subject->bus, NULL));
    wire_plan(0, -1, 0);
    attempt(sweep, &sweep->expected);
    require(sweep, sweep->expected.verdict != VERDICT_RETEST, sweep->expected.cause);
    require(sweep, sweep->expected.verdict == (subject->fault ? VERDICT_FAIL : VERDICT_PASS),
            "the verdict is wrong");
    return sweep;
}

void line_sweep_pictures(const Subject *subject)
{
    g_autofree Sweep *sweep = start(subject);
    run_trial(sweep, MISHAP_RESET_AFTER, wire_log().last_drawing, 0, &(LineTally){0});
    rig_clear(&sweep->rig);
}

LineTally line_sweep(const Subject *subject, uint32_t mishaps, int stride, uint32_t seed)
{
    g_autofree Sweep *sweep = start(subject);
    g_autoptr(GRand) chance = g_rand_new_with_seed(seed);
    LineTally tally = {.steps = wire_log().steps};
    for (int mishap = 0; mishap < MISHAPS; mishap++) {
        const int first = g_rand_int_range(chance, 0, MIN(stride, tally.steps));
        for (int step = first; step < tally.steps && (mishaps >> mishap & 1); step += stride)
            run_trial(sweep, mishap, step, g_rand_int(chance), &tally);
    }
    rig_clear(&sweep->rig);
    return tally;
}
