/* An entry of the audit trail: a verdict on a lot, or an action of QA. */
#ifndef DB_MODEL_AUDIT_ENTRY_H
#define DB_MODEL_AUDIT_ENTRY_H

#include "db/model/lot.h"

/* What an entry records. Each comment says what such an entry has as its `value`. */
typedef enum {
    ACTION_VERDICT,  /* the lot's new status */
    ACTION_DISPOSE,  /* the disposition */
    ACTION_RESUBMIT, /* the severity of the new submission */
    ACTION_VOID,     /* nothing */
    ACTION_AMEND,    /* the old and the new figures of the receipt */
    ACTION_RECOUNT,  /* the corrected count of a past inspection in one class */
    ACTION_APPROVE,  /* for MIL-STD-105E, the limit number of Table VIII or "waived" */
    ACTION_NORMAL,   /* nothing */
    ACTION_RESTART,  /* nothing */
    ACTION_ACCOUNT,  /* the name of the person */
    ACTION_HOLD,     /* the name of the Hold */
    ACTION_LIFT,     /* the name of the Hold whose cause has gone */
    ACTION_RELEASE,  /* nothing; it ends all holds of the lot */
    ACTION_REJECT,   /* nothing */
    ACTION_CANCEL,   /* nothing */
    ACTION_WAIVE,    /* the name of the Check; with a lot, the waiver applied to that lot */
    ACTION_UNWAIVE,  /* the name of the Check */
    ACTION_SUPPLIER, /* nothing */
    ACTION_MERGE     /* the name that becomes an alias of the entry's supplier */
} Action;

/* The name of each Action, followed by NULL. The database stores these names. */
extern const char *const action_names[];

/* The size in bytes of an entry's value and of its reason. */
#define AUDIT_TEXT 1001

typedef struct {
    int64_t id;
    Action action;
    char time[RECORD_TIME];
    char name[RECORD_TEXT]; /* This person acted. */
    char value[AUDIT_TEXT], reason[AUDIT_TEXT];
    char part[PART_TEXT], supplier[RECORD_TEXT];
    int64_t lot_id, delivery;             /* They are 0 unless the entry is about one lot. */
    char lot[RECORD_TEXT];                /* This is the lot's code, or "". */
    uint32_t submission, sample, attempt; /* Each is 0 where it does not apply. */
    int32_t counted;                      /* This is a DefectClass, or NOWHERE. */
    int64_t turn; /* It places a switching order among the verdicts; see store_next_turn(). */
} AuditEntry;

/* Returns an entry with the current time, which is not stored yet. It takes its part and supplier
 * from `lot`. If that is NULL, the caller fills them in where they apply. */
AuditEntry audit_entry(Action action, const Lot *lot, const char *name, const char *reason);

#endif
