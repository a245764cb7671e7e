/* The claim on the supplier of a lot that is rejected or on hold. It quotes its criteria from the
 * part file that judged each unit, not from today's file. */
#include "config/src/ini.h"
#include "config/src/part.h"
#include "db/store.h"
#include "db/store/runs.h"
#include "reports/documents/heading.h"
#include "reports/documents/makers.h"
#include "reports/records/json.h"
#include "reports/text/format.h"

#include <string.h>

/* Returns a space and a sentence with the station's own threshold for a kind that the datasheet
 * names without a figure. It returns "" for any other kind. The caller frees the text. */
static char *threshold_for(const char *part_text, DefectKind kind)
{
    const DefectInfo *info = &defect_table[kind];
    g_autofree char *value =
        info->threshold_key ? ini_find(part_text, "defects", info->threshold_key) : NULL;
    g_autofree char *sentence = value ? g_strdup_printf(info->threshold_sentence, value) : NULL;
    return g_strconcat(sentence ? " " : "", sentence, NULL);
}

/* Quotes the limits that a reading broke, in each supply mode. Returns NULL if no reading did. */
static char *limit_criterion(const Unit *unit, Measure measure)
{
    GString *criterion = g_string_new("");
    for (uint32_t i = 0; i < unit->reading_count; i++) {
        if (!unit->readings[i].failed || unit->readings[i].measure != measure)
            continue;
        g_autofree char *reading = format_reading(&unit->readings[i]);
        g_string_append_printf(criterion, "%s%s.",
                               criterion->len ? " " : "Datasheet limit: ", reading);
    }
    return g_string_free(criterion, criterion->len == 0);
}

static char *cosmetic_criterion(const char *part_text, const Finding *finding)
{
    g_autofree char *rule = ini_find(part_text, "cosmetic", finding->rule);
    /* In a part file, what a rule allows follows its class after a comma. */
    if (rule && strchr(rule, ','))
        return g_strdup_printf(
            "Display off, %s: %s; any other is a defect. Sizes found are length and width in mm.",
            finding->rule, rule);
    return g_strdup_printf("Display off, %s: %s, none allowed.", finding->rule,
                           rule ? rule : class_names[finding->severity]);
}

static char *criterion_for(const char *part_text, const Unit *unit, const Finding *finding)
{
    char *limits =
        finding->source == FOUND_BY_READING ? limit_criterion(unit, finding->measure) : NULL;
    if (limits)
        return limits;
    if (finding->kind == DEFECT_COSMETIC)
        return cosmetic_criterion(part_text, finding);
    const char *kind = defect_table[finding->kind].name;
    g_autofree char *stated = ini_find(part_text, "criteria", kind),
                    *threshold = threshold_for(part_text, finding->kind);
    if (stated)
        return g_strconcat(stated, threshold, NULL);
    return g_strdup_printf("The part file makes %s a %s defect.%s", kind,
                           format_class(finding->severity), threshold);
}

/* Describes a defect. If the module itself ended a failed test, the cause is added. The cause of a
 * retest is left out, because it is the station's problem and not the supplier's. */
static char *describe_defect(const Unit *unit, const Finding *finding)
{
    g_autofree char *text = format_finding(finding);
    const bool explained =
        unit->verdict == VERDICT_FAIL && *unit->cause &&
        (finding->kind == DEFECT_OVER_CURRENT || finding->kind == DEFECT_NO_DISPLAY);
    return explained ? g_strdup_printf("%s; %s", text, unit->cause) : g_steal_pointer(&text);
}

static void add_unit(Document *document, Sheet *defects, const Lot *lot, const Unit *unit,
                     const char *part_text)
{
    Sheet *facts = NULL;
    for (const Finding *finding = unit->findings.at;
         finding < unit->findings.at + unit->findings.count; finding++) {
        if (finding->severity == CLASS_ACCEPTABLE || finding->attempt)
            continue;
        const char *found = document_take_text(document, describe_defect(unit, finding)),
                   *criterion =
                       document_take_text(document, criterion_for(part_text, unit, finding));
        if (!facts)
            facts = document_add_facts(document, document_take_text(document, format_sample(unit)),
                                       unit_defect_picture(unit));
        facts_add(facts, "Found", found);
        facts_add(facts, "Criterion", criterion);
        sheet_add(defects, TEXT(lot->code), NUMBER(unit->sample), NUMBER(unit->attempt),
                  TEXT(document_take_text(document, format_place(unit->place))),
                  TEXT(defect_table[finding->kind].name), TEXT(class_names[finding->severity]),
                  TEXT(found), TEXT(criterion), TEXT(unit->tested));
    }
    if (facts)
        facts_add(facts, "Tested",
                  document_printf(document, "%s, room %s", unit->tested,
                                  document_take_text(document, format_room(unit))));
    document_add_surface(document, unit);
}

static bool is_defective(const Unit *unit)
{
    return !unit->voided && findings_fail(&unit->findings);
}

static bool has_defects(const Report *report)
{
    for (guint i = 0; i < report->attempts->len; i++) {
        if (is_defective(report_attempt(report, i)))
            return true;
    }
    return false;
}

