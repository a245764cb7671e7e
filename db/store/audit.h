/* The audit trail: every verdict on a lot and every act of QA, as rows that never change. */
#ifndef DB_STORE_AUDIT_H
#define DB_STORE_AUDIT_H

#include "db/store/store.h"

/* With what each keeps as its value. */
typedef enum {
    ACTION_VERDICT,  /* the lot's new status */
    ACTION_DISPOSE,  /* the disposition */
    ACTION_RESUBMIT, /* the severity */
    ACTION_VOID,     /* nothing */
    ACTION_AMEND,    /* the receipt's old and new figures */
    ACTION_RECOUNT,  /* a past inspection's count in one class */
    ACTION_APPROVE,  /* for 105E, Table VIII's limit or "waived" */
    ACTION_NORMAL,   /* nothing */
    ACTION_RESTART,  /* nothing */
    ACTION_ACCOUNT,  /* the person's name */
    ACTION_HOLD,     /* the name of the Hold */
    ACTION_LIFT,     /* the name of the Hold whose cause has gone */
    ACTION_RELEASE,  /* nothing; it ends all of the lot's holds */
    ACTION_REJECT,   /* nothing */
    ACTION_CANCEL,   /* nothing */
    ACTION_WAIVE,    /* the name of the Check; with a lot, the waiver stood when that was judged */
    ACTION_UNWAIVE,  /* the name of the Check */
    ACTION_SUPPLIER, /* nothing */
    ACTION_MERGE     /* the name that becomes an alias of the entry's supplier */
} Action;

extern const char *const action_names[];

#define AUDIT_TEXT 1001

typedef struct {
    int64_t id;
    Action action;
    char time[RECORD_TIME], name[RECORD_TEXT], value[AUDIT_TEXT], reason[AUDIT_TEXT];
    char part[PART_TEXT], supplier[RECORD_TEXT];
    int64_t lot_id, delivery; /* 0 for what is not about one lot */
    char lot[RECORD_TEXT];
    uint32_t submission, sample, attempt; /* 0 where they do not apply */
    int32_t counted;                      /* a DefectClass, or NOWHERE */
    int64_t turn;                         /* for switching; see store_next_turn() */
} Entry;

/* An entry made now. With `lot` NULL the caller names the part and supplier. */
Entry audit_entry(Action action, const Lot *lot, const char *name, const char *reason);
bool store_add_entry(Store *store, const Entry *entry, GError **error);

/* Of Entry, oldest first. The filter's dates are the entries' own. */
GArray *store_list_entries(Store *store, const Filter *filter, GError **error);
/* Of Entry: QA's orders on the switching of that part and supplier, in turn. */
GArray *store_list_orders(Store *store, const char *part, const char *supplier, GError **error);

#endif
