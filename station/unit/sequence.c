#include "station/unit/sequence.h"

#include "config/src/language.h"
#include "patterns/evidence.h"
#include "station/unit/line_current.h"
#include "station/unit/optical.h"
#include "station/unit/pattern_test.h"
#include "station/unit/range_check.h"
#include "station/unit/readiness.h"
#include "station/unit/supplies.h"

#include <math.h>

typedef struct {
    Steps steps;
    const Part *part;
    const Operator *person;
    Optical optical;
    PatternTest pattern_test;
    Supplies supplies;
    bool dark[MODES]; /* by its current */
    bool silent;      /* it never took the command to switch on */
    double logic_a;   /* running */
} Test;

const Findings sequence_declared_dead = {.count = 0};

bool sequence_declares_dead(const Operator *person)
{
    return person->seen == &sequence_declared_dead;
}

static WireRail panel_rail(SupplyMode mode)
{
    return mode == MODE_PUMP ? WIRE_VBAT : WIRE_VCC;
}

static void measure_running(Test *t, SupplyMode which)
{
    Steps *steps = &t->steps;
    const PartMode *mode = &t->part->modes[which];
    const Measure current = which == MODE_PUMP ? MEASURE_IBAT : MEASURE_ICC;
    const Criteria *criteria = &t->part->criteria;
    const WireRail panel = panel_rail(which);
    t->logic_a = step_amps(steps, WIRE_VDD);
    const double panel_a = step_amps(steps, panel);
    const double *volts = supplies_read(&t->supplies, steps);
    const double power_w = t->logic_a * volts[WIRE_VDD] + panel_a * volts[panel];
    const double share = mode->measured[MEASURE_POWER] ? power_w / mode->limits[MEASURE_POWER].typ
                                                       : panel_a / mode->limits[current].typ;
    t->dark[which] = share < criteria->no_display_share;
    const bool flickers = !t->dark[which] && criteria->flicker_share > 0 &&
                          step_ripple(steps, panel) > criteria->flicker_share;
    /* No supply can be held under a load that flickers, and such a module fails anyway. */
    if (!flickers)
        supplies_require(&t->supplies, steps);
    steps_record(steps, MEASURE_IDD, t->logic_a);
    steps_record(steps, current, panel_a);
    steps_record(steps, MEASURE_POWER, power_w);
    if (which == MODE_PUMP)
        steps_record(steps, MEASURE_VCC_PUMP, step_volts(steps, WIRE_VCC));
    if (flickers)
        findings_add(&steps->unit->findings,
                     finding_new(t->part, DEFECT_FLICKER, FOUND_BY_CURRENT, FINDING_BY_CURRENT));
}

static void measure_asleep(Test *t, SupplyMode which)
{
    Steps *steps = &t->steps;
    const Measure current = which == MODE_PUMP ? MEASURE_IBAT_SLEEP : MEASURE_ICC_SLEEP;
    step_display(steps, false);
    if (t->part->modes[which].measured[current])
        steps_record(steps, current, step_amps(steps, panel_rail(which)));
    if (t->part->sleep_vdd_v > 0) {
        Setup setup = steps->setup;
        setup.rails[WIRE_VDD].set_mv = (uint16_t)lround(1e3 * t->part->sleep_vdd_v);
        setup.rails[WIRE_VBAT].set_mv = setup.rails[WIRE_VCC].set_mv = 0;
        step_power_up(steps, setup);
    }
    const double asleep_a = step_amps(steps, WIRE_VDD);
    steps_record(steps, MEASURE_IDD_SLEEP, asleep_a);
    /* Only I2C acknowledges. On the other buses a bad contact shows as logic that never wakes. */
    t->silent |= steps->setup.bus != WIRE_I2C && t->dark[which] && t->logic_a < 2 * asleep_a;
}

/* `share` is of the present mode. */
static void report_progress(const Test *t, double share)
{
    const bool both = t->part->modes[MODE_PUMP].present && t->part->modes[MODE_EXTERNAL].present;
    if (t->person->watch && !t->steps.failure)
        t->person->watch(t->person->user, t->steps.unit, both ? (t->steps.mode + share) / 2 : share,
                         NULL);
}

static void test_mode(Test *t, SupplyMode which)
{
    Steps *steps = &t->steps;
    const Rig *rig = steps->rig;
    const Setup setup = steps_setup(t->part, which, rig->bus),
                for_light = optical_setup(t->part, which, rig->bus);
    const bool light_apart = for_light.rails[WIRE_VCC].set_mv != setup.rails[WIRE_VCC].set_mv;
    steps->mode = which;
    steps->supply_off_share = 0;
    steps_light_up(steps, setup);
    report_progress(t, 0.2);
    measure_running(t, which);
    report_progress(t, 0.4);
    /* The light of a dark or flickering module would only name that fault again. */
    const bool steady =
        !t->dark[which] && !findings_have_kind(&steps->unit->findings, DEFECT_FLICKER);
    if (steady && !light_apart)
        optical_measure(steps, &t->optical);
    if (which == part_last_mode(t->part) && rig->camera.shoot) {
        pattern_test_photograph(&t->pattern_test, steps, t->person);
    } else if (which == part_last_mode(t->part) && steady) {
        line_current_check(steps, panel_rail(which));
        pattern_test_ask_operator(&t->pattern_test, steps, t->person);
    }
    report_progress(t, 0.7);
    measure_asleep(t, which);
    report_progress(t, 0.95);
    if (steady && light_apart && t->optical.calibrated) {
        steps_light_up(steps, for_light);
        optical_measure(steps, &t->optical);
    }
}

