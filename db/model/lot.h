/* The record of a lot: its receipt, its sampling plans, its counts and its standing. */
#ifndef DB_MODEL_LOT_H
#define DB_MODEL_LOT_H

#include "db/model/record.h"

#define LOT_MAX_QUANTITY 1000000000
/* The letter of a plan that does not come from a standard's table. */
#define NO_LETTER '-'

/* The result of the lot's sampling plans. */
typedef enum {
    LOT_OPEN,
    LOT_ACCEPTED,
    LOT_REJECTED,
    LOT_PENDING /* It is received, but not yet planned. */
} LotStatus;

typedef enum {
    ORIGIN_STATION, /* It was entered at the station. */
    ORIGIN_RECEIPT, /* It was imported, to be inspected here. */
    ORIGIN_PAST     /* It was imported with its counts, and has no units. */
} Origin;

/* What QA decides to do with a lot that is rejected or on hold. */
typedef enum {
    DISPOSITION_RETURN,
    DISPOSITION_SCREEN,
    DISPOSITION_USE_AS_IS
} Disposition;

/* Why a lot may not be used, whatever its sampling plan says. */
typedef enum {
    HOLD_BEYOND_SAMPLE, /* Defective units beyond a class's own sample would have rejected it. */
    HOLD_NOT_CHECKED,   /* A check that its part requires was not made. */
    HOLD_RUN,           /* A burn-in or reliability run of its units failed. */
    HOLD_QA,            /* QA has put it on hold. */
    HOLD_RESTARTED,     /* Another inspection of what may be the same goods had found failures. */
    HOLDS
} Hold;

/* The bits of the holds which say that something is wrong with the goods. */
#define HOLDS_OF_FAILURE (((1U << HOLDS) - 1) & ~(1U << HOLD_NOT_CHECKED))

/* What a lot's label reads: its status, unless a hold or QA says otherwise. The goods may be used
 * if it is STANDING_ACCEPTED. A rejected lot with DISPOSITION_USE_AS_IS may be used too, although
 * it stays STANDING_REJECTED. */
typedef enum {
    STANDING_PENDING,
    STANDING_OPEN,
    STANDING_ACCEPTED,
    STANDING_REJECTED,
    STANDING_ON_HOLD,
    STANDING_CANCELLED
} Standing;

/* Each list has the names of one enum above, followed by NULL. */
extern const char *const hold_names[];
extern const char *const standing_names[];
extern const char *const status_names[];
extern const char *const origin_names[];
extern const char *const disposition_names[];

/* The sampling plan of one defect class, and what was found under it. */
typedef struct {
    double aql;
    Scheme scheme;
    Severity severity;
    char letter;              /* The table's row that the arrows led to, or NO_LETTER. */
    uint32_t n, ac, re;       /* The sample size, the acceptance number and the rejection number. */
    uint32_t n2, ac2, re2;    /* A double plan's second sample, with cumulative Ac and Re; or 0. */
    char reason[RECORD_TEXT]; /* It says why this severity applies. */
    uint32_t found[2];        /* The defective units in each sample, or above AQL 10 the defects. */
    uint32_t found_in_all;    /* That count among all tested units, also beyond these samples. */
} ClassPlan;

/* One submission of a delivery. The lot code is only the delivery's label, and another delivery may
 * have the same code. A Lot owns no memory, so it can be copied. */
