/* Stores a correction from the receipt form, for a lot that has had no test. An operator may
 * correct a receipt that was typed at the station. An imported receipt or a later submission needs
 * QA. */
#ifndef STATION_UI_INSPECT_RECEIPT_AMEND_H
#define STATION_UI_INSPECT_RECEIPT_AMEND_H

#include "station/lot/qa_actions.h"

/* Stores the amendment in a job, after asking for QA's signature if that is needed. It then leaves
 * the form. Every field of `amendment` must be given, and both arguments are copied. It does
 * nothing while another amendment is being stored, and it shows any error in the window. */
void receipt_amend_start(const Lot *lot, const Amendment *amendment);

#endif
