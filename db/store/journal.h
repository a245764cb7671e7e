/* Stores what a run adds as it goes: readings, events, full tests and its part file. None of these
 * is ever changed or deleted. `id` is always the id of a run. Call the functions that return
 * nothing between store_begin() and store_end(), which reports their failure. */
#ifndef DB_STORE_JOURNAL_H
#define DB_STORE_JOURNAL_H

#include "db/model/lot.h"
#include "db/model/run.h"
#include "db/sql/connection.h"

/* Stores one reading. The transaction fails if that unit already has one in that round. */
void run_add_reading(Store *store, int64_t id, const RunReading *reading);

/* Lists a run's readings by unit and then by round. With `max_rounds` above 0 it takes about that
 * many rounds, evenly spread, and always the first two and the last two. Returns a new array of
 * RunReading, which the caller unrefs, or NULL with `error` set. */
GArray *run_list_readings(Store *store, const BurninRun *run, int32_t max_rounds, GError **error);

/* Lists the readings of one round by unit. Returns a new array of RunReading, which the caller
 * unrefs, or NULL with `error` set. */
GArray *run_list_round(Store *store, int64_t id, int32_t round, GError **error);

/* Appends an event to the run's log. */
void run_add_event(Store *store, int64_t id, const RunEvent *event);

/* Lists the last `max_events` events, oldest first. Returns a new array of RunEvent, which the
 * caller unrefs, or NULL with `error` set. */
GArray *run_list_events(Store *store, int64_t id, int32_t max_events, GError **error);

/* Stores one attempt at a full test of the unit numbered unit->sample, with its photograph and the
 * part file that judged it. `json` is the attempt as json_of_unit() writes it. */
void run_add_test(Store *store, int64_t id, const Part *part, Moment moment, const Unit *unit,
                  const char *json);

/* Lists a run's full tests, oldest first. Returns a new array of RunTest, which owns their texts
 * and pictures and which the caller unrefs. Returns NULL with `error` set on failure, and also if a
 * stored test cannot be decoded. */
GArray *run_list_tests(Store *store, int64_t id, GError **error);

/* Stores the part file that is to judge the run. */
void run_add_part_file(Store *store, const BurninRun *run, const Part *part);

/* Returns the text of the part file that judges the run, which the caller frees. A run that an
 * earlier release ordered has the part file of its first test. Returns NULL if such a run has had
 * no test yet, or if the store fails. */
char *run_part_text(Store *store, int64_t id);

/* Returns the number of the first open unit that has no verdict for that test, or 0 if there is
 * none. Call it inside a transaction. */
uint32_t run_next_untested(Store *store, int64_t id, Moment moment);

#endif
