/* The lot that is open at the station: opens it, leaves it, and knows which sample comes next. */
#ifndef STATION_UI_INSPECT_LOT_SESSION_H
#define STATION_UI_INSPECT_LOT_SESSION_H

#include "station/lot/inspection.h"
#include "station/unit/socket_check.h"

/* What the last poll of the fixture found. */
typedef enum {
    POLL_READY,
    POLL_NO_FIXTURE, /* The fixture did not answer. */
    POLL_BLOCKED     /* It answered, but its calibration or the golden check forbids testing. */
} PollResult;

typedef struct {
    /* Only jobs on QUEUE_FIXTURE may use this field. All the others belong to the main loop. */
    Inspection inspection;

    bool active; /* A lot is open at the station. It may be finished already. */
    Lot lot;     /* A copy of the lot, as the last job left it. */
    Part part;
    GArray *positions;      /* The position of each sample in the delivery, as uint32_t. */
    GArray *failed_samples; /* The numbers of the samples that failed, as uint32_t. */

    uint32_t retest_sample;            /* The sample that is to be tested again, or 0. */
    uint32_t attempts_without_verdict; /* How often the next sample has been tried already. */
    char *seen_defects; /* What the operator saw on it, for visual_check_parse(), or NULL. */
    SocketCheck socket;
    bool has_suspects; /* The last attempt asks for the module to be cleaned or seated again. */
    int64_t last_verdict_us; /* The monotonic time of the last verdict. */

    bool testing;    /* A job is testing a module, or is rejecting the lot early. */
    bool wrong_tray; /* A tray of another lot was scanned, so no test may start. */
    PollResult last_poll;
} LotSession;

extern LotSession session;

/* Opens a lot in a job, and then shows the lot page. The request is copied. It names a delivery by
 * its number, or describes a new one. If `retest_sample` is above 0, that sample is tested first.
 * If an earlier delivery of the same goods waits for QA, it asks the user first. It does nothing
 * while a test runs or another lot is being opened, and it shows any error as a notice. */
void lot_session_open(const LotRequest *request, uint32_t retest_sample);

/* Closes the fixture and shows the start page. The lot stays on record as it is. It does nothing
 * while a test runs or a lot is being opened. */
void lot_session_leave(void);

/* Closes the fixture at once. Call it only after the main loop has ended. */
void lot_session_release(void);

/* Returns whether a test runs or a sample is still to be tested. While that is so, a tray of
 * another lot is a wrong tray. */
bool lot_session_is_busy(void);

/* Returns whether a red strip forbids testing: the database, the fixture or the tray is wrong. */
bool lot_session_is_blocked(void);

/* Returns whether QA has ordered that lot to be screened. Opening it then starts the screening. */
bool lot_session_will_screen(const Lot *lot);

/* Looks for changes that another program has made to the lot. A change of its holds is shown. If
 * the other program has tested or planned the lot, the session leaves it and says so. */
void lot_session_poll_database(void);

/* Returns the number of the sample to test next, or 0 if there is none. */
uint32_t lot_session_next_sample(void);

/* Returns where a sample lies in the delivery. The position is 0 if the sample has none. The
 * session must be active. */
Place lot_session_place(uint32_t sample);

/* Replaces session.seen_defects with a copy of `text`, which may be NULL. */
void lot_session_set_seen(const char *text);

/* Returns the findings for session.seen_defects. There are none if the operator saw nothing. */
Findings lot_session_seen_findings(void);

#endif
