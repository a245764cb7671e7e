#include "db/record.h"

#include <string.h>

const char *const verdict_names[] = {"pass", "fail", "retest", NULL};
const char *const check_names[] = {"patterns", "luminance",  "colour",
                                   "cosmetic", "electrical", NULL};
const char *const status_names[] = {"open", "accepted", "rejected", NULL};
const char *const evidence_names[] = {"picture", "map", NULL};

void findings_add(Findings *findings, Finding finding)
{
    uint32_t mildest = 0;
    for (uint32_t i = 0; i < findings->count; i++) {
        const Finding *old = &findings->at[i];
        /* An operator may well see two blemishes alike. */
        if (finding.kind != DEFECT_COSMETIC && old->kind == finding.kind &&
            old->row == finding.row && old->col == finding.col &&
            strcmp(old->note, finding.note) == 0)
            return;
        mildest = old->severity >= findings->at[mildest].severity ? i : mildest;
    }
    if (findings->count < G_N_ELEMENTS(findings->at))
        findings->at[findings->count++] = finding;
    else if (finding.severity < findings->at[mildest].severity ||
             (finding.severity == CLASS_MINOR && !findings_have_class(findings, CLASS_MINOR)))
        findings->at[mildest] = finding;
}

void findings_note(Findings *findings, const Part *part, DefectKind kind, int32_t row, int32_t col,
                   const char *note)
{
    Finding finding = {.kind = kind, .severity = part_class_of(part, kind), .row = row, .col = col};
    g_strlcpy(finding.note, note, sizeof finding.note);
    findings_add(findings, finding);
}

bool findings_have_class(const Findings *findings, DefectClass severity)
{
    for (uint32_t i = 0; i < findings->count; i++) {
        if (findings->at[i].severity == severity)
            return true;
    }
    return false;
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

uint32_t lot_sample_size(const Lot *lot)
{
    return MAX(lot->plans[CLASS_MAJOR].n, lot->plans[CLASS_MINOR].n);
}

void record_set_text(char *field, size_t size, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    const char *end = NULL;
    g_strlcpy(field, valid, size);
    g_utf8_validate(field, -1, &end);
    field[end - field] = '\0';
}

void record_now(char time[RECORD_TIME])
{
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    g_autofree char *text = g_date_time_format(now, "%Y-%m-%dT%H:%M:%SZ");
    g_strlcpy(time, text, RECORD_TIME);
}
