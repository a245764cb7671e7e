/* The buttons under a lot in the Lots view. */
#ifndef STATION_UI_QA_LOT_ACTIONS_H
#define STATION_UI_QA_LOT_ACTIONS_H

#include "db/model/lot.h"
#include "db/model/record.h"

/* Connects the buttons. Call it once. */
void lot_actions_init(void);

/* Makes the buttons act on this lot and this attempt, and enables those that apply. Either argument
 * may be NULL, and neither is kept. */
void lot_actions_select(const Lot *lot, const Unit *attempt);

#endif
