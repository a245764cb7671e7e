#include "station/unit/verdict.h"

#include "db/model/record_text.h"
#include "station/devices/fixture/fixture.h"

#define ALL_CHECKS ((1U << CHECKS) - 1)

static bool is_silent(const UnitFacts *facts)
{
    return facts->stop == STOP_SILENT || (facts->stop == STOP_NONE && facts->never_woke);
}

/* An overload also stops the test, but it is the module's fault and so gives a verdict. */
static bool was_cut_short(const UnitFacts *facts)
{
    return is_silent(facts) || (facts->stop != STOP_NONE && facts->stop != STOP_OVERLOAD);
}

static bool camera_found(const UnitFacts *facts, DefectKind kind)
{
    return facts->pictured && findings_have_kind(facts->pictured, kind);
}

static bool flickers(const UnitFacts *facts)
{
    return findings_have_kind(facts->measured, DEFECT_FLICKER);
}

/* A module that inverts its picture draws little with all pixels on, but it is not dead. */
static bool is_dark(const UnitFacts *facts)
{
    const bool inverted = facts->dark_in_pictures && camera_found(facts, DEFECT_WRONG_DISPLAY) &&
                          !camera_found(facts, DEFECT_NO_DISPLAY);
    return facts->dark && !inverted;
}

/* Returns why photographs that were taken could not be judged in full, or NULL. */
static const char *why_pictures_unjudged(const UnitFacts *facts)
{
    if (!facts->pictured)
        return NULL;
    if (camera_found(facts, DEFECT_NO_DISPLAY) && facts->dark_in_pictures)
        return NULL;
    if (camera_found(facts, DEFECT_NO_DISPLAY))
        return N_("the camera sees nothing though the module draws its current; check the "
                  "camera, its lens and the lid");
    if (flickers(facts))
        return N_("the module flickers, so its pictures were not judged in full");
    return facts->picture_cause;
}

static void add_camera_findings(const UnitFacts *facts, Findings *findings)
{
    /* Only the current can tell a dead module from a blind camera. */
    if (!facts->pictured || camera_found(facts, DEFECT_NO_DISPLAY))
        return;
    /* Flicker spoils the comparison between shots, which every check but missing lines needs. */
    for (uint32_t i = 0; i < facts->pictured->count; i++) {
        if (!flickers(facts) || facts->pictured->at[i].kind == DEFECT_MISSING_LINE)
            findings_add(findings, facts->pictured->at[i]);
    }
}

/* Returns whether the trouble that cut the test short could make a good module show this defect. */
static bool could_be_false(const UnitFacts *facts, DefectKind kind)
{
    if (facts->stop == STOP_INSTRUMENT)
        return true;
    /* A bad contact can darken a module, but it cannot make it draw too much. An opened lid lets
     * light in before its switch is read. */
    if (is_silent(facts) || is_dark(facts) || facts->stop == STOP_LID)
        return !defect_table[kind].survives_bad_contact;
    return false;
}

static void drop_unproven(const UnitFacts *facts, Findings *findings)
{
    uint32_t kept = 0;
    for (uint32_t i = 0; i < findings->count; i++) {
        if (!could_be_false(facts, findings->at[i].kind))
            findings->at[kept++] = findings->at[i];
    }
    findings->count = kept;
}

static void add_operator_findings(const UnitFacts *facts, Findings *findings)
{
    /* A bad socket darkens a good module too. So on a silent module the operator's no-display
     * counts only after a socket check, as a declaration. */
    for (uint32_t i = 0; facts->seen && i < facts->seen->count; i++) {
        if (!is_silent(facts) || facts->seen->at[i].kind != DEFECT_NO_DISPLAY)
            findings_add(findings, facts->seen->at[i]);
    }
    if (facts->declared_dead)
        findings_add(findings, finding_new(facts->part, DEFECT_NO_DISPLAY, FOUND_BY_OPERATOR,
                                           FINDING_DECLARED_DEAD));
}

