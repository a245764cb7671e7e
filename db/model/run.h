/* The records of a burn-in, reliability or lifetime run. */
#ifndef DB_MODEL_RUN_H
#define DB_MODEL_RUN_H

#include "db/model/record.h"

/* Where a run stands. To compare phases, use the phase_ functions below. */
typedef enum {
    PHASE_FIRST_TEST, /* Each unit gets a full test on the test fixture. */
    PHASE_QUEUED,     /* The run waits for sockets, for the chamber or for its start time. */
    PHASE_LOADING,    /* The operator puts the units into the rack or onto a tray. */
    PHASE_STARTING,   /* The rack takes its reference readings at room conditions. */
    PHASE_STRESS,     /* The stages of the profile are carried out. */
    PHASE_RETURNING,  /* The chamber goes back to room conditions. */
    PHASE_RESTING,    /* The units rest for the time that the part file gives. */
    PHASE_LAST_TEST,  /* Each remaining unit gets a second full test. */
    PHASE_DONE
} Phase;

/* The verdict of a run, or of one unit in it. */
typedef enum {
    RESULT_OPEN, /* There is no verdict yet. */
    RESULT_PASS,
    RESULT_FAIL,
    RESULT_INCONCLUSIVE,
    RESULT_ABORTED
} Result;

/* When a reading or a test was taken: before, during or after the stress. */
typedef enum {
    MOMENT_BEFORE,
    MOMENT_STRESS,
    MOMENT_AFTER
} Moment;

typedef enum {
    EVENT_PHASE,     /* The run entered a phase. */
    EVENT_ORDER,     /* A person started, paused, resumed, confirmed or aborted something. */
    EVENT_CHAMBER,   /* The chamber got a new set point. */
    EVENT_TOLERANCE, /* The climate left the tolerance. */
    EVENT_GAP,       /* Some time was not credited to the stress. */
    EVENT_CUT_OFF,   /* A unit was switched off or taken out of the run. */
    EVENT_DAMAGE,    /* A person saw damage on a unit in a manual step. */
    EVENT_ALARM,     /* Somebody must act. An alarm also goes into the outbox. */
    EVENT_NOTE,
    EVENT_PART_FILE,   /* Its text is the SHA-256 of the part file that judges the run. */
    EVENT_NOT_CHECKED, /* Its text is the name of a Check. */
    EVENT_WAIVER       /* A waiver was in force when the run closed. Its text is "check: reason". */
} EventKind;

/* The names that the database and JSON use for the four enums. Each list ends in NULL. */
extern const char *const phase_names[];
extern const char *const result_names[];
extern const char *const moment_names[];
extern const char *const event_names[];

/* The size in bytes of a status, a cause or the text of an event. */
#define RUN_TEXT 512
/* The value of `slowest_s` while a transfer could not be timed and nobody has confirmed it. */
#define TRANSFERS_UNTIMED (-1)
/* The text of the note that records the operator's confirmation of untimed transfers. */
#define RUN_TRANSFERS_CONFIRMED "Not every transfer was timed. The operator has vouched for them."
/* The end of the stored text of a critical trouble. */
#define RUN_PAUSED_UNTIL_RESUMED ". The run is paused until it is resumed"

