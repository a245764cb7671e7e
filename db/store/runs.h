/* Burn-in runs on record. Readings, tests and events are never changed or deleted. */
#ifndef DB_STORE_RUNS_H
#define DB_STORE_RUNS_H

#include "db/store/store.h"

typedef enum {
    PHASE_FIRST_TEST,
    PHASE_QUEUED,
    PHASE_LOADING,
    PHASE_STARTING,
    PHASE_STRESS,
    PHASE_RETURNING,
    PHASE_RESTING,
    PHASE_LAST_TEST,
    PHASE_DONE
} Phase;

typedef enum {
    RESULT_OPEN,
    RESULT_PASS,
    RESULT_FAIL,
    RESULT_INCONCLUSIVE,
    RESULT_ABORTED
} Result;
typedef enum {
    MOMENT_BEFORE,
    MOMENT_STRESS,
    MOMENT_AFTER
} Moment;

typedef enum {
    EVENT_PHASE,
    EVENT_ORDER, /* a person's */
    EVENT_CHAMBER,
    EVENT_TOLERANCE,
    EVENT_GAP,
    EVENT_CUT_OFF,
    EVENT_DAMAGE, /* that a person saw in a manual step */
    EVENT_ALARM,
    EVENT_NOTE,
    EVENT_PART_FILE,   /* Its text is the SHA-256 of the part file that judges the run. */
    EVENT_NOT_CHECKED, /* Its text is the name of a Check. */
    EVENT_WAIVER       /* One that was in force when the run closed, as "check: reason". */
} EventKind;

/* Each ends in NULL. */
extern const char *const phase_names[];
extern const char *const result_names[];
extern const char *const moment_names[];
extern const char *const event_names[];

/* Returns whether a run in that phase has not begun its stress yet. */
bool phase_is_before_stress(Phase phase);

/* Returns whether a run in that phase has its stress behind it, or is over. */
bool phase_is_after_stress(Phase phase);

/* Returns whether a run in that phase needs the rack, unless its profile is manual. These are the
 * phases from loading to resting. */
bool phase_uses_rack(Phase phase);

#define RUN_WORDS 512
#define TRANSFERS_UNTIMED (-1)
#define RUN_TRANSFERS_VOUCHED "Not every transfer was timed. The operator has vouched for them."

typedef struct {
    int64_t id, schedule_id;
    int64_t delivery; /* from which its units came, or 0 */
    char part[PART_TEXT], profile[PART_TEXT], lot[RECORD_TEXT], supplier[RECORD_TEXT];
    char operator_name[RECORD_TEXT], created[RECORD_TIME];
    const char *profile_text, *sim_units; /* interned; a line for each K:FAULT */
    const char *part_text; /* Only in a run that is not stored yet; see run_part_text(). */
    uint32_t pieces;
    bool simulated;
    int64_t start_s; /* since 1970: the stress starts no sooner */
    double planned_s;
    /* People set these. */
    bool paused, aborted;
    int32_t answered; /* the last prompt that was confirmed */
    /* The scheduler sets these. */
    Phase phase;
    int32_t step;
    double step_s, exposure_s; /* credited in this step or rest, and in all the stress */
    double read_s;             /* the exposure at the last readings, or NAN */
    double slowest_s;          /* the worst transfer that was too slow, 0, or TRANSFERS_UNTIMED */
    double beyond_celsius;     /* the furthest that it has been beyond the storage range, or NAN */
    int32_t rounds;            /* of readings */
    int32_t prompt;            /* rises with each question */
    bool asking, drying;
    int32_t site; /* a Site while it holds equipment, or NOWHERE */
    char doing[RUN_WORDS], trouble[RUN_WORDS];
    double celsius, humidity; /* as the rack last read, or NAN */
    char saved[RECORD_TIME], closed[RECORD_TIME];
    Result result;
    uint32_t not_checked; /* A bit for each required Check without which units passed, unwaived. */
    const char *life;     /* interned JSON, or NULL */
} BurninRun;

typedef struct {
    uint32_t unit;            /* from 1 */
    uint32_t fixture, socket; /* a serial number, and from 1; 0 outside the rack */
    int32_t contrast;         /* 0 for the initialisation's */
    int32_t misses;           /* loadings after which it did not light */
    double first_luminance;   /* by its first test, or NAN */
    /* Its sensor's, in the room: under that test's conditions, and at the stress's drive. */
    double reference_counts, first_counts;
    Result result; /* set as soon as it leaves the run */
    char cause[RUN_WORDS], left[RECORD_TIME];
    double hours;                          /* of exposure, when it left */
    double luminance_kept, current_change; /* shares of the first, or NAN */
} RunUnit;

typedef struct {
    int32_t round;
    uint32_t unit;
    Moment moment;
    char time[RECORD_TIME];
    double hours, celsius, humidity, idd, icc;
    double light;     /* a share of the unit's first */
    double luminance; /* NAN without a calibration */
} RunReading;

typedef struct {
    EventKind kind;
    char time[RECORD_TIME], name[RECORD_TEXT], text[RUN_WORDS];
    double hours;
    uint32_t unit; /* or 0 */
} RunEvent;

typedef struct {
    uint32_t unit;
    Moment moment;
    Verdict verdict;
    char *json;
    GBytes *picture; /* or NULL */
} RunTest;

/* runs.c. The calls that give nothing back belong between store_begin() and store_end(). */
/* Stores it with its units, and sets its id. */
void run_add(Store *store, BurninRun *run);
/* The scheduler's fields. */
void run_save(Store *store, BurninRun *run);
/* The people's. */
void run_save_orders(Store *store, const BurninRun *run);
bool run_find(Store *store, int64_t id, BurninRun *run, GError **error);
/* Of BurninRun: the open ones, oldest first, and then the newest `done` of the others. */
GArray *runs_list(Store *store, int32_t done, GError **error);
/* Returns a new array of BurninRun, the runs whose units came from that delivery, oldest first; or
 * NULL with `error` set. */
GArray *runs_of_delivery(Store *store, int64_t delivery, GError **error);
void run_save_unit(Store *store, int64_t id, const RunUnit *unit);
/* Of RunUnit. */
GArray *run_list_units(Store *store, int64_t id, GError **error);

/* journal.c */
void run_add_reading(Store *store, int64_t id, const RunReading *reading);
/* Of RunReading, by unit and round: those of `most_rounds` spread evenly, with the first and the
 * last; or with 0 all. */
GArray *run_list_readings(Store *store, const BurninRun *run, int32_t most_rounds, GError **error);
/* Of RunReading, by unit. */
GArray *run_list_round(Store *store, int64_t id, int32_t round, GError **error);
RunEvent run_event(const BurninRun *run, EventKind kind, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
void run_add_event(Store *store, int64_t id, const RunEvent *event);
/* Of RunEvent: the last `most`, in order. */
GArray *run_list_events(Store *store, int64_t id, int32_t most, GError **error);
void run_add_test(Store *store, int64_t id, const Part *part, Moment moment, const Unit *unit,
                  const char *json);
/* Of RunTest, in order. */
GArray *run_list_tests(Store *store, int64_t id, GError **error);
/* Stores the part file that is to judge the run. */
void run_keep_part(Store *store, const BurninRun *run, const Part *part);
/* Returns that part file as a new string. For a run that an earlier release ordered, it is the one
 * of its first test, or NULL before that. */
char *run_part_text(Store *store, int64_t id);
/* The first unit still in the run that lacks that test's verdict, or 0. */
uint32_t run_next_untested(Store *store, int64_t id, Moment moment);

#endif
