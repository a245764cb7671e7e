#include "reports/records/lot_report.h"

#include "db/store.h"
#include "db/store/runs.h"
#include "reports/queries/statistics.h"
#include "reports/records/waivers.h"

#include <math.h>

/* This leaves room in a file name of 255 bytes for a key and an ending. */
#define MAX_STEM_LENGTH 100

char *report_file_stem(const char *code, uint32_t submission)
{
    GString *name = g_string_new("");
    for (const char *c = code; *c && name->len < MAX_STEM_LENGTH; c = g_utf8_next_char(c)) {
        /* A leading '-' would look like an option to other programs. */
        const bool safe = g_ascii_isalnum(*c) || (*c == '-' && name->len > 0);
        g_string_append_c(name, (char)(safe ? *c : '_'));
    }
    if (submission > 1)
        g_string_append_printf(name, "-%u", submission);
    return g_string_free(name, FALSE);
}

bool report_gives_claim(const Lot *lot)
{
    return lot_standing(lot) == STANDING_REJECTED || lot_standing(lot) == STANDING_ON_HOLD;
}

static void add_to_summaries(GArray *summaries, const Reading *reading)
{
    ReadingSummary *summary = NULL;
    for (guint i = 0; i < summaries->len && !summary; i++) {
        ReadingSummary *other = &g_array_index(summaries, ReadingSummary, i);
        if (readings_alike(&other->kind, reading))
            summary = other;
    }
    if (!summary) {
        const ReadingSummary first = {
            .kind = *reading, .least = INFINITY, .most = -INFINITY, .sd = NAN, .cpk = NAN};
        g_array_append_val(summaries, first);
        summary = &g_array_index(summaries, ReadingSummary, summaries->len - 1);
    }
    summary->count++;
    if (reading->failed)
        summary->failed++;
    summary->least = fmin(summary->least, reading->value);
    summary->most = fmax(summary->most, reading->value);
    summary->mean += (reading->value - summary->mean) / summary->count;
}

static void add_capability(GArray *summaries, const ReadingSum *sum)
{
    const Capability capability = statistics_capability(sum);
    for (guint i = 0; i < summaries->len; i++) {
        ReadingSummary *summary = &g_array_index(summaries, ReadingSummary, i);
        if (readings_alike(&summary->kind, &sum->kind)) {
            summary->sd = capability.sd;
            summary->cpk = capability.cpk;
        }
    }
}

bool report_load(Store *store, const Filter *filter, bool with_evidence, Report *report,
                 GError **error)
{
    *report = (Report){.summaries = g_array_new(FALSE, FALSE, sizeof(ReadingSummary))};
    const Lot *lot = &report->lot;
    g_autoptr(GArray) sums = NULL;
    store_begin(store, false);
    const bool found = store_require_lot(store, filter, &report->lot, error);
    if (found) {
        const Query query = {
            .filter = {.part = lot->part, .submission = lot->submission, .delivery = lot->delivery},
            .by = BY_LOT,
            .measure = NOWHERE};
        report->attempts = store_list_units(store, lot, 0, with_evidence, NULL);
        report->entries = store_list_entries(store, &(Filter){.delivery = lot->delivery}, NULL);
        sums = sums_of_readings(store, &query.filter, BY_ALL, NOWHERE, NULL);
        report->drift = query_drift(store, &query, NULL);
        report->runs = runs_of_delivery(store, lot->delivery, NULL);
        report->waivers = waivers_as_sheet(store, report->entries, lot->submission, NULL);
        store_get_lot(store, lot->delivery, 0, &report->latest, NULL);
        store_find_undecided(store, lot, &report->undecided, NULL);
    }
    if (!store_end(store, found, error) || !report->attempts)
        return false;
    for (guint i = 0, last_sample = 0; i < report->attempts->len; i++) {
        const Unit *unit = report_attempt(report, i);
        if (unit->verdict == VERDICT_RETEST || unit->voided || unit->sample == last_sample)
            continue;
        last_sample = unit->sample;
        for (uint32_t k = 0; k < unit->reading_count; k++)
            add_to_summaries(report->summaries, &unit->readings[k]);
    }
    for (guint i = 0; sums && i < sums->len; i++)
        add_capability(report->summaries, &g_array_index(sums, ReadingSum, i));
    return true;
}

void report_clear(Report *report)
{
    if (report->attempts)
        g_array_unref(report->attempts);
    if (report->summaries)
        g_array_unref(report->summaries);
    if (report->entries)
        g_array_unref(report->entries);
    if (report->runs)
        g_array_unref(report->runs);
    if (report->waivers)
        sheet_free(report->waivers);
    if (report->drift)
        sheet_free(report->drift);
    *report = (Report){0};
}
