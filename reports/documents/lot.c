/* The inspection report of a lot. The first page has the verdict and the signatures, and the
 * readings and tests follow. */
#include "reports/documents/heading.h"
#include "reports/documents/makers.h"
#include "reports/queries/queries.h"
#include "reports/records/json.h"
#include "reports/text/format.h"

#include <math.h>
#include <string.h>

static bool is_marginal(const Unit *unit)
{
    bool marginal = false;
    for (uint32_t i = 0; i < unit->findings.count; i++)
        marginal |= g_str_has_prefix(unit->findings.at[i].note, FINDING_MARGINAL);
    return marginal;
}

static void add_notices(Document *document, const Report *report)
{
    uint32_t missed[CHECKS] = {0}, outside = 0, doubted = 0, marginal = 0;
    for (guint i = 0; i < report->attempts->len; i++) {
        const Unit *unit = report_attempt(report, i);
        for (int check = 0; check < CHECKS; check++)
            missed[check] +=
                unit->counted && unit->verdict == VERDICT_PASS && (unit->not_checked >> check & 1);
        outside += unit->counted && unit->room_outside;
        doubted += unit->counted && calibration_is_in_doubt(unit->calibration);
        marginal += unit->counted && is_marginal(unit);
    }
    for (int check = 0; check < CHECKS; check++) {
        if (missed[check])
            document_add_notice(document, "Not checked: %s, on %u of the units that passed.",
                                check_names[check], missed[check]);
    }
    if (doubted)
        document_add_notice(document,
                            "The calibration or the golden check was "
                            "missing or overdue for %u of the units.",
                            doubted);
    if (marginal)
        document_add_notice(
            document, "Marginal: %u of the units had a reading within its guard band of a limit.",
            marginal);
    if (outside)
        document_add_notice(
            document, "The room was outside the datasheet's range for %u of the units.", outside);
    for (guint i = 0; i < report->drift->rows; i++)
        document_add_notice(document, "Unlike this part's history: %s.",
                            document_take_text(document, format_drift(report->drift, i)));
}

static char *condition_of(const Unit *unit, int which)
{
    if (which == 0)
        return g_strdup(unit->operator_name);
    if (which == 1)
        return g_strdup_printf("%s, firmware %s, %s", unit->fixture,
                               *unit->firmware ? unit->firmware : "unknown", bus_names[unit->bus]);
    if (which == 2)
        return g_strdup(*unit->calibration ? unit->calibration : "none on record");
    return g_strdup_printf("version %s, SHA-256 %.12s", unit->part_version, unit->part_sha256);
}

static void add_conditions(Document *document, const Report *report)
{
    static const char *const names[] = {"Operator", "Fixture", "Calibration", "Part file"};
    Sheet *facts = document_add_facts(document, "Conditions", NULL);
    for (int which = 0; which < (int)G_N_ELEMENTS(names); which++) {
        g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
        for (guint i = 0; i < report->attempts->len; i++) {
            const char *value =
                document_take_text(document, condition_of(report_attempt(report, i), which));
            if (report_attempt(report, i)->counted && g_hash_table_add(seen, (char *)value))
                facts_add(facts, names[which], value);
        }
    }
    double celsius[2] = {NAN, NAN}, humidity[2] = {NAN, NAN};
    for (guint i = 0; i < report->attempts->len; i++) {
        const Unit *unit = report_attempt(report, i);
        celsius[0] = fmin(celsius[0], unit->room_celsius);
        celsius[1] = fmax(celsius[1], unit->room_celsius);
        humidity[0] = fmin(humidity[0], 100 * unit->room_humidity);
        humidity[1] = fmax(humidity[1], 100 * unit->room_humidity);
    }
    facts_add(facts, "Room",
              isnan(celsius[0])
                  ? "not read"
                  : document_printf(document, "%.1f to %.1f °C, %.0f to %.0f %% RH", celsius[0],
                                    celsius[1], humidity[0], humidity[1]));
    if (report->lot.packing.box_trays)
        facts_add(facts, "Sample",
                  document_printf(document, "drawn at random by the station, from seed %u",
                                  report->lot.seed));
}

