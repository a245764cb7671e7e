/* Shows one unit in two drawing areas: its picture, and its readings between their limits. */
#ifndef STATION_UI_UNIT_PANE_H
#define STATION_UI_UNIT_PANE_H

#include "db/model/record.h"
#include "patterns/image/photo.h"

#include <cairo.h>

/* Set the two ids, and leave the rest zero. */
typedef struct {
    const char *picture_id, *readings_id;
    cairo_surface_t *picture;
    const char *placeholder; /* This text is shown while there is no picture. It may be NULL. */
    Reading readings[MODES * MEASURES];
    uint32_t reading_count;
} UnitPane;

/* Connects the pane to its drawing areas. The pane must outlive them. */
void unit_pane_init(UnitPane *pane);

/* Takes over a picture and shows it. If `picture` is NULL, the pane shows `placeholder`, which is
 * a constant or NULL. */
void unit_pane_set_picture(UnitPane *pane, cairo_surface_t *picture, const char *placeholder);

/* Shows a copy of the unit's readings, without the supply voltages. NULL shows no readings. */
void unit_pane_set_readings(UnitPane *pane, const Unit *unit);

/* Removes the picture and the readings. */
void unit_pane_clear(UnitPane *pane);

/* Decodes the picture that is stored with a unit. Returns a surface that the caller destroys, or
 * NULL if the unit has no readable picture. It takes some milliseconds, so call it in a job. */
cairo_surface_t *picture_from_unit(const Unit *unit);

/* Returns a photograph as a surface, which the caller destroys. A large photograph is scaled down.
 * It takes some milliseconds, so call it in a job. */
cairo_surface_t *picture_from_photo(const Photo *photo);

#endif
