/* Results in words, the same in the terminal, the window and the reports. Each is a new string. */
#ifndef REPORTS_TEXT_FORMAT_H
#define REPORTS_TEXT_FORMAT_H

#include "db/store/audit.h"
#include "reports/text/sheet.h"

/* "25.60 mA" */
char *format_value(Measure measure, double value);
/* "32 mA" */
char *format_round_value(Measure measure, double value);
/* "7 – 7.5 V", "≤ 32 mA" or "" */
char *format_range(const Reading *reading);
/* As names_join(), translated. */
char *format_list(const char *const *names, uint32_t bits);
/* "97.50 %" */
char *format_share(double share);
/* "max 32 mA", or "" for a reading that is only recorded. */
char *format_limits(const Reading *reading);
/* "ibat (pump) is 34.00 mA; max 32 mA" */
char *format_reading(const Reading *reading);
/* "Major missing-line, row 12" */
char *format_finding(const Finding *finding);
/* A unit's findings and the cause of a retest, with "; " between them. */
char *format_outcome(const Unit *unit);
/* "box 1, tray 3, pocket 17", or "" */
char *format_place(Place place);
/* "Sample 7 (box 1, tray 3, pocket 17), attempt 2" */
char *format_sample(const Unit *unit);
/* "23.0 C, 55 % RH", with a warning where that is outside the datasheet's range. */
char *format_room(const Unit *unit);
/* "MIL-STD-105E, level II, normal, single, letter J" */
char *format_plan(const Lot *lot);
/* "Ac 1, Re 2" */
char *format_numbers(const ClassPlan *plan);
/* "tightened: " and the reason; "" for normal. */
char *format_severity(const ClassPlan *plan);
/* "Major: 1 defective in 60 of 80 (Ac 1, Re 2)" */
char *format_count(const Lot *lot, DefectClass severity);

/* The status, with what qualifies it: "rejected, use-as-is", "accepted, not fully checked". */
char *format_status(const Lot *lot);
/* "7, order PO-77, delivery note 0812", in English as the reports are. */
char *format_delivery(const Lot *lot);
/* The reasons for the lot's holds as they are stored, in a new vector that may be empty. */
GStrv format_holds(const Lot *lot);
/* "attempt 1 at sample 7 is void" */
char *format_entry(const Entry *entry);
/* A row of query_drift() as a sentence. */
char *format_drift(const Sheet *drift, guint row);

/* Not a new string. */
const char *format_class(DefectClass severity);
/* Returns the warning about an earlier delivery from store_find_undecided(), as a new string. */
char *format_undecided(const Lot *earlier);

#endif
