/* All that the Quality view shows, worked out in one job. */
#ifndef STATION_UI_QA_DASHBOARD_H
#define STATION_UI_QA_DASHBOARD_H

#include "reports/charts/charts.h"
#include "station/ui/window.h"

enum {
    CHART_YIELD,
    CHART_PARETO,
    CHART_SCORECARD,
    CHART_MAP,
    CHART_HISTOGRAM,
    CHART_CONTROL,
    CHART_OC, /* Major's, and then Minor's */
    CHARTS = CHART_OC + CLASSES
};

typedef struct {
    /* What is asked; an empty text lets everything through. */
    char part[PART_TEXT], supplier[RECORD_TEXT], since[RECORD_TIME];
    int32_t reading; /* mode * MEASURES + measure, or NOWHERE for the part's main current */
    /* The answers. What needs one part, supplier or plan takes those of the latest lot. */
    Lot latest;
    Chart charts[CHARTS];
    Sheet *suppliers;
    char *capability, *drift, *switching, *risks[CLASSES];
} Dashboard;

bool dashboard_work_out(void *dashboard, GError **error);
void dashboard_clear(Dashboard *dashboard);

#endif
