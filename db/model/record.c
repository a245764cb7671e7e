#include "db/model/record.h"

#include "config/src/language.h"

#include <math.h>
#include <string.h>

const char *const verdict_names[] = {[VERDICT_PASS] = N_("pass"),
                                     [VERDICT_FAIL] = N_("fail"),
                                     [VERDICT_RETEST] = N_("retest"),
                                     NULL};
const char *const evidence_names[] = {[EVIDENCE_PICTURE] = "picture",
                                      [EVIDENCE_MAP] = "map",
                                      [EVIDENCE_SURFACE] = "surface",
                                      [EVIDENCES] = NULL};
const char *const doubt_names[] = {[DOUBT_NONE] = "none",
                                   [DOUBT_DUST] = "dust",
                                   [DOUBT_SPECK] = "speck",
                                   [DOUBT_CONTACT] = "contact",
                                   [DOUBTS] = NULL};
const char *const proposal_names[] = {[PROPOSAL_NONE] = "none",
                                      [PROPOSAL_OPEN] = "proposed",
                                      [PROPOSAL_DISMISSED] = "dismissed",
                                      [PROPOSAL_CONFIRMED] = "confirmed",
                                      [PROPOSALS] = NULL};

static bool same_limit(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}

bool readings_alike(const Reading *a, const Reading *b)
{
    return a->measure == b->measure && a->mode == b->mode && same_limit(a->min, b->min) &&
           same_limit(a->max, b->max);
}

Finding finding_new(const Part *part, DefectKind kind, FindingSource source, const char *note)
{
    Finding finding = {.kind = kind,
                       .severity = part_class_of(part, kind),
                       .row = NOWHERE,
                       .col = NOWHERE,
                       .source = source};
    g_strlcpy(finding.note, note, sizeof finding.note);
    return finding;
}

Finding finding_of_failed_reading(const Part *part, Measure measure)
{
    const MeasureInfo *info = &measure_table[measure];
    Finding finding = finding_new(part, info->defect, FOUND_BY_READING, info->name);
    finding.measure = measure;
    return finding;
}

Finding finding_of_marginal_reading(Measure measure, SupplyMode mode)
{
    Finding finding = {.kind = measure_table[measure].defect,
                       .severity = CLASS_ACCEPTABLE,
                       .row = NOWHERE,
                       .col = NOWHERE,
                       .source = FOUND_BY_READING,
                       .measure = measure,
                       .marginal = true};
    g_snprintf(finding.note, sizeof finding.note, "%s %s (%s)", FINDING_MARGINAL,
               measure_table[measure].name, mode_names[mode]);
    return finding;
}

bool finding_is_suspect(const Finding *finding)
{
    return finding->doubt != DOUBT_NONE && finding->severity == CLASS_ACCEPTABLE;
}

bool finding_is_pin_defect(const Finding *finding)
{
    return finding->kind == DEFECT_PIN && finding->severity != CLASS_ACCEPTABLE;
}

static bool findings_contain(const Findings *findings, const Finding *finding)
{
    for (uint32_t i = 0; i < findings->count; i++) {
        const Finding *old = &findings->at[i];
        if (old->kind == finding->kind && old->severity == finding->severity &&
            old->row == finding->row && old->col == finding->col &&
            strcmp(old->note, finding->note) == 0)
            return true;
    }
    return false;
}

static bool is_worse(DefectClass severity, DefectClass other)
{
    static const int ranks[] = {[CLASS_ACCEPTABLE] = 0, [CLASS_MINOR] = 1, [CLASS_MAJOR] = 2};
    return ranks[severity] > ranks[other];
}

/* Returns the last finding of the mildest class in a list that is not empty. */
static Finding *find_mildest(Findings *findings)
{
    Finding *mildest = &findings->at[0];
    for (uint32_t i = 1; i < findings->count; i++) {
        if (!is_worse(findings->at[i].severity, mildest->severity))
            mildest = &findings->at[i];
    }
    return mildest;
}

void findings_add(Findings *findings, Finding finding)
{
    /* An operator can see two blemishes that are alike, and both count. */
    if (finding.kind != DEFECT_COSMETIC && findings_contain(findings, &finding))
        return;
    if (findings->count < G_N_ELEMENTS(findings->at)) {
        findings->at[findings->count++] = finding;
        return;
    }
    /* A lot counts its Minor and its Major defectives apart, so one Minor must always fit. */
    const bool first_minor =
        finding.severity == CLASS_MINOR && !findings_have_class(findings, CLASS_MINOR);
    Finding *mildest = find_mildest(findings);
    if (first_minor || is_worse(finding.severity, mildest->severity))
        *mildest = finding;
}