/* The checks for which the part names a reading that the unit lacks. */
static uint32_t readings_missed(const Part *part, const Unit *unit)
{
    bool taken[MODES][MEASURES] = {0};
    uint32_t missed = 0;
    for (uint32_t i = 0; i < unit->reading_count; i++)
        taken[unit->readings[i].mode][unit->readings[i].measure] = true;
    for (int i = 0; i < MODES * MEASURES; i++) {
        const Measure m = i % MEASURES;
        if (part->modes[i / MEASURES].measured[m] && !taken[i / MEASURES][m])
            missed |= 1U << measure_table[m].check;
    }
    return missed;
}

/* Takes over the analysis's findings. Returns why the pictures could not be judged, or NULL. */
static const char *weigh_pictures(Test *t)
{
    const Analysis *analysis = &t->pattern_test.analysis;
    Unit *unit = t->steps.unit;
    bool *dark = &t->dark[part_last_mode(t->part)];
    if (findings_have_kind(&analysis->findings, DEFECT_NO_DISPLAY))
        return *dark ? NULL
                     : N_("the camera sees nothing though the module draws its current; check the "
                          "camera, its lens and the lid");
    /* An inverted picture is dark with all pixels on, and is no dead module. */
    if (*dark && findings_have_kind(&analysis->findings, DEFECT_WRONG_DISPLAY))
        t->dark[MODE_PUMP] = t->dark[MODE_EXTERNAL] = false;
    /* Flicker upsets the comparison between shots, on which all but missing lines rest. */
    const bool flickers = findings_have_kind(&unit->findings, DEFECT_FLICKER);
    for (uint32_t i = 0; i < analysis->findings.count; i++) {
        if (!flickers || analysis->findings.at[i].kind == DEFECT_MISSING_LINE)
            findings_add(&unit->findings, analysis->findings.at[i]);
    }
    if (flickers)
        return N_("the module flickers, so its pictures were not judged in full");
    return analysis->trouble;
}

/* A test that ends in `retest` still keeps the defects that its trouble cannot have caused. A bad
 * contact can darken a module, but not make it draw too much; a failed instrument can do either. */
static void keep_proven(Test *t, bool silent)
{
    Findings *findings = &t->steps.unit->findings;
    const Outcome outcome = t->steps.outcome;
    const bool trusted = outcome != OUTCOME_INSTRUMENT && outcome != OUTCOME_SUPPLY;
    /* An opened lid lets light in before its switch is read. */
    const bool lit = !silent && !(t->steps.halted && controls_tripped(t->steps.rig->controls)) &&
                     !t->dark[MODE_PUMP] && !t->dark[MODE_EXTERNAL];
    uint32_t kept = 0;
    for (uint32_t i = 0; i < findings->count; i++) {
        if (trusted && (lit || defect_table[findings->at[i].kind].survives_bad_contact))
            findings->at[kept++] = findings->at[i];
    }
    findings->count = kept;
}

/* The module that was declared dead has answered, so what was found may be the good module's. */
static void disown(Unit *unit, const GError *failure, bool overloaded)
{
    unit->verdict = VERDICT_RETEST;
    unit->findings.count = unit->reading_count = 0;
    unit->not_checked = (1U << CHECKS) - 1;
    record_set_text(unit->cause, sizeof unit->cause,
                    failure && !overloaded
                        ? failure->message
                        : N_("the module in the socket is not silent. If it is the good module, "
                             "take it out. If it is the sample, test it again"));
}

