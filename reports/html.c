#include "reports/html.h"

#include "reports/words.h"

static const char style[] =
    "body{font:15px/1.45 sans-serif;color:#1c2128;max-width:60em;margin:2em auto;padding:0 "
    "1em;overflow-wrap:anywhere}"
    "h1{font-size:1.6em;margin:0 0 .5em}h2{font-size:1.15em;margin:1.6em 0 "
    ".4em}h3{font-size:1em;margin:1em 0 .2em}"
    "table{border-collapse:collapse;width:100%}td,th{text-align:left;vertical-align:top;padding:."
    "25em .7em;border-bottom:1px solid #d8dee4}"
    "th,.short{white-space:nowrap}thead th{background:#f0f3f6}tbody th{width:9em}"
    ".status{font-size:1.7em;font-weight:bold;text-transform:uppercase;padding:.4em "
    ".6em;margin:.5em 0;border:3px solid}"
    ".accepted{color:#14692e;background:#e3f6e8}.rejected{color:#b3131b;background:#fde9ea}.open,."
    "pending{"
    "color:#444;background:#eee}"
    ".fail td{color:#b3131b;font-weight:bold}.retest td{color:#7a5200}"
    ".notice{background:#fff3cd;border-left:5px solid #d9a400;padding:.5em .8em}"
    "img{max-width:100%;image-rendering:pixelated}section,tr{break-inside:avoid}";

/* Every argument is escaped. */
static void put(GString *page, const char *format, ...) G_GNUC_PRINTF(2, 3);
static void put(GString *page, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_markup_vprintf_escaped(format, arguments);
    va_end(arguments);
    g_string_append(page, text);
}

static void fact(GString *page, const char *name, const char *value)
{
    put(page, "<tr><th>%s</th><td>%s</td></tr>\n", name, value);
}

static void put_head(GString *page, const Lot *lot)
{
    put(page,
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" "
        "content=\"width=device-width\">"
        "<title>Lot %s</title>\n<style>%s</style></head><body>\n<h1>Incoming inspection: lot "
        "%s</h1>\n",
        lot->code, style, lot->code);
    if (lot->simulated)
        put(page, "<p class=\"notice\"><b>Simulated.</b> These results come from the virtual "
                  "bench. No real module was tested.</p>\n");
    g_autofree char *status = words_status(lot);
    put(page, "<p class=\"status %s\">%s%s</p>\n<table><tbody>", status_names[lot->status], status,
        *lot->closed ? "" : ": no verdict yet");
    g_autofree char *plan = words_plan(lot);
    g_autofree char *quantity = g_strdup_printf("%u, of which %u sampled and %u tested",
                                                lot->quantity, lot_sample_size(lot), lot->tested);
    fact(page, "Part", lot->part);
    fact(page, "Supplier", lot->supplier);
    fact(page, "Quantity", quantity);
    fact(page, "Received", lot->received);
    if (*lot->closed)
        fact(page, "Closed", lot->closed);
    fact(page, "Plan", plan);
    put(page, "</tbody></table>\n");
}

static void put_counts(GString *page, const Lot *lot)
{
    put(page, "<h2>Defective "
              "units</h2>\n<table><thead><tr><th>Class</th><th>AQL</th><th>Sample</th><th>Plan</"
              "th><th>Found</th><th>Severity</th></tr></thead>\n");
    for (int c = 0; c < CLASSES; c++) {
        const ClassPlan *p = &lot->plans[c];
        const uint32_t count = lot_class_count(lot, c),
                       re = lot_needs_second(lot, c) ? p->re2 : p->re;
        g_autofree char *numbers = words_numbers(p);
        put(page,
            "<tr class=\"%s\"><td class=\"short\">%s</td><td class=\"short\">%s</td><td "
            "class=\"short\">first %u</td><td "
            "class=\"short\">%s</td><td>%u</td><td>%s%s%s</td></tr>\n",
            re && count >= re ? "fail" : "", words_class(c), aql_names[MAX(0, aql_index(p->aql))],
            lot_class_size(lot, c), numbers, count, severity_names[p->severity],
            *p->reason ? ": " : "", p->reason);
    }
    put(page, "</table>\n");
}

static void put_entries(GString *page, const GArray *entries)
{
    put(page, "<h2>Audit trail</h2>\n<table><thead><tr><th>Time "
              "(UTC)</th><th>Name</th><th>What</th><th>Why</th></tr></thead>\n");
    for (guint i = 0; i < entries->len; i++) {
        const Entry *entry = &g_array_index(entries, Entry, i);
        g_autofree char *what = words_entry(entry);
        put(page, "<tr><td class=\"short\">%s</td><td>%s</td><td>%s</td><td>%s</td></tr>\n",
            entry->time, entry->name, what, entry->reason);
    }
    put(page, "</table>\n");
}

static void put_gaps(GString *page, const Report *report)
{
    uint32_t missed[CHECKS] = {0}, outside = 0;
    for (guint i = 0; i < report->attempts->len; i++) {
        const Unit *unit = report_attempt(report, i);
        for (int check = 0; check < CHECKS; check++)
            missed[check] +=
                unit->counted && unit->verdict == VERDICT_PASS && (unit->not_checked >> check & 1);
        outside += unit->counted && unit->room_outside;
    }
    for (int check = 0; check < CHECKS; check++) {
        if (missed[check])
            put(page,
                "<p class=\"notice\"><b>Not checked:</b> %s, on %u of the units that passed.</p>\n",
                check_names[check], missed[check]);
    }
    for (guint i = 0; i < report->drift->rows; i++) {
        g_autofree char *warning = words_drift(report->drift, i);
        put(page, "<p class=\"notice\"><b>Unlike this part's history:</b> %s.</p>\n", warning);
    }
    if (outside)
        put(page,
            "<p class=\"notice\">The room was outside the datasheet's range for %u of the "
            "units.</p>\n",
            outside);
}

