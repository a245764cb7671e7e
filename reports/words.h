/* Results in words, the same in the terminal, the window and the reports. Each is a new string. */
#ifndef REPORTS_WORDS_H
#define REPORTS_WORDS_H

#include "db/record.h"

/* "25.60 mA" */
char *words_value(Measure measure, double value);
/* "max 32 mA", or "" for a reading that is only recorded. */
char *words_limits(const Reading *reading);
/* "Major missing-line, row 12" */
char *words_finding(const Finding *finding);
/* A unit's findings and the cause of a retest, with "; " between them. */
char *words_outcome(const Unit *unit);
/* "23.0 C, 55 % RH", with a warning where that is outside the datasheet's range. */
char *words_room(const Unit *unit);
/* "MIL-STD-105E, level II, normal, single, letter J" */
char *words_plan(const Lot *lot);
/* "Major: 1 defective in 60 of 80 (Ac 1, Re 2)" */
char *words_count(const Lot *lot, DefectClass severity);

/* The status, with ", not fully checked" where a unit passed with a check not made. */
char *words_status(const Lot *lot);

/* Not a new string. */
const char *words_class(DefectClass severity);

#endif
