/* The Burn-in view. It shows the runs that `oledqc service` carries out, and passes the operator's
 * commands to that service through the database. */
#ifndef STATION_UI_QA_BURNIN_VIEW_H
#define STATION_UI_QA_BURNIN_VIEW_H

/* Connects the view's widgets, and starts to poll the database. Call it once. Even while the view
 * is hidden, its tab shows a warning sign when a run needs a person. */
void burnin_view_init(void);

/* Gives the focus to the list of runs, and reloads the view in a job. The window calls it when it
 * switches to this view. */
void burnin_view_enter(void);

#endif
