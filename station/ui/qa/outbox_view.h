/* The Outbox view. It lists the messages to the plant's systems, and sends them in the background
 * for as long as the window is open. */
#ifndef STATION_UI_QA_OUTBOX_VIEW_H
#define STATION_UI_QA_OUTBOX_VIEW_H

/* Connects the view's widgets, and starts to send and to poll the database. Call it once. */
void outbox_view_init(void);

/* Gives the focus to the list, and reloads it in a job. The window calls it when it switches to
 * this view. */
void outbox_view_enter(void);

/* Tells the job that is sending to end soon. Unsent messages stay in the outbox. */
void outbox_view_stop_sending(void);

/* Closes the connections that were used for sending. Call it after the main loop has ended. */
void outbox_view_release(void);

#endif
