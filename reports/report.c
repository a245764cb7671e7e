#include "reports/report.h"

#include "config/language.h"
#include "reports/html.h"
#include "reports/json.h"
#include "reports/questions/questions.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

const char *const report_formats[] = {"html", "json", NULL};

const char *report_format_for(const char *path)
{
    return g_str_has_suffix(path, ".json") ? "json" : "html";
}

char *report_file_name(const Lot *lot, const char *ending)
{
    GString *name = g_string_new("");
    for (const char *c = lot->code; *c && name->len < 100; c = g_utf8_next_char(c)) {
        const gunichar letter = g_utf8_get_char(c);
        g_string_append_unichar(
            name, g_unichar_isalnum(letter) || (letter == '-' && name->len) ? letter : '_');
    }
    if (lot->submission > 1)
        g_string_append_printf(name, "-%u", lot->submission);
    g_string_append_printf(name, ".%s", ending);
    return g_string_free(name, FALSE);
}

static void summarise(GArray *summaries, const Reading *reading)
{
    Summary *s = NULL;
    for (guint i = 0; i < summaries->len && !s; i++) {
        Summary *other = &g_array_index(summaries, Summary, i);
        if (readings_alike(&other->kind, reading))
            s = other;
    }
    if (!s) {
        const Summary first = {.kind = *reading, .least = INFINITY, .most = -INFINITY};
        g_array_append_val(summaries, first);
        s = &g_array_index(summaries, Summary, summaries->len - 1);
    }
    s->count++;
    s->failed += reading->failed;
    s->least = fmin(s->least, reading->value);
    s->most = fmax(s->most, reading->value);
    s->mean += (reading->value - s->mean) / s->count;
}

bool report_load(Store *store, const char *code, uint32_t submission, bool with_evidence,
                 Report *report, GError **error)
{
    *report = (Report){.summaries = g_array_new(FALSE, FALSE, sizeof(Summary))};
    const Lot *lot = &report->lot;
    store_begin(store, false);
    const bool found = store_need_lot(store, code, submission, &report->lot, error);
    if (found) {
        const Query query = {
            {.lot = code, .part = lot->part, .submission = lot->submission}, BY_LOT, NOWHERE};
        report->attempts = store_list_units(store, lot, 0, with_evidence, NULL);
        report->entries = store_list_entries(store, &(Filter){.lot = code}, NULL);
        report->drift = question_drift(store, &query, NULL);
    }
    if (!store_end(store, found, error) || !report->attempts)
        return false;
    for (guint i = 0, measured = 0; i < report->attempts->len; i++) {
        const Unit *unit = report_attempt(report, i);
        if (unit->verdict == VERDICT_RETEST || unit->voided || unit->sample == measured)
            continue;
        measured = unit->sample;
        for (uint32_t k = 0; k < unit->reading_count; k++)
            summarise(report->summaries, &unit->readings[k]);
    }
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
    if (report->drift)
        sheet_free(report->drift);
    *report = (Report){0};
}

static bool is_database(const char *path)
{
    char head[16] = {0};
    FILE *file = fopen(path, "rb");
    const bool found = file && fread(head, 1, sizeof head, file) == sizeof head &&
                       memcmp(head, "SQLite format 3", sizeof head) == 0;
    if (file)
        fclose(file);
    return found || g_str_has_suffix(path, "-wal");
}

/* A pipe or a device is written to, not replaced. */
static bool write_through(const char *path, const char *text, GError **error)
{
    FILE *file = strcmp(path, "-") == 0 ? stdout : fopen(path, "a");
    const bool written = file && fputs(text, file) >= 0 && fflush(file) == 0;
    if (!written)
        g_set_error(error, STORE_ERROR, STORE_ERROR_IO, "cannot write %s: %s", path,
                    g_strerror(errno));
    if (file && file != stdout)
        fclose(file);
    return written;
}

bool report_write(const Report *report, int format, const char *path, GError **error)
{
    language_suspend(true);
    g_autofree char *text = format == 0 ? html_of_report(report) : json_text_of_report(report);
    language_suspend(false);
    if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0 ||
        (g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_REGULAR)))
        return write_through(path, text, error);
    if (!is_database(path))
        return g_file_set_contents(path, text, -1, error);
    g_set_error(error, STORE_ERROR, STORE_ERROR_INPUT,
                "%s is a database; choose another name for the report", path);
    return false;
}
