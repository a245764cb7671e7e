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
    for (uint32_t i = 0; i < unit->findings.count; i++) {
        if (unit->findings.at[i].marginal)
            return true;
    }
    return false;
}

/* Says so if the instruments could not tell whether units meet the minimum of a measurement. */
static void add_unresolved_notice(Document *document, const Report *report)
{
    uint32_t units = 0;
    const Reading *lowest = NULL;
    for (guint i = 0; i < report->attempts->len; i++) {
        const Unit *unit = report_attempt(report, i);
        for (uint32_t k = 0; unit->counted && k < unit->reading_count; k++) {
            const Reading *reading = &unit->readings[k];
            if (!reading_is_unresolved(reading))
                continue;
            units++;
            if (!lowest || reading->value < lowest->value)
                lowest = reading;
        }
    }
    if (lowest)
        document_add_notice(document,
                            "Not resolved on %u of the units, and so not counted against them: %s.",
                            units, document_take_text(document, format_reading(lowest)));
}

static void add_notices(Document *document, const Report *report)
{
    uint32_t missed[CHECKS] = {0}, outside = 0, doubted = 0, marginal = 0;
    for (guint i = 0; i < report->attempts->len; i++) {
        const Unit *unit = report_attempt(report, i);
        if (!unit->counted)
            continue;
        for (int check = 0; check < CHECKS; check++) {
            if (unit->verdict == VERDICT_PASS && (unit->not_checked >> check & 1))
                missed[check]++;
        }
        if (unit->room_outside)
            outside++;
        if (unit->calibration_in_doubt)
            doubted++;
        if (is_marginal(unit))
            marginal++;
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
    add_unresolved_notice(document, report);
    if (outside)
        document_add_notice(
            document, "The room was outside the datasheet's range for %u of the units.", outside);
    for (guint i = 0; i < report->drift->rows; i++)
        document_add_notice(document, "Unlike this part's history: %s.",
                            document_take_text(document, format_drift(report->drift, i)));
}

static char *describe_operator(const Unit *unit)
{
    return g_strdup(unit->operator_name);
}

static char *describe_fixture(const Unit *unit)
{
    return g_strdup_printf("%s, firmware %s, %s", unit->fixture,
                           *unit->firmware ? unit->firmware : "unknown", bus_names[unit->bus]);
}

static char *describe_calibration(const Unit *unit)
{
    return g_strdup(*unit->calibration ? unit->calibration : "none on record");
}

static char *describe_part_file(const Unit *unit)
{
    return g_strdup_printf("version %s, SHA-256 %.12s", unit->part_version, unit->part_sha256);
}

/* Adds one fact for each different description among the counted attempts. */
static void add_distinct_facts(Sheet *facts, const Report *report, const char *name,
                               char *(*describe)(const Unit *))
{
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < report->attempts->len; i++) {
        if (!report_attempt(report, i)->counted)
            continue;
        char *value = describe(report_attempt(report, i));
        if (g_hash_table_add(seen, value))
            facts_add(facts, name, value);
    }
}

static const char *describe_room(Document *document, const Report *report)
{
    double min_celsius = NAN, max_celsius = NAN, min_humidity = NAN, max_humidity = NAN;
    for (guint i = 0; i < report->attempts->len; i++) {
        const Unit *unit = report_attempt(report, i);
        min_celsius = fmin(min_celsius, unit->room_celsius);
        max_celsius = fmax(max_celsius, unit->room_celsius);
        min_humidity = fmin(min_humidity, unit->room_humidity);
        max_humidity = fmax(max_humidity, unit->room_humidity);
    }
    if (isnan(min_celsius))
        return "not read";
    return document_printf(document, "%.1f to %.1f °C, %.0f to %.0f %% RH", min_celsius,
                           max_celsius, 100 * min_humidity, 100 * max_humidity);
}

