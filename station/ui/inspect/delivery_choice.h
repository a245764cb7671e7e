/* Finds the delivery that a tray's label means, while no lot is being inspected. One lot code can
 * come in several deliveries, so it asks the operator whenever the label leaves a doubt. */
#ifndef STATION_UI_INSPECT_DELIVERY_CHOICE_H
#define STATION_UI_INSPECT_DELIVERY_CHOICE_H

#include "station/labels/label.h"
#include "station/ui/choice_card.h"

/* The rows of the question that delivery_choice_ask_other_goods() asks. */
enum {
    GOODS_SHOW_EARLIER, /* Show the record of the earlier delivery. This row is selected first. */
    GOODS_ARE_NEW
};

/* Opens the delivery that the label means, asks which one it is, or shows the receipt form. It
 * shows any error as a notice. */
void delivery_choice_handle_label(const Label *label);

/* Asks whether the goods at the station are really a new delivery. `earlier` is a delivery of the
 * same lot code, part and supplier that waits for QA's decision. */
void delivery_choice_ask_other_goods(const Lot *earlier, ChoiceHandler handler);

#endif