void findings_note(Findings *findings, const Part *part, DefectKind kind, int32_t row, int32_t col,
                   const char *note)
{
    Finding finding = finding_new(part, kind, FOUND_BY_CAMERA, note);
    finding.row = row;
    finding.col = col;
    findings_add(findings, finding);
}

uint32_t findings_count(const Findings *findings, DefectClass severity)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < findings->count; i++)
        count += findings->at[i].severity == severity;
    return count;
}

bool findings_have_class(const Findings *findings, DefectClass severity)
{
    return findings_count(findings, severity) > 0;
}

bool findings_have_kind(const Findings *findings, DefectKind kind)
{
    for (uint32_t i = 0; i < findings->count; i++) {
        if (findings->at[i].kind == kind)
            return true;
    }
    return false;
}

bool findings_fail(const Findings *findings)
{
    return findings_have_class(findings, CLASS_MAJOR) || findings_have_class(findings, CLASS_MINOR);
}

void unit_clear(Unit *unit)
{
    for (int i = 0; i < EVIDENCES; i++) {
        if (unit->evidence[i])
            g_bytes_unref(unit->evidence[i]);
        unit->evidence[i] = NULL;
    }
}

GBytes *unit_defect_picture(const Unit *unit)
{
    GBytes *picture = NULL;
    for (uint32_t i = 0; i < unit->findings.count; i++) {
        const Finding *finding = &unit->findings.at[i];
        if (finding->attempt || finding->severity == CLASS_ACCEPTABLE)
            continue;
        if (defect_table[finding->kind].visible && unit->evidence[EVIDENCE_PICTURE])
            return unit->evidence[EVIDENCE_PICTURE];
        if (finding->kind == DEFECT_COSMETIC)
            picture = unit->evidence[EVIDENCE_SURFACE];
    }
    return picture;
}

bool unit_lacks_pin_check(const Unit *unit)
{
    for (uint32_t i = 0; i < unit->findings.count; i++) {
        const Finding *finding = &unit->findings.at[i];
        if (finding->kind == DEFECT_PIN && finding->severity == CLASS_ACCEPTABLE &&
            !finding_is_suspect(finding))
            return true;
    }
    return false;
}

static void inherit_defects(Unit *counted, const Unit *other)
{
    for (uint32_t i = 0; i < other->findings.count; i++) {
        Finding finding = other->findings.at[i];
        finding.attempt = other->attempt;
        if (finding.severity != CLASS_ACCEPTABLE && !findings_contain(&counted->findings, &finding))
            findings_add(&counted->findings, finding);
    }
}

void attempts_mark_counted(Unit *attempts, uint32_t count)
{
    Unit *counted = NULL;
    for (uint32_t i = 0; i < count; i++) {
        if (attempts[i].verdict != VERDICT_RETEST && !attempts[i].voided)
            counted = &attempts[i];
    }
    if (!counted)
        return;
    for (const Unit *other = attempts; other < attempts + count; other++) {
        if (other != counted && !other->voided)
            inherit_defects(counted, other);
    }
    counted->counted = true;
    if (findings_fail(&counted->findings))
        counted->verdict = VERDICT_FAIL;
}

bool record_check_text(const char *what, const char *text, size_t size, GError **error)
{
    bool plain = g_utf8_validate(text, -1, NULL);
    for (const char *c = text; plain && *c; c = g_utf8_next_char(c))
        plain = !g_unichar_iscntrl(g_utf8_get_char(c));
    if (!plain)
        return input_error(error, _("the %s holds a control character or is not UTF-8"), what);
    if (!*text)
        return input_error(error, _("the %s is empty"), what);
    if (g_ascii_isspace(text[0]) || g_ascii_isspace(text[strlen(text) - 1]))
        return input_error(error, _("the %s starts or ends with a space"), what);
    if (strlen(text) >= size)
        return input_error(error, _("the %s is longer than %zu bytes"), what, size - 1);
    return true;
}

void record_set_text(char *field, size_t size, const char *text)
{
    if (g_strlcpy(field, text, size) < size && g_utf8_validate(field, -1, NULL))
        return;
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    const char *end = NULL;
    g_strlcpy(field, valid, size);
    g_utf8_validate(field, -1, &end);
    field[end - field] = '\0';
}

void record_time(GDateTime *utc, char time[RECORD_TIME])
{
    g_autofree char *text = g_date_time_format(utc, "%Y-%m-%dT%H:%M:%SZ");
    g_strlcpy(time, text, RECORD_TIME);
}

static _Thread_local int64_t days_back;

void record_backdate(int64_t days)
{
    days_back = days;
}

void record_now(char time[RECORD_TIME])
{
    g_autoptr(GDateTime) now = g_date_time_new_from_unix_utc(
        (g_get_real_time() - days_back * G_TIME_SPAN_DAY) / G_USEC_PER_SEC);
    record_time(now, time);
}