static void add_conditions(Document *document, const Report *report)
{
    Sheet *facts = document_add_facts(document, "Conditions", NULL);
    add_distinct_facts(facts, report, "Operator", describe_operator);
    add_distinct_facts(facts, report, "Fixture", describe_fixture);
    add_distinct_facts(facts, report, "Calibration", describe_calibration);
    add_distinct_facts(facts, report, "Part file", describe_part_file);
    facts_add(facts, "Room", describe_room(document, report));
    if (report->lot.packing.box_trays)
        facts_add(facts, "Sample",
                  document_printf(document, "drawn at random by the station, from seed %u",
                                  report->lot.seed));
}

static void add_readings(Document *document, const Report *report)
{
    static const Column columns[] = {
        {"name", "Reading", CELL_TEXT},    {"mode", "Supply", CELL_TEXT},
        {"unit", NULL, CELL_TEXT},         {NULL, "Limits", CELL_TEXT},
        {"min", NULL, CELL_VALUE},         {"max", NULL, CELL_VALUE},
        {"least", "Lowest", CELL_VALUE},   {"mean", "Mean", CELL_VALUE},
        {"most", "Highest", CELL_VALUE},   {"sd", "SD", CELL_VALUE},
        {"cpk", "Cpk", CELL_INDEX},        {"count", NULL, CELL_COUNT},
        {"failed", "Outside", CELL_COUNT}, {0}};
    Sheet *readings = document_take_sheet(document, sheet_new(columns));
    for (guint i = 0; i < report->summaries->len; i++) {
        const ReadingSummary *summary = &g_array_index(report->summaries, ReadingSummary, i);
        const Measure measure = summary->kind.measure;
        const MeasureInfo *info = &measure_table[measure];
        const char *name =
            document_printf(document, "%s%s", info->name, measure_bound_mark(measure));
        sheet_add(readings, {.text = name, .alarm = summary->failed > 0},
                  TEXT(mode_names[summary->kind.mode]), TEXT(info->unit),
                  TEXT(document_take_text(document, format_range(&summary->kind))),
                  VALUE(measure, summary->kind.min), VALUE(measure, summary->kind.max),
                  VALUE(measure, summary->least), VALUE(measure, summary->mean),
                  VALUE(measure, summary->most), VALUE(measure, summary->sd), NUMBER(summary->cpk),
                  NUMBER(summary->count), NUMBER(summary->failed));
    }
    document_add_table(document, "Readings", readings);
}

/* Returns whether a row of query_histogram() belongs to the same histogram as the row before it. */
static bool continues_histogram(const Sheet *bins, guint row)
{
    const Cell *from = sheet_at(bins, row, "from"), *previous_to = sheet_at(bins, row - 1, "to");
    return from->measure == previous_to->measure && from->number == previous_to->number &&
           sheet_at(bins, row, "mode")->code == sheet_at(bins, row - 1, "mode")->code;
}

static void add_histograms(Document *document, const Sheet *bins)
{
    for (guint start = 0, end = 1; end <= bins->rows; end++) {
        if (end < bins->rows && continues_histogram(bins, end))
            continue;
        const char *subject =
            document_printf(document, "%s%s (%s)", sheet_at(bins, start, "name")->text,
                            measure_bound_mark(sheet_at(bins, start, "from")->measure),
                            sheet_at(bins, start, "mode")->text);
        document_add_chart(document, chart_histogram,
                           (Chart){.sheet = bins, .start = start, .end = end, .subject = subject});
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
            document, document_take_text(document, format_sample(unit)), unit_defect_picture(unit));
        for (uint32_t k = 0; k < unit->findings.count; k++)
            facts_add(facts, "Found",
                      document_take_text(document, format_finding(&unit->findings.at[k])));
        for (uint32_t k = 0; k < unit->reading_count; k++) {
            if (unit->readings[k].failed)
                facts_add(facts, "Reading",
                          document_take_text(document, format_reading(&unit->readings[k])));
        }
        facts_add(facts, "Cut short", unit->cause);
        document_add_surface(document, unit);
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
        const AuditEntry *entry = &g_array_index(entries, AuditEntry, i);
        sheet_add(trail, TEXT(entry->time), TEXT(entry->name),
                  TEXT(document_take_text(document, format_entry(entry))), TEXT(entry->reason));
    }
    if (trail->rows > 0)
        document_add_table(document, "Audit trail", trail);
}

