/* QA's decisions on whether a lot's goods may be used. */
#ifndef STATION_UI_QA_LOT_DECISIONS_H
#define STATION_UI_QA_LOT_DECISIONS_H

#include "station/ui/qa/qa_card.h"

/* Returns the decisions that apply to the lot, for the `choices` of a QaRequest. The first one
 * never releases the goods. The list ends in NULL, and lasts until the next call. */
const char *const *lot_decisions_list(const Lot *lot);

/* Is the QaAction for those choices. It fails, and changes nothing, if the lot's standing or holds
 * have changed since the card was shown. */
bool lot_decisions_carry_out(const QaSignature *qa, QaRequest *request, GError **error);

#endif
