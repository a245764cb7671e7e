/* The receipt form. It takes a delivery that has no receipt, or amends a receipt before the lot's
 * first test. */
#ifndef STATION_UI_INSPECT_RECEIPT_VIEW_H
#define STATION_UI_INSPECT_RECEIPT_VIEW_H

#include "station/labels/label.h"

#include <gtk/gtk.h>

/* Connects the form's widgets. Call it once. */
void receipt_view_init(void);

/* Leaves the session's lot, and shows the form for a new delivery, filled in from the label.
 * `earlier` is another delivery with the same label, or NULL. It gives the part and the supplier
 * where the label does not. */
void receipt_view_show_new(const Label *label, const Lot *earlier);

/* Leaves the session's lot, and shows the form for amending a lot that has had no test. */
void receipt_view_show_amend(const Lot *lot);

/* Gives the focus to the first field that needs an answer. */
void receipt_view_focus(void);

/* Fills in the fields that the label has. Returns false, and does nothing, unless the form is
 * showing. */
bool receipt_view_take_label(const Label *label);

/* Chooses the part that `text` names. Returns false, and does nothing, unless the form is showing
 * and there is such a part. */
bool receipt_view_take_part(const char *text);

/* Returns whether the form is showing and has this lot code. */
bool receipt_view_has_lot_code(const char *code);

/* Returns whether the entry is the order number or the delivery note. Operators may scan these from
 * the papers that came with the goods. */
bool receipt_view_entry_takes_scans(const GtkEntry *entry);

#endif