/* Appends a column for each of the lot's readings of the glass, or for each of its others, and
 * notes its place in `column_of`. Returns the new number of columns. */
static size_t add_reading_columns(Document *document, const Report *report, bool of_glass,
                                  Column *columns, size_t width, size_t column_of[MODES][MEASURES])
{
    for (guint i = 0; i < report->summaries->len; i++) {
        const Reading *reading = &g_array_index(report->summaries, ReadingSummary, i).kind;
        if (column_of[reading->mode][reading->measure] ||
            measure_is_of_glass(reading->measure) != of_glass)
            continue;
        column_of[reading->mode][reading->measure] = width;
        columns[width++] = (Column){document_printf(document, "%s_%s", mode_names[reading->mode],
                                                    measure_table[reading->measure].name),
                                    NULL, CELL_VALUE};
    }
    return width;
}

/* Returns a row for each attempt. In CSV and Excel, each reading has a column too, such as
 * pump_ibat. */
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
        FIXED_COLUMNS = G_N_ELEMENTS(fixed)
    };
    Column *columns = g_new0(Column, FIXED_COLUMNS + MODES * MEASURES + 1);
    /* This is each reading's column, or 0 if it has none. */
    size_t column_of[MODES][MEASURES] = {0};
    memcpy(columns, fixed, sizeof fixed);
    g_ptr_array_add(document->columns, columns);
    const size_t glass_at =
        add_reading_columns(document, report, false, columns, FIXED_COLUMNS, column_of);
    const size_t width = add_reading_columns(document, report, true, columns, glass_at, column_of);
    Sheet *sheet = document_take_sheet(document, sheet_new(columns));
    const Lot *lot = &report->lot;
    sheet->simulated = lot->simulated;
    /* Users' spreadsheets read the CSV by position, so the glass's columns follow all older ones.
     */
    sheet->simulated_at = glass_at;
    for (guint i = 0; i < report->attempts->len; i++) {
        const Unit *unit = report_attempt(report, i);
        g_autofree char *label = format_sample(unit), *outcome = format_outcome(unit),
                        *missed = names_join(check_names, unit->not_checked);
        Cell cells[FIXED_COLUMNS + MODES * MEASURES] = {
            {.text = label, .alarm = unit->verdict == VERDICT_FAIL && !unit->voided},
            TEXT(lot->code),
            NUMBER(lot->submission),
            TEXT(lot->part),
            TEXT(lot->supplier),
            NUMBER(unit->sample),
            NUMBER(unit->attempt),
            NUMBER(unit->counted),
            NUMBER(unit->voided),
            COUNT_UNLESS_ZERO(unit->place.box),
            COUNT_UNLESS_ZERO(unit->place.tray),
            COUNT_UNLESS_ZERO(unit->place.pocket),
            TEXT(unit->tested),
            TEXT(unit->operator_name),
            TEXT(verdict_names[unit->verdict]),
            TEXT(outcome),
            TEXT(missed),
            NUMBER(unit->room_celsius),
            NUMBER(unit->room_humidity)};
        for (size_t k = FIXED_COLUMNS; k < width; k++)
            cells[k] = NUMBER(NAN);
        for (const Reading *reading = unit->readings;
             reading < unit->readings + unit->reading_count; reading++) {
            if (column_of[reading->mode][reading->measure])
                cells[column_of[reading->mode][reading->measure]] =
                    VALUE(reading->measure, reading->value);
        }
        sheet_add_cells(sheet, cells, width);
    }
    return sheet;
}

Document *document_of_lot(Store *store, const Report *report, GError **error)
{
    const Lot *lot = &report->lot;
    const Query query = {
        .filter = {.part = lot->part, .submission = lot->submission, .delivery = lot->delivery},
        .by = BY_ALL,
        .measure = NOWHERE};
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
    add_readings(document, report);
    add_histograms(document, bins);
    add_failures(document, report);
    document_add_table(document, "Every test", document->rows);
    return g_steal_pointer(&document);
}