static void put_failure(GString *page, const Unit *unit)
{
    g_autofree char *label = words_sample(unit);
    put(page, "<section><h3>%s</h3><ul>\n", label);
    for (uint32_t i = 0; i < unit->findings.count; i++) {
        g_autofree char *finding = words_finding(&unit->findings.at[i]);
        put(page, "<li>%s</li>\n", finding);
    }
    for (uint32_t i = 0; i < unit->reading_count; i++) {
        const Reading *r = &unit->readings[i];
        g_autofree char *value = words_value(r->measure, r->value), *limits = words_limits(r);
        if (r->failed)
            put(page, "<li>%s (%s) is %s; %s</li>\n", measure_names[r->measure],
                mode_names[r->mode], value, limits);
    }
    if (*unit->cause)
        put(page, "<li>%s</li>\n", unit->cause);
    put(page, "</ul>\n");
    GBytes *png = unit->evidence[EVIDENCE_PICTURE];
    if (png) {
        g_autofree char *data = g_base64_encode(g_bytes_get_data(png, NULL), g_bytes_get_size(png));
        put(page,
            "<img alt=\"Sample %u, straightened, with its defects marked\" "
            "src=\"data:image/png;base64,%s\">\n",
            unit->sample, data);
    }
    put(page, "</section>\n");
}

static void put_readings(GString *page, const GArray *summaries)
{
    put(page, "<h2>Readings</h2>\n<table><thead><tr><th>Measurement</th><th>Supply</th><th>Limits</"
              "th><th>Least</th><th>Mean</th><th>Most</th><th>Outside</th></tr></thead>\n");
    for (guint i = 0; i < summaries->len; i++) {
        const Summary *s = &g_array_index(summaries, Summary, i);
        const Measure measure = s->kind.measure;
        g_autofree char *limits = words_limits(&s->kind), *least = words_value(measure, s->least),
                        *mean = words_value(measure, s->mean),
                        *most = words_value(measure, s->most);
        put(page,
            "<tr "
            "class=\"%s\"><td>%s</td><td>%s</td><td>%s</td><td>%s</td><td>%s</td><td>%s</td><td>%u "
            "of %u</td></tr>\n",
            s->failed ? "fail" : "", measure_names[measure], mode_names[s->kind.mode],
            *limits ? limits : "recorded only", least, mean, most, s->failed, s->count);
    }
    put(page, "</table>\n");
}

static char *condition_of(const Unit *unit, int which)
{
    if (which == 0)
        return g_strdup(unit->operator_name);
    if (which == 1)
        return g_strdup_printf("%s, firmware %s, %s", unit->fixture,
                               *unit->firmware ? unit->firmware : "unknown", bus_names[unit->bus]);
    return g_strdup_printf("version %s, SHA-256 %.12s", unit->part_version, unit->part_sha256);
}

/* Each different value once. */
static void put_conditions(GString *page, const Report *report)
{
    static const char *const names[] = {"Operator", "Fixture", "Part file"};
    put(page, "<h2>Conditions</h2>\n<table><tbody>");
    for (int which = 0; which < 3; which++) {
        g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
        for (guint i = 0; i < report->attempts->len; i++) {
            g_autofree char *value = condition_of(report_attempt(report, i), which);
            if (g_hash_table_add(seen, g_strdup(value)))
                fact(page, names[which], value);
        }
    }
    put(page, "</tbody></table>\n");
}

static void put_units(GString *page, const Report *report)
{
    put(page, "<h2>Every test</h2>\n<table><thead><tr><th>Sample</th><th>Time "
              "(UTC)</th><th>Room</th><th>Verdict</th><th>Findings</th></tr></thead>\n");
    for (guint i = 0; i < report->attempts->len; i++) {
        const Unit *unit = report_attempt(report, i);
        g_autofree char *label = words_sample(unit), *outcome = words_outcome(unit),
                        *room = words_room(unit);
        put(page,
            "<tr class=\"%s\"><td>%s</td><td class=\"short\">%s</td><td class=\"%s\">%s</td><td "
            "class=\"short\">%s</td><td>%s</td></tr>\n",
            unit->voided ? "" : verdict_names[unit->verdict], label, unit->tested,
            unit->room_outside ? "" : "short", room, verdict_names[unit->verdict], outcome);
    }
    put(page, "</table>\n");
}

char *html_of_report(const Report *report)
{
    GString *page = g_string_new("");
    put_head(page, &report->lot);
    if (report->lot.status != LOT_PENDING)
        put_counts(page, &report->lot);
    put_gaps(page, report);
    if (report->entries->len > 0)
        put_entries(page, report->entries);
    for (guint i = 0, failures = 0; i < report->attempts->len; i++) {
        if (report_attempt(report, i)->voided ||
            !findings_fail(&report_attempt(report, i)->findings))
            continue;
        if (failures++ == 0)
            put(page, "<h2>Failed units</h2>\n");
        put_failure(page, report_attempt(report, i));
    }
    if (report->attempts->len > 0) {
        put_readings(page, report->summaries);
        put_conditions(page, report);
        put_units(page, report);
    }
    put(page, "</body></html>\n");
    return g_string_free(page, FALSE);
}
