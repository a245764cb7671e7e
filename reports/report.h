/* One lot's report: the model that every format is written from. */
#ifndef REPORTS_REPORT_H
#define REPORTS_REPORT_H

#include "db/audit.h"
#include "reports/sheet.h"

/* One measurement under one pair of limits, over each unit's first test that stands. */
typedef struct {
    Reading kind; /* its value means nothing */
    uint32_t count, failed;
    double least, mean, most;
} Summary;

typedef struct {
    Lot lot;
    GArray *attempts;  /* Unit, in order */
    GArray *summaries; /* Summary */
    GArray *entries;   /* Entry, of every submission */
    Sheet *drift;      /* as question_drift() gives it */
} Report;

/* Submission 0 is the latest. */
bool report_load(Store *store, const char *code, uint32_t submission, bool with_evidence,
                 Report *report, GError **error);
void report_clear(Report *report);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Report, report_clear)

static inline const Unit *report_attempt(const Report *report, guint index)
{
    return &g_array_index(report->attempts, Unit, index);
}

extern const char *const report_formats[];
/* The format that a file's name suggests. */
const char *report_format_for(const char *path);
/* A name for the lot's report that is safe in any folder or header, as a new string. */
char *report_file_name(const Lot *lot, const char *ending);

/* `format` is a place in report_formats. Replaces the file whole or not at all, and never a
 * database. The path "-" is standard output. */
bool report_write(const Report *report, int format, const char *path, GError **error);

#endif
