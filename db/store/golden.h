/* The log of a station's golden modules. Each part can have one, and it is checked every shift. */
#ifndef DB_STORE_GOLDEN_H
#define DB_STORE_GOLDEN_H

#include "db/model/record.h"
#include "db/sql/connection.h"

typedef enum {
    GOLDEN_RETIRED,   /* From now on the part has no golden module. */
    GOLDEN_REFERENCE, /* A module became the golden one, and this test is its reference. */
    GOLDEN_PASSED,    /* A check agreed with the reference. */
    GOLDEN_FAILED     /* A check did not agree with the reference. */
} GoldenOutcome;

/* The name of each GoldenOutcome, followed by NULL. The database stores these names. */
extern const char *const golden_names[];

/* One entry of the log. */
typedef struct {
    GoldenOutcome outcome;
    char part[PART_TEXT], time[RECORD_TIME], operator_name[RECORD_TEXT];
    char text[512]; /* It describes the outcome for people. */
} GoldenEntry;

/* Adds an entry. `json` is the module's test, or "" if there was none. Returns false with `error`
 * set on failure. It fails if simulated and real results would be mixed. */
bool golden_add(Store *store, const GoldenEntry *entry, const char *json, bool simulated,
                GError **error);

/* Reads the part's newest entry. A part that has none reads as GOLDEN_RETIRED. Returns false with
 * `error` set on failure. */
bool golden_last(Store *store, const char *part, GoldenEntry *entry, GError **error);

/* Returns the JSON of the part's reference test, which the caller frees, or NULL with `error` set.
 * The error is a STORE_ERROR_INPUT if the part has no golden module now. */
char *golden_reference(Store *store, const char *part, GError **error);

/* Lists up to `max_count` entries of all parts, newest first. Returns a new array of GoldenEntry,
 * which the caller unrefs, or NULL with `error` set. */
GArray *golden_list(Store *store, int32_t max_count, GError **error);

/* Returns true if a part whose newest entry is `last` needs a check. It does if the entry is older
 * than `shift_s`, or if the entry's time lies in the future or cannot be read. A part without a
 * golden module is never overdue. */
bool golden_is_overdue(const GoldenEntry *last, double shift_s);

#endif