typedef struct {
    int64_t id;       /* It is 0 until the lot is stored. */
    int64_t delivery; /* The id of the first submission, or 0 until that is stored. */
    int64_t turn;     /* Its place in switching, from store_next_turn(); 0 before a verdict. */
    const char *hold_reasons; /* An interned text with a line for each hold, or NULL. */
    ClassPlan plans[CLASSES];
    char code[RECORD_TEXT], part[PART_TEXT], supplier[RECORD_TEXT];
    uint32_t quantity;
    uint32_t submission;                 /* It counts from 1. */
    char received[RECORD_TIME];          /* The date on which this submission was received. */
    char closed[RECORD_TIME];            /* The time of its verdict, or "". */
    char first_received[RECORD_DAY + 1]; /* The date on which the first submission was received. */
    char letter;                         /* The sample size code letter. */
    char order[RECORD_TEXT],
        delivery_note[RECORD_TEXT]; /* Each is a number on the papers, or "". */
    LotStatus status;
    uint32_t holds;      /* It has a bit for each Hold that is in force. */
    bool rejected_by_qa; /* QA has rejected it, so its holds can never be released. */
    bool cancelled, simulated;
    bool migrated; /* It was stored by a release that told codes apart by their letter case. */
    Origin origin;
    /* QA's latest Disposition, or NOWHERE. A later hold or rejection ends use-as-is. */
    int32_t disposition;
    int32_t standard, level; /* They are indexes into standard_names and level_names. */
    uint32_t seed;           /* The sample is drawn from this seed. */
    Packing packing;         /* It is zeroed if the station drew no sample. */
    uint32_t tested, failed; /* Both count units, not attempts. */
    uint32_t incomplete;     /* The number of units that passed although a check was not made. */
} Lot;

/* Returns what the lot's label reads. A rejection, by the plan or by QA, comes first. Next come a
 * cancellation, then a hold, and last the lot's status. */
Standing lot_standing(const Lot *lot);

/* Returns whether the lot's plans have accepted or rejected it. */
bool lot_has_verdict(const Lot *lot);

/* Returns whether the lot still waits for its verdict: it is pending or open, and not cancelled. */
bool lot_is_waiting(const Lot *lot);

/* Returns whether QA can give the lot a disposition: it is rejected, or accepted but on hold. */
bool lot_needs_disposition(const Lot *lot);

/* Returns whether QA's latest disposition is to return the lot or to screen it. */
bool lot_is_sent_back(const Lot *lot);

/* Returns whether the lot is rejected or on hold, and QA has neither cancelled it nor given it a
 * disposition. */
bool lot_awaits_decision(const Lot *lot);

/* Returns whether the lot has a tested unit and is not cancelled. Only then can a unit be tested
 * again, or an attempt be voided. */
bool lot_has_tests(const Lot *lot);

/* Returns a key that is equal for lot codes which differ only in letter case or character width.
 * The caller frees it. */
char *lot_code_key(const char *code);

/* Returns a translated text such as "delivery 7 (810 of P from S, received 2026-11-03)". The caller
 * frees it. */
char *lot_describe(const Lot *lot);

/* Returns whether the class has a double plan whose first sample is finished, with a count between
 * Ac and Re. */
bool lot_needs_second_sample(const Lot *lot, DefectClass counted);

/* Returns the number of units on which the class is judged. It includes the second sample once that
 * is needed. */
uint32_t lot_class_size(const Lot *lot, DefectClass counted);

/* Returns the count by which the class is judged so far. It includes the second sample once that is
 * needed. */
uint32_t lot_class_count(const Lot *lot, DefectClass counted);

/* Returns the number of units to test, which is the larger of the two classes' sample sizes. */
uint32_t lot_sample_size(const Lot *lot);

/* Returns the stricter of the two classes' severities. */
Severity lot_severity(const Lot *lot);

/* Returns whether the lot is planned as a screening, in which every unit is tested. */
bool lot_is_screening(const Lot *lot);

/* Checks a count that a user gives for a past inspection. Returns false with an INPUT_ERROR if the
 * class counts units and the count exceeds the lot's quantity. */
bool lot_check_count(const Lot *lot, DefectClass counted, uint32_t count, GError **error);

/* Returns a first submission that is pending and was received today. It is not stored. A text that
 * is too long is cut, so the caller checks the texts first. */
Lot lot_received(const char *code, const char *part, const char *supplier, uint32_t quantity);

/* Returns the submission that follows `lot`, pending and received today. It is not stored. */
Lot lot_next_submission(const Lot *lot, uint32_t quantity);

/* Returns the box, tray and pocket of a position, which counts from 1 through the whole lot. The
 * result is zeroed if the position is 0 or the lot's packing is not known. */
Place lot_place(const Lot *lot, uint32_t position);

#endif
