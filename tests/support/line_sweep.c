#include "tests/support/line_sweep.h"

#include "fixture-fw/sim/module/module.h"
#include "station/unit/sequence.h"

/* A reset after a test's last reply costs the next attempt too. */
#define MOST_ATTEMPTS 3

typedef struct {
    const Subject *subject;
    Rig rig;
    Unit right; /* what a quiet line gives */
    char where[256];
} Sweep;

#define require(sweep, holds, what)                                                                \
    G_STMT_START                                                                                   \
    {                                                                                              \
        if (!(holds))                                                                              \
            g_error("%s: %s", (sweep)->where, what);                                               \
    }                                                                                              \
    G_STMT_END

/* An operator who calls a dark module dark. */
static enum Answer look(void *part, Picture picture G_GNUC_UNUSED, bool first G_GNUC_UNUSED,
                        Findings *findings)
{
    if (module_brightness() == 0)
        findings_note(findings, part, DEFECT_NO_DISPLAY, NOWHERE, NOWHERE, "");
    return ANSWER_GIVEN;
}

/* A rig that does not open gives no verdict, as in `inspect`. */
static void attempt(Sweep *s, Unit *unit)
{
    Rig *rig = &s->rig;
    *unit = (Unit){.verdict = VERDICT_RETEST};
    if (rig_open(rig, NULL)) {
        if (!s->subject->by_eye)
            rig->camera = wire_camera(rig->settings.exposure_scans / rig->part.scan_hz);
        sequence_run(rig, &(Operator){.judge_picture = look, .user = &rig->part}, unit);
        unit_clear(unit);
    }
    wire_replug();
    /* The bench sees the switches at its next step. */
    wire_ask("photo\n1000");
    require(s, !module_logic_on(), "the module is left powered");
    require(s, !*wire_ask("referee"), wire_ask("referee"));
}

static void load(Sweep *s)
{
    const char *fault = s->subject->fault;
    g_autofree char *request = g_strconcat("load\n7", fault ? "\n" : NULL, fault, NULL);
    rig_close(&s->rig);
    require(s, !*wire_ask(request), "the bench refuses the fault");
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

/* What a retest has found counts against the module later, so the test goes on to a verdict. */
static void try_one(Sweep *s, Mishap mishap, int step, uint32_t seed, LineTally *tally)
{
    Unit units[MOST_ATTEMPTS];
    uint32_t count = 0;
    g_snprintf(s->where, sizeof s->where, "%s, %s, %s at step %d", s->subject->part,
               s->subject->fault ? s->subject->fault : "good", mishap_names[mishap], step);
    load(s);
    wire_plan(mishap, step, seed);
    attempt(s, &units[count++]);
    require(s, wire_log().struck, "the mishap never came");
    const bool retest = units[0].verdict == VERDICT_RETEST;
    require(s, !retest || mishap > MISHAP_LAST_NOISE, "one bad frame cost a retest");
    for (; units[count - 1].verdict == VERDICT_RETEST; count++) {
        require(s, count < MOST_ATTEMPTS, "the station does not recover");
        attempt(s, &units[count]);
    }
    attempts_weigh(units, count);
    const Unit *last = &units[count - 1];
    require(s, last->verdict == s->right.verdict, "the verdict is wrong");
    require(s, has_all_of(&s->right.findings, &last->findings), "a defect is made up");
    require(s, has_all_of(&last->findings, &s->right.findings), "a defect is missed");
    require(s,
            last->reading_count == s->right.reading_count &&
                last->not_checked == s->right.not_checked,
            "a check is left out");
    tally->trials++;
    tally->retests += retest;
    tally->verdicts += !retest;
    tally->cut_live += wire_log().cut_live;
}

/* Tests the module on a quiet line, which counts the steps. */
static Sweep *start(const Subject *subject)
{
    /* The bench keeps its address. */
    static Part part;
    g_assert_true(part_find(subject->part, &part, NULL));
    wire_start(&part, subject->image);
    Sweep *s = g_new0(Sweep, 1);
    s->subject = subject;
    g_strlcpy(s->where, "on a quiet line", sizeof s->where);
    load(s);
    const Settings settings = {.fixture = "wire",
                               .camera = "none",
                               .exposure_scans = 10,
                               .camera_response = {.curve = RESPONSE_SRGB},
                               .lights = {{{part.name, wire_ask("light")}}, 1}};
    g_assert_true(rig_init(&s->rig, &settings, &part, subject->bus, NULL));
    wire_plan(0, -1, 0);
    attempt(s, &s->right);
    require(s, s->right.verdict != VERDICT_RETEST, s->right.cause);
    require(s, s->right.verdict == (subject->fault ? VERDICT_FAIL : VERDICT_PASS),
            "the verdict is wrong");
    return s;
}

void line_sweep_pictures(const Subject *subject)
{
    g_autofree Sweep *s = start(subject);
    try_one(s, MISHAP_RESET_AFTER, wire_log().last_drawing, 0, &(LineTally){0});
    rig_clear(&s->rig);
}

LineTally line_sweep(const Subject *subject, uint32_t mishaps, int stride, uint32_t seed)
{
    g_autofree Sweep *s = start(subject);
    g_autoptr(GRand) chance = g_rand_new_with_seed(seed);
    LineTally tally = {.steps = wire_log().steps};
    for (int mishap = 0; mishap < MISHAPS; mishap++) {
        const int first = g_rand_int_range(chance, 0, MIN(stride, tally.steps));
        for (int step = first; step < tally.steps && (mishaps >> mishap & 1); step += stride)
            try_one(s, mishap, step, g_rand_int(chance), &tally);
    }
    rig_clear(&s->rig);
    return tally;
}
