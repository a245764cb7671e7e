/* The state that all views of oledqc-station share.
 *
 * Widgets are used on the main loop only, and anything slow runs as a job (see jobs.h). Every
 * function under station/ui must be called on the main loop, unless its comment says otherwise. */
#ifndef STATION_UI_APP_H
#define STATION_UI_APP_H

#include "config/src/language.h"
#include "config/src/part.h"
#include "config/src/settings.h"
#include "db/store.h"
#include "station/devices/gpio/controls.h"

typedef struct {
    /* These three do not change while the window is open, so jobs may read them. */
    Settings settings;
    GArray *parts;      /* The Part of every part file that is correct. It may be empty. */
    Controls *controls; /* The switches and lamps, or NULL if none is wired. */

    Store *main_store; /* The main loop's connection. Use it only for queries that are quick. */
    Store *job_store;  /* The connection of the jobs on QUEUE_DATABASE. */
    char operator_name[RECORD_TEXT]; /* It is "" until an operator signs in. */
    double zoom;  /* The factor on all sizes. It is 1 on a screen of 1366 x 768 pixels. */
    bool closing; /* The user has closed the window, which now waits for its last jobs. */
} App;

extern App app;

/* Returns whether an operator has signed in. */
bool app_is_signed_in(void);

/* Returns the part with that name in any letter case, or NULL if there is none. The part belongs
 * to `app`. Jobs may call this. */
const Part *app_find_part(const char *name);

/* Returns the names of the suppliers on record, without their aliases. The list is empty if the
 * database fails. The caller frees it with g_strfreev(). */
GStrv app_list_suppliers(void);

#endif
