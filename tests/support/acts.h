/* One act of an operator or of QA, carried out by the station's own functions on made-up units. */
#ifndef TESTS_SUPPORT_ACTS_H
#define TESTS_SUPPORT_ACTS_H

#include "db/store.h"
#include "tests/support/truth.h"

typedef enum {
    ACT_IMPORT,
    ACT_START,
    ACT_SCAN,
    ACT_TEST,
    ACT_RETEST,
    ACT_STOP,
    ACT_VOID,
    ACT_DISPOSE,
    ACT_SCREEN,
    ACT_RESUBMIT,
    ACT_AMEND,
    ACT_CANCEL,
    ACT_HOLD,
    ACT_RELEASE,
    ACT_REJECT,
    ACT_WAIVE,
    ACT_MERGE,
    ACT_KINDS
} ActKind;

/* The name of each ActKind, followed by NULL. */
extern const char *const act_names[];

/* An Act chooses among this many lot codes, spellings of each code, and supplier names. */
enum {
    ACT_CODES = 3,
    ACT_SPELLINGS = 3,
    ACT_SUPPLIERS = 4,
};

/* Each kind reads only the fields that it needs. */
typedef struct {
    ActKind kind;
    int64_t delivery;
    int code, spelling, part, supplier, other_supplier;
    int day; /* An imported row's date, in days from the start of 2020. */
    uint32_t quantity, sample, attempt;
    bool past; /* The imported row has `counts`. */
    uint32_t counts[2];
    bool new_delivery;
    TrueAttempt test;
    Disposition disposition;
    Means means;
    bool waived;
} Act;

typedef enum {
    ACT_REFUSED,
    ACT_DONE,
    ACT_NO_VERDICT, /* The test was stored as a retest. */
    ACT_KILLED
} ActResult;

/* Writes the part files that have truth_plans, and points $OLEDQC_PARTS at them. Call it before any
 * act. */
void acts_set_up(void);

/* Returns the act's lot code in the act's spelling. The text is constant. */
const char *act_code(const Act *act);

/* Performs the act on the database, and returns whether the station did or refused it. */
ActResult act_perform(const char *database, const Act *act);

/* Performs the act in another process, which is killed with SIGKILL after `writes` writing
 * statements. Returns ACT_KILLED, or the act's result if it finished first. The caller must not
 * have the database open. */
ActResult act_perform_and_die(const char *database, const Act *act, int writes);

#endif
