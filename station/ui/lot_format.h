/* The words and colours for a lot, which are the same in every view. All texts are translated. Jobs
 * may call these functions. */
#ifndef STATION_UI_LOT_FORMAT_H
#define STATION_UI_LOT_FORMAT_H

#include "db/model/lot.h"

/* Returns a heading such as "Lot AB12, delivery 7: 810 of P from S". The caller frees it. */
char *lot_format_heading(const Lot *lot);

/* Returns the number of the lot's delivery as text. The caller frees it. */
char *lot_format_delivery(const Lot *lot);

/* Returns a line such as "Received 2026-11-03, order 77, delivery note 12". The caller frees it. */
char *lot_format_receipt(const Lot *lot);

/* Returns how many units of an open lot have been tested, or the status of any other lot. The
 * caller frees the text. */
char *lot_format_progress(const Lot *lot);

/* Returns the reasons for the lot's holds as sentences, which the caller frees. Returns NULL if the
 * lot has no hold. */
char *lot_format_holds(const Lot *lot);

/* Returns two sentences about a lot that no longer waits for inspection: when it was judged or
 * received, and what its status is now. The caller frees the text. */
char *lot_format_closed(const Lot *lot);

/* Returns the class in style.css for the lot's status badge, which is green only if the goods may
 * be used. The name is a constant. */
const char *lot_badge_style(const Lot *lot);

/* Returns the colour of the lot's row for list_rows_add(). It is a constant, or NULL. */
const char *lot_row_colour(const Lot *lot);

/* Returns whether two copies of a lot have the same standing and the same reasons for their
 * holds. */
bool lot_reads_the_same(const Lot *a, const Lot *b);

#endif
