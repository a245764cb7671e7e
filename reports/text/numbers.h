/* Numbers and readings as text for people. The decimal sign is a point in every locale. Values are
 * given in SI units and shown in the measurement's display unit. No function here fails, and the
 * caller frees each result. */
#ifndef REPORTS_TEXT_NUMBERS_H
#define REPORTS_TEXT_NUMBERS_H

#include "db/model/record.h"

/* Returns the number in a printf format that is one e, f or g conversion and nothing else, such as
 * "%.2f". */
char *format_number(const char *format, double value);

/* Returns a value with the measurement's usual decimals, such as "25.60 mA". */
char *format_value(Measure measure, double value);

/* Returns a value without trailing zeros, such as "32 mA". */
char *format_round_value(Measure measure, double value);

/* Returns a share of 1 as a percentage, such as "97.50 %". Below 0.1 % it has four decimals. */
char *format_share(double share);

/* Returns the reading's limits in short, such as "7 – 7.5 V" or "≤ 32 mA", or "" if it has none. */
char *format_range(const Reading *reading);

/* Returns the reading's limits in translated words, such as "max 32 mA", or "" if it has none. */
char *format_limits(const Reading *reading);

/* Returns a reading with its limits, such as "ibat (pump) is 34.00 mA; max 32 mA". */
char *format_reading(const Reading *reading);

#endif
