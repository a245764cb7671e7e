/* Records as text for people, in the same words in the terminal, the window and the reports. No
 * function here fails. The texts are translated, and the caller frees them, unless a comment says
 * otherwise. */
#ifndef REPORTS_TEXT_FORMAT_H
#define REPORTS_TEXT_FORMAT_H

#include "db/store/audit.h"
#include "reports/text/numbers.h"

/* Returns the names whose bits are set, with ", " between them. `names` has at most 32 entries and
 * ends in NULL. */
char *format_list(const char *const *names, uint32_t bits);

/* Returns "Major", "Minor" or "Allowed". This text is constant and must not be freed. */
const char *format_class(DefectClass severity);

/* Returns one finding, such as "Major missing-line, row 12". */
char *format_finding(const Finding *finding);

/* Returns an attempt's findings, and the cause if its test was cut short, with "; " between
 * them. */
char *format_outcome(const Unit *unit);

/* Returns a text such as "box 1, tray 3, pocket 17", or "" if the place is not known. */
char *format_place(Place place);

/* Returns the name of an attempt, such as "Sample 7 (box 1, tray 3, pocket 17), attempt 2". */
char *format_sample(const Unit *unit);

/* Returns the room's climate during an attempt, such as "23.0 °C, 55 % RH", or "not read". It adds
 * a warning if that was outside the datasheet's range. */
char *format_room(const Unit *unit);

/* Returns how the lot is sampled, such as "MIL-STD-105E, level II, normal, single, letter J". */
char *format_plan(const Lot *lot);

/* Returns a plan's acceptance and rejection numbers, such as "Ac 1, Re 2". */
char *format_numbers(const ClassPlan *plan);

/* Returns a plan's severity and the reason for it, or "" for normal inspection and for a
 * screening. */
char *format_severity(const ClassPlan *plan);

/* Returns the progress of one class, such as "Major: 1 defective in 60 of 80 (Ac 1, Re 2)". */
char *format_count(const Lot *lot, DefectClass severity);

/* Returns the lot's state with whatever qualifies it, such as "rejected, use-as-is". A lot that is
 * on hold, cancelled or rejected by QA never reads as accepted. */
char *format_status(const Lot *lot);

/* Returns the delivery's number and papers in English, such as "7, order PO-77, delivery note
 * 0812". */
char *format_delivery(const Lot *lot);

/* Returns the stored English reason of each hold on the lot. The list may be empty. The caller
 * frees it with g_strfreev(). */
GStrv format_holds(const Lot *lot);

/* Returns those reasons as one text with "; " between them, or "" if the lot has no hold. */
char *format_holds_in_line(const Lot *lot);

/* Returns what an audit entry records, such as "attempt 1 at sample 7 is void". */
char *format_entry(const AuditEntry *entry);

/* Returns the English warning about an earlier delivery that store_find_undecided() has found. */
char *format_undecided(const Lot *earlier);

#endif