typedef struct {
    /* These are fixed when the run is ordered. */
    int64_t id;
    int64_t schedule_id; /* The schedule that made the run, or 0. */
    int64_t delivery;    /* The delivery from which its units came, or 0. */
    char part[PART_TEXT], profile[PART_TEXT], lot[RECORD_TEXT], supplier[RECORD_TEXT];
    char operator_name[RECORD_TEXT], created[RECORD_TIME];
    const char *profile_text; /* The whole profile, interned. */
    const char *sim_units;    /* Faults for the bench, one K:FAULT a line, interned. */
    const char *part_text;    /* It is set only before the run is stored. See run_part_text(). */
    uint32_t pieces;
    bool simulated;
    int64_t start_s;  /* The stress starts no sooner than this, in seconds since 1970. */
    double planned_s; /* The length of all its steps. */

    /* People set these. */
    bool paused, aborted;
    int32_t answered; /* The number of the last prompt that was confirmed. */

    /* The scheduler sets these. */
    Phase phase;
    int32_t step;      /* The present step of the profile, from 0. */
    double step_s;     /* The time credited to the present step or rest. */
    double exposure_s; /* The time credited to the whole stress. */
    double read_s;     /* The exposure at the last round of readings, or NAN. */
    /* The time of the worst transfer that was too slow. Otherwise it is 0 or TRANSFERS_UNTIMED. */
    double slowest_s;
    double beyond_celsius;    /* The temperature furthest beyond the storage range, or NAN. */
    int32_t rounds;           /* How many rounds of readings are stored. */
    int32_t prompt;           /* The number of the latest prompt. Each new prompt raises it. */
    bool asking;              /* That prompt still waits for its confirmation. */
    bool drying;              /* The modules may be wet, and must not be powered. */
    int32_t site;             /* A Site while the run holds equipment, and otherwise NOWHERE. */
    char doing[RUN_TEXT];     /* The status or the prompt that the operator sees. */
    char trouble[RUN_TEXT];   /* What is wrong with the equipment, or "". */
    bool trouble_is_critical; /* That trouble has paused the run. */
    double celsius, humidity; /* What the rack last read, or NAN. */
    char saved[RECORD_TIME];
    char closed[RECORD_TIME]; /* It is "" while the run is open. */
    Result result;
    /* A bit for each required Check without which units passed, and which had no waiver. */
    uint32_t not_checked;
    const char *life; /* The fit of a lifetime run as interned JSON, or NULL. */
} BurninRun;

typedef struct {
    uint32_t unit;    /* Its number in the run, from 1. */
    uint32_t fixture; /* The serial number of its fixture, or 0 outside the rack. */
    uint32_t socket;  /* Its socket, from 1, or 0 outside the rack. */
    int32_t contrast; /* The contrast under stress, or 0 for that of the part's initialisation. */
    int32_t misses;   /* How many times it did not light after it was loaded. */
    double first_luminance; /* What its first test measured, or NAN. */
    /* What its socket's light sensor counted at room conditions: driven as in the first test, and
     * driven as in the stress. */
    double reference_counts, first_counts;
    Result result; /* It is set as soon as the unit leaves the run. */
    char cause[RUN_TEXT];
    char left[RECORD_TIME]; /* When it left the run, or "". */
    double hours;           /* Its exposure when it left. */
    double luminance_kept;  /* Its retained luminance as a share of the first test's, or NAN. */
    double current_change;  /* Its largest change of a current, as a signed share, or NAN. */
} RunUnit;

/* What the rack read in one socket. A round has one reading of each unit that is still running. */
typedef struct {
    int32_t round; /* It counts from 1. */
    uint32_t unit;
    Moment moment;
    char time[RECORD_TIME];
    double hours, celsius, humidity, idd, icc;
    double light;     /* A share of the unit's first light. */
    double luminance; /* It is NAN without a calibration. */
} RunReading;

/* One line of a run's log. */
typedef struct {
    EventKind kind;
    char time[RECORD_TIME];
    char name[RECORD_TEXT]; /* The person who caused it, or "". */
    char text[RUN_TEXT];
    double hours;            /* The run's exposure at that time. */
    uint32_t unit;           /* The unit that it is about, or 0. */
    bool confirms_transfers; /* It is the note RUN_TRANSFERS_CONFIRMED. */
} RunEvent;

/* One attempt at a unit's first or last test. */
typedef struct {
    uint32_t unit;
    Moment moment;
    Verdict verdict;
    Unit attempt;    /* What unit_from_json() reads from `json`. Decisions use this. */
    char *json;      /* The stored text, which reports pass on. */
    GBytes *picture; /* The photograph as PNG, or NULL. */
} RunTest;

/* Returns whether a run in that phase has not begun its stress yet. */
bool phase_is_before_stress(Phase phase);

/* Returns whether a run in that phase has its stress behind it, or is over. */
bool phase_is_after_stress(Phase phase);

/* Returns whether a run in that phase needs the rack, unless its profile is manual. These are the
 * phases from loading to resting. */
bool phase_uses_rack(Phase phase);

/* Returns an event with the formatted text, the present time and the run's exposure. A text that is
 * too long is cut. The event is not stored yet. */
RunEvent run_event(const BurninRun *run, EventKind kind, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Sets `trouble_is_critical` in a run that was read from storage, which keeps only the text. */
void run_decode_trouble(BurninRun *run);

/* Sets `confirms_transfers` in an event that was read from storage, which keeps only the text. */
void run_decode_event(RunEvent *event);

#endif
