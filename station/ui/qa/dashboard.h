/* Loads everything that the Quality view shows, from one state of the database. */
#ifndef STATION_UI_QA_DASHBOARD_H
#define STATION_UI_QA_DASHBOARD_H

#include "config/src/part.h"
#include "db/store.h"
#include "reports/charts/charts.h"

typedef enum {
    CHART_YIELD,
    CHART_PARETO,
    CHART_SCORECARD,
    CHART_MAP,
    CHART_HISTOGRAM,
    CHART_CONTROL,
    CHART_OC_MAJOR,
    CHART_OC_MINOR,
    DASHBOARD_CHARTS
} DashboardChart;

/* One of the readings that a part's test takes. */
typedef struct {
    SupplyMode mode;
    Measure measure;
} ReadingKind;

typedef struct {
    /* The caller sets these filters, and zeroes the other fields. An empty text matches all
     * lots. */
    char part_name[PART_TEXT], supplier[RECORD_TEXT], since[RECORD_TIME];
    /* The histogram and the control chart show this reading. If `has_reading` is false, or the part
     * has no such reading, dashboard_load() changes it to the part's main one. */
    ReadingKind reading;
    bool has_reading;

    /* Some charts can show only one part, supplier or plan. Where the filters leave several, they
     * show those of the newest lot that matches. */
    Lot newest_lot;   /* Its id is 0 if no lot matches. */
    const Part *part; /* It belongs to `app`. It is NULL if no part file has that part. */
    Chart charts[DASHBOARD_CHARTS];
    Sheet *suppliers; /* The scorecard of all suppliers, whatever the filters are. */
    /* The texts beside the charts. Each may be NULL. */
    char *capability, *drift, *switching, *risks[CLASSES];
} Dashboard;

/* Is the JobWork that fills in a Dashboard, on QUEUE_DATABASE. Returns false with `error` set on
 * failure. Either way, the caller must call dashboard_clear(). */
bool dashboard_load(void *dashboard, GError **error);

/* Frees the dashboard's sheets and texts, and zeroes it. */
void dashboard_clear(Dashboard *dashboard);

/* Returns whether a test of the part can give that reading. */
bool dashboard_part_has_reading(const Part *part, ReadingKind reading);

#endif
