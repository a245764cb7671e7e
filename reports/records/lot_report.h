/* All that is on record of one lot. */
#ifndef REPORTS_RECORDS_LOT_REPORT_H
#define REPORTS_RECORDS_LOT_REPORT_H

#include "db/store/audit.h"
#include "reports/text/sheet.h"

/* One measurement under one pair of limits, over each unit's first test that stands. */
typedef struct {
    Reading kind; /* its value means nothing */
    uint32_t count, failed;
    double least, mean, most, sd, cpk;
} Summary;

typedef struct {
    Lot lot;
    Lot latest;        /* the delivery's latest submission, which may be the same */
    Lot undecided;     /* as store_find_undecided() gives it */
    GArray *attempts;  /* Unit, in order */
    GArray *summaries; /* Summary */
    GArray *entries;   /* Entry, of every submission */
    Sheet *drift;      /* as query_drift() gives it */
    GArray *runs;      /* BurninRun, of the delivery's units */
    Sheet *waivers;    /* as waivers_as_sheet() gives it */
} Report;

/* Loads the lot that store_need_lot() finds by `filter`. Clear the report, whatever this returns.
 */
bool report_load(Store *store, const Filter *filter, bool with_evidence, Report *report,
                 GError **error);
void report_clear(Report *report);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Report, report_clear)

static inline const Unit *report_attempt(const Report *report, guint index)
{
    return &g_array_index(report->attempts, Unit, index);
}

/* The filter that names just this submission of this delivery. */
static inline Filter report_filter(const Lot *lot)
{
    return (Filter){.delivery = lot->delivery, .submission = lot->submission};
}

/* Whether the lot is rejected or on hold. */
bool report_gives_claim(const Lot *lot);
/* A name for the lot's files that is safe in any folder or header, as a new string. */
char *report_file_stem(const char *code, uint32_t submission);

#endif
