#include "station/cli/print.h"

#include "patterns/evidence.h"
#include "reports/json.h"
#include "reports/words.h"

#include <stdio.h>

static void print_findings(const Findings *findings)
{
    for (uint32_t i = 0; i < findings->count; i++) {
        g_autofree char *text = words_finding(&findings->at[i]);
        puts(text);
    }
}

void print_analysis(const Part *part, const Analysis *analysis)
{
    print_findings(&analysis->findings);
    printf("%s: %s%s%s\n", part->name, verdict_names[analysis_verdict(analysis)],
           analysis->trouble ? ": " : "", analysis->trouble ? analysis->trouble : "");
}

json_t *json_of_analysis(const Analysis *analysis)
{
    json_t *object = json_pack("{ss ss?}", "verdict", verdict_names[analysis_verdict(analysis)],
                               "cause", analysis->trouble);
    json_add_findings(object, &analysis->findings);
    return object;
}

bool print_evidence(const Analysis *analysis, const Photo *photos, const char *folder,
                    GError **error)
{
    g_autoptr(GBytes) picture = evidence_picture(analysis, photos),
                      map = evidence_map(analysis->luminance);
    return cli_write_png(folder, evidence_names[EVIDENCE_PICTURE], picture, error) &&
           (!map || cli_write_png(folder, evidence_names[EVIDENCE_MAP], map, error));
}

void print_unit(const Unit *unit)
{
    for (uint32_t i = 0; i < unit->reading_count; i++) {
        const Reading *r = &unit->readings[i];
        g_autofree char *value = words_value(r->measure, r->value), *limits = words_limits(r);
        printf("%-9s %-11s %s%*s%s%s\n", mode_names[r->mode], measure_names[r->measure], value,
               *limits ? (int)MAX(1, 15 - g_utf8_strlen(value, -1)) : 0, "", limits,
               r->failed ? "  FAIL" : "");
    }
    print_findings(&unit->findings);
    g_autofree char *room = words_room(unit), *missed = names_join(check_names, unit->not_checked);
    printf("Room: %s\n", room);
    if (*missed)
        printf("Not checked: %s\n", missed);
    printf("%s%s: %s%s%s\n", unit->part, unit->simulated ? " (simulated)" : "",
           verdict_names[unit->verdict], *unit->cause ? ": " : "", unit->cause);
}

void print_unit_line(const Unit *unit)
{
    g_autofree char *outcome = words_outcome(unit);
    g_autofree char *missed =
        names_join(check_names, unit->verdict == VERDICT_PASS ? unit->not_checked : 0);
    printf("Sample %u: %s%s%s%s%s%s\n", unit->sample, verdict_names[unit->verdict],
           *outcome ? ": " : "", outcome, *missed ? "; not checked: " : "", missed,
           unit->room_outside ? "; the room is outside the datasheet's range" : "");
}

void print_lot(const Lot *lot)
{
    g_autofree char *plan = words_plan(lot), *major = words_count(lot, CLASS_MAJOR),
                    *minor = words_count(lot, CLASS_MINOR);
    g_autofree char *status = words_status(lot);
    printf("%u of %s from %s, received %s\n%s\n%s\n%s\nLot %s%s: %s\n", lot->quantity, lot->part,
           lot->supplier, lot->received, plan, major, minor, lot->code,
           lot->simulated ? " (simulated)" : "", status);
}

CliStatus status_of_verdict(Verdict verdict)
{
    return verdict == VERDICT_RETEST ? CLI_NO_VERDICT : verdict == VERDICT_FAIL ? CLI_FAIL : CLI_OK;
}
