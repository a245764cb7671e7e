/* QA's changes to the list of suppliers, and to the checks that are waived at this station. */
#ifndef STATION_UI_QA_SUPPLIERS_WAIVERS_H
#define STATION_UI_QA_SUPPLIERS_WAIVERS_H

/* Shows the waivers that are in force, and offers the changes. The one that the user chooses opens
 * the QA card. It shows a notice if the database fails. */
void suppliers_waivers_ask(void);

#endif
