/* The Quality view: the charts with their filters, and QA's changes to the switching rules'
 * state. */
#ifndef STATION_UI_QA_QUALITY_VIEW_H
#define STATION_UI_QA_QUALITY_VIEW_H

/* Connects the view's widgets. Call it once. While the view is showing, it follows the database. */
void quality_view_init(void);

/* Gives the focus to the first filter, and reloads the charts in a job. The window calls it when it
 * switches to this view. */
void quality_view_enter(void);

#endif
