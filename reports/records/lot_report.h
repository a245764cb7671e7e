/* Loads all that is on record about one submission of a lot. */
#ifndef REPORTS_RECORDS_LOT_REPORT_H
#define REPORTS_RECORDS_LOT_REPORT_H

#include "db/store/audit.h"
#include "reports/queries/queries.h"

/* The statistics of one measurement under one pair of limits. Each unit contributes its first
 * attempt that has a verdict and is not void. */
typedef struct {
    /* It gives the measurement, the supply mode and the limits. Its value is unused. */
    Reading kind;
    uint32_t count, failed;
    double least, mean, most, sd, cpk;
} ReadingSummary;

typedef struct {
    Lot lot;
    Lot latest;        /* The delivery's latest submission, which may be the same one. */
    Lot undecided;     /* The result of store_find_undecided(). Its id is 0 if there is none. */
    GArray *attempts;  /* Each attempt as a Unit, in the order of samples and attempts. */
    GArray *summaries; /* A ReadingSummary for each measurement. */
    GArray *entries;   /* Each audit AuditEntry of the delivery, from all of its submissions. */
    Sheet *drift;      /* The result of query_drift() for this lot. */
    GArray *runs;      /* Each BurninRun of units from the delivery. */
    Sheet *waivers;    /* The result of waivers_as_sheet(). */
} Report;

/* Loads the lot that store_require_lot() finds by `filter`, from one state of the database. The
 * attempts have their pictures only if `with_evidence` is true. Returns false with `error` set if
 * there is no such lot or the database fails. The caller clears `report` in either case. */
bool report_load(Store *store, const Filter *filter, bool with_evidence, Report *report,
                 GError **error);

/* Frees what the report holds, and zeroes it. It accepts a zeroed report. */
void report_clear(Report *report);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Report, report_clear)

/* Returns the attempt at that index, which belongs to the report. */
static inline const Unit *report_attempt(const Report *report, guint index)
{
    return &g_array_index(report->attempts, Unit, index);
}

/* Returns the filter that selects just this submission of this delivery. */
static inline Filter report_filter(const Lot *lot)
{
    return (Filter){.delivery = lot->delivery, .submission = lot->submission};
}

/* Returns whether a supplier claim can be made for the lot, which must be rejected or on hold. */
bool report_gives_claim(const Lot *lot);

/* Returns a name for the lot's files, without an ending. It has only ASCII letters, digits, '-' and
 * '_', so it is safe in any folder or mail header. The caller frees it. */
char *report_file_stem(const char *code, uint32_t submission);

#endif
