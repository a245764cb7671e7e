/* Stores runs and their units. Call the functions that return nothing between store_begin() and
 * store_end(), which reports their failure. */
#ifndef DB_STORE_RUNS_H
#define DB_STORE_RUNS_H

#include "db/model/lot.h"
#include "db/model/run.h"
#include "db/sql/connection.h"
#include "db/store/journal.h"

/* Stores a new run with `pieces` open units, and sets its id and its time of creation. The
 * transaction fails if the run is simulated and the database holds real work, or the reverse. */
void run_add(Store *store, BurninRun *run);

/* Stores the fields that the scheduler sets, and writes the present time to `saved`. */
void run_save(Store *store, BurninRun *run);

/* Stores the fields that people set: `paused`, `aborted` and `answered`. */
void run_save_orders(Store *store, const BurninRun *run);

/* Reads the run with that id. Returns false with `error` set on failure, which is a
 * STORE_ERROR_INPUT if there is no such run. */
bool run_find(Store *store, int64_t id, BurninRun *run, GError **error);

/* Lists the open runs, oldest first, and then at most `max_closed` closed runs, newest first.
 * Returns a new array of BurninRun, which the caller unrefs, or NULL with `error` set. */
GArray *runs_list(Store *store, int32_t max_closed, GError **error);

/* Lists the runs whose units came from that delivery, oldest first. Returns a new array of
 * BurninRun, which the caller unrefs, or NULL with `error` set. */
GArray *runs_of_delivery(Store *store, int64_t delivery, GError **error);

/* Stores a unit of the run with that id. A unit whose stored result is not open stays as it is. */
void run_save_unit(Store *store, int64_t id, const RunUnit *unit);

/* Lists a run's units by number. Returns a new array of RunUnit, which the caller unrefs, or NULL
 * with `error` set. */
GArray *run_list_units(Store *store, int64_t id, GError **error);

#endif
