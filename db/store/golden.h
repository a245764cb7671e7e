/* The record of a station's golden modules: one for each part, checked each shift. */
#ifndef DB_STORE_GOLDEN_H
#define DB_STORE_GOLDEN_H

#include "db/store/store.h"

typedef enum {
    GOLDEN_RETIRED,
    GOLDEN_REFERENCE,
    GOLDEN_PASSED,
    GOLDEN_FAILED
} GoldenOutcome;

extern const char *const golden_names[];

typedef struct {
    GoldenOutcome outcome;
    char part[PART_TEXT], time[RECORD_TIME], operator_name[RECORD_TEXT], text[512];
} Golden;

/* `json` is the unit's, or "". */
bool golden_add(Store *store, const Golden *entry, const char *json, bool simulated,
                GError **error);
/* A part that never had one counts as retired. */
bool golden_last(Store *store, const char *part, Golden *entry, GError **error);
/* The JSON of its reference test, as a new string; or NULL. */
char *golden_reference(Store *store, const char *part, GError **error);
/* Of Golden: the newest `most`, newest first. */
GArray *golden_list(Store *store, int32_t most, GError **error);
/* Also true of a time that has not yet come. */
bool golden_is_overdue(const Golden *last, double shift_s);

#endif
