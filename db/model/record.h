/* What is known of a unit: the records that are stored and reported. */
#ifndef DB_MODEL_RECORD_H
#define DB_MODEL_RECORD_H

#include "config/src/part.h"

typedef enum {
    VERDICT_PASS,
    VERDICT_FAIL,
    VERDICT_RETEST /* no verdict: nothing counts for or against the module */
} Verdict;

typedef enum {
    EVIDENCE_PICTURE, /* the straightened photograph, with defects marked */
    EVIDENCE_MAP,     /* each pixel's luminance */
    EVIDENCES
} Evidence;

/* Each ends in NULL. */
extern const char *const verdict_names[];
extern const char *const evidence_names[];

typedef struct {
    Measure measure;
    SupplyMode mode;
    double value, min, max; /* a limit is NAN where there is none */
    bool failed;
} Reading;

/* Whether both are of one measurement, under the same limits. */
bool readings_alike(const Reading *a, const Reading *b);

#define NOWHERE (-1)

/* Starts the note of an observation about a reading within its guard band. */
#define FINDING_MARGINAL "marginal:"

/* The note of a display defect that was found without looking. */
#define FINDING_BY_CURRENT "by current"

/* A defect, or with CLASS_ACCEPTABLE an observation. A whole line has only its row or column. */
typedef struct {
    DefectKind kind;
    DefectClass severity;
    int32_t row, col;
    char note[80];
    uint32_t attempt; /* 0, or the other attempt at this unit that found it */
} Finding;

typedef struct {
    Finding at[48];
    uint32_t count;
} Findings;

/* Drops an exact repeat. When the list is full, the mildest finding gives way to a worse one. */
void findings_add(Findings *findings, Finding finding);
/* Adds a defect of the class that the part gives its kind. */
void findings_note(Findings *findings, const Part *part, DefectKind kind, int32_t row, int32_t col,
                   const char *note);
uint32_t findings_count(const Findings *findings, DefectClass severity);
bool findings_have_class(const Findings *findings, DefectClass severity);
bool findings_have_kind(const Findings *findings, DefectKind kind);
/* Whether any is a defect. */
bool findings_fail(const Findings *findings);

/* Room for a name that a user typed, in bytes, and for a time in ISO 8601. */
#define RECORD_TEXT 201
#define RECORD_TIME 32
/* The length of the date with which a time starts. */
#define RECORD_DAY 10

/* Where a unit lay in its lot. Each counts from 1, pockets along the rows; 0 is unknown. */
typedef struct {
    uint32_t position, box, tray, pocket;
} Place;

/* One attempt to test one unit. */
typedef struct {
    uint32_t sample, attempt; /* from 1; 0 outside a lot */
    Place place;
    bool counted, voided; /* it speaks for its sample; QA has set it aside */
    Verdict verdict;
    char cause[320]; /* why the test was cut short, and the remedy; or "" */
    Reading readings[MODES * MEASURES];
    uint32_t reading_count;
    Findings findings;
    uint32_t not_checked; /* a bit for each Check */
    char part[PART_TEXT], part_version[PART_TEXT], part_sha256[65];
    char tested[RECORD_TIME], operator_name[RECORD_TEXT], fixture[RECORD_TEXT], firmware[32];
    char calibration[RECORD_TEXT]; /* what was applied to its readings, or "" */
    WireBus bus;
    bool simulated;
    bool photographed;                  /* A camera took its pictures. */
    double room_celsius, room_humidity; /* NAN when not read; humidity is a share of 1 */
    bool room_outside;                  /* the datasheet's range */
    uint32_t fixture_ms;
    double floor_ms;
    GBytes *evidence[EVIDENCES]; /* PNG, or NULL */
} Unit;

/* One of these is in `calibration` wherever that does not vouch for the readings. */
#define CALIBRATION_LACKING "not calibrated"
#define CALIBRATION_OVERDUE "overdue"
bool calibration_is_in_doubt(const char *calibration);

/* Releases the evidence. */
void unit_clear(Unit *unit);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Unit, unit_clear)

/* Of the attempts at one sample, marks the last that has a verdict and is not void as counted. It
 * takes on the defects of all others that are not void, so that no retest washes one out. */
void attempts_weigh(Unit *attempts, uint32_t count);

/* Checks a name or reason that a user typed, for a field of `size` bytes. `what` is for the
 * message. */
bool record_check_text(const char *what, const char *text, size_t size, GError **error);
/* Copies any bytes as UTF-8, cut at a character if they do not fit. */
void record_set_text(char *field, size_t size, const char *text);

void record_time(GDateTime *utc, char time[RECORD_TIME]);
/* For the demonstration: makes record_now() that many days early on this thread. */
void record_set_back(int64_t days);
/* Writes the present UTC time. */
void record_now(char time[RECORD_TIME]);

#endif
