/* Works out the switching state of one part and supplier. The state is never stored. It is replayed
 * from the verdicts and QA's orders, so that it stays true after an import or a correction. */
#ifndef STATION_LOT_SWITCHING_HISTORY_H
#define STATION_LOT_SWITCHING_HISTORY_H

#include "station/sampling/switching.h"

/* One change of the switching state of one class. */
typedef struct {
    DefectClass counted;
    int32_t state; /* The new state. */
    char time[RECORD_TIME], reason[RECORD_TEXT];
} SwitchingChange;

typedef struct {
    Switching classes[CLASSES]; /* The state after the events that have been applied. */
    GArray *changes;            /* Each SwitchingChange that those events made. */
    GArray *lots, *orders;      /* All events, as Lot and as AuditEntry, sorted by their turns. */
    guint next_lot, next_order; /* The first events that have not been applied. */
    int64_t turn;               /* The turn of the last event that was applied. */
} SwitchingHistory;

/* Loads the verdicts and orders, including those fetched from other stations, and applies the ones
 * whose turn is below `until`. INT64_MAX gives the present state. Returns false with `error` set if
 * the database fails. The caller clears `history` in either case. */
bool switching_history_load(Store *store, const char *part, const char *supplier, int64_t until,
                            SwitchingHistory *history, GError **error);

/* Applies the further events whose turn is below `until`. */
void switching_history_advance(SwitchingHistory *history, int64_t until);

/* Applies the verdict of a lot that was not on record when the history was loaded. */
void switching_history_apply_lot(SwitchingHistory *history, const Lot *lot);

/* Frees what `history` holds, and zeroes it. It accepts a zeroed history. */
void switching_history_clear(SwitchingHistory *history);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SwitchingHistory, switching_history_clear)

#endif
