/* Decides the verdict of one attempt from what its test found. The decision is a pure function: it
 * uses no equipment, no clock and no database. */
#ifndef STATION_UNIT_VERDICT_H
#define STATION_UNIT_VERDICT_H

#include "db/model/record.h"

/* Why a test stopped before its end. */
typedef enum {
    STOP_NONE,       /* It did not stop. */
    STOP_SILENT,     /* The module did not answer, made no contact, or has a faulty pin. */
    STOP_OVERLOAD,   /* The module shorted a supply, or drew so much that the fixture cut it. */
    STOP_INSTRUMENT, /* An instrument or a supply of the fixture failed. */
    STOP_LID,        /* The lid was opened, or the stop button was pressed. */
    STOP_OTHER,      /* Anything else stopped it, such as a broken cable or the operator. */
} TestStop;

/* What one test found. */
typedef struct {
    const Part *part; /* It gives the class of each kind of defect. */
    TestStop stop;
    const char *stop_cause; /* It explains any stop but STOP_NONE. */

    const Findings *measured; /* These were found while the fixture ran. It is never NULL. */
    uint32_t checks_missed;   /* It has a bit for each Check that lacks one of its readings. */
    bool never_woke;          /* On a bus with no acknowledge, the logic never left its sleep. */
    bool dark;                /* The panel drew almost no current in some supply mode. */
    bool dark_in_pictures;    /* It did so in the mode in which the pictures were shown. */

    const Findings *pictured;  /* These are the camera's findings, or NULL without photographs. */
    const char *picture_cause; /* It says why the photographs could not be judged, or is NULL. */
    bool judged_by_eye;        /* The operator answered for every picture. */

    const Findings *seen; /* The operator's visual check found these, or NULL if none was made. */
    bool declared_dead;   /* After a socket check, the operator says that the module is dead. */
} UnitFacts;

typedef struct {
    Verdict verdict;
    Findings findings;    /* These are the findings to keep. */
    uint32_t not_checked; /* It has a bit for each Check that was not made. */
    const char *cause;    /* It is "", a constant, or one of the texts in the facts. */
    bool silent;          /* The module did not answer, or made no contact. */
    bool drop_readings;   /* The readings may be those of another module, and must not be kept. */
} UnitVerdict;

/* Returns the verdict that follows from the facts. It cannot fail, and allocates nothing. */
UnitVerdict unit_verdict_decide(const UnitFacts *facts);

#endif
