/* What is in each socket of the rack, according to the database. It touches no equipment. */
#ifndef STATION_BURNIN_OCCUPANCY_H
#define STATION_BURNIN_OCCUPANCY_H

#include "config/src/settings.h"
#include "db/store/runs.h"
#include "reports/text/sheet.h"

typedef struct {
    Site site;
    uint32_t fixture;  /* The fixture's serial number. */
    uint32_t socket;   /* It counts from 1. */
    int64_t run_id;    /* It is 0 for a free socket. */
    uint32_t unit;     /* It is 0 for a free socket. */
    Result result;     /* The unit's result. It is RESULT_OPEN for a free socket. */
    bool under_stress; /* The unit is still in its run, which is in its stress, not paused. */
    const char *state; /* A constant word for people: the run's state, the result, or "free". */
    /* The last readings, and the run's remaining stress. They are NAN unless the unit is still in
     * its run. The light is a share of the unit's first light. */
    double light, icc, hours_left;
} SocketUse;

/* Lists every socket, fixture by fixture. Returns a new array of SocketUse, which the caller
 * unrefs, or NULL with `error` set. */
GArray *occupancy_list(Store *store, const Settings *settings, GError **error);

/* Returns that list as a new sheet, which the caller frees, or NULL with `error` set. */
Sheet *occupancy_sheet(Store *store, const Settings *settings, GError **error);

#endif
