/* The lot page: the lot's progress, the unit to pick next, and the operator's buttons. */
#ifndef STATION_UI_INSPECT_LOT_VIEW_H
#define STATION_UI_INSPECT_LOT_VIEW_H

#include "station/ui/unit_pane.h"

/* Connects the page's widgets. Call it once. */
void lot_view_init(void);

/* Updates the page and the window's title from the session. It does nothing while no lot is
 * open. */
void lot_view_refresh(void);

/* Returns whether this page is showing with no card over it, so that a key may start a test. */
bool lot_view_is_in_front(void);

/* Returns the pane that shows the current unit. It belongs to the page. */
UnitPane *lot_view_pane(void);

#endif
