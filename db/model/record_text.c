#include "db/model/record_text.h"

#include <string.h>

bool record_decode_silent(const char *cause)
{
    return g_str_has_prefix(cause, CAUSE_NO_ANSWER) || g_str_has_prefix(cause, CAUSE_NO_CONTACT);
}

bool record_decode_calibration_doubt(const char *calibration)
{
    g_auto(GStrv) items = g_strsplit(calibration, CALIBRATION_SEPARATOR, -1);
    for (char **item = items; *item; item++) {
        if (strcmp(*item, CALIBRATION_NO_RANGES) == 0 ||
            strcmp(*item, CALIBRATION_GOLDEN_OVERDUE) == 0 ||
            g_str_has_suffix(*item, CALIBRATION_OVERDUE))
            return true;
    }
    return false;
}

/* The note of a failed reading is "ibat", and that of a marginal one is "marginal: ibat (pump)".
 * Returns false and changes nothing for any other note. */
static bool decode_reading(Finding *finding)
{
    static const char prefix[] = FINDING_MARGINAL " ";
    const bool marginal = g_str_has_prefix(finding->note, prefix);
    char name[sizeof finding->note];
    g_strlcpy(name, finding->note + (marginal ? strlen(prefix) : 0), sizeof name);
    if (marginal)
        name[strcspn(name, " ")] = '\0';
    const int measure = name_index(measure_names(), name);
    if (measure < 0 || measure_table[measure].defect != finding->kind)
        return false;
    finding->measure = measure;
    finding->marginal = marginal;
    return true;
}

static FindingSource source_of_note(DefectKind kind, const char *note)
{
    if (strcmp(note, FINDING_BY_CURRENT) == 0)
        return FOUND_BY_CURRENT;
    if (strcmp(note, FINDING_SEEN) == 0 || strcmp(note, FINDING_DECLARED_DEAD) == 0)
        return FOUND_BY_OPERATOR;
    if (g_str_has_prefix(note, FINDING_CONTROLLER))
        return FOUND_BY_FIXTURE;
    return defect_table[kind].check == CHECK_PATTERNS ? FOUND_BY_CAMERA : FOUND_BY_FIXTURE;
}

void record_decode_finding(Finding *finding)
{
    finding->marginal = false;
    finding->rule[0] = '\0';
    /* Only a cosmetic note holds what a user typed, so it is never compared with our own texts. */
    if (finding->kind == DEFECT_COSMETIC) {
        finding->source = FOUND_BY_OPERATOR;
        record_set_text(finding->rule, sizeof finding->rule, finding->note);
        finding->rule[strcspn(finding->rule, " ")] = '\0';
    } else if (decode_reading(finding)) {
        finding->source = FOUND_BY_READING;
    } else {
        finding->source = source_of_note(finding->kind, finding->note);
    }
}

void record_decode_unit(Unit *unit)
{
    unit->silent = record_decode_silent(unit->cause);
    unit->calibration_in_doubt = record_decode_calibration_doubt(unit->calibration);
    for (uint32_t i = 0; i < unit->findings.count; i++)
        record_decode_finding(&unit->findings.at[i]);
}
