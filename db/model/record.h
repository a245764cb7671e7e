/* The record of one attempt to test a unit: its readings, its findings and its verdict. This is
 * what the database stores and what the reports show. */
#ifndef DB_MODEL_RECORD_H
#define DB_MODEL_RECORD_H

#include "config/src/part.h"

typedef enum {
    VERDICT_PASS,
    VERDICT_FAIL,
    VERDICT_RETEST /* There is no verdict. The module must be tested again. */
} Verdict;

/* The pictures that are kept with an attempt. */
typedef enum {
    EVIDENCE_PICTURE, /* the straightened photograph, with the defects marked */
    EVIDENCE_MAP,     /* the luminance of each pixel */
    EVIDENCE_SURFACE, /* the unlit panel under the side light, with its marks framed */
    EVIDENCES
} Evidence;

/* The name of each Verdict, followed by NULL. */
extern const char *const verdict_names[];
/* The name of each Evidence, followed by NULL. */
extern const char *const evidence_names[];

/* One measurement in one supply mode, in SI units, with the limits that it was judged by. */
typedef struct {
    Measure measure;
    SupplyMode mode;
    double value, min, max; /* A limit is NAN where there is none. */
    bool failed;
} Reading;

/* Returns whether both readings have the same measurement, supply mode and limits. */
bool readings_alike(const Reading *a, const Reading *b);

/* The row or column of a finding that has none. */
#define NOWHERE (-1)

/* The note of a marginal reading starts with this. */
#define FINDING_MARGINAL "marginal:"
/* The note of a finding whose source is FOUND_BY_CURRENT. */
#define FINDING_BY_CURRENT "by current"
/* The note of a finding about the controller chip starts with this. */
#define FINDING_CONTROLLER "controller:"
/* The notes of a display defect that the operator reported. */
#define FINDING_SEEN "seen by the operator"
#define FINDING_DECLARED_DEAD "declared dead by the operator"

/* How a finding was found. */
typedef enum {
    FOUND_BY_CAMERA,   /* in the photographs */
    FOUND_BY_READING,  /* by a reading that is outside its limits, or near one */
    FOUND_BY_CURRENT,  /* by the current of single lines, or by the ripple of the panel's current */
    FOUND_BY_FIXTURE,  /* by a trip, a panel that drew nothing, or a test of the chip or its pins */
    FOUND_BY_OPERATOR, /* by eye */
} FindingSource;

/* What the camera saw of a display defect, where its kind does not tell. */
typedef enum {
    SYMPTOM_OTHER,
    SYMPTOM_STUCK_ON,   /* The pixels stay lit when they are switched off. */
    SYMPTOM_GREY_LEVEL, /* A grey level has the wrong luminance. */
    SYMPTOM_TOO_BRIGHT, /* A lit pixel is brighter than those around it. */
} Symptom;

/* What else than the module may have caused a defect. station/unit/suspects.h says how the next
 * attempt decides. */
typedef enum {
    DOUBT_NONE,
    DOUBT_DUST,    /* Dust may cover the pixel. No side light could show it. */
    DOUBT_SPECK,   /* The side light shows a speck or a scratch over the pixel. */
    DOUBT_CONTACT, /* The socket may have a bad contact. */
    DOUBTS
} Doubt;

/* The name of each Doubt, followed by NULL. */
extern const char *const doubt_names[];

/* What became of a scratch or a spot that the side light showed. */
typedef enum {
    PROPOSAL_NONE,      /* The finding is no such mark. */
    PROPOSAL_OPEN,      /* Nobody has answered. */
    PROPOSAL_DISMISSED, /* The operator says that it is no blemish of the module. */
    PROPOSAL_CONFIRMED, /* The operator confirms it, and the part's rule has classed it. */
    PROPOSALS
} Proposal;

/* The name of each Proposal, followed by NULL. */
extern const char *const proposal_names[];

/* A defect, or with CLASS_ACCEPTABLE an observation. */
typedef struct {
    DefectKind kind;
    DefectClass severity;
    int32_t row, col; /* A whole line has NOWHERE in one of them. */
    char note[80];    /* It is for people. Decisions use the fields below. */
    uint32_t attempt; /* It is 0, or the number of the other attempt that found it. */
    /* These, down to `rule`, are not stored. record_text.h restores them from the note. */
    FindingSource source;
    Doubt doubt; /* With CLASS_ACCEPTABLE, a doubt makes the finding a suspect. */
    Proposal proposal;
    double length_mm, width_mm; /* They are valid only with a proposal. */
    Measure measure;            /* It is valid only with FOUND_BY_READING. */
    bool marginal;              /* The reading lies within the guard band of a limit. */
    char rule[32];       /* With DEFECT_COSMETIC, it is the rule's name as the operator typed it. */
    Symptom symptom;     /* Only the analysis of photographs sets it, and it is not stored. */
    bool uses_allowance; /* Its rule allows only a few such blemishes. It is not stored. */
} Finding;

/* Returns whether the finding is a defect that waits for another attempt to confirm it. */
bool finding_is_suspect(const Finding *finding);

/* Returns whether the finding is a Major or Minor defect of a signal pin. */
bool finding_is_pin_defect(const Finding *finding);

