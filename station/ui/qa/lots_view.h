/* The Lots view. It finds a lot, and shows its attempts with their readings and pictures. */
#ifndef STATION_UI_QA_LOTS_VIEW_H
#define STATION_UI_QA_LOTS_VIEW_H

#include "db/model/lot.h"

/* Connects the view's widgets. Call it once. */
void lots_view_init(void);

/* Gives the focus to the search field, and searches again in a job. The selected lot stays selected
 * if it is found. The window calls it when it switches to this view. */
void lots_view_enter(void);

/* Puts a text into the search field, which starts a search if the text is new. */
void lots_view_search(const char *text);

/* Switches to this view, and selects that submission of the lot. */
void lots_view_show_lot(const Lot *lot);

#endif
