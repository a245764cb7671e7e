/* Synthetic lots and units. The station's own functions store them, but no bench has to test them.
 * A failure to store fails the test. */
#ifndef TESTS_SUPPORT_SYNTHETIC_H
#define TESTS_SUPPORT_SYNTHETIC_H

#include "db/store.h"

/* Where synthetic units go, and what they are like. */
typedef struct {
    Store *store;
    GRand *random;
    double defective;       /* This share of the units gets a defect. */
    double shift[MEASURES]; /* Each mean moves by this share of the typical value. */
    double widen;           /* The standard deviation grows by this share of the typical value. */
} Synthesizer;

/* Stores an open lot under normal inspection, and returns it. */
Lot synthetic_lot(const Synthesizer *synthesizer, const Part *part, const char *code,
                  const char *supplier, uint32_t quantity);

/* Returns a unit, which is not stored. Its readings scatter by 1 % around the part's typical
 * values, and it was tested `day` days after 2024-01-01. */
Unit synthetic_unit(const Synthesizer *synthesizer, const Part *part, uint32_t sample, int32_t day);

/* Stores the rest of the lot's sample and then its verdict, in one transaction, and updates
 * `lot`. */
void synthetic_finish_lot(const Synthesizer *synthesizer, const Part *part, Lot *lot, int32_t day);

/* Returns the path of a database with that many units, as an interned string. They are in samples
 * of 80, from every part and three suppliers, over three years. The file is kept in build/bench,
 * and is made only if it is not there. */
const char *synthetic_database(int32_t units);

/* Runs one statement directly in SQLite, and returns the first value of its first row. Returns 0 if
 * it gives no row, and NAN if it fails. */
double sqlite_number(const char *database, const char *sql);

#endif
