/* The sums behind QA's questions. Units count on the day of their first verdict. */
#ifndef DB_STORE_SUMS_H
#define DB_STORE_SUMS_H

#include "db/store/store.h"

typedef enum {
    BY_LOT,
    BY_PART,
    BY_SUPPLIER,
    BY_MONTH,
    BY_DAY,
    BY_ALL
} Grouping;

extern const char *const grouping_names[];

/* What a sum is of. Every kind of sum but PlaceSum starts with one. */
typedef struct {
    char name[RECORD_TEXT];
    int64_t delivery; /* BY_LOT has a sum for each delivery. It is 0 for the other groupings. */
} SumKey;

typedef struct {
    SumKey key;
    int64_t tested, passed_first, passed_final;
} UnitSum;

typedef struct {
    SumKey key;
    int64_t lots, accepted, tightened, quantity, rejected_quantity;
} LotSum;

typedef struct {
    SumKey key;
    DefectKind kind;
    DefectClass severity;
    char blemish[80]; /* a cosmetic defect's rule */
    int64_t units;
} DefectSum;

typedef struct {
    int64_t n;
    double total, squares;
} Moments;

/* One measurement of one part under one pair of limits. */
typedef struct {
    SumKey key;
    char part[PART_TEXT];
    char day[RECORD_TIME]; /* the first; "" in a sum over all time */
    Reading kind;          /* its value means nothing */
    Moments all, good;     /* of every unit, and of those that passed */
    int64_t outside;
    int64_t groups; /* a group is one lot's units of one day */
    double lumped;  /* the part of all.squares that the groups' means explain */
    double least, most;
} ReadingSum;

typedef struct {
    char part[PART_TEXT];
    int32_t row, col; /* one is NOWHERE for a line */
    int64_t units;
} PlaceSum;

/* Each is an array of the like-named sum, in the order of the keys. */
GArray *sums_of_units(Store *store, const Filter *filter, Grouping by, GError **error);
/* Sampled lots that have a verdict, by its day. */
GArray *sums_of_lots(Store *store, const Filter *filter, Grouping by, GError **error);
/* The commonest first, within a key. */
GArray *sums_of_defects(Store *store, const Filter *filter, Grouping by, GError **error);
/* By part and measurement first, and then in the order of time. `measure` may be NOWHERE. */
GArray *sums_of_readings(Store *store, const Filter *filter, Grouping by, int32_t measure,
                         GError **error);
GArray *sums_of_places(Store *store, const Filter *filter, GError **error);

/* As sums_of_units(), one sum at a time. */
typedef void (*UnitVisitor)(const UnitSum *sum, void *user);
bool sums_visit_units(Store *store, const Filter *filter, Grouping by, UnitVisitor visit,
                      void *user, GError **error);

/* Hands over each unit's readings, one at a time. */
typedef void (*ReadingVisitor)(const char *part, const Reading *reading, void *user);
bool sums_visit_readings(Store *store, const Filter *filter, int32_t measure, ReadingVisitor visit,
                         void *user, GError **error);

#endif
