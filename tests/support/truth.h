/* What is true of some deliveries, kept apart from the station's code and database, and the one
 * rule that says whether a delivery may be released. */
#ifndef TESTS_SUPPORT_TRUTH_H
#define TESTS_SUPPORT_TRUTH_H

#include <stdbool.h>
#include <stdint.h>

enum {
    TRUTH_PARTS = 2,
    TRUTH_UNITS = 6,
    TRUTH_ATTEMPTS = 6,
    TRUTH_SUBMISSIONS = 6,
};

/* The means by which a test can find a defect. Each finds its own kind, and only those of
 * MEANS_VISUAL, the visual check, are Minor. */
typedef enum {
    MEANS_METER,
    MEANS_VISUAL,
    MEANS_PICTURES, /* judged by eye or by a camera */
    MEANS_LIGHT,
    MEANS_CAMERA, /* No part requires it, but the eye cannot find what it finds. */
    MEANS
} Means;

typedef struct {
    uint32_t n, ac;
} TruePlan;

/* For each part, the Major plan and the Minor plan, at any severity. */
extern const TruePlan truth_plans[TRUTH_PARTS][2];

typedef struct {
    uint32_t used, found; /* A bit for each Means. */
    bool judged, voided;  /* It gave a verdict; QA has set it aside. */
} TrueAttempt;

typedef struct {
    TrueAttempt attempts[TRUTH_ATTEMPTS];
    uint32_t count;
} TrueUnit;

/* What QA must sign for before a submission that its plan accepts is released. */
typedef struct {
    uint32_t beyond[2];        /* a class's defective units, if they are more than its Ac */
    uint32_t unchecked[MEANS]; /* the units that lack each Means */
    bool restarted;
} Difference;

typedef struct {
    uint32_t quantity;
    TrueUnit units[TRUTH_UNITS];
    bool screening;
    bool past; /* It was imported, with `past_counts`. */
    uint32_t past_counts[2];
    uint32_t waived; /* A bit for each Means that was waived while it was tested. */
    bool restarted;  /* It took the place of a cancelled or open delivery that had failures. */
    bool sent_back;  /* QA has ordered it returned or screened. */
    bool rejected_by_qa;
    Difference signed_for;
} TrueSubmission;

typedef struct {
    int64_t number;
    int code, part, supplier, day;
    bool held, cancelled;
    bool unanswered; /* It was cancelled with failures, and no delivery has taken its place. */
    int judged;      /* Its place among the verdicts given at the station, or 0. */
    uint32_t judged_count; /* The submissions that it had at that verdict. */
    bool decided;          /* It has had a verdict. */
    bool touched;          /* QA has held, cancelled or disposed of it at some time. */
    TrueSubmission submissions[TRUTH_SUBMISSIONS];
    uint32_t count;
} TrueDelivery;

/* Returns the number of units, from the first on, that have a verdict. */
uint32_t truth_tested(const TrueSubmission *submission);

/* Returns the number of tested units that have a defect in an attempt that is not void. */
uint32_t truth_failed(const TrueSubmission *submission);

/* Returns whether any attempt that is not void has found a defect in the delivery. */
bool truth_has_defects(const TrueDelivery *delivery);

/* Returns whether a submission has all the units that it needs. `index` counts the submissions from
 * 0. */
bool truth_is_finished(const TrueDelivery *delivery, uint32_t index);

/* Returns what QA must sign for before that submission can be released. */
Difference truth_difference(const TrueDelivery *delivery, uint32_t index);

/* Returns why that submission's units, and what QA has signed for, do not allow it to be accepted.
 * Returns NULL if they do. The text is a constant. */
const char *truth_against_units(const TrueDelivery *delivery, uint32_t index);

/* Returns why that submission may not be released now, or NULL if it may. It adds holds and
 * cancellations to the rules of truth_against_units(). The text is a constant. */
const char *truth_against_release(const TrueDelivery *delivery, uint32_t index);

#endif
