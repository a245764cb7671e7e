/* The station's SQLite database. Whatever a function here reports as done is synced to disk, unless
 * it is called inside store_begin(). */
#ifndef DB_STORE_STORE_H
#define DB_STORE_STORE_H

#include "db/model/lot.h"
#include "db/sql/connection.h"
#include "db/store/data_source.h"
#include "db/store/part_files.h"

/* Without `create`, a file that does not exist reads as empty and is not made, and a
 * postgresql:// URL opens the plant's database for reading. */
Store *store_open(const char *path, bool create, GError **error);

/* Reads a station's whole file, for damage. */
bool store_verify(Store *store, GError **error);
/* A number that changes when another connection has written. */
int64_t store_version(Store *store);

/* NULL and 0 let everything through. The lot code and the part match in any case, and the
 * supplier under any of its names. */
typedef struct {
    const char *lot, *part, *supplier;
    const char *since, *until; /* UTC days, both included */
    uint32_t submission;
    int64_t delivery;
} Filter;

/* lots.c */
/* Stores a lot with no id, and gives it one, and a delivery number if it has none. With an id, it
 * rewrites a pending lot, or an open one that has no attempt yet and an ACTION_AMEND entry. Unless
 * the lot is pending, its plans are stored too, and `part` unless that is NULL. It refuses a
 * simulated lot among real ones, and the reverse. */
bool store_put_lot(Store *store, Lot *lot, const Part *part, GError **error);
/* Adds an imported row to those that have claimed a lot. `receipt` is a text that identifies the
 * row, and does not hold RECEIPT_END. */
bool store_add_receipt(Store *store, const Lot *lot, const char *receipt, GError **error);
#define RECEIPT_END "\x1e"
/* Returns those texts as a new array, or NULL on error. */
GStrv store_list_receipts(Store *store, const Lot *lot, GError **error);
/* Finds the first submission that the row has claimed, among those whose first row begins with
 * `stem`. It leaves lot->id 0 when there is none. */
bool store_find_receipt(Store *store, const char *stem, const char *receipt, Lot *lot,
                        GError **error);
/* Finds the first submission that an earlier release stored under exactly that code. It leaves
 * lot->id 0 when there is none. */
bool store_find_migrated(Store *store, const char *code, Lot *lot, GError **error);
/* Stores a new status, `closed` and turn, with an audit entry. */
bool store_set_status(Store *store, const Lot *lot, const char *name, const char *reason,
                      GError **error);
/* Submission 0 is the latest. It leaves lot->id 0 when there is none. */
bool store_get_lot(Store *store, int64_t delivery, uint32_t submission, Lot *lot, GError **error);
/* Of Lot, in the order of storing. The filter's dates are those of receipt. */
GArray *store_list_lots(Store *store, const Filter *filter, GError **error);
/* Of Lot, at most `most`, the open ones first and then the newest: those whose code, part, supplier
 * or status holds the text, or with NULL those that wait to be inspected. */
GArray *store_search_lots(Store *store, const char *text, int32_t most, GError **error);
/* Of uint32_t, in order. */
GArray *store_failed_samples(Store *store, const Lot *lot, GError **error);
/* Verdicts and QA's orders act on switching in the order of their turns: microseconds since 1970,
 * but later than any turn that the part and supplier have, whatever the clock does. */
int64_t store_next_turn(Store *store, const char *part, const char *supplier);

/* lookup.c */
/* Returns a new array of Lot, or NULL on error. It has the latest submission of each delivery that
 * fits the filter's names and number. The one judged last comes first, and one that has no verdict
 * is placed by its day of receipt. */
GArray *store_list_deliveries(Store *store, const Filter *filter, GError **error);
/* Among those, finds the one that is open or pending, or else the one judged last, and reads the
 * filter's submission of it, or with 0 the latest. It fails if several are open or pending, and
 * leaves lot->id 0 when there is none. */
bool store_find_lot(Store *store, const Filter *filter, Lot *lot, GError **error);
/* The same, where finding none is an error. `lot` is changed only on success. */
bool store_need_lot(Store *store, const Filter *filter, Lot *lot, GError **error);
/* Says whether an act can apply to a lot. */
typedef bool (*LotTest)(const Lot *lot);
/* These two take the one delivery that passes `applies`, and fail if several do. If none does, or
 * `applies` is NULL, they choose as the two above. */
bool store_find_lot_for(Store *store, const Filter *filter, LotTest applies, Lot *lot,
                        GError **error);
bool store_need_lot_for(Store *store, const Filter *filter, LotTest applies, Lot *lot,
                        GError **error);
/* For a first submission, which need not be stored yet. Finds an earlier delivery of its code, part
 * and supplier that awaits QA's decision. It leaves earlier->id 0 when there is none. */
bool store_find_undecided(Store *store, const Lot *lot, Lot *earlier, GError **error);
/* Reads the same delivery and submission again. */
bool store_reload_lot(Store *store, Lot *lot, GError **error);

/* units.c */
/* Stores an attempt, and sets unit->attempt. Unless it is meant `again`, fails when another program
 * has given that sample a verdict. */
bool store_add_unit(Store *store, const Lot *lot, const Part *part, bool again, Unit *unit,
                    GError **error);
/* Sets an attempt aside, by an audit entry. */
bool store_void(Store *store, const Lot *lot, uint32_t sample, uint32_t attempt, const char *name,
                const char *reason, GError **error);
/* Of Unit: the attempts at one sample, or with 0 at all, in order and after attempts_weigh(). */
GArray *store_list_units(Store *store, const Lot *lot, uint32_t sample, bool with_evidence,
                         GError **error);
/* Counts the lot's attempts, retests included. It returns -1 on error. */
int64_t store_count_attempts(Store *store, const Lot *lot, GError **error);
/* Counts the lot's units on which a defect was found, even by a test that gave no verdict. It
 * returns -1 on error. */
int64_t store_count_suspect_units(Store *store, const Lot *lot, GError **error);
/* Sets `units` to the number of units on which each Check was never made. Those with a Major defect
 * are left out, since no further check could make them worse. */
bool store_count_unchecked(Store *store, const Lot *lot, uint32_t units[CHECKS], GError **error);

#endif
