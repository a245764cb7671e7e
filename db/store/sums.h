/* The sums from which QA's questions are answered. They are kept up to date as units are stored, so
 * a question does not have to read every unit. A unit counts on the day of its first verdict. */
#ifndef DB_STORE_SUMS_H
#define DB_STORE_SUMS_H

#include "db/model/filter.h"
#include "db/model/record.h"
#include "db/sql/connection.h"

typedef enum {
    BY_LOT,
    BY_PART,
    BY_SUPPLIER,
    BY_MONTH,
    BY_DAY,
    BY_ALL
} Grouping;

/* The name of each Grouping, followed by NULL. */
extern const char *const grouping_names[];

/* Identifies the group that a sum covers. Every kind of sum except PlaceSum starts with one. */
typedef struct {
    char name[RECORD_TEXT]; /* It is the lot code, part, supplier, month or day, or "all". */
    int64_t delivery;       /* BY_LOT has a sum for each delivery. It is 0 for other groupings. */
} SumKey;

/* Counts of units. */
typedef struct {
    SumKey key;
    int64_t tested;
    int64_t passed_first; /* These had no defect up to their first verdict. */
    int64_t passed_final; /* These pass now, after any retests and voids. */
} UnitSum;

/* Counts of lots, and of the modules in them. */
typedef struct {
    SumKey key;
    int64_t lots;
    int64_t accepted;  /* These passed their plans, and QA has not rejected them. */
    int64_t tightened; /* These had a class under tightened inspection. */
    int64_t quantity, rejected_quantity;
} LotSum;

/* The number of units that have one kind and class of defect. */
typedef struct {
    SumKey key;
    DefectKind kind;
    DefectClass severity;
    char blemish[80]; /* It names the rule of a cosmetic defect, and is "" for other kinds. */
    int64_t units;
} DefectSum;

/* The count of some readings, their sum, and the sum of their squares. */
typedef struct {
    int64_t n;
    double total, squares;
} Moments;

/* The readings of one measurement of one part under one pair of limits. */
typedef struct {
    SumKey key;
    char part[PART_TEXT];
    char day[RECORD_TIME]; /* It is the first day, or "" in a sum over all time. */
    Reading kind;          /* It gives the measure, mode and limits. Its value is not used. */
    Moments all, good;     /* These cover every unit, and the units that passed. */
    int64_t outside;       /* This many readings were outside the limits. */
    int64_t groups;        /* A group is one lot's units of one day. */
    double lumped;         /* The means of the groups explain this part of all.squares. */
    double least, most;    /* No reading is below the one or above the other. */
} ReadingSum;

/* The number of units that have a defect at one pixel, or along one line. */
typedef struct {
    char part[PART_TEXT];
    int32_t row, col; /* For a whole line, one of them is NOWHERE. */
    int64_t units;
} PlaceSum;

/* Counts the units that match the filter, in the order of the keys. Returns a new array of UnitSum,
 * which the caller unrefs, or NULL with `error` set. */
GArray *sums_of_units(Store *store, const Filter *filter, Grouping by, GError **error);

/* Counts the sampled lots that have a verdict, in the order of the keys. A lot counts on the day of
 * its verdict. Screenings are left out, and so are cancelled lots unless their plan rejected them.
 * Returns a new array of LotSum, which the caller unrefs, or NULL with `error` set. */
GArray *sums_of_lots(Store *store, const Filter *filter, Grouping by, GError **error);

/* Counts the units with each defect, in the order of the keys and then with the commonest first.
 * Returns a new array of DefectSum, which the caller unrefs, or NULL with `error` set. */
GArray *sums_of_defects(Store *store, const Filter *filter, Grouping by, GError **error);

/* Sums the readings of one Measure, or of all if `measure` is NOWHERE. The order is by part, mode
 * and measurement, and then by time. Returns a new array of ReadingSum, which the caller unrefs, or
 * NULL with `error` set. */
GArray *sums_of_readings(Store *store, const Filter *filter, Grouping by, int32_t measure,
                         GError **error);

/* Counts the units with a defect at each place on the panel, by part and then with the commonest
 * first. Returns a new array of PlaceSum, which the caller unrefs, or NULL with `error` set. */
GArray *sums_of_places(Store *store, const Filter *filter, GError **error);

/* Receives one sum, which lasts only for the call. */
typedef void (*UnitVisitor)(const UnitSum *sum, void *user);

/* Calls `visit` for each sum that sums_of_units() would list, without holding them all in memory.
 * Returns false with `error` set on failure, which may come after some calls. */
bool sums_visit_units(Store *store, const Filter *filter, Grouping by, UnitVisitor visit,
                      void *user, GError **error);

/* Receives one reading, which lasts only for the call. Its field `failed` is not set. */
typedef void (*ReadingVisitor)(const char *part, const Reading *reading, void *user);

/* Calls `visit` for each matching unit's readings of one Measure, or of all if `measure` is
 * NOWHERE, in no particular order. Returns false with `error` set on failure, which may come after
 * some calls. */
bool sums_visit_readings(Store *store, const Filter *filter, int32_t measure, ReadingVisitor visit,
                         void *user, GError **error);

/* Does the same for only the units that pass. */
bool sums_visit_good_readings(Store *store, const Filter *filter, int32_t measure,
                              ReadingVisitor visit, void *user, GError **error);

#endif
