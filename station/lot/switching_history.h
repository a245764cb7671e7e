/* The switching of one part and supplier. It is never stored: it follows from their verdicts and
 * QA's orders, so that it stays true after an import or a correction. */
#ifndef STATION_LOT_SWITCHING_HISTORY_H
#define STATION_LOT_SWITCHING_HISTORY_H

#include "station/sampling/switching.h"

typedef struct {
    DefectClass counted;
    int32_t state;
    char time[RECORD_TIME], reason[RECORD_TEXT];
} Change;

typedef struct {
    Switching classes[CLASSES];
    GArray *changes;       /* of Change, so far */
    GArray *lots, *orders; /* in turn */
    guint next_lot, next_order;
    int64_t turn; /* of the last event taken */
} SwitchingHistory;

/* Takes the events whose turns are below `until`: INT64_MAX for the present state. */
bool switching_history_load(Store *store, const char *part, const char *supplier, int64_t until,
                            SwitchingHistory *history, GError **error);
void switching_history_advance(SwitchingHistory *history, int64_t until);
/* Takes a lot that was not on record when the history was loaded. */
void switching_history_take(SwitchingHistory *history, const Lot *lot);
void switching_history_clear(SwitchingHistory *history);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SwitchingHistory, switching_history_clear)

#endif