/* A database failure here is reported when the caller's transaction ends. */
static const Sheet *add_run_failures(Document *document, Store *store, const Report *report)
{
    static const Column columns[] = {{"run", "Run", CELL_COUNT},
                                     {"unit", "Unit", CELL_COUNT},
                                     {"hours", "Hours", CELL_INDEX},
                                     {"cause", "Found", CELL_TEXT},
                                     {0}};
    Sheet *failures = document_take_sheet(document, sheet_new(columns));
    for (guint i = 0; i < report->runs->len; i++) {
        const int64_t id = g_array_index(report->runs, BurninRun, i).id;
        g_autoptr(GArray) units = run_list_units(store, id, NULL);
        for (guint k = 0; units && k < units->len; k++) {
            const RunUnit *unit = &g_array_index(units, RunUnit, k);
            if (unit->result == RESULT_FAIL)
                sheet_add(failures, NUMBER(id), NUMBER(unit->unit), NUMBER(unit->hours),
                          TEXT(unit->cause));
        }
    }
    if (failures->rows > 0)
        document_add_table(document, "Units that failed in those runs", failures);
    return failures;
}

/* Returns the last day of the warranty as a new string, or NULL if the part file states none. */
static char *warranty_end(const Lot *first, const Part *part)
{
    g_autofree char *midnight = g_strconcat(first->received, "T00:00:00Z", NULL);
    g_autoptr(GDateTime) start =
        part->warranty_months ? g_date_time_new_from_iso8601(midnight, NULL) : NULL;
    g_autoptr(GDateTime) end = start ? g_date_time_add_months(start, part->warranty_months) : NULL;
    return end ? g_date_time_format(end, "%F") : NULL;
}

/* Loads the part for its datasheet and warranty. If the present file is missing or wrong, it takes
 * the one that judged the lot. An imported lot has none, and `part` is then zeroed. */
static bool load_terms(Store *store, const Lot *lot, Part *part, GError **error)
{
    g_autofree char *text = NULL;
    if (part_find(lot->part, part, NULL))
        return true;
    *part = (Part){0};
    if (!store_first_part_text(store, lot->delivery, &text, error))
        return false;
    return !text || part_parse(lot->part, text, part, error);
}

Document *document_of_claim(Store *store, const Report *report, GError **error)
{
    static const Column columns[] = {
        {"lot", NULL, CELL_TEXT},      {"sample", "Sample", CELL_COUNT},
        {"attempt", NULL, CELL_COUNT}, {"place", NULL, CELL_TEXT},
        {"kind", NULL, CELL_TEXT},     {"class", NULL, CELL_TEXT},
        {"found", "Found", CELL_TEXT}, {"criterion", "Criterion", CELL_TEXT},
        {"tested", NULL, CELL_TEXT},   {0}};
    const Lot *lot = &report->lot;
    g_autofree char *status = format_status(lot);
    Lot first;
    Part part;
    if (!report_gives_claim(lot)) {
        input_error(error, "lot %s is %s; only a rejected lot or one on hold gives a claim",
                    lot->code, status);
        return NULL;
    }
    if (!store_get_lot(store, lot->delivery, 1, &first, error))
        return NULL;
    if (!load_terms(store, lot, &part, error))
        return NULL;
    Document *document = document_new(lot->simulated, "Supplier claim: lot %s", lot->code);
    Sheet *facts = document_add_lot_heading(document, report),
          *defects = document_take_sheet(document, sheet_new(columns));
    g_autofree char *end = warranty_end(&first, &part);
    /* Only an imported receipt gives the day of delivery. The day of shipping is never known. */
    const bool exact = !part.warranty_from_shipping && first.origin != ORIGIN_STATION;
    facts_add(facts, "Datasheet", part.datasheet);
    facts_add(facts, "Warranty",
              !end ? "not stated in the part file"
                   : document_printf(document, "ends %s %s: %d months from %s",
                                     exact ? "on" : "no later than", end, part.warranty_months,
                                     part.warranty_from_shipping ? "shipping" : "delivery"));
    if (has_defects(report))
        document_add_table(document, "Defects and their criteria", defects);
    document_add_runs(document, report);
    const Sheet *run_failures = add_run_failures(document, store, report);
    document_add(document,
                 (Block){.kind = BLOCK_SIGNATURES,
                         .signers = {"Claimed by", "Acknowledged for the supplier", "Date"}});
    for (guint i = 0; i < report->attempts->len; i++) {
        const Unit *unit = report_attempt(report, i);
        g_autofree char *text =
            is_defective(unit) ? store_part_text(store, unit->part_sha256) : NULL;
        if (text)
            add_unit(document, defects, lot, unit, text);
    }
    defects->simulated = lot->simulated;
    document_set_lot_rows(document, report, defects);
    document->json = json_with_schema("claim", json_of_heading(report));
    json_object_set_new(document->json, "run_failures", sheet_as_json(run_failures));
    json_object_update_new(document->json,
                           json_pack("{ss? ss? sb so}", "datasheet",
                                     *part.datasheet ? part.datasheet : NULL, "warranty_ends", end,
                                     "warranty_exact", exact, "defects", sheet_as_json(defects)));
    return document;
}