static void add_readings(Document *document, const Report *report, const Sheet *bins)
{
    static const Column columns[] = {
        {"name", "Reading", CELL_TEXT},    {"mode", "Supply", CELL_TEXT},
        {"unit", NULL, CELL_TEXT},         {NULL, "Limits", CELL_TEXT},
        {"min", NULL, CELL_VALUE},         {"max", NULL, CELL_VALUE},
        {"least", "Least", CELL_VALUE},    {"mean", "Mean", CELL_VALUE},
        {"most", "Most", CELL_VALUE},      {"sd", "SD", CELL_VALUE},
        {"cpk", "Cpk", CELL_INDEX},        {"count", NULL, CELL_COUNT},
        {"failed", "Outside", CELL_COUNT}, {0}};
    Sheet *readings = document_take_sheet(document, sheet_new(columns));
    for (guint i = 0; i < report->summaries->len; i++) {
        const Summary *s = &g_array_index(report->summaries, Summary, i);
        const Measure m = s->kind.measure;
        sheet_add(readings, {.text = measure_table[m].name, .alarm = s->failed > 0},
                  TEXT(mode_names[s->kind.mode]), TEXT(measure_table[m].unit),
                  TEXT(document_take_text(document, format_range(&s->kind))), VALUE(m, s->kind.min),
                  VALUE(m, s->kind.max), VALUE(m, s->least), VALUE(m, s->mean), VALUE(m, s->most),
                  VALUE(m, s->sd), NUMBER(s->cpk), NUMBER(s->count), NUMBER(s->failed));
    }
    document_add_table(document, "Readings", readings);
    for (guint start = 0, end = 1; end <= bins->rows; end++) {
        const char *name = sheet_at(bins, start, "name")->text,
                   *mode = sheet_at(bins, start, "mode")->text;
        if (end < bins->rows &&
            sheet_at(bins, end, "from")->number == sheet_at(bins, end - 1, "to")->number &&
            strcmp(sheet_at(bins, end, "name")->text, name) == 0 &&
            strcmp(sheet_at(bins, end, "mode")->text, mode) == 0)
            continue;
        document_add_chart(document, chart_histogram,
                           (Chart){.sheet = bins,
                                   .start = start,
                                   .end = end,
                                   .subject = document_printf(document, "%s (%s)", name, mode)});
        start = end;
    }
}

static void add_failures(Document *document, const Report *report)
{
    for (guint i = 0; i < report->attempts->len; i++) {
        const Unit *unit = report_attempt(report, i);
        if (unit->voided || !findings_fail(&unit->findings))
            continue;
        Sheet *facts = document_add_facts(
            document, document_take_text(document, format_sample(unit)), document_picture(unit));
        for (uint32_t k = 0; k < unit->findings.count; k++)
            facts_add(facts, "Found",
                      document_take_text(document, format_finding(&unit->findings.at[k])));
        for (uint32_t k = 0; k < unit->reading_count; k++) {
            if (unit->readings[k].failed)
                facts_add(facts, "Reading",
                          document_take_text(document, format_reading(&unit->readings[k])));
        }
        facts_add(facts, "Cut short", unit->cause);
    }
}

static void add_entries(Document *document, const GArray *entries)
{
    static const Column columns[] = {{"time", "Time (UTC)", CELL_TEXT},
                                     {"name", "Name", CELL_TEXT},
                                     {"what", "What", CELL_TEXT},
                                     {"reason", "Why", CELL_TEXT},
                                     {0}};
    Sheet *trail = document_take_sheet(document, sheet_new(columns));
    for (guint i = 0; i < entries->len; i++) {
        const Entry *e = &g_array_index(entries, Entry, i);
        sheet_add(trail, TEXT(e->time), TEXT(e->name),
                  TEXT(document_take_text(document, format_entry(e))), TEXT(e->reason));
    }
    if (trail->rows > 0)
        document_add_table(document, "Audit trail", trail);
}

