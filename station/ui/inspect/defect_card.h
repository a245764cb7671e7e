/* The card on which the operator reports a defect that is seen by eye. The operator chooses the
 * defect and types its size, and the card shows its class by the part's rules. */
#ifndef STATION_UI_INSPECT_DEFECT_CARD_H
#define STATION_UI_INSPECT_DEFECT_CARD_H

/* Connects the card's widgets, and the lot page's button that opens the card. Call it once. */
void defect_card_init(void);

#endif