static void conclude(Test *t, bool photographed)
{
    Steps *steps = &t->steps;
    Unit *unit = steps->unit;
    const Findings *seen = t->person->seen;
    const bool overloaded =
        steps->outcome == OUTCOME_SHORT || steps->outcome == OUTCOME_OVER_CURRENT;
    const bool silent = steps->failure ? steps->outcome == OUTCOME_NO_ACK ||
                                             steps->outcome == OUTCOME_BUS_STUCK ||
                                             steps->outcome == OUTCOME_NO_CONTACT
                                       : t->silent;
    const bool written_off = silent && sequence_declares_dead(t->person);
    const char *unjudged = photographed ? weigh_pictures(t) : NULL;
    if (overloaded)
        findings_add(&unit->findings,
                     finding_new(t->part, DEFECT_OVER_CURRENT, FOUND_BY_FIXTURE, ""));
    const bool cut_short = silent || (steps->failure && !overloaded);
    if (cut_short)
        keep_proven(t, silent);
    else if (t->dark[MODE_PUMP] || t->dark[MODE_EXTERNAL])
        findings_add(&unit->findings,
                     finding_new(t->part, DEFECT_NO_DISPLAY, FOUND_BY_FIXTURE, ""));
    /* A bad socket darkens a good module too, so the operator's no-display needs a socket check. */
    for (uint32_t i = 0; seen && i < seen->count; i++) {
        if (!silent || seen->at[i].kind != DEFECT_NO_DISPLAY)
            findings_add(&unit->findings, seen->at[i]);
    }
    if (written_off)
        findings_add(&unit->findings, finding_new(t->part, DEFECT_NO_DISPLAY, FOUND_BY_OPERATOR,
                                                  FINDING_DECLARED_DEAD));
    /* A Major defect stands without the pictures; a Minor one could hide a Major. */
    const bool retest = (cut_short && !written_off) ||
                        (unjudged && !findings_have_class(&unit->findings, CLASS_MAJOR));
    unit->verdict = retest                           ? VERDICT_RETEST
                    : findings_fail(&unit->findings) ? VERDICT_FAIL
                                                     : VERDICT_PASS;
    unit->not_checked =
        readings_missed(t->part, unit) | (seen ? 0 : 1U << CHECK_COSMETIC) |
        ((photographed && !unjudged) || t->pattern_test.judged_by_eye ? 0 : 1U << CHECK_PATTERNS);
    const char *cause = written_off      ? SEQUENCE_SILENT
                        : steps->failure ? steps->failure->message
                        : silent         ? FIXTURE_NO_ANSWER
                        : unjudged       ? unjudged
                                         : "";
    record_set_text(unit->cause, sizeof unit->cause, cause);
    unit->silent = silent;
    if (sequence_declares_dead(t->person) && !silent)
        disown(unit, steps->failure, overloaded);
}

static void label(const Rig *rig, const Operator *person, Unit *unit)
{
    g_autofree char *sha256 = g_compute_checksum_for_string(G_CHECKSUM_SHA256, rig->part.text, -1);
    g_strlcpy(unit->part, rig->part.name, sizeof unit->part);
    g_strlcpy(unit->part_version, rig->part.version, sizeof unit->part_version);
    g_strlcpy(unit->part_sha256, sha256, sizeof unit->part_sha256);
    record_set_text(unit->operator_name, sizeof unit->operator_name,
                    person->name ? person->name : "");
    record_set_text(unit->fixture, sizeof unit->fixture, rig->settings.fixture);
    g_strlcpy(unit->firmware, rig->fixture.firmware, sizeof unit->firmware);
    record_now(unit->tested);
    unit->bus = rig->bus;
    unit->simulated = settings_simulated(&rig->settings);
}

void sequence_run(Rig *rig, const Operator *person, Unit *unit)
{
    *unit = (Unit){0};
    Test t = {.steps = steps_start(rig, unit), .part = &rig->part, .person = person};
    label(rig, person, unit);
    controls_light(rig->controls, PIN_AMBER);
    step_room(&t.steps);
    t.optical = optical_start(&t.steps);
    step_check_ranges(&t.steps);
    if (rig->open) {
        readiness_describe(rig, t.optical.calibrated ? t.optical.per_count : NULL, unit);
        steps_halt(&t.steps, rig->settings.assurance.blocks ? readiness_of_calibration(rig) : NULL);
    }
    for (int mode = 0; mode < MODES; mode++) {
        if (rig->part.modes[mode].present)
            test_mode(&t, mode);
    }
    steps_finish(&t.steps);
    supplies_record(&t.supplies, unit);
    const bool photographed = pattern_test_wait(&t.pattern_test);
    unit->photographed = photographed;
    conclude(&t, photographed);
    if (photographed && (unit->verdict != VERDICT_PASS || person->wants_picture)) {
        unit->evidence[EVIDENCE_PICTURE] =
            evidence_picture(&t.pattern_test.analysis, t.pattern_test.photos);
        unit->evidence[EVIDENCE_MAP] = evidence_map(t.pattern_test.analysis.luminance);
    }
    pattern_test_clear(&t.pattern_test);
    g_clear_error(&t.steps.failure);
}

bool sequence_probe(Rig *rig, Unit *unit, GError **error)
{
    /* Nothing gets more than 1.5 V, so an open lid is no hindrance. */
    const bool opening = !rig->open;
    Controls *controls = g_steal_pointer(&rig->controls);
    Steps steps = steps_start(rig, unit);
    step_room(&steps);
    rig->controls = controls;
    if (opening && !steps.failure)
        range_check_adapter(rig, &steps.failure);
    if (!steps.failure)
        return true;
    rig_close(rig);
    g_propagate_error(error, steps.failure);
    return false;
}
