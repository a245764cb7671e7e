/* The two drawings on the left of the lot page. Each function is a Painter (see widgets.h), and
 * draws nothing while no lot is open. */
#ifndef STATION_UI_INSPECT_TRAY_MAP_H
#define STATION_UI_INSPECT_TRAY_MAP_H

#include <cairo.h>

/* Draws the tray from which the next sample is picked, and under it the trays of its box. */
void tray_map_paint(cairo_t *cairo, double width, double height, void *unused);

/* Draws the lot's count of each defect class against the acceptance and rejection numbers. */
void tray_map_paint_counts(cairo_t *cairo, double width, double height, void *unused);

#endif
