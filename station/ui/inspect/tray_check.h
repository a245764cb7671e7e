/* Compares the label of a tray with the deliveries on record. */
#ifndef STATION_UI_INSPECT_TRAY_CHECK_H
#define STATION_UI_INSPECT_TRAY_CHECK_H

#include "station/labels/label.h"

/* Returns whether the label has an order number, and it is that delivery's. */
bool tray_label_has_order(const Label *label, const Lot *lot);

/* Removes from an array of Lot the deliveries that do not fit the label. It compares the part, then
 * the supplier, then the order number. A field that fits none of the deliveries is ignored. */
void tray_keep_best_matches(const Label *label, GArray *deliveries);

/* Checks that a tray with this label can belong to the lot. Returns false with `error` set if it
 * cannot, or if the database fails. Otherwise it shows a warning if something on the label needs a
 * second look, or else the label's note or `confirmation`, which may be NULL. */
bool tray_check_label(const Label *label, const Lot *lot, const char *confirmation, GError **error);

/* Checks a label that was scanned during the session's lot. A tray of another lot or delivery
 * blocks testing, and a tray of this one allows it again. */
void tray_check_during_lot(const Label *label);

/* Blocks testing, and shows the cause in a red strip. It is worded like the message of a GError. */
void tray_check_block(const char *cause);

/* Allows testing again after a wrong tray. */
void tray_check_unblock(void);

#endif
