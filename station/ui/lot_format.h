/* How a lot is named and coloured, the same in every view. Each text is a new string. */
#ifndef STATION_UI_LOT_FORMAT_H
#define STATION_UI_LOT_FORMAT_H

#include "station/ui/window.h"

/* "Lot AB12, delivery 7: 810 of P from S" */
char *lot_format_heading(const Lot *lot);
/* The delivery's number alone. */
char *lot_format_delivery(const Lot *lot);
/* "Received 2026-11-03, order 77, delivery note 12" */
char *lot_format_receipt(const Lot *lot);
/* The status with what qualifies it. For an open lot, it says how many units have been tested. */
char *lot_format_standing(const Lot *lot);
/* The reasons of the lot's holds as sentences, or NULL if it has none. */
char *lot_format_holds(const Lot *lot);
/* Says when a lot that no longer waits was judged, and how it stands now. */
char *lot_format_closed(const Lot *lot);

/* The style class of the lot's badge, which is green only if the goods may be used. Not a new
 * string. */
const char *lot_badge_style(const Lot *lot);
/* The colour of its row in a list, or NULL. Not a new string. */
const char *lot_row_colour(const Lot *lot);

#endif
