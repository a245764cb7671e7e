/* Made-up lots, stored by the station's own functions without the bench's cost. */
#ifndef TESTS_SUPPORT_MADE_H
#define TESTS_SUPPORT_MADE_H

#include "db/store/store.h"

typedef struct {
    Store *store;
    GRand *random;
    double defective;              /* the share of units that get a defect */
    double shift[MEASURES], widen; /* of the readings, as shares of the typical value */
} Maker;

/* An open lot under normal inspection. */
Lot made_lot(const Maker *maker, const Part *part, const char *code, const char *supplier,
             uint32_t quantity);
/* Readings 1 % about the part's typical ones, tested on that day of 2024. */
Unit made_unit(const Maker *maker, const Part *part, uint32_t sample, int32_t day);
/* Stores the lot's whole sample and its verdict, in one transaction. */
void made_finish(const Maker *maker, const Part *part, Lot *lot, int32_t day);

/* A database of that many units, in lots of 80 from five parts and three suppliers over three
 * years. It is kept in build/bench, and made only when it is not there. */
const char *made_database(int32_t units);

/* A query's first value, straight from SQLite; NAN if it fails. */
double made_ask(const char *database, const char *sql);

#endif