static Findings collect_findings(const UnitFacts *facts)
{
    Findings findings = *facts->measured;
    add_camera_findings(facts, &findings);
    if (facts->stop == STOP_OVERLOAD)
        findings_add(&findings,
                     finding_new(facts->part, DEFECT_OVER_CURRENT, FOUND_BY_FIXTURE, ""));
    if (was_cut_short(facts))
        drop_unproven(facts, &findings);
    else if (is_dark(facts))
        findings_add(&findings, finding_new(facts->part, DEFECT_NO_DISPLAY, FOUND_BY_FIXTURE, ""));
    add_operator_findings(facts, &findings);
    return findings;
}

static Verdict choose_verdict(const UnitFacts *facts, const Findings *findings)
{
    if (was_cut_short(facts) && !facts->declared_dead)
        return VERDICT_RETEST;
    if (findings_have_class(findings, CLASS_MAJOR))
        return VERDICT_FAIL;
    /* A Minor defect is not enough without the pictures, because they could show a Major one. */
    if (why_pictures_unjudged(facts))
        return VERDICT_RETEST;
    return findings_fail(findings) ? VERDICT_FAIL : VERDICT_PASS;
}

static uint32_t checks_not_made(const UnitFacts *facts)
{
    const bool judged_by_camera = facts->pictured && !why_pictures_unjudged(facts);
    uint32_t checks = facts->checks_missed;
    if (!facts->seen)
        checks |= 1U << CHECK_COSMETIC;
    if (!judged_by_camera && !facts->judged_by_eye)
        checks |= 1U << CHECK_PATTERNS;
    return checks;
}

static const char *choose_cause(const UnitFacts *facts)
{
    if (facts->declared_dead)
        return CAUSE_NO_ANSWER;
    if (facts->stop != STOP_NONE)
        return facts->stop_cause;
    if (is_silent(facts))
        return FIXTURE_NO_ANSWER;
    const char *unjudged = why_pictures_unjudged(facts);
    return unjudged ? unjudged : "";
}

/* The module that was declared dead was not silent. The known good module may still be in the
 * socket, so nothing of this test is kept. */
static UnitVerdict refuse_declaration(const UnitFacts *facts)
{
    const char *cause = N_("the module in the socket is not silent. If it is the good module, "
                           "take it out. If it is the sample, test it again");
    return (UnitVerdict){.verdict = VERDICT_RETEST,
                         .not_checked = ALL_CHECKS,
                         .cause = was_cut_short(facts) ? facts->stop_cause : cause,
                         .drop_readings = true};
}

static bool has_faulty_pin(const UnitFacts *facts)
{
    for (uint32_t i = 0; i < facts->measured->count; i++) {
        if (finding_is_pin_defect(&facts->measured->at[i]))
            return true;
    }
    return false;
}

/* A faulty pin garbles the commands, so it explains whatever the display did. The defect keeps its
 * doubt until a second attempt, or the operator's declaration after a socket check, removes it. */
static UnitVerdict fail_for_pin(const UnitFacts *facts)
{
    UnitVerdict result = {
        .verdict = VERDICT_FAIL, .not_checked = checks_not_made(facts), .cause = facts->stop_cause};
    for (uint32_t i = 0; i < facts->measured->count; i++) {
        Finding finding = facts->measured->at[i];
        if (facts->declared_dead)
            finding.doubt = DOUBT_NONE;
        if (finding.kind == DEFECT_PIN || defect_table[finding.kind].survives_bad_contact)
            findings_add(&result.findings, finding);
    }
    for (uint32_t i = 0; facts->seen && i < facts->seen->count; i++) {
        if (facts->seen->at[i].kind != DEFECT_NO_DISPLAY)
            findings_add(&result.findings, facts->seen->at[i]);
    }
    return result;
}

UnitVerdict unit_verdict_decide(const UnitFacts *facts)
{
    if (facts->stop == STOP_SILENT && has_faulty_pin(facts))
        return fail_for_pin(facts);
    if (facts->declared_dead && !is_silent(facts))
        return refuse_declaration(facts);
    UnitVerdict result = {.findings = collect_findings(facts),
                          .not_checked = checks_not_made(facts),
                          .cause = choose_cause(facts),
                          .silent = is_silent(facts)};
    result.verdict = choose_verdict(facts, &result.findings);
    return result;
}
