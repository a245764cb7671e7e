/* What is known of a lot: its receipt, its plans and how it stands against them. */
#ifndef DB_MODEL_LOT_H
#define DB_MODEL_LOT_H

#include "db/model/record.h"

#define LOT_MAX_QUANTITY 1000000000
#define NO_LETTER '-'

typedef enum {
    LOT_OPEN,
    LOT_ACCEPTED,
    LOT_REJECTED,
    LOT_PENDING /* received, and not yet planned */
} LotStatus;

typedef enum {
    ORIGIN_STATION,
    ORIGIN_RECEIPT, /* imported, to be inspected here */
    ORIGIN_PAST     /* imported with its counts; it has no units */
} Origin;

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
    HOLD_QA,
    HOLD_RESTARTED, /* Another inspection of what may be the same goods had found failures. */
    HOLDS
} Hold;

/* The bits of the holds which say that something is wrong with the goods. */
#define HOLDS_OF_FAILURE (((1U << HOLDS) - 1) & ~(1U << HOLD_NOT_CHECKED))

/* What a lot's label reads: its status, unless a hold or QA says otherwise. */
typedef enum {
    STANDING_PENDING,
    STANDING_OPEN,
    STANDING_ACCEPTED, /* Only this one means that the goods may be used. */
    STANDING_REJECTED,
    STANDING_ON_HOLD,
    STANDING_CANCELLED
} Standing;

/* Each ends in NULL. */
extern const char *const hold_names[];
extern const char *const standing_names[];
extern const char *const status_names[];
extern const char *const origin_names[];
extern const char *const disposition_names[];

/* One class's sampling plan, and what was found under it. */
typedef struct {
    double aql;
    Scheme scheme;
    Severity severity;
    char letter; /* the table's row that the arrows led to, or NO_LETTER */
    uint32_t n, ac, re;
    uint32_t n2, ac2, re2;    /* a double plan's second sample, with cumulative numbers; or 0 */
    char reason[RECORD_TEXT]; /* for the severity */
    uint32_t found[2];        /* in each sample: defective units, or defects above AQL 10 */
    uint32_t found_in_all;    /* the same among all tested units, beyond its own samples too */
} ClassPlan;

/* One submission of a delivery. The lot code is only the delivery's label, and may come again. */
typedef struct {
    int64_t id;
    int64_t delivery;         /* the id of its first submission; 0 until that is stored */
    int64_t turn;             /* see store_next_turn(); 0 before a verdict */
    const char *hold_reasons; /* interned, with a line for each; NULL without a hold */
    ClassPlan plans[CLASSES];
    char code[RECORD_TEXT], part[PART_TEXT], supplier[RECORD_TEXT];
    uint32_t quantity, submission;                       /* the first is 1 */
    char received[RECORD_TIME], closed[RECORD_TIME];     /* a date; a time, or "" */
    char first_received[RECORD_DAY + 1];                 /* the date of the first submission */
    char letter;                                         /* the sample size code letter */
    char order[RECORD_TEXT], delivery_note[RECORD_TEXT]; /* their numbers, or "" */
    LotStatus status;                                    /* the sampling plan's result */
    uint32_t holds;                                      /* a bit for each Hold that stands */
    bool rejected_by_qa;                                 /* Its holds then stand for good. */
    bool cancelled, simulated;
    bool migrated; /* It was stored by a release that told codes apart by their letter case. */
    Origin origin;
    int32_t disposition;     /* QA's latest, or NOWHERE; a later hold or rejection ends use-as-is */
    int32_t standard, level; /* places in the lists of config/src/names.h */
    uint32_t seed;           /* of the sample */
    Packing packing;         /* zeroed where the station drew no sample */
    uint32_t tested, failed;
    uint32_t incomplete; /* the passes with a check not made */
} Lot;

Standing lot_standing(const Lot *lot);
/* Whether it is pending or open, and not cancelled. */
bool lot_is_waiting(const Lot *lot);
/* Whether it is rejected, or has its verdict and is on hold. */
bool lot_needs_disposition(const Lot *lot);
/* Whether it is rejected or on hold, and QA has neither cancelled it nor given a disposition. */
bool lot_awaits_decision(const Lot *lot);
/* Whether it has a unit that can be tested again, or an attempt that can be set aside. */
bool lot_has_tests(const Lot *lot);
/* Returns a new string that is equal for codes which differ only in letter case or width. */
char *lot_code_key(const char *code);
/* Returns "delivery 7 (810 of P from S, received 2026-11-03)" as a new string. */
char *lot_describe(const Lot *lot);

/* Whether the lot's first sample has left that plan undecided. */
bool lot_needs_second(const Lot *lot, DefectClass counted);
/* What the class is judged on, as far as is known now. */
uint32_t lot_class_size(const Lot *lot, DefectClass counted);
uint32_t lot_class_count(const Lot *lot, DefectClass counted);
/* The units to test: the larger of the classes' samples. */
uint32_t lot_sample_size(const Lot *lot);
/* The stricter of the classes'. */
Severity lot_severity(const Lot *lot);
bool lot_is_screening(const Lot *lot);

/* Refuses a past inspection's count that its lot could not have given. */
bool lot_check_count(const Lot *lot, DefectClass counted, uint32_t count, GError **error);
/* A first submission, pending and received today. */
Lot lot_received(const char *code, const char *part, const char *supplier, uint32_t quantity);
/* The next submission, pending and received today. */
Lot lot_following(const Lot *lot, uint32_t quantity);

/* Where the unit at that position, counted from 1 through the whole lot, is packed. */
Place lot_place(const Lot *lot, uint32_t position);

#endif
