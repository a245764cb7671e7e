/* The answers to QA's questions as pictures. Each draws a bounded number of marks, however long the
 * sheet is. */
#ifndef REPORTS_CHARTS_CHARTS_H
#define REPORTS_CHARTS_CHARTS_H

#include "reports/charts/canvas.h"
#include "reports/text/sheet.h"

typedef struct {
    const Sheet *sheet;    /* NULL while it is being worked out */
    guint start, end;      /* the rows to draw */
    const char *subject;   /* for the title, or NULL */
    int32_t width, height; /* of the glass, for the map */
} Chart;

typedef void (*ChartDrawer)(cairo_t *cairo, Box box, const Chart *chart);

/* tallies.c: of the like-named questions; yield by day, and the scorecard by supplier. */
void chart_yield(cairo_t *cairo, Box box, const Chart *chart);
void chart_pareto(cairo_t *cairo, Box box, const Chart *chart);
void chart_scorecard(cairo_t *cairo, Box box, const Chart *chart);
void chart_map(cairo_t *cairo, Box box, const Chart *chart);
/* curves.c: the first two take the rows of one measurement. */
void chart_histogram(cairo_t *cairo, Box box, const Chart *chart);
void chart_control(cairo_t *cairo, Box box, const Chart *chart);
void chart_oc(cairo_t *cairo, Box box, const Chart *chart);
/* ageing.c: of a run's readings, a line for each unit against its hours. */
void chart_light(cairo_t *cairo, Box box, const Chart *chart);
void chart_current(cairo_t *cairo, Box box, const Chart *chart);

#endif
