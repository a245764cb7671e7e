/* One unit's picture and its readings between their limits, in two drawing areas. */
#ifndef STATION_UI_UNIT_PANE_H
#define STATION_UI_UNIT_PANE_H

#include "station/ui/window.h"

typedef struct {
    const char *picture_id, *readings_id;
    cairo_surface_t *picture;
    const char *excuse; /* shown where there is no picture */
    Reading readings[MODES * MEASURES];
    uint32_t count;
} UnitPane;

void unit_pane_connect(UnitPane *pane);
/* Takes over the picture, which may be NULL. */
void unit_pane_picture(UnitPane *pane, cairo_surface_t *picture, const char *excuse);
/* NULL clears them. */
void unit_pane_readings(UnitPane *pane, const Unit *unit);

/* For jobs, since both take some milliseconds. NULL without a picture. */
cairo_surface_t *picture_of_unit(const Unit *unit);
cairo_surface_t *picture_of_photo(const Photo *photo);

#endif
