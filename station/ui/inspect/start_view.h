/* The start page, which waits for a badge and then for a tray. It lists the lots that wait. */
#ifndef STATION_UI_INSPECT_START_VIEW_H
#define STATION_UI_INSPECT_START_VIEW_H

#include "station/labels/label.h"

/* Connects the page's widgets and the button that signs the operator out. Call it once. */
void start_view_init(void);

/* Makes this the page of the Inspect view. It does not switch to that view. */
void start_view_show(void);

/* Gets the page ready for a scan, and reloads its list in a job. The window calls it whenever this
 * page comes into view. */
void start_view_enter(void);

/* Keeps a copy of a label that was refused, so that F5 can fill in the receipt form from it. */
void start_view_keep_label(const Label *label);

/* Signs an operator in, in place of any other. An open lot stays open. */
void start_view_sign_in(const char *name);

#endif
