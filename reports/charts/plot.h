/* A chart's title, scales and grid, for charts/ alone. */
#ifndef REPORTS_CHARTS_PLOT_H
#define REPORTS_CHARTS_PLOT_H

#include "reports/charts/charts.h"

enum {
    AXIS_SHARE = MEASURES, /* or a Measure */
    AXIS_COUNT
};

typedef struct {
    cairo_t *cairo;
    Box area; /* inside the axes */
    double left, right, low, high;
} Plot;

/* Draws the title, and returns the room below it. Says so, and returns no room, without rows. */
Box plot_title(cairo_t *cairo, Box box, const Chart *chart, const char *title);
/* Draws the grid and the scale from low to high. x runs from left to right. */
Plot plot_start(cairo_t *cairo, Box box, double left, double right, double low, double high,
                int axis);
double plot_x(const Plot *plot, double x);
double plot_y(const Plot *plot, double y);
void plot_x_scale(const Plot *plot, int axis);
/* Under place i of `count`, unless that would crowd them. */
void plot_x_name(const Plot *plot, guint i, guint count, double x, const char *name);
/* A dashed line with its name, across or upright. NAN draws nothing. */
void plot_limit(const Plot *plot, double value, bool upright, uint32_t ink, const char *name);

static inline double chart_number(const Chart *chart, guint row, const char *key)
{
    return sheet_at(chart->sheet, row, key)->number;
}

#endif