/* A list of findings. A zeroed one is empty. */
typedef struct {
    Finding at[48];
    uint32_t count;
} Findings;

/* Returns a defect that has no row or column, in the class that the part gives its kind. A note
 * that is too long is cut. */
Finding finding_new(const Part *part, DefectKind kind, FindingSource source, const char *note);

/* Returns the defect of a reading that is outside its limits. */
Finding finding_of_failed_reading(const Part *part, Measure measure);

/* Returns the observation that a reading lies within the guard band of a limit. */
Finding finding_of_marginal_reading(Measure measure, SupplyMode mode);

/* Appends a finding. An exact repeat is dropped, unless it is cosmetic. When the list is full, the
 * new finding replaces the mildest one if it is worse, or if it is the first Minor defect.
 * Otherwise it is dropped. */
void findings_add(Findings *findings, Finding finding);

/* Adds a defect that the camera found, in the class that the part gives its kind. */
void findings_note(Findings *findings, const Part *part, DefectKind kind, int32_t row, int32_t col,
                   const char *note);

/* Returns the number of findings in that class. */
uint32_t findings_count(const Findings *findings, DefectClass severity);

/* Returns whether any finding is in that class. */
bool findings_have_class(const Findings *findings, DefectClass severity);

/* Returns whether any finding is of that kind, in whatever class. */
bool findings_have_kind(const Findings *findings, DefectKind kind);

/* Returns whether any finding is a Major or a Minor defect. */
bool findings_fail(const Findings *findings);

/* The bytes of a field for a name that a user typed, with its terminating zero. */
#define RECORD_TEXT 201
/* The bytes of a field for a time in ISO 8601. */
#define RECORD_TIME 32
/* The length of the date with which such a time starts. */
#define RECORD_DAY 10

/* Where a unit lay in its lot. Each number counts from 1, and is 0 if it is not known. Pockets
 * count along the rows of a tray. */
typedef struct {
    uint32_t position, box, tray, pocket;
} Place;

/* One attempt to test one unit. */
typedef struct {
    uint32_t sample, attempt; /* Both count from 1. They are 0 outside a lot. */
    Place place;
    bool counted; /* This attempt gives the unit's verdict in its lot. */
    bool voided;  /* QA has set this attempt aside. */
    Verdict verdict;
    char cause[320]; /* It says why the test was cut short and what to do, or is "". */
    Reading readings[MODES * MEASURES];
    uint32_t reading_count;
    Findings findings;
    uint32_t not_checked; /* It has a bit for each Check that was not made. */
    char part[PART_TEXT], part_version[PART_TEXT], part_sha256[65];
    char tested[RECORD_TIME], operator_name[RECORD_TEXT], fixture[RECORD_TEXT], firmware[32];
    char calibration[RECORD_TEXT]; /* It describes the calibration that was applied, or is "". */
    WireBus bus;
    bool simulated;
    bool photographed;                  /* A camera took its pictures. */
    double room_celsius, room_humidity; /* NAN when not read. Humidity is a share of 1. */
    bool room_outside;                  /* The room was outside the datasheet's range. */
    uint32_t fixture_ms;                /* How long the test took, by the fixture's clock. */
    double floor_ms;                    /* The shortest time that the datasheets allow for it. */
    GBytes *evidence[EVIDENCES];        /* Each is a PNG that the unit owns, or NULL. */
    /* These two are not stored. record_text.h restores them from `cause` and `calibration`. */
    bool silent;               /* The module did not answer, or the socket is in doubt. */
    bool calibration_in_doubt; /* A calibration or the golden check was missing or overdue. */
} Unit;

/* Releases the unit's evidence. The other fields keep their values. */
void unit_clear(Unit *unit);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Unit, unit_clear)

/* Returns the picture that shows the attempt's own display defects, or else its cosmetic ones. The
 * unit owns it. Returns NULL if there is none. */
GBytes *unit_defect_picture(const Unit *unit);

/* Returns whether the attempt has the observation that its firmware could not test the pins and the
 * RAM. */
bool unit_lacks_pin_check(const Unit *unit);

/* Takes all attempts at one unit, oldest first, and marks the last one that has a verdict and is
 * not void as counted. That attempt also gets the defects of all others that are not void, and
 * fails if there are any, so that a retest cannot remove a defect. If no attempt qualifies, nothing
 * changes. */
void attempts_mark_counted(Unit *attempts, uint32_t count);

/* Checks a name or a reason that a user typed for a field of `size` bytes. Returns false with an
 * INPUT_ERROR if the text is empty, too long or not UTF-8, has a control character, or starts or
 * ends with a space. `what` names the field in the message. */
bool record_check_text(const char *what, const char *text, size_t size, GError **error);

/* Copies any bytes into a field of `size` bytes as valid UTF-8. Invalid bytes are replaced, and a
 * text that is too long is cut between two characters. */
void record_set_text(char *field, size_t size, const char *text);

/* Writes a UTC time in the form that is stored, such as "2024-05-01T08:30:00Z". */
void record_time(GDateTime *utc, char time[RECORD_TIME]);

/* Writes the present UTC time in the form that is stored. */
void record_now(char time[RECORD_TIME]);

/* Makes record_now() that many days early on the calling thread. The demonstration uses it to make
 * up a history. */
void record_backdate(int64_t days);

#endif
