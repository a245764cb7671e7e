/* Draws the burn-in rack, with a row for each fixture and a cell for each of its sockets. */
#ifndef STATION_UI_QA_RACK_MAP_H
#define STATION_UI_QA_RACK_MAP_H

#include <cairo.h>
#include <glib.h>
#include <stdint.h>

/* Draws the sockets that occupancy_list() has returned, and highlights those of one run. It draws
 * only the heading if `sockets` is NULL. */
void rack_map_paint(cairo_t *cairo, double width, double height, const GArray *sockets,
                    int64_t run_id);

#endif