/* For programs, each reading has a column too, such as pump_ibat. */
static Sheet *list_attempts(Document *document, const Report *report)
{
    static const Column fixed[] = {
        {NULL, "Unit", CELL_TEXT},           {"lot", NULL, CELL_TEXT},
        {"submission", NULL, CELL_COUNT},    {"part", NULL, CELL_TEXT},
        {"supplier", NULL, CELL_TEXT},       {"sample", NULL, CELL_COUNT},
        {"attempt", NULL, CELL_COUNT},       {"counted", NULL, CELL_FLAG},
        {"void", NULL, CELL_FLAG},           {"box", NULL, CELL_COUNT},
        {"tray", NULL, CELL_COUNT},          {"pocket", NULL, CELL_COUNT},
        {"tested", "Time (UTC)", CELL_TEXT}, {"operator", NULL, CELL_TEXT},
        {"verdict", "Verdict", CELL_TEXT},   {"findings", "Findings", CELL_TEXT},
        {"not_checked", NULL, CELL_TEXT},    {"room_celsius", NULL, CELL_INDEX},
        {"room_humidity", NULL, CELL_SHARE}};
    enum {
        FIXED = G_N_ELEMENTS(fixed)
    };
    Column *columns = g_new0(Column, FIXED + MODES * MEASURES + 1);
    size_t places[MODES][MEASURES] = {0}, width = FIXED;
    memcpy(columns, fixed, sizeof fixed);
    g_ptr_array_add(document->columns, columns);
    for (guint i = 0; i < report->summaries->len; i++) {
        const Reading *r = &g_array_index(report->summaries, Summary, i).kind;
        if (!places[r->mode][r->measure])
            columns[places[r->mode][r->measure] = width++] =
                (Column){document_printf(document, "%s_%s", mode_names[r->mode],
                                         measure_table[r->measure].name),
                         NULL, CELL_VALUE};
    }
    Sheet *sheet = document_take_sheet(document, sheet_new(columns));
    const Lot *lot = &report->lot;
    sheet->simulated = lot->simulated;
    for (guint i = 0; i < report->attempts->len; i++) {
        const Unit *u = report_attempt(report, i);
        g_autofree char *label = format_sample(u), *outcome = format_outcome(u),
                        *missed = names_join(check_names, u->not_checked);
        Cell cells[FIXED + MODES * MEASURES] = {
            {.text = label, .alarm = u->verdict == VERDICT_FAIL && !u->voided},
            TEXT(lot->code),
            NUMBER(lot->submission),
            TEXT(lot->part),
            TEXT(lot->supplier),
            NUMBER(u->sample),
            NUMBER(u->attempt),
            NUMBER(u->counted),
            NUMBER(u->voided),
            COUNT_UNLESS_ZERO(u->place.box),
            COUNT_UNLESS_ZERO(u->place.tray),
            COUNT_UNLESS_ZERO(u->place.pocket),
            TEXT(u->tested),
            TEXT(u->operator_name),
            TEXT(verdict_names[u->verdict]),
            TEXT(outcome),
            TEXT(missed),
            NUMBER(u->room_celsius),
            NUMBER(u->room_humidity)};
        for (size_t k = FIXED; k < width; k++)
            cells[k] = NUMBER(NAN);
        for (const Reading *r = u->readings; r < u->readings + u->reading_count; r++) {
            if (places[r->mode][r->measure])
                cells[places[r->mode][r->measure]] = VALUE(r->measure, r->value);
        }
        sheet_add_cells(sheet, cells, width);
    }
    return sheet;
}

Document *document_of_lot(Store *store, const Report *report, GError **error)
{
    const Lot *lot = &report->lot;
    const Query query = {
        {.part = lot->part, .submission = lot->submission, .delivery = lot->delivery},
        BY_ALL,
        NOWHERE};
    g_autoptr(Document) document =
        document_new(lot->simulated, "Incoming inspection: lot %s", lot->code);
    const Sheet *bins = document_take_sheet(document, query_histogram(store, &query, error));
    if (!bins)
        return NULL;
    document->json = json_of_report(report);
    document_set_lot_rows(document, report, list_attempts(document, report));
    document_add_lot_heading(document, report);
    add_notices(document, report);
    document_add_runs(document, report);
    if (lot->tested > 0)
        add_conditions(document, report);
    add_entries(document, report->entries);
    document_add(document, (Block){.kind = BLOCK_SIGNATURES,
                                   .signers = {"Inspected by", "Approved by QA", "Date"}});
    if (report->attempts->len == 0)
        return g_steal_pointer(&document);
    document_add(document, (Block){.kind = BLOCK_NEW_PAGE});
    add_readings(document, report, bins);
    add_failures(document, report);
    document_add_table(document, "Every test", document->rows);
    return g_steal_pointer(&document);
}
